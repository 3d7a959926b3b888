"""The strategy for the makespan of a line on which no job may wait."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.plant import Plant
from solvers.shop.rules.no_wait import distances, is_rigid_line
from solvers.shop.search.shortcuts.no_wait.kernel import BEST, new_tours, shorten
from solvers.shop.search.shortcuts.plain import best_jobs, offer_jobs
from solvers.shop.search.worker import Worker

ROUNDS_PER_JOB, WARMTH = 300, 0.1
"""How long one cooling is, and its first temperature as a share of the mean distance in the tour."""

OFFERS = 20
"""In a cooling, at most. To time a long line with no waiting takes far longer than to improve its tour."""


def suits(plant: Plant, objectives: Sequence[str]) -> bool:
    return list(objectives) == ["makespan"] and len(plant.jobs) > 1 and is_rigid_line(plant)


def search(worker: Worker) -> Iterator[None]:
    table, jobs = distances(worker.plant), len(worker.plant.jobs)
    cost = 5e-6 + 1e-7 * jobs
    while True:
        tours = new_tours(table, np.array([jobs, *best_jobs(worker)[0]]))
        lengths, offers = tours.lengths, 0
        offered = lengths["of"][0, BEST]
        for rounds, progress in worker.pace.slices(worker.pace.share_for(ROUNDS_PER_JOB * jobs, cost), cost):
            lengths["temperature"] = WARMTH * 0.1**progress * offered / jobs
            shorten(tours, worker.state.dice, rounds)
            if lengths["of"][0, BEST] < offered and (progress * OFFERS >= offers or worker.pace.spent > 0.98):
                offered, offers = lengths["of"][0, BEST], offers + 1
                _offer(worker, tours.orders[BEST])
            yield
        if lengths["of"][0, BEST] < offered:
            _offer(worker, tours.orders[BEST])
            yield


def _offer(worker: Worker, tour: Array) -> None:
    order = np.roll(tour, -tour.argmax())[1:].tolist()
    offer_jobs(worker, [order] * len(worker.plant.machines))
