"""Good holds for a schedule's sequences, from passes through its operations."""

from collections.abc import Generator

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.search.general.anneal import ANNEALING, SAMPLE, anneal
from solvers.shop.search.general.holding import settling_moves
from solvers.shop.search.general.rolling import is_long, move_cost
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.worker import Worker

NOISE = 1e-9
"""Values that differ by less than this share are the same."""

SLICE = 500
"""After so many moves the caller may stop, or let others have their turn."""


def settle(
    worker: Worker, weights: Array, plan: Stored, caps: Array | None = None, only_earlier: bool = False
) -> Generator[None, None, Stored | None]:
    """A pass backward and one forward, which make the plan no worse. It is offered, and returned with its scores.

    `weights` and `caps` are by objective, and the caps are for the chosen ones.
    """
    model, state, annealing = worker.model, worker.state, np.zeros(1, ANNEALING)
    options, count = plan.options_for(model), len(model.operations)
    if not anneal(model, state, worker.front, annealing, options, 0):
        return None
    values = state.trial["kept"][0, : len(weights)]
    annealing["weights"], annealing["rises"] = (
        weights / (np.abs(values) @ weights + weights.max()),
        SAMPLE + 1,
    )
    annealing["settling"], annealing["only_earlier"] = 1, only_earlier
    annealing["resume"], annealing["rough"] = True, is_long(worker)
    if caps is not None:
        annealing["capped"][0, worker.shared.objectives], annealing["caps"] = True, with_noise(caps)
    state.focus[:count] = np.argsort(state.slots["end"][:count, 0], kind="stable")
    for left in range(settling_moves(count), 0, -SLICE):
        anneal(model, state, worker.front, annealing, options, min(left, SLICE))
        worker.pace.count(min(left, SLICE), move_cost(worker))
        yield
    return worker.offer(Stored(worker.plant, model, options))


def with_noise(values: Array) -> Array:
    return values + NOISE * np.abs(values) + 1e-7
