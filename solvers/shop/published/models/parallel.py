"""Khalili's parallel machines with maintenance as a MILP: a binary for each job that may come before another."""

from collections.abc import Collection, Sequence
from itertools import combinations, permutations

from pulp import LpAffineExpression, lpSum

from solvers.method import Declined
from solvers.shop.calendar import EPS
from solvers.shop.plant import LIKELY, Plant
from solvers.shop.published.features import honour_only, optimise_only
from solvers.shop.published.models.base import OF_COMPLETIONS, Jobs, ShopModel, Term, check_size

MOST_BINARIES = 2000


def suits(plant: Plant) -> bool:
    return len(plant.stages) == 1 and any(machine.usage_stops for machine in plant.machines)


class Orderings(ShopModel):
    """`before[machine, job, job]` says that the job is on that machine.

    No machine ever waits, so a job ends after the runs up to its own, their repairs, and a whole number of stops.
    """

    def _build(self) -> None:
        plant = self.plant
        jobs = range(len(plant.jobs))
        self.users = [[j for j in jobs if m in plant.jobs[j].options] for m in range(len(plant.machines))]
        self._check()
        for machine, users in enumerate(self.users):
            self.choices |= {
                (machine, i, j): self._binary("before", machine, i, j) for i in users for j in users
            }
            self._order(machine, users)
        for job in jobs:
            self.problem += lpSum(self.choices[machine, job, job] for machine in plant.jobs[job].options) == 1
        self.ends = [lpSum(self._end(job, machine) for machine in plant.jobs[job].options) for job in jobs]
        self._keep_the_limit([[end] for end in self.ends])

    def _order(self, machine: int, users: list[int]) -> None:
        before = {(i, j): self.choices[machine, i, j] for i in users for j in users}
        for i, j in combinations(users, 2):
            together = before[i, j] + before[j, i]
            self.problem += together >= before[i, i] + before[j, j] - 1
            self.problem += together <= before[i, i]
            self.problem += together <= before[j, j]
        for i, *others in combinations(users, 3):
            for j, k in permutations(others):
                self.problem += before[i, j] + before[j, k] + before[k, i] <= 2

    def _end(self, job: int, index: int) -> LpAffineExpression:
        """0 if the job is on another machine."""
        machine, is_here = self.plant.machines[index], self.choices[index, job, job]
        run = lpSum(
            self.plant.jobs[other].options[index].run[LIKELY] * self.choices[index, other, job]
            for other in self.users[index]
        )
        end = self.plant.now * is_here + (1 + machine.repair) * run
        for row, stop in enumerate(machine.usage_stops):
            stops, is_due = (
                self._variable("stops", index, row, job, cat="Integer"),
                stop.used >= stop.every - EPS,
            )
            self.problem += stop.every * (stops + is_here) >= run + stop.used * (not is_due) * is_here
            end += stop.duration * (stops + is_due * is_here)
        return end

    def _jobs_of(self, chosen: Collection[tuple[int, ...]]) -> Jobs:
        turns = (
            sorted(
                (sum((machine, i, j) in chosen for i in users), j) for j in users if (machine, j, j) in chosen
            )
            for machine, users in enumerate(self.users)
        )
        return [[job for _turn, job in own] for own in turns]

    def _choices_of(self, jobs: Jobs) -> Collection[tuple[int, ...]]:
        return {(m, i, j) for m, own in enumerate(jobs) for turn, i in enumerate(own) for j in own[turn:]}

    def _completions(self, job: int) -> Sequence[Term]:
        return [self.ends[job]]

    def _check(self) -> None:
        plant, method = self.plant, "With usage stops, epsilon"
        honour_only(method, plant, "usage stops", "breakdowns", "a makespan limit", "deterioration")
        optimise_only(method, self.names, OF_COMPLETIONS, most=2)
        if any(job.release > plant.now for job in plant.jobs) or not plant.stages[0].interruptible:
            raise Declined(f"{method} cannot plan with releases, or with runs that may not pause. Use auto.")
        check_size(sum(len(users) ** 2 for users in self.users), MOST_BINARIES, "binaries")
