"""Checks a plan as it repeats, without the code that made it."""

from collections.abc import Iterator
from itertools import pairwise
from math import isfinite

from solvers.cyclic.cost import cost_of
from solvers.cyclic.plant import Plan, Plant
from solvers.method import Point

TOLERANCE = 1e-6
"""As a share of the cycle."""


def verified(plant: Plant, plan: Plan) -> Point[Plan]:
    """Raises ValueError if the plan breaks a rule."""
    if fault := next(violations(plant, plan), None):
        raise ValueError(fault)
    return Point((sum(cost_of(plant, plan)),), plan)


def violations(plant: Plant, plan: Plan) -> Iterator[str]:
    cycle, placed, steps = plan["cycle_time"], plant.placed(plan), plant.steps
    starts, slack = [start for _, start in placed], TOLERANCE * cycle
    if (
        not (cycle > 0 and all(map(isfinite, [cycle, *starts])))
        or abs(cycle - (plant.cycle_time or cycle)) > slack
    ):
        yield f"The cycle time of {cycle:g} is not allowed."
        return
    if abs(min(start - step.setup for start, step in zip(starts, steps, strict=True))) > slack:
        yield "The earliest setup does not start at 0."

    work: dict[tuple[int, int], list[tuple[float, float, str]]] = {}
    for step, (machine, start) in zip(steps, placed, strict=True):
        end = start + step.product.demand * cycle / step.rate
        work.setdefault((step.stage, machine), []).append((start - step.setup, end, step.product.name))
    for (stage, _), spans in work.items():
        spans.sort()
        again = (spans[0][0] + cycle, 0.0, f"the next lot of {spans[0][2]}")
        for (_, end, name), (begin, _, following) in pairwise([*spans, again]):
            if begin < end - slack:
                yield f"In {plant.stages[stage].name}, {name} is not done when {following} begins."

    for link in plant.links:
        step, lot = steps[link], steps[link].product.demand * cycle
        batch = min(step.batch, lot)
        for made, used in ((batch, 0.0), (lot, lot - batch)):
            arrives = starts[link] + made / step.rate + step.transfer
            if starts[link + 1] + used / steps[link + 1].rate < arrives - slack:
                yield f"{step.product.name} is needed in {plant.stages[steps[link + 1].stage].name} before it arrives."
