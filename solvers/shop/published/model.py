"""The shop as a MILP, after Hosseini and Hosseini: each job on a machine has one immediate predecessor."""

from collections.abc import Callable, Sequence
from itertools import combinations
from math import inf

from pulp import LpAffineExpression, LpConstraint, LpProblem, LpVariable, lpSum

from solvers.method import Declined, Point
from solvers.milp.front import Formulation
from solvers.milp.highs import Assignment
from solvers.shop.jobs import Option
from solvers.shop.plant import LIKELY, START, JobOrder, Plant
from solvers.shop.published.features import honour_only, optimise_only
from solvers.shop.routes import best_route
from solvers.shop.rules.timetable import evaluate
from solvers.shop.rules.timing import InvalidSchedule
from solvers.shop.schedule import Schedule, by_jobs, by_steps, named, numbered

LINEAR = ("makespan", "cost", "energy", "setup_time", "weighted_completion", "weighted_tardiness")
MOST_ARCS = 10_000
Step = tuple[int, int]
"""A job and a stage."""


class ShopModel(Formulation[Schedule]):
    """`follows[machine, before, job]` has START as the dummy first job. A skipped step ends when the last did."""

    def __init__(self, plant: Plant, objectives: Sequence[str]) -> None:
        self.plant, self.names, self.problem = plant, objectives, LpProblem("shop")
        jobs = range(len(plant.jobs))
        self.users = [[j for j in jobs if m in plant.jobs[j].options] for m in range(len(plant.machines))]
        self._check()
        self.options = {(j, step.stage): step.options for j in jobs for step in plant.jobs[j].operations}
        self.horizon = min(plant.makespan_limit, self._longest())
        self.uses = {(j, m): self._binary("uses", j, m) for m, users in enumerate(self.users) for j in users}
        self.follows = {
            (m, i, j): self._binary("follows", m, i, j)
            for m, users in enumerate(self.users)
            for j in users
            for i in (START, *users)
            if i != j
        }
        self.ends = {step: self._moment("end", *step) for step in self.options}
        self.setups = {(j, m): self._setup(j, m) for j, m in self.uses}
        self._route()
        self._sequence()
        self._time()
        if plant.makespan_limit < inf:
            self._fit_loads(plant.makespan_limit)
        if plant.job_order is JobOrder.SAME:
            self._keep_one_order()
        elif plant.job_order is JobOrder.FIRST_COME:
            self._serve_first_come()
        self.objectives = [getattr(self, f"_{name}")() for name in objectives]

    def read(self, values: Assignment) -> Point[Schedule] | None:
        successor = {(m, i): j for (m, i, j), arc in self.follows.items() if values[arc] > 0.5}
        sequences: list[list[int]] = [[] for _ in self.users]
        for machine, sequence in enumerate(sequences):
            while (machine, last := sequence[-1] if sequence else START) in successor:
                sequence.append(successor.pop((machine, last)))
        schedule = named(self.plant, by_steps(self.plant, sequences))
        try:
            true_values = evaluate(self.plant, schedule).values
        except InvalidSchedule:
            return None
        return Point(tuple(true_values[name] for name in self.names), schedule)

    def write(self, solution: Schedule) -> Assignment:
        sequences = enumerate(by_jobs(self.plant, numbered(self.plant, solution)))
        arcs = {(m, i, j) for m, jobs in sequences for i, j in zip([START, *jobs], jobs, strict=False)}
        return {variable: float(arc in arcs) for arc, variable in self.follows.items()}

    def other_than(self, values: Assignment) -> LpConstraint:
        chosen = [arc for arc in self.follows.values() if values[arc] > 0.5]
        return (
            lpSum(chosen) - lpSum(arc for arc in self.follows.values() if values[arc] <= 0.5)
            <= len(chosen) - 1
        )

    def _route(self) -> None:
        """A job visits a stage once, unless a machine that it has used skips it."""
        for job, stage in self.options:
            skippers = [
                self.uses[job, m]
                for m in self.plant.jobs[job].options
                if stage in self.plant.machines[m].skips
            ]
            self.problem += self._visits(job, stage) + lpSum(skippers) >= 1
            for skipper in skippers or [0]:
                self.problem += self._visits(job, stage) + skipper <= 1

    def _sequence(self) -> None:
        for m, users in enumerate(self.users):
            self.problem += lpSum(self.follows[m, START, j] for j in users) <= 1
            for j in users:
                self.problem += (
                    lpSum(self.follows[m, i, j] for i in (START, *users) if i != j) == self.uses[j, m]
                )
                self.problem += lpSum(self.follows[m, j, k] for k in users if k != j) <= self.uses[j, m]
            for i, j in combinations(users, 2):
                self.problem += self.follows[m, i, j] + self.follows[m, j, i] <= self.uses[j, m]

    def _time(self) -> None:
        """A step ends no sooner than its job's arrival and its machine allow.

        Waiting longer gains nothing, except that it could change who comes first. Under that rule a binary
        says which of the two holds the step up, and it ends no later than that.
        """
        exact = self.plant.job_order is JobOrder.FIRST_COME
        for (job, stage), end in self.ends.items():
            setup = lpSum(self.setups[job, option.machine] for option in self.options[job, stage])
            run = lpSum(
                self._length(job, o.machine) * self.uses[job, o.machine] for o in self.options[job, stage]
            )
            on_arrival = self._arrival(job, stage) + run + (0 if self.plant.setups_ahead else setup)
            self.problem += end >= on_arrival
            queues = self._binary("queues", job, stage) if exact and self._goes_on(job, stage) else None
            if queues is not None:
                self.problem += queues <= self._visits(job, stage)
                self.problem += end <= on_arrival + self.horizon * queues
            for before, arc in self._arcs_into(job, stage).items():
                on_turn = (self.plant.now if before == START else self.ends[before, stage]) + setup + run
                self.problem += end >= on_turn - (self.horizon + self._most_work(job, stage)) * (1 - arc)
                if queues is not None:
                    self.problem += end <= on_turn + self.horizon * (2 - arc - queues)

    def _fit_loads(self, makespan: LpVariable | float) -> None:
        """Redundant, but far tighter: a machine's work lies between its first job's head and its last job's tail."""
        for m, users in enumerate(self.users):
            stage, span = self.plant.machines[m].stage, LpAffineExpression()
            for j in users:
                head, tail = self._least_around(j, stage, m)
                is_last = self.uses[j, m] - lpSum(self.follows[m, j, k] for k in users if k != j)
                span += (self.plant.now if self.plant.setups_ahead else head) * self.follows[m, START, j]
                span += self.setups[j, m] + self._length(j, m) * self.uses[j, m] + tail * is_last
            self.problem += span <= makespan

    def _least_around(self, job: int, stage: int, machine: int) -> tuple[float, float]:
        """The soonest that a job can reach this machine, and the least time that it needs after it."""
        own = self.plant.jobs[job]

        def least(counts: Callable[[int], bool]) -> float:
            def extend(total: float, _step: object, option: Option) -> float:
                there = self.plant.machines[option.machine].stage
                if there == stage:
                    return total if option.machine == machine else inf
                return total + counts(there) * self._length(job, option.machine)

            return min(self.horizon, best_route(self.plant.machines, self.plant.routes[job], extend)[0])

        return max(own.release, self.plant.now) + least(stage.__gt__), least(stage.__lt__)

    def _keep_one_order(self) -> None:
        size = len(self.plant.jobs)
        ranks = [self.problem.add_variable(f"rank_{job}", 0, size - 1) for job in range(size)]
        for job, stage in self.options:
            for before, arc in self._arcs_into(job, stage).items():
                if before != START:
                    self.problem += ranks[job] >= ranks[before] + 1 - size * (1 - arc)

    def _serve_first_come(self) -> None:
        """A job's first step may go anywhere, so it counts as arriving whenever suits its neighbours."""
        firsts = {(job, each.operations[0].stage) for job, each in enumerate(self.plant.jobs)}
        came = {
            step: self._moment("came", *step) if step in firsts else self._arrival(*step)
            for step in self.options
        }
        for job, stage in self.options:
            if any(s == stage and (j, s) not in firsts for j, s in self.options):
                for before, arc in self._arcs_into(job, stage).items():
                    if before != START:
                        self.problem += came[before, stage] <= came[job, stage] + self.horizon * (1 - arc)

    def _makespan(self) -> LpAffineExpression:
        makespan = self._moment("makespan")
        for job in range(len(self.plant.jobs)):
            self.problem += makespan >= self._completion(job)
        self._fit_loads(makespan)
        return lpSum([makespan])

    def _cost(self) -> LpAffineExpression:
        rated = (
            self.plant.jobs[j].options[m].cost_rate * (self.setups[j, m] + self._run(j, m) * uses)
            for (j, m), uses in self.uses.items()
        )
        return self.plant.hours_per_unit * lpSum(rated)

    def _energy(self) -> LpAffineExpression:
        machines = self.plant.machines
        drawn = (
            machines[m].setup_power * self.setups[j, m] + machines[m].run_power * self._run(j, m) * uses
            for (j, m), uses in self.uses.items()
        )
        return self.plant.hours_per_unit * lpSum(drawn)

    def _setup_time(self) -> LpAffineExpression:
        return lpSum(self.setups.values())

    def _weighted_completion(self) -> LpAffineExpression:
        return lpSum(job.weight * self._completion(index) for index, job in enumerate(self.plant.jobs))

    def _weighted_tardiness(self) -> LpAffineExpression:
        total = LpAffineExpression()
        for index, job in enumerate(self.plant.jobs):
            if job.due:
                tardiness = self.problem.add_variable(f"tardiness_{index}", 0)
                self.problem += tardiness >= self._completion(index) - job.due[0]
                total += job.weight * tardiness
        return total

    def _binary(self, name: str, *numbers: int) -> LpVariable:
        return self.problem.add_variable(
            "_".join([name, *map(str, numbers)]).replace("-1", "start"), cat="Binary"
        )

    def _moment(self, name: str, *numbers: int) -> LpVariable:
        return self.problem.add_variable("_".join([name, *map(str, numbers)]), 0, max(0.0, self.horizon))

    def _setup(self, job: int, machine: int) -> LpAffineExpression:
        steps = {j: s for j in self.users[machine] for s in self.plant.routes[j] if machine in s.options}
        befores = {i: step for i, step in steps.items() if i != job} | {START: None}
        return lpSum(
            self.plant.setup(machine, before, steps[job]) * self.follows[machine, i, job]
            for i, before in befores.items()
        )

    def _run(self, job: int, machine: int) -> float:
        return self.plant.jobs[job].options[machine].run[LIKELY]

    def _length(self, job: int, machine: int) -> float:
        return self._run(job, machine) * (1 + self.plant.machines[machine].repair)

    def _most_work(self, job: int, stage: int) -> float:
        def work(machine: int) -> float:
            setups = self.plant.machines[machine].setups
            return self._length(job, machine) + (
                0 if setups is None else setups[:, self.plant.jobs[job].setup_group].max()
            )

        return float(max((work(option.machine) for option in self.options[job, stage]), default=0.0))

    def _longest(self) -> float:
        """No schedule outlasts doing one thing at a time."""
        last_release = max(self.plant.now, *(job.release for job in self.plant.jobs))
        return last_release + sum(self._most_work(*step) for step in self.options)

    def _visits(self, job: int, stage: int) -> LpAffineExpression:
        return lpSum(self.uses[job, option.machine] for option in self.options[job, stage])

    def _goes_on(self, job: int, stage: int) -> bool:
        return stage < self.plant.jobs[job].operations[-1].stage

    def _arrival(self, job: int, stage: int) -> LpVariable | float:
        earlier = [step.stage for step in self.plant.jobs[job].operations if step.stage < stage]
        return self.ends[job, earlier[-1]] if earlier else max(self.plant.jobs[job].release, self.plant.now)

    def _completion(self, job: int) -> LpVariable:
        return self.ends[job, self.plant.jobs[job].operations[-1].stage]

    def _arcs_into(self, job: int, stage: int) -> dict[int, LpAffineExpression]:
        """For each job that could come just before, whether it does, on any machine."""
        arcs: dict[int, list[LpVariable]] = {}
        for machine, *_ in self.options[job, stage]:
            for before in (START, *self.users[machine]):
                if before != job:
                    arcs.setdefault(before, []).append(self.follows[machine, before, job])
        return {before: lpSum(each) for before, each in arcs.items()}

    def _check(self) -> None:
        plant = self.plant
        optimise_only("epsilon", self.names, LINEAR, most=2)
        honour_only("epsilon", plant, "setups", "Skips", "a makespan limit", "breakdowns")
        if "energy" in self.names and any(machine.idle_power for machine in plant.machines):
            raise Declined("epsilon cannot count Idle power. Use auto.")
        if "weighted_tardiness" in self.names and any(
            job.due and job.due[0] < job.due[3] for job in plant.jobs
        ):
            raise Declined("epsilon cannot plan with uncertain due dates. Use auto.")
        if (arcs := sum(len(users) ** 2 for users in self.users)) > MOST_ARCS:
            raise Declined(
                f"This plan is too large for epsilon: {arcs:,} binaries, of at most {MOST_ARCS:,}. Use auto."
            )
