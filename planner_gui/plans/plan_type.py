"""What a type of plan has to provide. The window and the command line know nothing else of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from multiprocessing.process import BaseProcess
from typing import Any, Protocol

from planner_gui.plans.methods import Method
from planner_gui.plans.variant import Variant
from planner_gui.plans.views import Axis, Curve, Table, View
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.clock import SECONDS, Clock, show
from planner_gui.sheets.form import Form
from planner_gui.sheets.problems import Problem, Severity
from planner_gui.sheets.schema import Schema
from solvers import Budget, Point
from solvers.milp.export import Model

CLOCKS = {clock.symbol: clock for clock in map(Clock, SECONDS)}
FEWEST_ON_AN_AXIS = 10


@dataclass(frozen=True)
class Objective:
    """In a planner's words. `less` and `more` take a percentage, or a number if it is `counted`.

    `best` is the plan that is best at this.
    """

    label: str
    help: str
    best: str = ""
    less: str = ""
    more: str = ""
    unit: str = ""
    counted: bool = False


class Report(Protocol):
    """A verified solution."""

    @property
    def values(self) -> Mapping[str, float]: ...

    def figures(self, chosen: Sequence[str]) -> dict[str, tuple[str, str]]:
        """For the chosen objectives, and others that say something about this plan: a value and a remark."""

    def views(self) -> dict[str, Callable[[], View]]:
        """By title. Each is made only when it is looked at."""

    def tables(self) -> dict[str, Table]:
        """The sheets of a result workbook."""

    def as_json(self) -> dict[str, Any]: ...


class Case(Protocol):
    """A sound plan, frozen."""

    @property
    def problem(self) -> Any:
        """What the methods are given."""

    @property
    def objectives(self) -> tuple[str, ...]: ...

    @property
    def units(self) -> Mapping[str, str]: ...

    def report(self, solution: Any) -> Report: ...


@dataclass(frozen=True)
class Checked:
    """`case` is None if any problem is an error. `units` fill in {time} and {money}."""

    case: Case | None
    problems: tuple[Problem, ...]
    units: Mapping[str, str]
    clock: Clock

    @classmethod
    def of(cls, form: Form, case: Case | None, units: Mapping[str, str]) -> "Checked":
        """The worst problems first, and those in the order of the sheets."""
        order = {key(layout.name): index for index, layout in enumerate(form.schema.layouts)}
        problems = sorted(
            form.problems, key=lambda p: (p.severity, order.get(key(p.sheet), len(order)), p.row, p.column)
        )
        return cls(case if form.is_sound else None, tuple(problems), units, form.clock)

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.severity is Severity.ERROR]


@dataclass(frozen=True)
class Example:
    """`folder` lies in resources/examples."""

    folder: str
    title: str
    summary: str


@dataclass(frozen=True)
class Pages:
    """Addresses in the manual. `views` has, by their titles, those that `results` does not explain."""

    sheets: str
    results: str
    views: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Family:
    """Of generated plans. `make` takes a `seed` and the `sizes`, each of which has a usual and a largest value."""

    title: str
    make: Callable[..., Book]
    sizes: Mapping[str, tuple[int, int]]


@dataclass(frozen=True, kw_only=True)
class PlanType:
    """`solution` is the type of a solution. It must be plain data, as a project stores it as JSON.

    `items` names the sheet of what is planned, and `merged` tidies a plan after an import has changed it.
    `imported` and `exported` adapt a book to the habits of workbooks, and `imported` says what it changed.
    `warm_up` starts any one-off compilation that is still to do, in other processes.
    `figures` are the key figures that are not objectives, and `points` is how many a front has by default.
    A `curve` offers plans around a run's best one, in the place of a front.
    `remedies` are what might help a plan, given its present solution if it has one.
    """

    name: str
    title: str
    summary: str
    schema: Schema
    objectives: Mapping[str, Objective]
    check: Callable[[Book], Checked]
    methods: Mapping[str, Method]
    examples: tuple[Example, ...]
    manual: Pages
    items: str
    solution: Any
    milp: Callable[[Any, Sequence[str]], Model]
    merged: Callable[[Book, Book], Book] = lambda _old, new: new
    figures: Mapping[str, Objective] = field(default_factory=dict)
    families: Mapping[str, Family] = field(default_factory=dict)
    points: int = Budget.points
    has_days: bool = False
    curve: Callable[[Case, Point[Any]], Curve] | None = None
    imported: Callable[[Book, Book], tuple[Book, list[Problem]]] = lambda book, _known: (book, [])
    exported: Callable[[Book], Book] = lambda book: book
    warm_up: Callable[[], Sequence[BaseProcess]] = tuple
    remedies: Callable[[Book, Case, Any | None], Sequence[Variant]] | None = None

    def term(self, name: str) -> Objective:
        return self.objectives.get(name) or self.figures[name]

    def unit(self, objective: str, units: Mapping[str, str]) -> str:
        return self.term(objective).unit.format_map(units).strip()

    def heading(self, objective: str, units: Mapping[str, str]) -> str:
        return with_unit(self.term(objective).label, self.unit(objective, units))

    def amount(self, objective: str, value: float, units: Mapping[str, str]) -> str:
        unit = self.unit(objective, units)
        return CLOCKS[unit].show_length(value) if unit in CLOCKS else f"{show(value)} {unit}".strip()

    def axis(self, objective: str, largest: float, units: Mapping[str, str]) -> Axis:
        """In hours or days, once there are enough of them."""
        if own := CLOCKS.get(self.unit(objective, units)):
            for clock in reversed(CLOCKS.values()):
                if 1 > (scale := own.seconds / clock.seconds) > FEWEST_ON_AN_AXIS / max(largest, 1):
                    return Axis(with_unit(self.term(objective).label, clock.symbol), scale)
        return Axis(self.heading(objective, units))


def with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading
