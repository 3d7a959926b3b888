"""What a plan costs per unit of time, and what no plan can beat."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import inf, sqrt
from typing import Any, NamedTuple

from solvers.cyclic.plant import Plan, Plant


class Cost(NamedTuple):
    setup: float
    in_progress: float
    finished: float


def stock_costs(plant: Plant, cycle: Any, starts: Sequence[Any]) -> list[Any]:
    """Of the stock after each step. It is linear, so the arguments may be a model's variables."""
    costs, links = [], set(plant.links)
    for index, step in enumerate(plant.steps):
        if index in links:
            held = starts[index + 1] - starts[index] + (plant.steps[index + 1].load - step.load) / 2 * cycle
        else:
            held = (1 - step.load) / 2 * cycle
        costs.append(step.holding * step.product.demand * held)
    return costs


def cost_of(plant: Plant, plan: Plan) -> Cost:
    cycle = plan["cycle_time"]
    stocks = stock_costs(plant, cycle, [start for _, start in plant.placed(plan)])
    finished = sum(stocks[route[-1]] for route in plant.routes.values())
    return Cost(plant.setup_cost / cycle, sum(stocks[link] for link in plant.links), finished)


def least_holding(plant: Plant, cycle: float) -> float:
    """If no lot ever waited for a machine."""
    lags = {link: plant.lag(link, cycle) for link in plant.links}
    starts = [0.0, *accumulate(lags.get(index, 0.0) for index in range(len(plant.steps)))]
    return float(sum(stock_costs(plant, cycle, starts)))


def least_cost(plant: Plant, cycle: float) -> float:
    return (plant.setup_cost and plant.setup_cost / cycle) + least_holding(plant, cycle)


def shortest_cycles(plant: Plant) -> list[float]:
    """By stage, the cycle that its setups and runs need at least. Its load has to be below its machines."""
    cycles = []
    for stage, members in zip(plant.stages, plant.in_stage, strict=True):
        steps = [plant.steps[index] for index in members]
        shared = sum(step.setup for step in steps) / (stage.machines - sum(step.load for step in steps))
        cycles.append(max([shared, *(step.setup / (1 - step.load) for step in steps)]))
    return cycles


def lower_bound(plant: Plant) -> tuple[float, float]:
    """The least of `least_cost`, and its cycle. Holding is linear between the cycles at which lots begin to stream."""
    if plant.cycle_time:
        return least_cost(plant, plant.cycle_time), plant.cycle_time
    shortest, candidates = max(shortest_cycles(plant)), []
    for low, high in pairwise([shortest, *(bend for bend in _bends(plant) if bend > shortest), inf]):
        slope = _slope(plant, low, min(high, 2 * low + 1))
        candidates.append(min(max(sqrt(plant.setup_cost / slope), low), high) if slope > 0 else high)
    return min((least_cost(plant, cycle), cycle) for cycle in candidates if cycle < inf)


def holding_grows(plant: Plant) -> bool:
    """Whether an ever longer cycle costs ever more."""
    last = max(_bends(plant), default=1.0)
    return _slope(plant, last, 2 * last) * last > 1e-9 * least_holding(plant, last)


def cycles_within(plant: Plant, cost: float) -> tuple[float, float]:
    """A range outside of which every plan costs more than this."""
    best = lower_bound(plant)[1]
    if plant.cycle_time:
        return best, best
    low, high = max(*shortest_cycles(plant), plant.setup_cost / cost), best
    while least_holding(plant, high) <= cost:
        high *= 1.5
    # Holding only rises and setups only fall with the cycle, so each end can be moved in by turns.
    for _ in range(12):
        low = max(low, plant.setup_cost / max(cost - least_holding(plant, low), 1e-300))
        inside, room = best, cost - plant.setup_cost / high
        for _ in range(8):
            middle = (inside + high) / 2
            inside, high = (middle, high) if least_holding(plant, middle) <= room else (inside, middle)
    return min(low, best), high


def _bends(plant: Plant) -> list[float]:
    steps = (plant.steps[link] for link in plant.links)
    return sorted({step.batch / step.product.demand for step in steps if step.batch < inf})


def _slope(plant: Plant, low: float, high: float) -> float:
    return (least_holding(plant, high) - least_holding(plant, low)) / (high - low)
