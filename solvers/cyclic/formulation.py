"""The MILP of one cycle time, for other solvers."""

from collections.abc import Sequence

from solvers.cyclic.model import CycleModel, conflicts
from solvers.cyclic.plant import Plant
from solvers.method import Declined

MOST_CONFLICTS = 20_000


class AtCycle:
    """Its objective is the cost per unit of time, and its starts are shares of the cycle."""

    def __init__(self, plant: Plant, _objectives: Sequence[str]) -> None:
        if not (cycle := plant.cycle_time):
            raise Declined("A cyclic plan is linear only at a given cycle. Enter Cycle time in Settings.")
        if (pairs := conflicts(plant)) > MOST_CONFLICTS:
            raise Declined(
                f"This plan is too large for a model: {pairs:,} pairs of steps share a stage, of at most "
                f"{MOST_CONFLICTS:,}."
            )
        model = CycleModel(plant, cycle, cycle, cycle)
        model.choose()
        self.problem, self.objectives = model.problem, [model.cost([cycle]) * model.money]
