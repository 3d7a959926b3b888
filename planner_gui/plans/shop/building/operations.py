"""From Times or Routes to a job's operations, on every machine that has a time for them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from math import inf

from planner_gui.plans.shop.building.lookup import Lookup
from planner_gui.plans.shop.building.stages import Stages
from planner_gui.sheets.book import key
from planner_gui.sheets.cells import BadCell, read_number
from planner_gui.sheets.form import Form, Record, Reference
from planner_gui.sheets.problems import Problem, Severity, nearest
from planner_gui.words import _, listed
from solvers.shop import Operation, Option

_NO_TIME = (0.0, 0.0, 0.0)


class TimesSheet:
    def __init__(self, form: Form, stages: Stages) -> None:
        self.stages, self.times = stages, Lookup(form, "Times", stages.targets)
        self._skipping: dict[int, dict[str, Record]] = {}
        self._option = cache(_plain_option)  # A large plan has the same ones over and over.

    def operations(self, job: Record, names: Sequence[Reference], rates: Sequence[float]) -> list[Operation]:
        if not (row := self.times.row(names)):
            return []
        times, quantity, operations = self.times.of(names), job["Quantity"], []
        for stage, members in enumerate(self.stages.members):
            options = tuple(
                self._option(machine, time, quantity, rates[machine])
                for machine in members
                if (time := times[machine])
            )
            if options or times[len(rates) + stage]:
                operations.append(Operation(stage, options))
        for stage in (
            set(range(len(self.stages.all))) - {each.stage for each in operations} if operations else ()
        ):
            self._skipping.setdefault(stage, {})[job["Job"]] = row
        return operations

    def notes(self) -> Iterator[Problem]:
        """Which jobs skip which stages, since a forgotten cell looks the same."""
        for stage, rows in sorted(self._skipping.items()):
            first = next(iter(rows.values()))
            message = _("{} is skipped by {}, for want of a time there.").format(
                self.stages.all[stage].name, listed([*rows])
            )
            yield Problem(first.sheet, first.row, first.places["Job"], message, Severity.NOTE)


@dataclass
class Route:
    """`steps` has the rows of each step, in the order of the route."""

    name: str
    steps: list[list[Record]]
    stages: Stages

    def operations(self, quantity: float, rates: Sequence[float]) -> list[Operation]:
        return [
            Operation(
                self.stages.of(rows[0]["Machine"]),
                tuple(
                    _option(row, machine, quantity, rates[machine]) for machine, row in self._choices(rows)
                ),
                rows[0]["Step"],
            )
            for rows in self.steps
        ]

    def row_of(self, step: str, machine: int) -> Record:
        """The step's first, if it has none for that machine: work may be reported as done anywhere."""
        rows = next(rows for rows in self.steps if rows[0]["Step"] == step)
        return dict(self._choices(rows)).get(machine, rows[0])

    @cached_property
    def off_the_line(self) -> str:
        """What keeps it from being a route of a flow line, if anything does."""
        for rows in self.steps:
            if len({self.stages.of(row["Machine"]) for row in rows}) > 1:
                return _("has machines of several stages in step {}").format(rows[0]["Step"])
            if any(row["Transfer batch"] for row in rows):
                return _("has a Transfer batch in step {}").format(rows[0]["Step"])
        for one, other in pairwise(self.stages.of(rows[0]["Machine"]) for rows in self.steps):
            if other <= one:
                return _("goes from {} to {}").format(self.stages.all[one].name, self.stages.all[other].name)
        return ""

    def _choices(self, rows: list[Record]) -> list[tuple[int, Record]]:
        """A machine's own row wins over its stage's."""
        ordered = sorted(rows, key=lambda row: row["Machine"][0] == "machine")
        return sorted({m: row for row in ordered for m in self.stages.machines(row["Machine"])}.items())


class RoutesSheet:
    def __init__(self, form: Form, stages: Stages) -> None:
        self.form, self.sheet = form, form.book.sheet("Routes")
        steps: dict[str, dict[str, list[Record]]] = {}
        for row in form.records("Routes"):
            steps.setdefault(key(row["Product"][1]), {}).setdefault(key(row["Step"]), []).append(row)
            if row["Time"] is None and row["Fixed time"] is None:
                form.complain(
                    row, "Time", _("This step has no time. Enter a Time or a Fixed time, if only 0.")
                )
        self._routes = {}
        for name, by_step in steps.items():
            ordered = _in_order([*by_step.values()])
            self._routes[name] = Route(ordered[0][0]["Product"][1], ordered, stages)

    def of(self, job: Record) -> Route | None:
        return next((self._routes[name] for name in _route_keys(job) if name in self._routes), None)

    def step_called(self, text: str) -> tuple[str, str] | None:
        """The names of the route and the step in a text such as `Shaft @ 10`, if there is one."""
        product, _at, step = text.rpartition("@")
        route = self._routes.get(key(product))
        named = ((route.name, rows[0]["Step"]) for rows in route.steps) if route else ()
        return next((each for each in named if key(each[1]) == key(step)), None)

    def is_listed(self, job: Record) -> bool:
        """Whether it has rows, be they sound or not."""
        return any(name in self._listed for name in _route_keys(job))

    def likely_meant(self, job: Record) -> str | None:
        return nearest(job.values.get("Product") or job["Job"], (r.name for r in self._routes.values()), 0.8)

    @cached_property
    def _listed(self) -> set[str]:
        place = self.form.schema.layout("Routes").places(self.sheet).get("Product", self.sheet.width)
        return set(map(key, self.sheet.column(place)))


def _route_keys(job: Record) -> list[str]:
    return [key(name) for name in (job["Job"], job.values.get("Product"), job["Family"]) if name]


def _in_order(steps: list[list[Record]]) -> list[list[Record]]:
    try:
        numbers = [read_number(rows[0]["Step"]) for rows in steps]
    except BadCell:
        return steps
    if None in numbers:
        return steps
    return [steps[place] for _number, place in sorted(zip(numbers, range(len(steps)), strict=True))]


def _plain_option(machine: int, each: tuple[float, float, float], quantity: float, rate: float) -> Option:
    return Option(machine, (each[1] * quantity, each[0] * quantity, each[2] * quantity), rate)


def _option(row: Record, machine: int, quantity: float, rate: float) -> Option:
    (low, likely, high), each = row["Fixed time"] or _NO_TIME, row["Time"] or _NO_TIME
    run = likely + each[1] * quantity, low + each[0] * quantity, high + each[2] * quantity
    batch = row["Transfer batch"] or quantity
    share = batch / quantity if batch < quantity else 1.0
    most = inf if row["Max wait"] is None else row["Max wait"]
    return Option(machine, run, rate, row["Setup"], row["Wait"], (likely, low, high), share, max_wait=most)
