"""Workers that search side by side and pool their finds after every round.

Nothing is shared within a round, so a budget of iterations gives the same result however threads interleave.
"""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from time import perf_counter

import numpy as np

from solvers.method import Budget, Control, Ending
from solvers.pace import OPEN_ENDED, Pace
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.worker import SharedSearch, Strategy, Worker

ROUND = 0.05


class Team:
    def __init__(
        self, shared: SharedSearch, strategy: Strategy, budget: Budget, began: float, control: Control
    ) -> None:
        self.shared, self.budget, self.control = shared, budget, control
        self.workers = [Worker(shared, n, Pace(budget, began), budget.seed) for n in range(shared.workers)]
        self._steps = [strategy(worker) for worker in self.workers]
        self._idle: set[int] = set()
        self._deadline = began + (budget.seconds or (np.inf if budget.iterations else OPEN_ENDED))

    def seed(self, schedules: Iterable[Stored | Sequence[Sequence[int]]]) -> None:
        for schedule in schedules:
            self.workers[0].offer(schedule)
        self._pool()

    def play_round(self, executor: Executor) -> None:
        until = min(perf_counter() + ROUND, self._deadline)
        list(executor.map(self._work, self.workers, self._steps, [until] * len(self.workers)))
        self._pool()

    @property
    def spent(self) -> float:
        return min(1.0, *(worker.pace.spent for worker in self.workers))

    @property
    def ending(self) -> Ending | None:
        if any(worker.exhausted for worker in self.workers):
            return Ending.PROVEN
        if self.control.stop.is_set():
            return Ending.STOPPED
        over = self.spent == 1 or len(self._idle) == len(self.workers)
        if perf_counter() >= self._deadline or (over and self.budget.iterations is None):
            return Ending.TIME
        return Ending.ITERATIONS if over else None

    def _work(self, worker: Worker, steps: Iterator[None], until: float) -> None:
        worker.catch_up()
        pace, quota = worker.pace, worker.pace.effort + ROUND
        if self.budget.iterations is not None:
            until = self._deadline
        for _ in steps if pace.spent < 1 else ():
            counted_out = self.budget.iterations is not None and (pace.effort >= quota or pace.spent >= 1)
            if counted_out or perf_counter() >= until or self.control.stop.is_set():
                break
        else:
            self._idle.add(worker.index)

    def _pool(self) -> None:
        found = [each for worker in self.workers for each in worker.collect()]
        self.shared.archive.add(np.array([values for values, _ in found]), [stored for _, stored in found])
        for worker in self.workers:
            worker.front.points["fresh"] = False
