"""The plan behind a promise, which is given only once it is verified."""

from collections.abc import Callable, Iterable

from planner_gui.plans.days import end_of_day
from planner_gui.plans.deferred import deferred
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.words import _
from solvers import Budget, Control, NoSolution
from solvers.shop import Plant, Schedule, Timetable
from solvers.shop.analysis.rushing import soonest
from solvers.shop.analysis.slack import harmed

_promises: Callable[..., Iterable[Schedule]] = deferred("solvers.shop.analysis.promising:promises")


def promised(
    plant: Plant,
    earlier: Timed,
    by: float | None,
    budget: Budget,
    control: Control,
    verified: Callable[[Schedule], Timetable],
) -> Schedule:
    """A date that cannot be met stands for the first day that can."""
    if by is not None and by < (first := soonest(plant, earlier.likely)):
        by = end_of_day(earlier.clock, first)
    refusal = _("Each plan that was tried makes another order late.")
    for schedule in _promises(plant, earlier.timetable, by, budget, control):
        try:
            timetable = verified(schedule)
        except ValueError as fault:
            refusal = str(fault)
        else:
            if by is not None or not harmed(earlier.timetable, timetable):
                return schedule
    raise NoSolution(f"{_('None found in the time.')} {refusal}")
