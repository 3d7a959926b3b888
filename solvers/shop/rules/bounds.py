"""Values that no schedule can beat. Each leaves rules out, and never adds one."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import ceil, inf

import numpy as np

from solvers.shop.calendar import EPS, Calendar
from solvers.shop.jobs import Job, Option, Step
from solvers.shop.plant import Plant
from solvers.shop.routes import best_route
from solvers.shop.rules.empty_plant import EmptyPlant
from solvers.shop.rules.no_wait import least_makespan
from solvers.shop.rules.objectives import lateness

FOR_EVER = 1e11
"""No schedule lasts longer."""


def lower_bounds(plant: Plant, objectives: Sequence[str]) -> tuple[float, ...]:
    relaxed = _Relaxed(plant)
    return tuple(float(getattr(relaxed, objective)()) for objective in objectives)


def _when_done(counts: Sequence[tuple[Calendar, float]], start: float, work: float, latest: float) -> float:
    """Just before so many on each calendar can have done this much work between them."""
    needed = work + sum(count * calendar.worked(start) for calendar, count in counts)
    low, high = start, latest
    while high - low > 1e-9 * high + EPS:
        middle = (low + high) / 2
        enough = sum(count * calendar.worked(middle) for calendar, count in counts) >= needed - 1e-6
        low, high = (low, middle) if enough else (middle, high)
    return low


class _Relaxed:
    """A method for each objective, by its name."""

    def __init__(self, plant: Plant) -> None:
        self.plant, self.empty = plant, EmptyPlant(plant)
        self.lines = list(enumerate(plant.timeline_weights))

    def cost(self) -> float:
        def paid(option: Option, setup: float, run: float) -> float:
            total = option.cost_rate * (setup + run)
            for need in option.needs:
                rate = min((self.plant.resources[by].least_rate for by in need.resources), default=0.0)
                total += rate * need.amount * need.time_of(setup, run)
            return total

        return self._cheapest(paid) * self.plant.hours_per_unit

    def energy(self) -> float:
        def drawn(option: Option, setup: float, run: float) -> float:
            machine = self.plant.machines[option.machine]
            return machine.setup_power * setup + machine.run_power * run

        return self._cheapest(drawn) * self.plant.hours_per_unit

    def energy_cost(self) -> float:
        return self._at_least_rate(0)

    def carbon(self) -> float:
        return self._at_least_rate(1)

    def _at_least_rate(self, column: int) -> float:
        """Where a rate is negative, all machines might draw their most for as long as it lasts."""
        if not (tariff := self.plant.tariff):
            return 0.0
        rates = tariff.levels[:, column]
        if rates.min() >= 0:
            return float(rates.min()) * self.energy()
        gains = np.minimum(rates, 0.0) * np.diff(tariff.edges)
        repeats = min(self.plant.makespan_limit / min(self.plant.timeline_weights), FOR_EVER) / tariff.cycle
        most = sum(max(each.run_power, each.setup_power, each.idle_power) for each in self.plant.machines)
        again = gains[np.array(tariff.edges[:-1]) >= tariff.repeats_from - EPS].sum()
        return float(most * self.plant.hours_per_unit * (gains.sum() + repeats * again))

    def setup_time(self) -> float:
        return self._cheapest(lambda _option, setup, _run: setup)

    def changes(self) -> float:
        lost = (
            step for step in self.plant.steps if step.baseline and step.baseline.machine not in step.options
        )
        return 0 if self.plant.has_skips else len([*lost])

    def weighted_tardiness(self) -> float:
        return sum(job.weight * lateness(job, ends).tardiness for job, ends in self._alone)

    earliness_tardiness = weighted_tardiness

    def late_jobs(self) -> float:
        return sum(lateness(job, ends).late for job, ends in self._alone)

    def makespan(self) -> float:
        total = 0.0
        for line, weight in self.lines:
            by_stage = (self._drain(stage, line) for stage in range(len(self.plant.stages)))
            total += weight * max(
                *(ends[line] for _, ends in self._alone), *by_stage, *self._worked_off(line)
            )
        total = max(total, least_makespan(self.plant))
        return ceil(total - EPS) if self._whole_numbers() else total

    def weighted_completion(self) -> float:
        total = 0.0
        for line, weight in self.lines:
            by_stage = (self._queueing(stage, line) for stage in range(len(self.plant.stages)))
            total += weight * max(sum(job.weight * ends[line] for job, ends in self._alone), *by_stage)
        return total

    def _cheapest(self, price: Callable[[Option, float, float], float]) -> float:
        """Every job on its cheapest route, with its least setups."""

        def extend(total: float, step: Step, option: Option) -> float:
            likely, low, high = option.run
            return total + price(option, self.empty.setup(step, option), (low + 2 * likely + high) / 4)

        return sum(best_route(self.plant.machines, route, extend)[0] for route in self.plant.routes)

    @cached_property
    def _alone(self) -> list[tuple[Job, Sequence[float]]]:
        """Each job's earliest completion, by timeline."""
        ends = zip(*(self.empty.completions(line) for line, _ in self.lines), strict=True)
        return list(zip(self.plant.jobs, ends, strict=True))

    @cached_property
    def _needs(self) -> list[list[list[tuple[float, float, float, float]]]]:
        """By timeline and stage, for each step that must be done there: its least head, work and tail, and a weight.

        Only a job's last step in the stage has the job's weight.
        """
        plant, machines = self.plant, self.plant.machines
        needs: list[list[list[tuple[float, float, float, float]]]] = [
            [[] for _ in plant.stages] for _ in self.lines
        ]
        for job, route in zip(plant.jobs, plant.routes, strict=True):
            avoidable = plant.skippable(route)
            last_pin = max((step.place for step in route if step.pin), default=-1)
            steps = [step for step in route[last_pin + 1 :] if step.stage not in avoidable]
            last_in = {step.stage: step for step in steps}
            for line, _ in self.lines:
                times = [self._least_times(step, line) for step in steps]
                # A run that is fed in batches may end almost with the one that feeds it.
                tails = [
                    (0.0 if n and times[n - 1][3] < 1 else run) + wait
                    for n, (run, _work, wait, _share) in enumerate(times)
                ]
                head, tail = max(job.release, plant.now), sum(tails)
                for step, (run, work, wait, share), own in zip(steps, times, tails, strict=True):
                    tail -= own
                    early = work - run if plant.setups_ahead else 0.0
                    if plant.is_line or all(machines[m].stage == step.stage for m in step.options):
                        weight = job.weight * (last_in[step.stage] is step)
                        needs[line][step.stage].append((head - early, work, tail + wait, weight))
                    head += run * share + wait
        return needs

    def _least_times(self, step: Step, line: int) -> tuple[float, float, float, float]:
        """Its run, its run with its setup, its wait, and the share of the run after which the job moves on."""
        options, machines, rules = step.options.values(), self.plant.machines, self.plant.option_rules
        run = min(o.run[line] * (1 + machines[o.machine].repair) for o in options)
        work = max(run, min(o.run[line] + self.empty.setup(step, o) for o in options))
        wait = min(o.wait for o in options) if "wait" in rules else 0.0
        share = (
            min(min(o.first_batch(line), 1 - EPS * (o.batch < 1)) for o in options)
            if "batch" in rules
            else 1.0
        )
        return run, work, wait, share

    def _drain(self, stage: int, line: int) -> float:
        """The makespan if a stage's work could be shared out evenly over its machines."""
        if not self._needs[line][stage]:
            return 0.0
        heads, work, tails, _ = np.sort(self._needs[line][stage], axis=0).T
        calendars = [machine.calendar for machine in self.plant.machines if machine.stage == stage]
        busy = np.arange(1, min(len(calendars), len(work)) + 1)
        even = float(((np.cumsum(heads + tails)[: len(busy)] + work.sum()) / busy).min())
        if all(calendar.always_open for calendar in calendars):
            return even
        start = max(0.0, float(heads[0]))
        latest = min(1e12, *(calendar.finish(start, work.sum()) for calendar in calendars))
        return max(
            even, _when_done([(each, 1.0) for each in calendars], start, work.sum(), latest) + float(tails[0])
        )

    def _worked_off(self, line: int) -> Iterator[float]:
        """For each set of resources that some need draws on, when they can have done all the work that is theirs."""
        plant = self.plant
        pools = {frozenset(n.resources) for s in plant.steps for o in s.options.values() for n in o.needs}
        skippable = plant.skippable(plant.steps)
        steps = [
            step for step in plant.steps if step.options and not step.pin and step.stage not in skippable
        ]

        def taken(step: Step, option: Option, pool: frozenset[int]) -> float:
            own = (need for need in option.needs if pool.issuperset(need.resources))
            return sum(
                need.amount * need.time_of(self.empty.setup(step, option), option.run[line]) for need in own
            )

        for pool in pools:
            if work := sum(
                min(taken(step, option, pool) for option in step.options.values()) for step in steps
            ):
                rosters = [roster for by in pool for roster in plant.resources[by].rosters]
                yield _when_done([(each.calendar, each.count) for each in rosters], plant.now, work, 1e12)

    def _queueing(self, stage: int, line: int) -> float:
        """The weighted completion through one stage, by Eastman, Even and Isaacs (1964)."""
        if not self._needs[line][stage]:
            return 0.0
        heads, work, tails, weights = np.array(self._needs[line][stage]).T
        size = sum(machine.stage == stage for machine in self.plant.machines)
        order = np.argsort(-weights / np.maximum(work, 1e-12))
        on_one = weights[order] @ np.cumsum(work[order])
        return float(
            on_one / size + (size - 1) / (2 * size) * (weights @ work) + weights @ (heads.min() + tails)
        )

    def _whole_numbers(self) -> bool:
        """Whether every moment of every schedule is a whole number."""
        plant = self.plant
        return (
            len(self.lines) == 1
            and plant.now % 1 == 0
            and all(m.calendar.always_open and not m.usage_stops and not m.repair for m in plant.machines)
            and all(roster.calendar.always_open for each in plant.resources for roster in each.rosters)
            and all(m.setups is None or not (m.setups % 1).any() for m in plant.machines)
            and all(job.release % 1 == 0 and not job.deterioration for job in plant.jobs)
            and all(link.wait % 1 == 0 for job in plant.jobs for link in job.after)
            and not any(o.max_wait % 1 for s in plant.steps for o in s.options.values() if o.max_wait < inf)
            and not (any(plant.pinned) or "batch" in plant.option_rules)
            and not any(
                o.run[0] % 1 or o.setup % 1 or o.wait % 1 for s in plant.steps for o in s.options.values()
            )
        )
