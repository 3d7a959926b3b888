"""The MILPs that `auto` and `golden` solve."""

from math import inf
from typing import Any

import numpy as np

from solvers.cyclic.cost import cycles_within, lower_bound, shortest_cycles
from solvers.cyclic.model import CycleModel
from solvers.cyclic.plant import Plan, Plant, Sequences
from solvers.cyclic.timing import at_best_cycle
from solvers.method import NoSolution
from solvers.milp.highs import Highs

PRECISION = 1e-6
"""A plan within this share of a bound is proven."""
TANGENTS = 60


def shortest(plant: Plant, highs: Highs, **limits: Any) -> tuple[float, Sequences] | None:
    """The least feasible cycle and its sequences, or the fixed one. None if none was found within the limits."""
    near = lower_bound(plant)[1]
    low = plant.cycle_time or max(*shortest_cycles(plant), near / 1000)
    model = CycleModel(plant, low, plant.cycle_time or inf, near)
    model.choose()
    answer = highs.minimise(model.problem, model.holding * 0 if plant.cycle_time else -model.pace, **limits)
    if answer.values:
        return model.read(answer.values)[:2]
    if answer.settled:
        cycle = f"a cycle of {plant.cycle_time:g}" if plant.cycle_time else "one cycle, however long"
        raise NoSolution(
            f"Impossible, because no sequences fit each machine's work into {cycle}: machines would wait too "
            "long for lots from other stages. Add a machine, or use transfer batches."
        )
    return None


def prove(plant: Plant, highs: Highs, seconds: float, **limits: Any) -> None:
    """Raise the watch's bound, or better its plan, until the two meet or the limits end."""
    watch, until = highs.watch, highs.watch.seconds + seconds
    best: Plan = watch.archive.items[0]
    low, high = cycles_within(plant, watch.archive.values[0, 0])
    model = CycleModel(plant, low, high, best["cycle_time"])
    model.choose()
    tangents = [*np.geomspace(low, high, TANGENTS).tolist(), best["cycle_time"]]
    while not is_proven(highs):
        start = model.write(watch.archive.items[0])
        answer = highs.minimise(
            model.problem,
            model.cost(tangents),
            seconds=until - watch.seconds,
            gap=PRECISION / 4,
            start=start,
            **limits,
        )
        if answer.bound < inf:
            watch.bounds = (max(watch.bounds[0], answer.bound * model.money),)
        if not answer.values:
            return
        cycle, sequences, _ = model.read(answer.values)
        if point := at_best_cycle(plant, sequences, cycle):
            watch.add(point)
        if not answer.settled or cycle in tangents:
            return
        tangents = [cycle, (point.solution if point else best)["cycle_time"]]


def is_proven(highs: Highs) -> bool:
    values = highs.watch.archive.values
    return bool(len(values) and values[0, 0] <= highs.watch.bounds[0] * (1 + PRECISION))
