"""Stock over time, once the cycle has been repeating for long enough."""

from math import ceil, floor

import numpy as np

from solvers.cyclic.plant import Plan, Plant
from solvers.front.choose import Values


def stock_after(plant: Plant, plan: Plan, index: int, end: float) -> tuple[Values, Values]:
    """The corners of the curve from 0 to `end`: what a step has made, less what the next step or demand has taken."""
    cycle = plan["cycle_time"]
    starts = [start for _machine, start in plant.placed(plan)]
    step = plant.steps[index]
    made, taken = (starts[index], step.load * cycle), (starts[index], cycle)
    if index in plant.links:
        taken = starts[index + 1], plant.steps[index + 1].load * cycle
    lots = cycle * np.arange(floor(-sum(taken) / cycle), ceil(end / cycle) + 1)
    corners = np.add.outer(lots, [made[0], sum(made), taken[0], sum(taken)])
    moments = np.unique(np.append(corners, [0, end]).clip(0, end))
    shares = [
        ((moments[:, None] - lots - start) / length).clip(0, 1).sum(axis=1) for start, length in (made, taken)
    ]
    return moments, np.maximum(step.product.demand * cycle * (shares[0] - shares[1]), 0)
