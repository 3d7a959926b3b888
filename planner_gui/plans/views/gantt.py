"""A Gantt chart, and what can be done to its bars."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple, Protocol

from planner_gui.plans.views.traits import COLOURS, Marking, Trait
from planner_gui.sheets.book import Book
from planner_gui.sheets.clock import Clock
from planner_gui.words import _
from solvers import Point


class Activity(IntEnum):
    """Each is drawn in its own way, in this order. A rest is a wait that the route asks for, as for cooling."""

    CLOSED = 0
    MAINTENANCE = 1
    BLOCKED = 2
    SETUP = 3
    RUN = 4
    RANGE = 5
    DUE = 6
    IDLE = 7
    WAIT = 8
    PINNED = 9
    DONE = 10
    REST = 11
    LINK = 12
    WINDOW = 13
    COMPLETION = 14
    HELD = 15
    PUT_OFF = 16


class Lane(NamedTuple):
    label: str
    group: str = ""


class Bar(NamedTuple):
    """`item` is what a click on the bar traces, or -1, and the trace joins the `linked` bars.

    `subject` is handed to the chart's `describe`. The pieces of one operation share it, and follow one another.
    A bar with a `top` is a trapezoid, which is at its full height between those moments.
    """

    lane: int
    start: float
    end: float
    activity: Activity
    item: int = -1
    label: str = ""
    colour: int = 0
    subject: object = None
    linked: bool = True
    top: tuple[float, float] | None = None


class Link(NamedTuple):
    """An arrow, from where one item is done to where another that needs it goes on."""

    from_lane: int
    from_moment: float
    to_lane: int
    to_moment: float


class Story(NamedTuple):
    """An item explained. `waits` and `rests` have a lane, a start and an end.

    `others` has the item and lane of what it waits for or is linked to, which are not dimmed.
    `whereabouts` is for whoever has searched for it.
    """

    text: str
    waits: Sequence[tuple[int, float, float]] = ()
    others: frozenset[tuple[int, int]] = frozenset()
    rests: Sequence[tuple[int, float, float]] = ()
    links: Sequence[Link] = ()
    whereabouts: str = ""

    @property
    def activities(self) -> list[Activity]:
        drawn = {Activity.WAIT: self.waits, Activity.REST: self.rests, Activity.LINK: self.links}
        return [activity for activity, some in drawn.items() if some]


class Hands(Protocol):
    """What the planner can do to an item's bars."""

    def refusals(self, bar: Bar) -> list[str]:
        """For each lane, why it cannot take the bar, or nothing."""

    def slot(self, bar: Bar, lane: int, moment: float) -> float:
        """Where in the lane a drop there would put it."""

    def drop(self, bar: Bar, lane: int, moment: float) -> Point[Any] | None:
        """The verified plan, or None if nothing changes. Raises ValueError with the reason for a refusal."""

    def holdup(self, bar: Bar, lane: int, moment: float) -> str:
        """The earlier work that a drop there would have to wait for and that could come along, in words."""

    def pull(self, bar: Bar, lane: int, moment: float) -> Point[Any]:
        """A drop with that work pulled along."""

    def edits(self, bar: Bar) -> Mapping[str, Callable[[Book], Book]]:
        """By their words in a menu."""


@dataclass(frozen=True)
class Gantt:
    """`marks` are named moments, drawn across all lanes.

    With `traits`, the `marking` says which of them stand in for the bars' own labels and colours.
    `names` say more in the legend than an activity's usual name.
    """

    lanes: Sequence[Lane]
    bars: Sequence[Bar]
    late: frozenset[int]
    clock: Clock
    end: float
    describe: Callable[[Bar], list[str]]
    marks: Mapping[str, float] = field(default_factory=dict)
    story: Callable[[int], Story] | None = None
    hands: Hands | None = None
    traits: Mapping[str, Trait[Bar]] = field(default_factory=dict)
    marking: Marking = field(default_factory=Marking)
    names: Mapping[Activity, str] = field(default_factory=dict)

    @property
    def now(self) -> float:
        return self.marks.get(_("Now"), 0.0)

    def label_of(self, bar: Bar) -> str:
        return self.traits[self.marking.label].of(bar) if self.traits else bar.label

    def colour_of(self, bar: Bar) -> int:
        return (
            self.traits[self.marking.colour].colour(bar)
            if self.traits and bar.subject
            else bar.colour % COLOURS
        )
