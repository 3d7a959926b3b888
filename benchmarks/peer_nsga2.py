"""A front by pymoo's NSGA-II, given our compiled timing.

A permutation of the jobs and some separators gives the sequences of the first stage's machines. Later
stages take jobs as they come, on the machine that ends them soonest.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from math import inf
from typing import Any

import numpy as np

from solvers.front.choose import Values
from solvers.shop import OBJECTIVES, Plant
from solvers.shop.kernels.anneal import HEAT
from solvers.shop.kernels.finds import new_finds
from solvers.shop.kernels.model import NONE, Array, flatten
from solvers.shop.kernels.orders import anneal_order, new_decoder
from solvers.shop.kernels.state import new_state
from solvers.shop.search.compiling import prepared

POPULATION = 150


class _Timing:
    def __init__(self, plant: Plant, objectives: Sequence[str]) -> None:
        self.model = model = flatten(plant)
        self.columns = [OBJECTIVES.index(name) for name in objectives]
        self.state, self.finds = new_state(model, np.random.default_rng(0)), new_finds(model, 1)
        self.decoder, self.heat = new_decoder(model, np.full(len(model.operations), NONE)), np.zeros(1, HEAT)
        self.decoder.greed["haste"] = 1.0
        self.first_machines = model.flow[: model.stages["stop"][0]]

    def values(self, permutations: Array) -> Values:
        model, jobs, rows = self.model, len(self.model.jobs), []
        for genes in permutations:
            order, machines = genes[genes < jobs], self.first_machines[np.cumsum(genes >= jobs)[genes < jobs]]
            self.decoder.order[:] = order
            # A job that may not use its machine has no option there, and so goes where it ends soonest.
            self.decoder.routes[model.jobs["first"][order]] = model.option_on[order, machines]
            sound = anneal_order(model, self.state, self.finds, self.heat, self.decoder, 0) < inf
            rows.append(
                self.state.tally["values"][0, self.columns] if sound else np.full(len(self.columns), 1e18)
            )
        return np.array(rows)


def front(plant: Plant, objectives: Sequence[str], seconds: float, threads: int) -> Values:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.operators.sampling.rnd import PermutationRandomSampling
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination

    prepared().result()
    timings, pool = [_Timing(plant, objectives) for _ in range(threads)], ThreadPoolExecutor(threads)

    class Shop(Problem):  # type: ignore[misc]
        def _evaluate(self, genes: Array, out: dict[str, Values], *_args: Any, **_named: Any) -> None:
            out["F"] = np.vstack(
                list(pool.map(_Timing.values, timings, np.array_split(genes.astype(int), threads)))
            )

    problem = Shop(n_var=len(plant.jobs) + len(timings[0].first_machines) - 1, n_obj=len(objectives))
    operators = {"crossover": OrderCrossover(prob=0.7), "mutation": InversionMutation(prob=0.3)}
    method = NSGA2(POPULATION, sampling=PermutationRandomSampling(), eliminate_duplicates=False, **operators)
    return np.array(minimize(problem, method, TimeBasedTermination(seconds), seed=1).F)
