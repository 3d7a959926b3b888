"""What the shop's models share: binaries that stand for a schedule, and the objectives that follow from completions."""

from abc import abstractmethod
from collections.abc import Collection, Sequence
from math import inf
from typing import Any

from pulp import LpAffineExpression, LpConstraint, LpProblem, LpVariable, lpSum

from solvers.method import Declined, Point
from solvers.milp.front import Formulation
from solvers.milp.highs import Assignment
from solvers.shop.plant import HIGH, LIKELY, LOW, Plant
from solvers.shop.rules.timetable import evaluate
from solvers.shop.rules.timing import InvalidSchedule
from solvers.shop.schedule import Schedule, by_jobs, by_steps, named, numbered

OF_COMPLETIONS = ("makespan", "weighted_completion", "weighted_tardiness")
TANGENTS = 100
"""To an uncertain lateness. They fall short of it by at most 1 / (8 × TANGENTS²) of its spread."""

Jobs = Sequence[Sequence[int]]
"""For each machine, its jobs in order."""
Term = Any
"""A number, a variable or an expression."""


class ShopModel(Formulation[Schedule]):
    """`choices` are the binaries that settle a schedule. An objective is built by the method of its name."""

    def __init__(self, plant: Plant, objectives: Sequence[str]) -> None:
        self.plant, self.names, self.problem = plant, objectives, LpProblem("shop")
        self.choices: dict[tuple[int, ...], LpVariable] = {}
        self._build()
        self.objectives = [getattr(self, f"_{name}")() for name in objectives]

    def read(self, values: Assignment) -> Point[Schedule] | None:
        chosen = {numbers for numbers, choice in self.choices.items() if values[choice] > 0.5}
        schedule = named(self.plant, by_steps(self.plant, self._jobs_of(chosen)))
        try:
            true_values = evaluate(self.plant, schedule).values
        except InvalidSchedule:
            return None
        return Point(tuple(true_values[name] for name in self.names), schedule)

    def write(self, solution: Schedule) -> Assignment:
        chosen = self._choices_of(by_jobs(self.plant, numbered(self.plant, solution)))
        return {choice: float(numbers in chosen) for numbers, choice in self.choices.items()}

    def other_than(self, values: Assignment) -> LpConstraint:
        return lpSum(1 - choice if values[choice] > 0.5 else choice for choice in self.choices.values()) >= 1

    @abstractmethod
    def _build(self) -> None:
        """Raises `Declined`."""

    @abstractmethod
    def _jobs_of(self, chosen: Collection[tuple[int, ...]]) -> Jobs: ...

    @abstractmethod
    def _choices_of(self, jobs: Jobs) -> Collection[tuple[int, ...]]: ...

    @abstractmethod
    def _completions(self, job: int) -> Sequence[Term]:
        """By timeline. The low one is never after the likely one, nor that after the high one."""

    def _makespan(self) -> LpAffineExpression:
        ends = [self._variable("makespan", line) for line in range(len(self.plant.timeline_weights))]
        for job in range(len(self.plant.jobs)):
            for end, completion in zip(ends, self._completions(job), strict=True):
                self.problem += end >= completion
        return self._weighted(ends)

    def _weighted_completion(self) -> LpAffineExpression:
        jobs = enumerate(self.plant.jobs)
        return lpSum(job.weight * self._weighted(self._completions(index)) for index, job in jobs)

    def _weighted_tardiness(self, early_counts: bool = False) -> LpAffineExpression:
        total = LpAffineExpression()
        for index, job in enumerate(self.plant.jobs):
            if job.due:
                ends, (d1, d2, d3, d4) = self._completions(index), job.due
                c1, c2, c3 = (ends[line % len(ends)] for line in (LOW, LIKELY, HIGH))
                is_certain = len(ends) == 1 and d1 == d4
                sides = {"late": (job.weight, (c1 - d4, c2 - d3), (c2 - d2, c3 - d1))}
                if early_counts and job.early_cost:
                    sides["early"] = job.early_cost, (d1 - c3, d2 - c2), (d3 - c2, d4 - c1)
                for name, (weight, *lines) in sides.items():
                    for number, (least, most) in enumerate(lines := lines[is_certain:]):
                        area = self._positive_area(f"{name}_{index}_{number}", least, most, is_certain)
                        total += weight / len(lines) * area
        return total

    def _earliness_tardiness(self) -> LpAffineExpression:
        return self._weighted_tardiness(early_counts=True)

    def _positive_area(self, name: str, least: Term, most: Term, is_level: bool) -> LpVariable:
        """Under a line from `most` down to `least`. That is the largest of its integrals from 0 to some share."""
        area, count = self._variable(name), 1 if is_level else TANGENTS
        for share in ((number + 1) / count for number in range(count)):
            self.problem += area >= share * most - share**2 / 2 * (most - least)
        return area

    def _weighted(self, by_timeline: Sequence[Term]) -> LpAffineExpression:
        return lpSum(
            share * each for share, each in zip(self.plant.timeline_weights, by_timeline, strict=True)
        )

    def _keep_the_limit(self, last_ends: Sequence[Sequence[Term]]) -> None:
        for ends in last_ends if self.plant.makespan_limit < inf else ():
            self.problem += self._weighted(ends) <= self.plant.makespan_limit

    def _binary(self, name: str, *numbers: int) -> LpVariable:
        return self.problem.add_variable(_label(name, numbers), cat="Binary")

    def _variable(
        self, name: str, *numbers: int, most: float | None = None, cat: str = "Continuous"
    ) -> LpVariable:
        return self.problem.add_variable(_label(name, numbers), 0, most, cat)


def check_size(count: int, most: int, what: str) -> None:
    if count > most:
        raise Declined(
            f"This plan is too large for epsilon: {count:,} {what}, of at most {most:,}. Use auto."
        )


def _label(name: str, numbers: Sequence[int]) -> str:
    return "_".join([name, *map(str, numbers)]).replace("-1", "start")
