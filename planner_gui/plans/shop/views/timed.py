"""A verified schedule with all that its views need to know."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from planner_gui.plans.views import Activity
from planner_gui.sheets.clock import Clock
from solvers.shop import Plant, Span, Timetable
from solvers.shop.calendar import EPS
from solvers.shop.rules.objectives import lateness
from solvers.shop.rules.station import Visit
from solvers.shop.rules.timing import Timeline

Piece = tuple[float, float, Activity, Visit | None]


@dataclass(frozen=True)
class Extras:
    """What the sheets say and the plant does not. A calendar alone does not tell maintenance from a night.

    By machine, `usage_rows` are the rows of Maintenance behind its usage stops. `pinned` has jobs and machines.
    """

    clock: Clock
    money: str
    fixed_stops: Sequence[Sequence[Span]]
    usage_rows: Sequence[Sequence[int]]
    quantities: Sequence[float]
    pinned: frozenset[tuple[int, int]]


@dataclass(frozen=True)
class Timed(Extras):
    plant: Plant
    timetable: Timetable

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
            [line.by_job[job][-1].end for line in self.timetable.timelines]
            for job in range(len(self.plant.jobs))
        ]

    @cached_property
    def late(self) -> frozenset[int]:
        return frozenset(
            n for n, job in enumerate(self.plant.jobs) if lateness(job, self.completions[n]).late
        )

    def names(self, visit: Visit) -> tuple[str, str, str]:
        """Of the job, the stage and the machine."""
        machine = self.plant.machines[visit.machine]
        return self.plant.jobs[visit.job].name, self.plant.stages[machine.stage].name, machine.name

    def ends(self, visit: Visit) -> list[float]:
        """When this operation ends in each timeline."""
        routes = (line.by_job[visit.job] for line in self.timetable.timelines)
        return [twin.end for route in routes for twin in route if twin.machine == visit.machine]

    def pieces(self, machine: int) -> Iterator[Piece]:
        """What a machine does in the likely timeline, split wherever work pauses. A run includes its allowance."""
        calendar, stops = self.plant.machines[machine].calendar, self.likely.stops[machine]

        def split(start: float, end: float, activity: Activity, visit: Visit | None) -> list[Piece]:
            return (
                [(a, b, activity, visit) for a, b in calendar.stretches(start, end) if b - a > EPS]
                if end > start
                else []
            )

        passed = 0
        for visit in self.likely.visits[machine]:
            if visit.setup:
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
