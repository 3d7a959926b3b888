"""What the planner can do to the bars of the Gantt chart by machine."""

from collections.abc import Callable
from dataclasses import dataclass

from planner_gui.plans.shop.edits.pinning import pin_edits
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Bar
from planner_gui.sheets.book import Book
from planner_gui.words import _
from solvers import Point
from solvers.shop import JobOrder, Schedule
from solvers.shop.analysis.moving import moved, route_through
from solvers.shop.rules.station import Visit
from solvers.shop.schedule import numbered


class _Moved(dict[str, tuple[str, ...]]):
    """A schedule that remembers what it was before its last operation was first moved.

    Moving that one again starts from there, so that moving it back undoes all that had to follow it.
    """

    step: tuple[int, int]
    origin: Schedule


@dataclass(frozen=True)
class ShopHands:
    """`judge` verifies a schedule and gives its point."""

    timed: Timed
    schedule: Schedule
    judge: Callable[[Schedule], Point[Schedule]]

    def refusals(self, bar: Bar) -> list[str]:
        return [self._refusal(_visit(bar), machine) for machine in self.timed.plant.flow]

    def slot(self, bar: Bar, lane: int, moment: float) -> float:
        ahead = self._ahead(bar, lane, moment)
        return ahead.leave if ahead else self.timed.plant.now

    def drop(self, bar: Bar, lane: int, moment: float) -> Point[Schedule] | None:
        plant, visit, target = self.timed.plant, _visit(bar), self.timed.plant.flow[lane]
        if refusal := self._refusal(visit, target):
            raise ValueError(refusal)
        ahead, step = self._ahead(bar, lane, moment), (visit.job, plant.machines[target].stage)
        origin = self.schedule
        if isinstance(origin, _Moved) and origin.step == step:
            origin = origin.origin
        schedule = moved(plant, origin, visit.job, target, ahead.job if ahead else None)
        if numbered(plant, schedule) == numbered(plant, self.schedule):
            own = self.timed.likely.visits[target]
            if plant.job_order is JobOrder.FIRST_COME and ahead is not [None, *own][own.index(visit)]:
                raise ValueError(_("Job order is first come, so this machine takes jobs as they arrive."))
            return None
        if schedule is not origin:
            schedule = _Moved({machine: tuple(jobs) for machine, jobs in schedule.items()})
            schedule.step, schedule.origin = step, origin
        return self.judge(schedule)

    def edits(self, bar: Bar) -> dict[str, Callable[[Book], Book]]:
        return pin_edits(self.timed, _visit(bar))

    def _ahead(self, bar: Bar, lane: int, moment: float) -> Visit | None:
        """The last other operation that is more than half over by then."""
        visits = self.timed.likely.visits[self.timed.plant.flow[lane]]
        return next(
            (v for v in reversed(visits) if v.job != bar.item and v.start + v.end <= 2 * moment), None
        )

    def _refusal(self, visit: Visit, target: int) -> str:
        plant, (name, stage, own) = self.timed.plant, self.timed.names(visit)
        job, machine = plant.jobs[visit.job], plant.machines[target]
        if job.is_done(visit.machine):
            return _("{} is done in {}.").format(name, stage)
        if visit.machine in job.pins:
            return _("{} is pinned at this time. Remove the pin and solve again first.").format(name)
        if machine.stage != plant.machines[visit.machine].stage:
            return _("{} is not a machine of {}.").format(machine.name, stage)
        if target != visit.machine and (visit.job, visit.machine) in self.timed.pinned:
            return _("{} is pinned to {}. Remove the pin and solve again first.").format(name, own)
        if target not in job.options:
            return _("{} may not use {}: it has no time there, is marked no, or can never fit.").format(
                name, machine.name
            )
        if not route_through(plant, visit.job, [], target):
            return _("After {}, {} would need a stage in which it may use no machine.").format(
                machine.name, name
            )
        return ""


def _visit(bar: Bar) -> Visit:
    assert isinstance(bar.subject, Visit)
    return bar.subject
