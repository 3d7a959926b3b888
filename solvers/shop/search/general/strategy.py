"""The strategy for any plant and any objectives: anneal weighted sums, then fill the gaps between them."""

from collections.abc import Iterator
from math import ceil

import numpy as np

from solvers.compiled.bundle import Array
from solvers.front.choose import RANGE_WEIGHT, spread_weights
from solvers.shop.rules.holding import holding_pays
from solvers.shop.rules.objectives import OBJECTIVES
from solvers.shop.search.general import urgency
from solvers.shop.search.general.anneal import anneal
from solvers.shop.search.general.job_orders import search_orders
from solvers.shop.search.general.prices import new_annealing
from solvers.shop.search.general.rolling import cool, is_long, is_vast, move_cost
from solvers.shop.search.general.settling import settle
from solvers.shop.search.general.timing.model import (
    CARBON,
    CHANGES,
    COST,
    ENERGY,
    ENERGY_COST,
    LATE_JOBS,
    SETUP_TIME,
    TARDINESS,
)
from solvers.shop.search.worker import Worker

SWEEP, MOST_TURNS = 0.55, 24
"""The share of the budget that goes to the sweep of weights, and the most weights for each worker."""

USEFUL = 200
"""The least moves per operation that a cooling needs."""

PASSES = (0.05, 0.1, 0.2, 0.28, 0.3)
"""Each pass through a long horizon has better prices than the last, since the work beyond its windows is better."""
WARMTH, ORDERS, BY_URGENCY = 2.5, 0.05, 0.4

EASY = (COST, ENERGY, SETUP_TIME, CHANGES, ENERGY_COST, CARBON)
"""The objectives whose extremes take little search."""

LENIENCY = 300
"""Every other worker weighs lateness up to so many times less than the suggested plan does."""

HOLD_SHARE = 0.35
"""Of the moves, where holds can pay."""

CHANGE_PRICES = np.geomspace(100, 0.1, 10)
"""What changing every operation would be worth, in the other objectives' whole values."""


def general(worker: Worker) -> Iterator[None]:
    if len(worker.shared.objectives) == 1:
        yield from _pursue(worker, np.ones(1), 1 - worker.pace.spent)
        while True:
            yield from _cool(worker, np.ones(1), 1.0)
    if CHANGES in worker.shared.objectives and worker.model.rules[0]["baseline"]:
        yield from _away_from_the_baseline(worker)
    else:
        yield from (_ends if is_long(worker) else _sweep)(worker)
    while True:
        yield from _fill(worker)


def _annealing(worker: Worker, weights: Array) -> Array:
    annealing = new_annealing(worker, dict(zip(worker.shared.objectives, weights, strict=True)))
    aims = [OBJECTIVES[each] for each in np.flatnonzero(annealing["weights"][0])]
    annealing["hold_share"] = HOLD_SHARE * (worker.shared.holds_back and holding_pays(worker.plant, aims))
    return annealing


def _cool(worker: Worker, weights: Array, share: float, warmth: float = 1.0) -> Iterator[None]:
    """From the best schedule for these weights."""
    annealing = _annealing(worker, weights)
    yield from _settle(worker, annealing, weights)
    yield from cool(worker, annealing, worker.best(weights), share, warmth, together=len(weights) == 1)
    yield
    yield from _settle(worker, annealing, weights)


def _settle(worker: Worker, annealing: Array, weights: Array) -> Iterator[None]:
    if annealing["hold_share"]:
        yield from settle(worker, annealing["weights"][0], worker.best(weights))
        yield


def _pursue(worker: Worker, weights: Array, share: float) -> Iterator[None]:
    """Job orders first, and then single operations."""
    until = worker.pace.spent + share
    by_orders = 0.02 if len(worker.plant.stages) == 1 else ORDERS if is_long(worker) else 0.2
    if is_vast(worker) and worker.plant.is_line:
        by_orders = 0.8
    yield from search_orders(worker, annealing := _annealing(worker, weights), by_orders * share)
    if urgency.suits(worker, annealing["weights"][0]):
        yield from urgency.dispatch_by_urgency(worker, _annealing(worker, weights), BY_URGENCY * share)
        share = until - worker.pace.spent
    for part in PASSES if is_long(worker) and not is_vast(worker) else ():
        yield from _cool(worker, weights, part * share, WARMTH)
        if _is_punctual(worker, weights):
            return
    while worker.pace.spent < until - 0.02 * share:
        yield from _cool(worker, weights, until - worker.pace.spent)


def _is_lateness(worker: Worker) -> Array:
    return np.isin(worker.shared.objectives, (TARDINESS, LATE_JOBS))


def _is_punctual(worker: Worker, weights: Array) -> bool:
    """Whether these weights ask for nothing but a plan with no lateness, and there is one."""
    return not (weights[~_is_lateness(worker)].any() or (worker.shared.archive.values @ weights).min() > 0)


