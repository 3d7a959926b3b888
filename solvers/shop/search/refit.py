"""Schedules to start from: the baseline and an earlier run's, made to fit a plant that may have been edited."""

from collections.abc import Iterator
from contextlib import suppress

from solvers.shop.jobs import Planned
from solvers.shop.plant import LIKELY, JobOrder, Plant
from solvers.shop.routes import common_order, is_route, routes_of
from solvers.shop.rules.baseline import baseline_of, repaired
from solvers.shop.rules.timing import InvalidSchedule, Simulation
from solvers.shop.rules.turns import by_starts, firm, held_as_planned
from solvers.shop.schedule import NO_TURNS, Schedule, Sequences, Turns, numbered, turns_of

Plan = tuple[Sequences, Turns]


def from_baseline(plant: Plant) -> Iterator[Plan]:
    if planned := baseline_of(plant):
        yield from _allowed(plant, sequences := repaired(plant, planned))
        if plant.has_needs:
            yield from _allowed(plant, sequences, by_starts(plant, planned))
        if plant.may_hold:
            yield from _allowed(plant, sequences, held_as_planned(plant, planned))
        yield from _allowed(plant, repaired(plant, planned, at_once=True))


def refit(plant: Plant, old: Schedule, fallback: Sequences, thoroughly: bool) -> Iterator[Plan]:
    """The old sequences, where a job that is new or has lost its route goes last, as in the fallback.

    `thoroughly`, also with those jobs as early as they can be there, which takes a timing.
    """
    sequences, turns = numbered(plant, old), turns_of(plant, old)
    lost = {job for job, route in enumerate(routes_of(plant, sequences)) if not is_route(plant, job, route)}
    if lost:
        sequences = [
            [n for n in own if plant.steps[n].job not in lost]
            + [n for n in spare if plant.steps[n].job in lost]
            for own, spare in zip(sequences, fallback, strict=True)
        ]
        turns = turns.without({step.number for job in lost for step in plant.routes[job]})
    yield from _allowed(plant, sequences, turns)
    if plant.has_needs and thoroughly:
        # An absence or a new pin may have spoilt the old choice of who does what, or the old order.
        yield from _allowed(plant, sequences, Turns([*firm(plant), *turns.order], holds=turns.holds))
    if lost and thoroughly:
        with suppress(InvalidSchedule):
            visits = (
                visit for own in Simulation(plant, sequences, LIKELY, turns).run().visits for visit in own
            )
            planned = {v.step: Planned(v.machine, v.start) for v in visits if v.job not in lost}
            yield from _allowed(plant, repaired(plant, planned, at_once=True))


def _allowed(plant: Plant, sequences: Sequences, turns: Turns = NO_TURNS) -> Iterator[Plan]:
    """The kernels check every rule but this one."""
    if plant.job_order is not JobOrder.SAME or common_order(plant, sequences) is not None:
        yield sequences, turns
