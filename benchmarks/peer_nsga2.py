"""A front by pymoo's NSGA-II, given the papers' encoding on our compiled timing."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from solvers.compiled.bundle import Array
from solvers.evolution.permutations import order_crossover
from solvers.front.choose import Values
from solvers.shop import Plant
from solvers.shop.published.separators import Separators
from solvers.shop.search.compiling import prepared

POPULATION = 150


def front(plant: Plant, objectives: Sequence[str], seconds: float, threads: int) -> Values:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.operators.sampling.rnd import PermutationRandomSampling
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination

    prepared().result()
    encodings = [Separators(plant, objectives, order_crossover) for _ in range(threads)]
    pool, dice = ThreadPoolExecutor(threads), np.random.default_rng(0)

    class Shop(Problem):  # type: ignore[misc]
        def _evaluate(self, genes: Array, out: dict[str, Values], *_args: Any, **_named: Any) -> None:
            genes[:] = [encodings[0].repaired(dice, each) for each in genes]
            scores = np.vstack(
                [*pool.map(Separators.score, encodings, map(list, np.array_split(genes, threads)))]
            )
            out["F"] = scores[:, :-1] + scores[:, -1:]

    problem = Shop(n_var=len(encodings[0].random(dice)), n_obj=len(objectives))
    operators = {"crossover": OrderCrossover(prob=0.7), "mutation": InversionMutation(prob=0.3)}
    method = NSGA2(POPULATION, sampling=PermutationRandomSampling(), eliminate_duplicates=False, **operators)
    return np.array(minimize(problem, method, TimeBasedTermination(seconds), seed=1).F)
