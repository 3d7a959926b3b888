"""The best cycle and starts for given sequences."""

from contextlib import suppress

import numpy as np

from solvers.cyclic.cost import shortest_cycles
from solvers.cyclic.model import CycleModel
from solvers.cyclic.plant import Plan, Plant, Sequences
from solvers.cyclic.verify import verified
from solvers.method import Point
from solvers.milp.highs import minimise_here

REACH = 100.0
"""How many times longer or shorter than the given cycle the best is looked for."""
TANGENTS, REFINEMENTS = 41, 4


def at_cycle(plant: Plant, sequences: Sequences, cycle: float) -> Point[Plan] | None:
    """None if the sequences do not fit this cycle."""
    return _timed(plant, sequences, cycle, cycle, cycle, 1.0)


def at_best_cycle(plant: Plant, sequences: Sequences, near: float) -> Point[Plan] | None:
    """Each pass lays its tangents closer around the last one's cycle."""
    if plant.cycle_time:
        return at_cycle(plant, sequences, plant.cycle_time)
    low, high, spread, best = max(*shortest_cycles(plant), near / REACH), near * REACH, REACH, None
    for _ in range(REFINEMENTS):
        if not (point := _timed(plant, sequences, low, high, near, spread)):
            break
        best = min(best or point, point, key=lambda each: each.values)
        near, spread = point.solution["cycle_time"], spread ** (2 / (TANGENTS - 1))
    return best


def _timed(
    plant: Plant, sequences: Sequences, low: float, high: float, near: float, spread: float
) -> Point[Plan] | None:
    model = CycleModel(plant, low, max(low, high), near)
    model.follow(sequences)
    tangents = {*np.geomspace(near / spread, near * spread, TANGENTS).tolist()} if low < high else {near}
    if values := minimise_here(model.problem, model.cost(sorted(tangents))):
        cycle, _, starts = model.read(values)
        with suppress(ValueError):
            return verified(plant, plant.plan(cycle, sequences, starts))
    return None
