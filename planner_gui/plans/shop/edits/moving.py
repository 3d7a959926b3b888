"""What the planner can do to the bars of the Gantt chart by machine."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from planner_gui.plans.shop.edits.pinning import pin_edits, visit_of
from planner_gui.plans.shop.edits.reporting import in_words
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Bar
from planner_gui.sheets.book import Book
from planner_gui.words import _
from solvers import Point
from solvers.shop import JobOrder, Schedule
from solvers.shop.analysis.moving import Leeway, moved, route_through
from solvers.shop.analysis.rushing import awaited, done_first, pulled_along
from solvers.shop.rules.baseline import thawed
from solvers.shop.rules.station import Visit
from solvers.shop.schedule import numbered


class _Moved(dict[str, tuple[str, ...]]):
    """A schedule that remembers what it was before its last operation was first moved.

    Moving that one again starts from there, so that moving it back undoes all that had to follow it.
    """

    step: int
    origin: Schedule


@dataclass(frozen=True)
class ShopHands:
    """`judge` verifies a schedule and gives its point."""

    timed: Timed
    schedule: Schedule
    judge: Callable[[Schedule], Point[Schedule]]
    _leeways: dict[int, Leeway] = field(default_factory=dict)

    def refusals(self, bar: Bar) -> list[str]:
        return [self._refusal(visit_of(bar), machine) for machine in self.timed.plant.flow]

    def slot(self, bar: Bar, lane: int, moment: float) -> float:
        ahead = self._nearest(bar, lane, self._ahead(bar, lane, moment))
        return ahead.leave if ahead else self.timed.plant.now

    def drop(self, bar: Bar, lane: int, moment: float) -> Point[Schedule] | None:
        plant, visit, target = self.timed.plant, visit_of(bar), self.timed.plant.flow[lane]
        if refusal := self._refusal(visit, target):
            raise ValueError(refusal)
        wished = self._ahead(bar, lane, moment)
        ahead, step = self._nearest(bar, lane, wished), visit.step
        origin = self.schedule
        if isinstance(origin, _Moved) and origin.step == step:
            origin = origin.origin
        schedule = moved(plant, origin, step, target, ahead.step if ahead else None)
        if numbered(plant, schedule) == numbered(plant, self.schedule):
            own = self.timed.likely.visits[target]
            if plant.job_order is JobOrder.FIRST_COME and ahead is not [None, *own][own.index(visit)]:
                raise ValueError(_("Job order is first come, so this machine takes jobs as they arrive."))
            if wished is not ahead:
                raise ValueError(self._deadlock(visit, wished))
            return None
        if frozen := next(thawed(plant, numbered(plant, schedule)), None):
            message = _(
                "{} is frozen, and would lose its turn. Make Frozen until earlier and solve again first."
            )
            raise ValueError(message.format(plant.jobs[frozen.job].name))
        if schedule is not origin:
            schedule = _Moved({machine: tuple(jobs) for machine, jobs in schedule.items()})
            schedule.step, schedule.origin = step, origin
        return self.judge(schedule)

    def holdup(self, bar: Bar, lane: int, moment: float) -> str:
        timed, visit = self.timed, visit_of(bar)
        if moment >= visit.arrival or self._refusal(visit, timed.plant.flow[lane]):
            return ""
        late = [v for v in awaited(timed.likely, visit) if v.onward > moment and not timed.step(v).pin]
        return in_words(timed, late, visit.job)

    def pull(self, bar: Bar, lane: int, moment: float) -> Point[Schedule]:
        timed, visit = self.timed, visit_of(bar)
        schedules = pulled_along(timed.likely, visit, timed.plant.flow[lane], moment)
        return self._first_sound(schedules, visit.job)

    def done_first(self, job: int) -> Point[Schedule]:
        return self._first_sound(done_first(self.timed.likely, job), job)

    def _first_sound(self, schedules: Iterable[Schedule], job: int) -> Point[Schedule]:
        reason = _("{} is as early as its Release, its route, and pinned or frozen work allow.")
        refusal = ValueError(reason.format(self.timed.plant.jobs[job].name))
        for schedule in schedules:
            try:
                return self.judge(schedule)
            except ValueError as fault:
                refusal = fault
        raise refusal

    def edits(self, bar: Bar) -> dict[str, Callable[[Book], Book]]:
        return pin_edits(self.timed, visit_of(bar))

    def _ahead(self, bar: Bar, lane: int, moment: float) -> Visit | None:
        """The last other operation that is more than half over by then."""
        visits = self.timed.likely.visits[self.timed.plant.flow[lane]]
        return next(
            (v for v in reversed(visits) if v is not bar.subject and v.start + v.end <= 2 * moment), None
        )

    def _nearest(self, bar: Bar, lane: int, wished: Visit | None) -> Visit | None:
        """The operation to go behind: the one that is wished for, unless work would then wait in a circle."""
        plant, step, machine = self.timed.plant, visit_of(bar).step, self.timed.plant.flow[lane]
        if plant.is_line and (not plant.has_links or plant.job_order is not JobOrder.FREE):
            return wished
        if step not in self._leeways:
            self._leeways.clear()
            self._leeways[step] = Leeway(plant, numbered(plant, self.schedule), step)
        after = self._leeways[step].nearest(machine, wished.step if wished else None)
        return next((visit for visit in self.timed.likely.visits[machine] if visit.step == after), None)

    def _deadlock(self, visit: Visit, wished: Visit | None) -> str:
        own = self.timed.likely.visits[visit.machine]
        place = own.index(visit)
        if wished and own.index(wished) > place:
            other, message = (
                own[place + 1],
                _("{} in {} cannot go behind {} in {}, which has to wait for it."),
            )
        else:
            other, message = (
                own[place - 1],
                _("{} in {} cannot go ahead of {} in {}, for which it has to wait."),
            )
        names = (
            name
            for each in (visit, other)
            for name in (self.timed.names(each)[0], self.timed.step_label(each))
        )
        return message.format(*names)

    def _refusal(self, visit: Visit, target: int) -> str:
        timed, plant, (name, _stage, own) = self.timed, self.timed.plant, self.timed.names(visit)
        step, machine = timed.step(visit), plant.machines[target]
        if step.is_done:
            return _("{} is done in {}.").format(name, timed.step_label(visit))
        if step.pin:
            return _("{} is pinned at this time. Remove the pin and solve again first.").format(name)
        if step.baseline and step.baseline.start < plant.frozen_until and target != visit.machine:
            return _("{} is frozen on {}. Make Frozen until earlier and solve again first.").format(name, own)
        if all(plant.machines[each].stage != machine.stage for each in step.options):
            return _("{} is not a machine of {}.").format(machine.name, timed.step_label(visit))
        if target != visit.machine and timed.operation(visit) in timed.pinned:
            return _("{} is pinned to {}. Remove the pin and solve again first.").format(name, own)
        if target not in step.options:
            return _("{} may not use {}: it has no time there, is marked no, or can never fit.").format(
                name, machine.name
            )
        if not route_through(plant, step, [], target):
            return _("After {}, {} would need a stage in which it may use no machine.").format(
                machine.name, name
            )
        return ""
