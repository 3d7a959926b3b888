"""The flexible flow shop of Hosseini and Hosseini as a MILP: each job on a machine has one immediate predecessor."""

from collections.abc import Callable, Collection, Sequence
from itertools import combinations
from math import inf

from pulp import LpAffineExpression, LpVariable, lpSum

from solvers.method import Declined
from solvers.shop.jobs import Option
from solvers.shop.plant import LIKELY, START, JobOrder
from solvers.shop.published.features import honour_only, optimise_only
from solvers.shop.published.models.base import OF_COMPLETIONS, Jobs, ShopModel, Term, check_size
from solvers.shop.routes import best_route

LINEAR = ("makespan", "cost", "energy", "setup_time", *OF_COMPLETIONS[1:])
MOST_ARCS = 10_000


class Predecessors(ShopModel):
    """`follows[machine, before, job]` has START as the dummy first job. A skipped step ends when the last did."""

    def _build(self) -> None:
        plant = self.plant
        jobs = range(len(plant.jobs))
        self.users = [[j for j in jobs if m in plant.jobs[j].options] for m in range(len(plant.machines))]
        self._check()
        self.options = {(j, step.stage): step.options for j in jobs for step in plant.jobs[j].operations}
        self.horizon = min(plant.makespan_limit, self._longest())
        self.uses = {(j, m): self._binary("uses", j, m) for m, users in enumerate(self.users) for j in users}
        self.follows = self.choices = {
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

    def _jobs_of(self, chosen: Collection[tuple[int, ...]]) -> Jobs:
        successor = {(m, i): j for m, i, j in chosen}
        sequences: list[list[int]] = [[] for _ in self.users]
        for machine, sequence in enumerate(sequences):
            while (machine, last := sequence[-1] if sequence else START) in successor:
                sequence.append(successor.pop((machine, last)))
        return sequences

    def _choices_of(self, jobs: Jobs) -> Collection[tuple[int, ...]]:
        return {(m, i, j) for m, own in enumerate(jobs) for i, j in zip([START, *own], own, strict=False)}

    def _route(self) -> None:
        """A job visits a stage once, unless a machine that it has used skips it."""
        for job, stage in self.options:
            skippers = [
                self.uses[job, m]
                for m, option in self.plant.jobs[job].options.items()
                if stage in self.plant.machines[m].skips_for(option)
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

    def _fit_loads(self, makespan: Term) -> None:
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
        self._fit_loads(makespan := super()._makespan())
        return makespan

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

    def _moment(self, name: str, *numbers: int) -> LpVariable:
        return self._variable(name, *numbers, most=max(0.0, self.horizon))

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

    def _completions(self, job: int) -> Sequence[Term]:
        return [self.ends[job, self.plant.jobs[job].operations[-1].stage]]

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
        check_size(sum(len(users) ** 2 for users in self.users), MOST_ARCS, "binaries")
