"""Each takes the plant, the objectives, a budget, a control and its parameters. None starts from old schedules."""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from solvers.evolution import annealing, genetic
from solvers.evolution import nsga2 as nsga2_loop
from solvers.evolution import spea2 as spea2_loop
from solvers.evolution.permutations import one_point, order_crossover
from solvers.evolution.trials import Trials
from solvers.method import Budget, Control, Ending, OverLimit, Result
from solvers.milp.front import Explorer
from solvers.milp.highs import Highs
from solvers.parameters import Parameters
from solvers.shop.plant import Plant
from solvers.shop.published.features import OF_A_LINE, honour_only, optimise_only
from solvers.shop.published.fuzzy_line import FuzzyLine
from solvers.shop.published.models import model_of
from solvers.shop.published.separators import Crossover, Separators
from solvers.shop.rules.bounds import lower_bounds
from solvers.shop.rules.objectives import OBJECTIVES
from solvers.shop.schedule import Schedule
from solvers.shop.search.compiling import wait_for_kernels
from solvers.shop.search.dispatch import first_point
from solvers.watch import Watch

Names = Sequence[str]


def epsilon(
    plant: Plant, objectives: Names, budget: Budget, control: Control, _: Parameters
) -> Result[Schedule]:
    watch = Watch[Schedule](len(objectives), budget, control)
    model = model_of(plant, objectives)
    watch.bounds = lower_bounds(plant, objectives)
    watch.add(*first_point(plant, objectives)[1])
    with Highs(watch) as highs:
        explorer = Explorer(model, highs)
        explorer.sweep()
    if explorer.impossible and not watch.archive:
        raise OverLimit(
            "Impossible, because no schedule ends by the makespan limit of {}.", plant.makespan_limit
        )
    return watch.result(explorer.ending, _why_none(plant))


def fuzzy_ga(
    plant: Plant, objectives: Names, budget: Budget, control: Control, parameters: Parameters
) -> Result[Schedule]:
    encoding, watch = FuzzyLine(plant, objectives), Watch[Schedule](1, budget, control)
    watch.bounds = lower_bounds(plant, objectives)
    return Trials(encoding, watch).run(genetic.genetic, parameters)


def _on_separators(
    name: str, loop: Callable[[Trials[Any], Any], None], crossover: Crossover, single: bool
) -> Callable[[Plant, Names, Budget, Control, Parameters], Result[Schedule]]:
    def solve(
        plant: Plant, objectives: Names, budget: Budget, control: Control, parameters: Parameters
    ) -> Result[Schedule]:
        honour_only(name, plant, *OF_A_LINE)
        optimise_only(name, objectives, OBJECTIVES, most=1 if single else 3)
        watch = Watch[Schedule](len(objectives), budget, control)
        watch.bounds = lower_bounds(plant, objectives)
        if not wait_for_kernels(watch):
            return watch.result(Ending.STOPPED)
        encoding = Separators(plant, objectives, crossover, by_ratio=single)
        return Trials(encoding, watch).run(loop, parameters, _why_none(plant))

    return solve


def _why_none(plant: Plant) -> str:
    if plant.makespan_limit < inf:
        return f"no schedule that was tried ends by the makespan limit of {plant.makespan_limit:g}. Try auto."
    return "every schedule that was tried deadlocks or never ends. Try auto."


nsga2 = _on_separators("nsga2", nsga2_loop.nsga2, one_point, single=False)
spea2 = _on_separators("spea2", spea2_loop.spea2, one_point, single=False)
ga = _on_separators("ga", genetic.genetic, order_crossover, single=True)
sa = _on_separators("sa", annealing.annealing, order_crossover, single=True)
