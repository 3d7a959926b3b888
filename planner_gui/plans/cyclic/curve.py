"""What other cycles would cost."""

from dataclasses import replace
from math import ceil, floor, log10

from planner_gui.plans.plan_type import Case
from planner_gui.plans.views import Curve
from planner_gui.words import _
from solvers import Point
from solvers.cyclic.cost import least_cost
from solvers.cyclic.plant import Plan
from solvers.cyclic.timing import at_cycle

SHORTEST, LONGEST, FEWEST = 0.35, 2.5, 25
"""The cycles to offer, as multiples of the plan's own, and how many at least."""


def cost_curve(case: Case, point: Point[Plan]) -> Curve:
    """The same machines and sequences, timed afresh for round cycles."""
    plant, own = replace(case.problem, cycle_time=None), point.solution["cycle_time"]
    sequences, widest = plant.sequences(point.solution), own * (LONGEST - SHORTEST) / FEWEST
    size = 10.0 ** floor(log10(widest))
    step = next(size * factor for factor in (5, 2.5, 2, 1) if size * factor <= widest)
    cycles = [
        float(f"{n * step:.6g}") for n in range(ceil(SHORTEST * own / step), floor(LONGEST * own / step) + 1)
    ]
    points = {cycle: other for cycle in cycles if (other := at_cycle(plant, sequences, cycle))} | {own: point}
    floor_line = [(cycle, least_cost(plant, cycle)) for cycle in cycles]
    return Curve(
        "cycle_time",
        dict(sorted(points.items())),
        floor_line,
        _("Click another cycle"),
        _("if no lot had to wait"),
    )
