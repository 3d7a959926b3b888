"""The `auto` method for cyclic plans: anneal, prove if the plant is small enough, and else anneal on."""

from collections.abc import Sequence
from concurrent.futures import Executor, wait
from contextlib import suppress
from math import inf

import numpy as np

from solvers.compiled.cache import is_cached
from solvers.compiled.chance import new_dice
from solvers.cyclic import annealing, exact
from solvers.cyclic.capacity import check_capacity
from solvers.cyclic.cost import lower_bound
from solvers.cyclic.dispatch import dispatch
from solvers.cyclic.kernel import anneal
from solvers.cyclic.model import conflicts
from solvers.cyclic.plant import Plan, Plant
from solvers.cyclic.timing import at_best_cycle
from solvers.cyclic.verify import verified
from solvers.method import Budget, Control, Ending, Result
from solvers.milp.highs import Highs
from solvers.pace import Pace
from solvers.watch import Watch

MOST_CONFLICTS = 150
"""Past this many pairs of steps in one stage, the MILP hardly moves the bound."""
FIRST_COOLING, GROWTH, LAST_SHARE = 300, 5, 0.97
"""The first cooling's moves per step, how much longer each next one is, and when the last one ends."""


def solve(
    plant: Plant, _: Sequence[str], budget: Budget, control: Control, start: Sequence[Plan] = ()
) -> Result[Plan]:
    watch = Watch[Plan](1, budget, control)
    with Highs(watch) as highs, control.workers(budget.threads) as executor:
        search = _Search(plant, highs, executor)
        search.run(start)
    ending = watch.ending or (Ending.ITERATIONS if budget.iterations else Ending.TIME)
    why = "no sequences that were tried fit each machine's work into one cycle."
    return watch.result(Ending.PROVEN if exact.is_proven(highs) else ending, why)


class _Search:
    def __init__(self, plant: Plant, highs: Highs, executor: Executor) -> None:
        self.plant, self.highs, self.watch, self.executor = plant, highs, highs.watch, executor
        check_capacity(plant, highs)
        bound, cycle = lower_bound(plant)
        self.watch.bounds, self.latest = (bound,), dispatch(plant, cycle)

    @property
    def over(self) -> bool:
        return bool(self.watch.ending) or exact.is_proven(self.highs)

    def run(self, start: Sequence[Plan]) -> None:
        plant, watch, budget = self.plant, self.watch, self.watch.budget
        for plan in (*start, self.latest):
            with suppress(ValueError):
                self._offer(plan)
        watch.report()
        if self.over or not watch.wait_for(annealing.prepared(), preparing=not is_cached(anneal)):
            return
        if provable := conflicts(plant) <= MOST_CONFLICTS:
            self.highs.started()  # Before the paces begin, since their clocks cannot be stopped.
        self.paces = [Pace(budget, watch.began) for _ in range(budget.threads)]
        self.dice = [new_dice(np.random.default_rng([abs(budget.seed), n])) for n in range(budget.threads)]
        share = self.paces[0].share_for(FIRST_COOLING * len(plant.steps), annealing.move_cost(plant))
        self._cool(min(share, 0.1))
        if provable:
            self._cool(min(GROWTH * share, 0.1))
            self._prove()
        while not self.over and (left := LAST_SHARE - self.paces[0].spent) > 0.01:
            share *= GROWTH
            self._cool(share if 3 * share < left else left)

    def _prove(self) -> None:
        """A budget of iterations counts nodes, so that the result repeats."""
        watch, iterations = self.watch, self.watch.budget.iterations
        nodes = {"mip_max_nodes": min(iterations, 2**30)} if iterations else {}
        share = inf if iterations else 0.75
        if not watch.archive and (
            found := exact.shortest(self.plant, self.highs, seconds=share * watch.left / 2, **nodes)
        ):
            watch.add(*filter(None, [at_best_cycle(self.plant, found[1], found[0])]))
        if watch.archive and not self.over:
            exact.prove(self.plant, self.highs, share * watch.left, **nodes)

    def _cool(self, share: float) -> None:
        plant, watch = self.plant, self.watch
        if self.over:
            return
        start = watch.archive.items[0] if watch.archive else self.latest
        coolings = [
            self.executor.submit(annealing.cool, plant, start, share, pace, dice, watch)
            for pace, dice in zip(self.paces, self.dice, strict=True)
        ]
        while wait(coolings, timeout=0.05).not_done:
            watch.fraction = min(1.0, self.paces[0].spent)
            watch.report()
        watch.moves, self.latest = sum(pace.moves for pace in self.paces), coolings[0].result()
        for cooling in coolings:
            self._offer(cooling.result())

    def _offer(self, plan: Plan) -> None:
        """As it is if it keeps the rules, and with the best times for its sequences while there is time."""
        sequences = self.plant.sequences(plan)
        with suppress(ValueError):
            self.watch.add(verified(self.plant, plan))
        if not (self.watch.ending and self.watch.archive):
            self.watch.add(*filter(None, [at_best_cycle(self.plant, sequences, plan["cycle_time"])]))
