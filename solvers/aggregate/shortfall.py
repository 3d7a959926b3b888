"""Why there is no plan: the least by which the limits would have to give."""

from math import inf
from threading import Event

import numpy as np
from pulp import lpSum

from solvers.aggregate.model import AggregateModel
from solvers.aggregate.plant import Plant
from solvers.method import Budget, Control, NoSolution
from solvers.milp.highs import Highs
from solvers.watch import Watch

UNITS = {"Max workers": "workers", "Machine capacity": "machine hours", "Warehouse": "units of space"}
MOST_NAMED = 4
TO_FIND_OUT = Budget(seconds=10)


def check_possible(plant: Plant, stop: Event) -> None:
    """For a method that found no plan and cannot tell why. Raises the reason if there is none at all."""
    with Highs(Watch(1, TO_FIND_OUT, Control(stop=stop))) as highs:
        if highs.minimise(AggregateModel(plant, []).problem, lpSum([])).bound == inf:
            raise explain(plant, highs)


def explain(plant: Plant, highs: Highs) -> NoSolution:
    """Each shortfall is put as late as it can be, and on the warehouse only where nothing else helps."""
    model, periods = AggregateModel(plant, [], elastic=True), plant.periods
    limits = dict(zip(UNITS, (periods.max_workers, periods.machine_capacity, periods.warehouse), strict=True))
    usual = {
        name: max(1.0, float(np.max(each, where=each < np.inf, initial=0))) for name, each in limits.items()
    }

    def weight(name: str, period: int) -> float:
        return (1e6 if name == "Warehouse" else 1e3) * (2 - period / len(periods.names)) / usual[name]

    objective = lpSum(weight(*place) * extra for place, extra in model.extra.items())
    values = highs.minimise(model.problem, objective, gap=1e-4).values or {}
    found = [
        f"in {periods.names[period]}, {name} of {limits[name][period]:,g} is {values[extra]:,.6g} {UNITS[name]} short"
        for (name, period), extra in sorted(model.extra.items(), key=lambda item: item[0][1])
        if values.get(extra, 0) > 1e-6
    ]
    more = f"; and {len(found) - MOST_NAMED} more like these" * (len(found) > MOST_NAMED)
    reason = "; ".join(found[:MOST_NAMED]) + more or "demand cannot be met within the limits"
    return NoSolution(
        f"Impossible, because {reason}. Raise the limit, lower demand, or allow subcontracting."
    )
