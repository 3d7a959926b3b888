"""Checks holds and limits on waiting on finished times. That work begins as its hold ends is a rule of its machine."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from math import inf

from solvers.shop.plant import LIKELY, Plant
from solvers.shop.resources import During
from solvers.shop.rules.timing import Timeline
from solvers.shop.rules.verify_needs import Staff
from solvers.shop.rules.verify_times import before, differ, fault


def waiting_faults(plant: Plant, timelines: Sequence[Timeline]) -> Iterator[str]:
    likely = timelines[LIKELY]
    for route in likely.by_job if plant.has_max_waits else ():
        for visit, following in pairwise(route):
            if before(visit.end + plant.max_wait(plant.steps[visit.step], visit.machine), following.start):
                yield fault(plant, visit, "waits longer than its Max wait for its next step")
    for visit, *others in zip(*(chain(*timeline.visits) for timeline in timelines), strict=False):
        step = plant.steps[visit.step]
        for held in visit.held:
            if step.pin or not (
                step.options[visit.machine].max_wait < inf if held.for_max_wait else plant.may_hold
            ):
                yield fault(plant, visit, "is held back, although it may not be")
        for other in others:
            if before(other.setup_start, visit.held_until(During.SETUP)) or before(
                other.start, visit.held_until(During.RUN)
            ):
                yield fault(plant, visit, "begins before its hold ends, in another timeline")
            if any(differ(each.until, visit.held_until(each.during)) for each in other.held):
                yield fault(plant, visit, "is held back differently in another timeline")
    if plant.may_hold and plant.longest_hold < inf:
        yield from _lengths(plant, likely)


def _lengths(plant: Plant, likely: Timeline) -> Iterator[str]:
    """Time in which the work could not go on at the end of the longest hold is no part of it."""
    staff = Staff(likely)
    for visit in chain(*likely.visits):
        for held in visit.held:
            is_run = held.during is During.RUN
            worked = (staff.calendar(visit) if is_run else plant.machines[visit.machine].calendar).worked
            if not held.for_max_wait and before(worked(held.since + plant.longest_hold), worked(held.until)):
                yield fault(plant, visit, "is held back for more than 7 days")
