"""What there is to show of a solution, as plain data that the window draws and an export writes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from enum import Enum, IntEnum, auto
from typing import Any, NamedTuple, Protocol

from planner_gui.plans.traits import COLOURS, Marking, Trait
from planner_gui.sheets.book import Book
from planner_gui.sheets.clock import Clock, DayEnd
from planner_gui.sheets.values import Value, as_value
from planner_gui.words import _
from solvers import Point

Cell = str | float | int | datetime | None


class Typed(str):
    """A cell of the planner's own. It is shown as typed, but sorted and exported as any number that it is."""

    @property
    def value(self) -> Value:
        value = as_value(str(self))
        return int(value) if isinstance(value, float) and value.is_integer() else value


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


@dataclass(frozen=True)
class Table:
    """`items` says which of a Gantt chart's items each row is about; `flagged` rows need attention.

    `lengths` has the columns to show as days and hours, each with the clock that its numbers are in.
    """

    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    items: Sequence[int] = ()
    flagged: frozenset[int] = frozenset()
    remark: str = ""
    lengths: Mapping[int, Clock] = field(default_factory=dict)

    def with_lengths(self, *clocks: Clock) -> "Table":
        """Marks the columns that are headed with such a unit, and have a number too large to picture."""
        lengths = {
            place: clock
            for place, heading in enumerate(self.headings)
            for clock in clocks
            if heading.endswith(f" ({clock.symbol})")
            and any(
                isinstance(cell := row[place], float | int) and not clock.is_easy(cell) for row in self.rows
            )
        }
        return replace(self, lengths=lengths)

    def plain_rows(self) -> list[list[Value]]:
        """For other programs, which would take the midnight that ends a day for the next day."""

        def plain(cell: Cell) -> Value:
            return (
                cell.day_ended
                if isinstance(cell, DayEnd)
                else cell.value
                if isinstance(cell, Typed)
                else cell
            )

        return [[*map(plain, row)] for row in self.rows]

    def without_blank_columns(self) -> "Table":
        kept = [n for n in range(len(self.headings)) if any(row[n] is not None for row in self.rows)]
        rows = [tuple(row[n] for n in kept) for row in self.rows]
        return replace(self, headings=[self.headings[n] for n in kept], rows=rows)


class Axis(NamedTuple):
    """Its ticks show values times `scale`."""

    label: str
    scale: float = 1.0


class Handout(NamedTuple):
    """A machine's or a crew's work on one day, or all of it. The table's last column is for a tick.

    `notes` has a line of small print for each row.
    """

    machine: str
    stage: str
    day: date | None
    table: Table
    notes: Sequence[str] = ()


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


@dataclass(frozen=True)
class Stacks:
    """A stacked bar for each label."""

    labels: Sequence[str]
    parts: Mapping[Activity, Sequence[float]]
    clock: Clock


class Period(NamedTuple):
    name: str
    start: float
    end: float


class Heat(NamedTuple):
    """The `share` of its time that is taken, unless it is closed, and in words the work that still waits.

    It `is_over` if that would not fit in the rest, and `is_late` if some of it then belongs to a late job.
    """

    share: float | None
    queue: str = ""
    is_over: bool = False
    is_late: bool = False


class Work(NamedTuple):
    """What lies behind a cell of a heat map. `has` tells its bars in a Gantt chart."""

    title: str
    period: Period
    table: Table
    has: Callable[[Bar], bool]


@dataclass(frozen=True)
class HeatMap:
    """A row with a group is part of the row of that name. The functions take a row and a period, or a period."""

    rows: Sequence[Lane]
    periods: Sequence[Period]
    cells: Sequence[Sequence[Heat]]
    describe: Callable[[int, int], list[str]]
    work: Callable[[int, int], Work]
    verdict: Callable[[int], str]


@dataclass(frozen=True)
class HeatMaps:
    """By the name of their periods."""

    by_name: Mapping[str, HeatMap]
    totals: Stacks


@dataclass(frozen=True)
class Steps:
    """A level over time: `levels[i]` holds from `moments[i]` to `moments[i + 1]`, and so does its limit.

    What is drawn `behind` it has an axis of its own.
    """

    moments: Sequence[float]
    levels: Sequence[float]
    unit: str
    clock: Clock
    limits: Sequence[float] = ()
    behind: "Steps | None" = None


@dataclass(frozen=True)
class Levels:
    """For the planner to choose among."""

    by_name: Mapping[str, Callable[[], Steps]]
    remark: str = ""


class Style(Enum):
    """Bars are stacked, upward or downward. A strip shows yes or no along the foot, and comes last."""

    BARS = auto()
    AREA = auto()
    LINE = auto()
    LIMIT = auto()
    STRIP = auto()


class Series(NamedTuple):
    """Without `moments`, there is a level for each of the chart's categories."""

    name: str
    levels: Sequence[float]
    style: Style
    moments: Sequence[float] = ()


@dataclass(frozen=True)
class Chart:
    series: Sequence[Series]
    across: str
    up: str
    categories: Sequence[str] = ()


@dataclass(frozen=True)
class Charts:
    """For the planner to choose among."""

    by_name: Mapping[str, Callable[[], Chart]]


@dataclass(frozen=True)
class Curve:
    """Plans by their value of the figure `across`, in order, above a line that none can pass."""

    across: str
    points: Mapping[float, Point[Any]]
    floor: Sequence[tuple[float, float]]
    title: str
    floor_name: str


View = Table | Gantt | HeatMaps | Levels | Charts
