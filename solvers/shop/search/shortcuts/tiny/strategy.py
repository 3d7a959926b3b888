"""The strategy for a plant so small that all its schedules can be tried, which proves the front."""

from collections.abc import Iterator, Sequence
from math import lgamma, log

from solvers.shop.plant import JobOrder, Plant
from solvers.shop.rules.holding import minds_the_clock
from solvers.shop.search.general.strategy import general
from solvers.shop.search.shortcuts.tiny.kernel import exhaust, new_odometer
from solvers.shop.search.worker import Worker

MOST_SCHEDULES, MOST_STEPS = 3e6, 500


def suits(plant: Plant, objectives: Sequence[str]) -> bool:
    """By an estimate of the number of schedules, which leaves out Skips and tied arrivals.

    Holds cannot be counted, and they may also change who comes first or gets a place in a buffer.
    """
    is_racing = plant.has_buffers or plant.job_order is JobOrder.FIRST_COME
    if plant.has_max_waits or minds_the_clock(plant, objectives) or (plant.may_hold and is_racing):
        return False
    if len(plant.jobs) > 12 or len(plant.steps) > MOST_STEPS:
        return False
    by_arrival = plant.job_order is JobOrder.FIRST_COME and not (plant.has_buffers or plant.has_links)
    size = lgamma(len(plant.jobs) + 1) if plant.job_order is JobOrder.SAME else 0.0
    placed: list[set[int]] = []
    for step in plant.steps:
        ordered = (plant.job_order is JobOrder.SAME or (by_arrival and step.place)) and not any(plant.pinned)
        rivals = 0 if ordered else sum(not machines.isdisjoint(step.options) for machines in placed)
        size += log(max(1, len(step.options) + rivals))
        placed.append({*step.options})
    return size <= log(MOST_SCHEDULES)


def search(worker: Worker) -> Iterator[None]:
    """The first worker counts. It anneals in between, so that a budget too short for a proof is not wasted."""
    annealing = general(worker)
    if worker.index:
        yield from annealing
    odometer, cost = new_odometer(worker.model), 6e-8 * len(worker.model.operations)
    while True:
        for schedules, _ in worker.pace.slices(0.05, cost):
            worker.exhausted = exhaust(worker.model, worker.state, worker.front, odometer, schedules)
            if worker.exhausted:
                return
            yield
            if worker.shared.workers == 1:
                yield next(annealing)
