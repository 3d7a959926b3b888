"""The paper's metaheuristics, on the shared loops."""

from collections.abc import Callable, Sequence
from typing import Any

from solvers.aggregate.encoding import Matrix
from solvers.aggregate.plant import Plan, Plant
from solvers.aggregate.shortfall import check_possible
from solvers.evolution.trials import Trials
from solvers.method import Budget, Control, NoSolution, Result
from solvers.parameters import Parameters
from solvers.watch import Watch


def evolve(
    loop: Callable[[Trials[Any], Any], None],
    plant: Plant,
    objectives: Sequence[str],
    budget: Budget,
    control: Control,
    parameters: Parameters,
) -> Result[Plan]:
    trials = Trials(Matrix(plant, objectives), Watch[Plan](len(objectives), budget, control))
    try:
        return trials.run(loop, parameters, "no plan that was tried keeps the limits. Try auto.")
    except NoSolution:
        check_possible(plant, control.stop)
        raise
