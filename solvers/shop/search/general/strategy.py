"""The strategy for any plant and any objectives: anneal weighted sums, then fill the gaps between them."""

from collections.abc import Iterator
from math import ceil, inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.front.choose import spread_weights
from solvers.shop.plant import JobOrder
from solvers.shop.search.general.anneal import ANNEALING, anneal
from solvers.shop.search.general.job_orders import search_orders
from solvers.shop.search.general.prices import rank_options
from solvers.shop.search.general.timing.model import COMPLETION
from solvers.shop.search.worker import Worker

SWEEP, MOST_TURNS = 0.55, 24
"""The share of the budget that goes to the sweep of weights, and the most weights for each worker."""

USEFUL, THOROUGH = 200, 15_000
"""In moves per operation: the least that a cooling needs, and the length beyond which several do better."""

HOTTEST, COLDEST = (0.02, 0.08), 0.002
"""The share of moves for the worse that are taken: at the start of a short and a long cooling, and at its end."""


def general(worker: Worker) -> Iterator[None]:
    if len(worker.shared.objectives) == 1:
        yield from search_orders(
            worker, _annealing(worker, np.ones(1)), 0.15 if len(worker.plant.stages) > 1 else 0.02
        )
        while True:
            yield from _cool(worker, np.ones(1), 1.0)
    yield from _sweep(worker)
    while True:
        yield from _fill(worker)


def _cool(worker: Worker, weights: Array, share: float, warmth: float = 1.0) -> Iterator[None]:
    """One cooling, from the best schedule for these weights."""
    cost, size = _move_cost(worker), len(worker.model.operations)
    per_operation = worker.pace.share_for(size, cost)
    share = min(share, 1 - worker.pace.spent, per_operation * min(THOROUGH, 50 * size))
    hottest = warmth * float(np.clip(share / per_operation / THOROUGH, *HOTTEST))
    annealing, options = _annealing(worker, weights), worker.best(weights).options.copy()
    for moves, progress in worker.pace.slices(share, cost):
        annealing["acceptance"] = hottest * (min(COLDEST, hottest / 4) / hottest) ** progress
        anneal(worker.model, worker.state, worker.front, annealing, options, moves)
        yield


def _sweep(worker: Worker) -> Iterator[None]:
    """The extremes, and then weights in between, as many as can each be given a useful search."""
    count, workers = len(worker.shared.objectives), worker.shared.workers
    useful = worker.pace.share_for(USEFUL * len(worker.model.operations), _move_cost(worker))
    turns = max(ceil(count**2 / workers), int(min(SWEEP / useful, MOST_TURNS)))
    for turn in range(turns):
        number = turn * workers + worker.index
        # Even at an extreme the other objectives count a little, or they would run wild for nothing.
        mix = (
            np.eye(count)[number] + 0.003
            if number < count
            else spread_weights(np.array([number - count]), count)[0]
        )
        weights = (
            _toward_a_gap(worker)
            if number > count and turn % 2 and worker.shared.timed
            else mix / _ranges(worker)
        )
        yield from search_orders(worker, _annealing(worker, weights), 0.25 * SWEEP / turns)
        yield from _cool(worker, weights, 0.75 * SWEEP / turns)


def _fill(worker: Worker) -> Iterator[None]:
    """A short search near the front: annealing, or a walk along it that reaches what no weighting does."""
    cost, size, random = _move_cost(worker), len(worker.model.operations), worker.random
    share, kind = min(0.015, worker.pace.share_for(USEFUL * size, cost)), random.random()
    if kind < 0.7:
        mix = random.dirichlet(np.full(len(worker.shared.objectives), 0.7))
        weights = _toward_a_gap(worker) if kind < 0.35 else mix / _ranges(worker)
        yield from _cool(worker, weights, share, warmth=random.choice([0.1, 0.5, 2.0]))
        return
    annealing = _annealing(worker, 1 / _ranges(worker))
    annealing["on_front"] = True
    for moves, _ in worker.pace.slices(share / 2, cost):
        items = worker.shared.archive.items
        start = items[random.integers(len(items))].options.copy()
        anneal(worker.model, worker.state, worker.front, annealing, start, moves)
        yield


def _toward_a_gap(worker: Worker) -> Array:
    """Weights that lead from the ideal to a point of the front, most likely one that stands alone.

    Near an end of the front they are far more lopsided than an even sweep would ever try.
    """
    values, ranges = worker.shared.archive.values, _ranges(worker)
    places = (values - values.min(axis=0)) / ranges
    candidates = places[worker.random.integers(len(places), size=8)]
    loneliness = np.sort(np.abs(candidates[:, None] - places).sum(axis=2), axis=1)[:, :4].sum(axis=1)
    return 1 / ((candidates[loneliness.argmax()] + 10 ** worker.random.uniform(-2.5, -0.5)) * ranges)


def _ranges(worker: Worker) -> Array:
    values = worker.shared.archive.values
    return np.maximum(np.ptp(values, axis=0), 0.01 * values.max(axis=0) + 1e-6)


def _annealing(worker: Worker, weights: Array) -> Array:
    """The settings of an annealing on these weights. It also ranks the worker's options for them."""
    plant, shared, annealing = worker.plant, worker.shared, np.zeros(1, ANNEALING)
    annealing["weights"][0, shared.objectives], annealing["least_rise"] = weights, inf
    annealing["penalty"] = 3 * (shared.archive.values.max(axis=0) @ weights + 1e-9) / max(shared.limit, 1e-9)
    annealing["order"] = 0.2 / max(float(worker.model.options["run"][:, 0].mean()), 1e-9)
    if len(plant.stages) > 1:
        annealing["job_share"] = 0.35 if shared.timed else 0.03
    elif COMPLETION in shared.objectives and plant.job_order is not JobOrder.SAME:
        annealing["ratio_share"] = 0.9
    rank_options(worker, annealing["weights"][0])
    return annealing


def _move_cost(worker: Worker) -> float:
    model, rules = worker.model, worker.model.rules[0]
    if not worker.shared.timed:
        return 8e-7 + 2e-9 * float(model.stages["queue_length"].mean())
    reach = len(model.operations) * (1 if len(model.stages) > 1 else 2 / len(model.machines))
    return float(
        5e-7 + 1e-8 * len(model.machines) + reach * rules["lines"] * (8e-8 if rules["simulated"] else 2e-8)
    )