def _away_from_the_baseline(worker: Worker) -> Iterator[None]:
    """Changes grow ever cheaper, so that each is made only where it buys much. A plan from scratch has them all."""
    is_changes = np.equal(worker.shared.objectives, CHANGES)
    sizes = np.abs(worker.shared.archive.values).max(axis=0) + 1e-6
    for price in CHANGE_PRICES / len(worker.model.operations):
        yield from _cool(worker, np.where(is_changes, price, 1 / sizes), SWEEP / len(CHANGE_PRICES), 0.3)


def _ends(worker: Worker) -> Iterator[None]:
    """A long horizon has time only for the extremes, and for the part of the front where a planner would choose."""
    objectives, workers = worker.shared.objectives, worker.shared.workers
    shares = [0.1 if each in EASY else 0.55 for each in objectives]
    scale = min(1.0, 0.7 * workers / sum(shares))
    for number in range(worker.index, len(objectives), workers):
        yield from _pursue(worker, _extreme(worker, number), scale * shares[number])
    if worker.pace.spent < 0.3:
        yield from _pursue(worker, _as_suggested(worker), 0.45 - worker.pace.spent)
    while worker.pace.spent < 0.8:
        leniency = LENIENCY ** (worker.random.random() * (worker.index % 2))
        yield from _cool(worker, _as_suggested(worker) / leniency ** _is_lateness(worker), 0.1)


def _sweep(worker: Worker) -> Iterator[None]:
    """The extremes, and then weights in between, as many as can each be given a useful search."""
    count, workers = len(worker.shared.objectives), worker.shared.workers
    useful = worker.pace.share_for(USEFUL * len(worker.model.operations), move_cost(worker))
    turns = max(ceil(count**2 / workers), int(min(SWEEP / useful, MOST_TURNS)))
    for turn in range(turns):
        number = turn * workers + worker.index
        if number < count:
            weights = _extreme(worker, number)
        elif number > count and turn % 2 and worker.shared.timed:
            weights = _toward_a_gap(worker)
        else:
            weights = spread_weights(np.array([number - count]), count)[0] / _ranges(worker)
        yield from search_orders(worker, _annealing(worker, weights), 0.25 * SWEEP / turns)
        yield from _cool(worker, weights, 0.75 * SWEEP / turns)


def _fill(worker: Worker) -> Iterator[None]:
    """A short search near the front: annealing, or a walk along it that reaches what no weighting does."""
    cost, size, random = move_cost(worker), len(worker.model.operations), worker.random
    share, kind = (
        min(0.06 if is_long(worker) else 0.015, worker.pace.share_for(USEFUL * size, cost)),
        random.random(),
    )
    if kind < 0.7:
        weights = random.dirichlet(np.full(len(worker.shared.objectives), 0.7)) / _ranges(worker)
        if kind < 0.5:
            weights = (
                _toward_a_gap(worker)
                if kind < 0.25
                else _as_suggested(worker) * 5 ** random.uniform(-1, 1, len(weights))
            )
        yield from _cool(worker, weights, share, warmth=random.choice([0.1, 0.5, 2.0]))
        return
    annealing = _annealing(worker, 1 / _ranges(worker))
    annealing["on_front"] = True
    for moves, _ in worker.pace.slices(min(share, 0.015) / 2, cost * (10 if is_long(worker) else 1)):
        items = worker.shared.archive.items
        start = (
            worker.best(_as_suggested(worker))
            if random.random() < 0.2
            else items[random.integers(len(items))]
        )
        anneal(worker.model, worker.state, worker.front, annealing, start.options.copy(), moves)
        yield


def _extreme(worker: Worker, number: int) -> Array:
    """Even at an extreme the other objectives count a little, or they would run wild for nothing.

    Not beside lateness on a long horizon: alone, it needs no holds, and no windows beyond the last late job.
    """
    others = 0.0 if is_long(worker) and not is_vast(worker) and _is_lateness(worker)[number] else 0.003
    return (np.eye(len(worker.shared.objectives))[number] + others) / _ranges(worker)


def _as_suggested(worker: Worker) -> Array:
    """Weights that lead to where a planner would choose: a per cent of one objective for a per cent of another."""
    least, ranges = worker.shared.archive.values.min(axis=0), _ranges(worker)
    sizes = np.maximum(np.abs(least), np.where(_is_lateness(worker), 1e-4, 0.01) * ranges)
    return 1 / np.where(np.equal(worker.shared.objectives, CHANGES), ranges / RANGE_WEIGHT, sizes)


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
    return np.maximum(np.ptp(values, axis=0), 0.01 * np.abs(values).max(axis=0) + 1e-6)
