"""A verified schedule with all that its views need to know."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from planner_gui.plans.views import Activity
from planner_gui.sheets.clock import Clock
from planner_gui.words import _
from solvers.shop import Calendar, During, Option, Plant, Span, Timetable
from solvers.shop.analysis.waiting import Holding, holdings
from solvers.shop.calendar import EPS
from solvers.shop.jobs import Step
from solvers.shop.rules.crewing import phases
from solvers.shop.rules.objectives import lateness
from solvers.shop.rules.station import Visit
from solvers.shop.rules.timing import Timeline
from solvers.shop.rules.visit import Use

Piece = tuple[float, float, Activity, Visit | None]
Places = Mapping[tuple[str, str], tuple[str, float]]


@dataclass(frozen=True)
class OwnColumns:
    """By heading. Those of Routes have their cells by the keys of the product, the step and the machine or stage."""

    jobs: Mapping[str, Sequence[str]] = field(default_factory=dict)
    steps: Mapping[str, Mapping[tuple[str, str, str], str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Extras:
    """What the sheets say and the plant does not. A calendar alone does not tell maintenance from a night.

    By machine, `usage_rows` are the rows of Maintenance behind its usage stops.
    `pinned` has the names of jobs and steps, by which `baseline` has a machine's name and a start.
    By crew or tool, `absences` are its fixed stops.
    """

    clock: Clock
    money: str
    fixed_stops: Sequence[Sequence[Span]]
    usage_rows: Sequence[Sequence[int]]
    quantities: Sequence[float]
    products: Sequence[str]
    pinned: frozenset[tuple[str, str]]
    baseline: Places
    absences: Sequence[Sequence[Span]]
    own: OwnColumns


@dataclass(frozen=True)
class Timed(Extras):
    plant: Plant
    timetable: Timetable
    objectives: Sequence[str]

    @property
    def likely(self) -> Timeline:
        return self.timetable.likely

    @property
    def uncertain(self) -> bool:
        return len(self.timetable.timelines) > 1

    @cached_property
    def completions(self) -> list[list[float]]:
        """By job and timeline."""
        return [
            [*ends] for ends in zip(*(line.completions for line in self.timetable.timelines), strict=True)
        ]

    @cached_property
    def has_steps(self) -> bool:
        """Whether steps have names other than their stages'."""
        return any(each.step for job in self.plant.jobs for each in job.operations)

    @cached_property
    def late(self) -> frozenset[int]:
        return frozenset(
            n for n, job in enumerate(self.plant.jobs) if lateness(job, self.completions[n]).late
        )

    @cached_property
    def visits(self) -> list[Visit]:
        """Machine by machine."""
        return [visit for machine in self.plant.flow for visit in self.likely.visits[machine]]

    @cached_property
    def places(self) -> Places:
        return {self.operation(visit): (self.names(visit)[2], visit.start) for visit in self.visits}

    @cached_property
    def uses(self) -> list[list[tuple[Visit, Use]]]:
        """By crew or tool."""
        uses: list[list[tuple[Visit, Use]]] = [[] for _resource in self.plant.resources]
        for visit in self.visits:
            for use in visit.uses:
                uses[use.by] += [(visit, use)] * bool(use.spans)
        return uses

    @cached_property
    def holds(self) -> dict[int, list[Holding]]:
        """By step."""
        holds: dict[int, list[Holding]] = {}
        for hold in holdings(self.likely, self.objectives):
            holds.setdefault(hold.visit.step, []).append(hold)
        return holds

    def names(self, visit: Visit) -> tuple[str, str, str]:
        """Of the job, the stage and the machine."""
        machine = self.plant.machines[visit.machine]
        return self.plant.jobs[visit.job].name, self.plant.stages[machine.stage].name, machine.name

    def step(self, visit: Visit) -> Step:
        return self.plant.steps[visit.step]

    def option(self, visit: Visit) -> Option:
        return self.step(visit).options[visit.machine]

    def operation(self, visit: Visit) -> tuple[str, str]:
        """The names of the job and the step, which stay the same from one plan to the next."""
        return self.plant.jobs[visit.job].name, self.step(visit).name

    def own_step(self, visit: Visit) -> str:
        """Its name in Routes, if it is from there."""
        return self.plant.jobs[visit.job].operations[self.step(visit).place].step

    def step_label(self, visit: Visit) -> str:
        return _("step {}").format(name) if (name := self.own_step(visit)) else self.step(visit).name

    def who(self, visit: Visit) -> list[str]:
        """Its crews and tools, each with the part that it is there for."""
        parts = {
            During.ALL: "{}",
            During.SETUP: _("{} (setup)"),
            During.RUN: _("{} (run)") if visit.setup else "{}",
        }
        return [
            *dict.fromkeys(
                parts[use.need.during].format(self.plant.resources[use.by].name) for use in visit.uses
            )
        ]

    def run_calendar(self, visit: Visit) -> Calendar:
        """When its run can go on: while its machine is open and those who do it are there."""
        calendar = self.plant.machines[visit.machine].calendar
        if not visit.who:
            return calendar
        return phases(self.plant.resources, calendar, self.option(visit).needs, visit.who)[1].calendar

    def ends(self, visit: Visit) -> list[float]:
        """When this operation ends in each timeline."""
        routes = (line.by_job[visit.job] for line in self.timetable.timelines)
        return [twin.end for route in routes for twin in route if twin.step == visit.step]

    def pieces(self, machine: int) -> Iterator[Piece]:
        """What a machine does in the likely timeline, split wherever work pauses. A run includes its allowance."""
        calendar, stops = self.plant.machines[machine].calendar, self.likely.stops[machine]

        def split(start: float, end: float, activity: Activity, visit: Visit | None) -> list[Piece]:
            own = self.run_calendar(visit) if visit and activity is Activity.RUN else calendar
            return [(a, b, activity, visit) for a, b in own.spans(start, end)] if end > start else []

        passed = 0
        for visit in self.likely.visits[machine]:
            if visit.who:
                yield from ((*span, Activity.SETUP, visit) for span in visit.setup_spans)
            elif visit.setup:
                yield from split(
                    visit.setup_start, calendar.finish(visit.setup_start, visit.setup), Activity.SETUP, visit
                )
            resumed = visit.start
            while passed < len(stops) and stops[passed][0] < visit.end - EPS:
                if stops[passed][1] > resumed:
                    yield from split(resumed, stops[passed][0], Activity.RUN, visit)
                    resumed = stops[passed][1]
                passed += 1
            yield from split(resumed, visit.end, Activity.RUN, visit) or [
                (visit.end, visit.end, Activity.RUN, visit)
            ]
            yield from split(visit.end, visit.leave, Activity.BLOCKED, visit)
        for start, end in stops:
            yield from split(start, end, Activity.MAINTENANCE, None)
