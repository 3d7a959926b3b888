"""Each final plan gets the best holds that can be found for it, and none that serve no chosen objective."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor
from contextlib import suppress

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.rules.max_wait import likely_timeline
from solvers.shop.rules.objectives import OBJECTIVES
from solvers.shop.rules.timing import InvalidSchedule
from solvers.shop.search.general.settling import settle, with_noise
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.polish import linear
from solvers.shop.search.worker import Worker

FOREMOST, ROUNDS = 4, 6
"""So many plans are polished in full, in so many rounds at most, before the others lose their needless holds."""

HASTE = ("makespan", "weighted_completion", "weighted_tardiness", "late_jobs")
RESTRAINT = 1e4
"""These objectives may get no worse, so they weigh this much more when a start is chosen."""


def polished(
    workers: Sequence[Worker], plans: Sequence[Stored], executor: Executor, give_up: Callable[[], bool]
) -> list[Stored]:
    """With their scores, and no worse in any chosen objective. The plans come in the order of their importance."""
    results = [*plans]

    def work(worker: Worker) -> None:
        own = range(worker.index, len(plans), len(workers))
        for row in own[: -(-FOREMOST // len(workers))]:
            results[row] = _Polish(worker, results[row], give_up).in_full()
        for row in own[-(-FOREMOST // len(workers)) :]:
            results[row] = _Polish(worker, results[row], give_up).trimmed()

    list(executor.map(work, workers))
    return results


class _Polish:
    def __init__(self, worker: Worker, plan: Stored, give_up: Callable[[], bool]) -> None:
        self.worker, self.give_up, self.chosen = worker, give_up, worker.shared.objectives
        self.plan = worker.offer(plan) or plan
        self.weights = np.zeros(len(OBJECTIVES))
        self.weights[self.chosen] = 1 / (np.abs(self.plan.scores[self.chosen]) + 1)
        self.weights[[*map(OBJECTIVES.index, HASTE)]] *= RESTRAINT

    def trimmed(self) -> Stored:
        self._take(self._settle(self.plan, only_earlier=True))
        return self.plan

    def in_full(self) -> Stored:
        for _ in range(ROUNDS):
            before = self.plan.scores[self.chosen]
            self._take(self._settle(self.plan, only_earlier=False))
            if linear.suits(self.worker.plant) and (retimed := self._retimed()):
                self._take(self._settle(retimed, only_earlier=True))
            if (before <= with_noise(self.plan.scores[self.chosen])).all():
                break
        return self.plan

    def _retimed(self) -> Stored | None:
        with suppress(InvalidSchedule):
            if not self.give_up():
                timeline = likely_timeline(self.worker.plant, self.plan.sequences(), self.plan.turns())
                weights = dict(zip(OBJECTIVES, self.weights.tolist(), strict=True))
                if (holds := linear.best_holds(timeline, weights, self.give_up)) is not None:
                    return self.worker.offer(self.plan.holding(holds))
        return None

    def _settle(self, plan: Stored, only_earlier: bool) -> Generator[None, None, Stored | None]:
        return settle(self.worker, self.weights, plan, plan.scores, only_earlier)

    def _take(self, steps: Generator[None, None, Stored | None]) -> None:
        try:
            while not self.give_up():
                next(steps)
        except StopIteration as end:
            found: Stored | None = end.value
            if found and _is_as_good(found.scores[self.chosen], self.plan.scores[self.chosen]):
                self.plan = found


def _is_as_good(values: Array, others: Array) -> bool:
    return bool((values <= with_noise(with_noise(others))).all())
