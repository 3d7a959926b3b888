"""A running method's clock, its front so far, and its reports to the caller."""

from collections.abc import Sequence
from concurrent.futures import Future, wait
from math import inf
from time import perf_counter
from typing import Generic

import numpy as np

from solvers.front.archive import Archive
from solvers.method import Budget, Control, Ending, NoSolution, Point, Progress, Result, Solution

REPORT_EVERY = 0.2


class Watch(Generic[Solution]):
    """`fraction` is how far the method has come by its own count, which the clock may overtake.

    `fault` says what broke, if the method had to stop for that.
    """

    def __init__(self, objectives: int, budget: Budget, control: Control) -> None:
        self.budget, self.control = budget, control
        self.archive = Archive[Solution](objectives, max(2000, 2 * budget.points))
        self.bounds, self.fraction, self.moves = (0.0,) * objectives, 0.0, 0
        self.began, self._reported = perf_counter(), -inf
        self.fault = ""

    @property
    def seconds(self) -> float:
        return perf_counter() - self.began

    @property
    def left(self) -> float:
        return (self.budget.seconds or inf) - self.seconds

    @property
    def ending(self) -> Ending | None:
        return Ending.STOPPED if self.control.stop.is_set() else Ending.TIME if self.left <= 0 else None

    def add(self, *points: Point[Solution]) -> None:
        self.archive.add(np.array([each.values for each in points]), [each.solution for each in points])

    def wait_for(self, work: Future[None], preparing: bool, patience: float = inf) -> bool:
        """Wait off the clock. False if told to stop meanwhile, or after `patience` seconds."""
        spent, deadline = self.seconds, perf_counter() + patience
        while not wait([work], 0.05).done and not self.control.stop.is_set() and perf_counter() < deadline:
            self.began = perf_counter() - spent
            self.report(preparing)
        self.began = perf_counter() - spent
        if ready := work.done():
            work.result()
        return ready

    def report(self, preparing: bool = False) -> None:
        if self.control.report and perf_counter() >= self._reported + REPORT_EVERY:
            self._reported = perf_counter()
            fraction = min(1.0, max(self.fraction, self.seconds / (self.budget.seconds or inf)))
            self.control.report(
                Progress(
                    fraction=fraction,
                    seconds=self.seconds,
                    points=self._points(),
                    bounds=self.bounds,
                    preparing=preparing,
                )
            )

    def result(self, ending: Ending, why_none: str = "") -> Result[Solution]:
        if not (points := self._points()):
            if self.fault:
                raise NoSolution(f"None found, because {self.fault}")
            if ending is Ending.STOPPED:
                raise NoSolution("Stopped before a plan was found.")
            raise NoSolution(
                f"None found in the time: {why_none or 'no plan that was tried keeps the rules.'}"
            )
        least: Sequence[float] = self.archive.values.min(axis=0).tolist()
        bounds = least if ending is Ending.PROVEN else map(min, least, self.bounds)
        return Result(
            points=points, bounds=tuple(bounds), ending=ending, seconds=self.seconds, moves=self.moves
        )

    def _points(self) -> tuple[Point[Solution], ...]:
        archive = self.archive
        rows = archive.best(self.budget.points)
        return tuple(Point(tuple(archive.values[row].tolist()), archive.items[row]) for row in rows)
