"""The front of a MILP with one or two objectives, by the epsilon-constraint method."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import inf
from typing import Generic

from pulp import LpAffineExpression, LpConstraint, LpProblem

from solvers.method import Ending, Point, Solution
from solvers.milp.highs import Answer, Assignment, Highs

RESOLUTION = 1e-5
"""Values closer than this share are one value."""


class Formulation(ABC, Generic[Solution]):
    problem: LpProblem
    objectives: Sequence[LpAffineExpression]

    @abstractmethod
    def read(self, values: Assignment) -> Point[Solution] | None:
        """The verified solution with its true values; None if the solver's tolerances let a bad one through."""

    @abstractmethod
    def write(self, solution: Solution) -> Assignment:
        """Enough of a solution's variables for the solver to start from."""

    def other_than(self, values: Assignment) -> LpConstraint | None:
        """A constraint that rules out this one solution, where there is such a thing."""
        return None


class Explorer(Generic[Solution]):
    """`proven` holds for as long as every solve has been settled with a `gap` of 0."""

    def __init__(self, model: Formulation[Solution], highs: Highs) -> None:
        self.model, self.highs, self.watch = model, highs, highs.watch
        self.gap, self.proven, self.impossible = 0.0, True, False
        self._refuted: list[LpConstraint] = []

    @property
    def ending(self) -> Ending:
        return Ending.PROVEN if self.proven else self.highs.ending or Ending.TIME

    def best(
        self, first: int, cap: float = inf, lean: float = 0.0, share: float = 1.0
    ) -> Point[Solution] | None:
        """Minimise one objective plus `lean` times the other, which is kept to `cap`, in a share of the time left.

        A model may underrate a solution. That one is then ruled out, until no other can be better.
        """
        model, watch, archive = self.model, self.watch, self.watch.archive
        objective, other = model.objectives[first], len(model.objectives) - 1 - first
        also = [model.objectives[other] <= cap] if cap < inf else []
        best, least = None, inf
        while True:
            known = [row for row, values in enumerate(archive.values) if values[other] <= cap]
            start = min(known, key=lambda row: archive.values[row, first], default=None)
            answer = self.minimise(
                objective + lean * model.objectives[other] if lean else objective,
                [*also, *self._refuted],
                share * watch.left,
                None if start is None else model.write(archive.items[start]),
            )
            if cap == inf and not lean and (bound := min(answer.bound, least)) < inf:
                watch.bounds = tuple(max(b, bound) if n == first else b for n, b in enumerate(watch.bounds))
            self.impossible |= cap == inf and answer.bound == least == inf
            self.proven &= answer.settled and not self.gap
            if not answer.values:
                return best
            point, refutation = self._keep(answer.values), model.other_than(answer.values)
            if point and point.values[other] <= cap + 1e-7 + 1e-10 * cap:
                if (worth := point.values[first] + lean * point.values[other]) < least:
                    best, least = point, worth
                if refutation is None or not answer.settled or least <= answer.bound + step(least):
                    return best
                also.append(refutation)
            elif refutation is None:
                self.proven = False
                return None
            else:
                self._refuted.append(refutation)

    def minimise(
        self,
        objective: LpAffineExpression,
        also: Sequence[LpConstraint],
        seconds: float,
        start: Assignment | None,
    ) -> Answer:
        problem = self.model.problem
        return self.highs.minimise(
            problem, objective, also, seconds=seconds, gap=self.gap, start=start, found=self._keep
        )

    def sweep(self) -> None:
        """Every point, from the best at the first objective on: each solve caps the second just under the last."""
        single = len(self.model.objectives) == 1
        end = self.best(0) if single else self.best(1, share=1 / 3)
        if single or self.impossible:
            return
        point = self.best(0, share=1 / 2)
        least = end.values[1] if end and self.proven else self.watch.bounds[1]
        if point:
            # So slight that it only settles ties in the first objective.
            lean = RESOLUTION * max(point.values[0], 1.0) / max(point.values[1] - least, 1.0)
            cap = widest = point.values[1]
            while point and (cap := min(cap, point.values[1]) - step(point.values[1])) >= least:
                self.watch.fraction = (widest - cap) / (widest - least)
                point = self.best(0, cap, lean, share=1 / 2)

    def _keep(self, values: Assignment) -> Point[Solution] | None:
        if point := self.model.read(values):
            self.watch.add(point)
        return point


def step(value: float) -> float:
    return RESOLUTION * max(abs(value), 10.0)
