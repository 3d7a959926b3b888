"""Values that no schedule can beat. Each leaves rules out, and never adds one."""

from collections.abc import Callable, Sequence
from functools import cached_property
from math import ceil, inf

import numpy as np

from solvers.shop.calendar import EPS
from solvers.shop.plant import Job, Option, Plant
from solvers.shop.routes import best_route
from solvers.shop.rules.objectives import lateness


def lower_bounds(plant: Plant, objectives: Sequence[str]) -> tuple[float, ...]:
    relaxed = _Relaxed(plant)
    return tuple(float(getattr(relaxed, objective)()) for objective in objectives)


class _Relaxed:
    """A method for each objective, by its name."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.lines = list(enumerate(plant.timeline_weights))

    def cost(self) -> float:
        return (
            self._cheapest(lambda option, setup, run: option.cost_rate * (setup + run))
            * self.plant.hours_per_unit
        )

    def energy(self) -> float:
        def drawn(option: Option, setup: float, run: float) -> float:
            machine = self.plant.machines[option.machine]
            return machine.setup_power * setup + machine.run_power * run

        return self._cheapest(drawn) * self.plant.hours_per_unit

    def setup_time(self) -> float:
        return self._cheapest(lambda _option, setup, _run: setup)

    def weighted_tardiness(self) -> float:
        return sum(job.weight * lateness(job, ends).tardiness for job, ends in self._alone)

    earliness_tardiness = weighted_tardiness

    def late_jobs(self) -> float:
        return sum(lateness(job, ends).late for job, ends in self._alone)

    def makespan(self) -> float:
        total = 0.0
        for line, weight in self.lines:
            by_stage = (self._drain(stage, line) for stage in range(len(self.plant.stages)))
            total += weight * max(*(ends[line] for _, ends in self._alone), *by_stage)
        return ceil(total - EPS) if self._whole_numbers() else total

    def weighted_completion(self) -> float:
        total = 0.0
        for line, weight in self.lines:
            by_stage = (self._queueing(stage, line) for stage in range(len(self.plant.stages)))
            total += weight * max(sum(job.weight * ends[line] for job, ends in self._alone), *by_stage)
        return total

    @cached_property
    def _least_setups(self) -> list[list[float] | None]:
        """By machine and group, the least setup after anything else; a job does not follow itself."""
        sizes = np.bincount([job.setup_group for job in self.plant.jobs])
        single, least = np.flatnonzero(sizes == 1), {}
        for table in {id(m.setups): m.setups for m in self.plant.machines if m.setups is not None}.values():
            possible = table.copy()
            possible[single, single] = inf
            least[id(table)] = possible.min(axis=0).tolist()
        return [least.get(id(machine.setups)) for machine in self.plant.machines]

    def _setup(self, job: Job, option: Option) -> float:
        least = self._least_setups[option.machine]
        pin = job.pins.get(option.machine)
        return least[job.setup_group] if least and (not pin or pin.has_setup) else 0.0

    def _cheapest(self, price: Callable[[Option, float, float], float]) -> float:
        """Every job on its cheapest route, with its least setups."""

        def extend(total: float, option: Option) -> float:
            likely, low, high = option.run
            return total + price(option, self._setup(job, option), (low + 2 * likely + high) / 4)

        total = 0.0
        for job in self.plant.jobs:
            total += best_route(self.plant.machines, job, extend)[0]
        return total

    @cached_property
    def _alone(self) -> list[tuple[Job, list[float]]]:
        """Each job's earliest completion in an empty plant, by timeline."""

        def finish(ready: float, option: Option) -> float:
            machine = self.plant.machines[option.machine]
            run = option.run[line] * (1 + machine.repair)
            if pin := job.pins.get(option.machine):
                return machine.calendar.finish(pin.start, run) if pin.end is None else pin.end
            setup = 0.0 if self.plant.setups_ahead else self._setup(job, option)
            return machine.calendar.finish(max(ready, self.plant.now), setup + run)

        alone = []
        for job in self.plant.jobs:
            ends = []
            for line, _ in self.lines:  # noqa: B007
                ends.append(best_route(self.plant.machines, job, finish, job.release)[0])
            alone.append((job, ends))
        return alone

    @cached_property
    def _needs(self) -> list[list[list[tuple[float, float, float, float]]]]:
        """By timeline and stage, for each job that cannot skip it: its least head, work and tail, and its weight."""
        machines = self.plant.machines
        needs: list[list[list[tuple[float, float, float, float]]]] = [
            [[] for _ in self.plant.stages] for _ in self.lines
        ]
        for job in self.plant.jobs:
            avoidable = frozenset().union(*(machines[machine].skips for machine in job.options))
            last_pin = max((machines[machine].stage for machine in job.pins), default=-1)
            steps = [step for step in job.operations if step.stage not in avoidable and step.stage > last_pin]
            for line, _ in self.lines:
                runs = [min(o.run[line] * (1 + machines[o.machine].repair) for o in s.options) for s in steps]
                head, tail = max(job.release, self.plant.now), sum(runs)
                for step, run in zip(steps, runs, strict=True):
                    work = max(run, min(o.run[line] + self._setup(job, o) for o in step.options))
                    tail -= run
                    early = work - run if self.plant.setups_ahead else 0.0
                    needs[line][step.stage].append((head - early, work, tail, job.weight))
                    head += run
        return needs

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
        needed = work.sum() + sum(calendar.worked(start) for calendar in calendars)
        low, high = start, min(1e12, *(calendar.finish(start, work.sum()) for calendar in calendars))
        while high - low > 1e-9 * high + EPS:
            middle = (low + high) / 2
            enough = sum(calendar.worked(middle) for calendar in calendars) >= needed - 1e-6
            low, high = (low, middle) if enough else (middle, high)
        return max(even, low + float(tails[0]))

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
            and all(m.setups is None or not (m.setups % 1).any() for m in plant.machines)
            and all(job.release % 1 == 0 and not job.deterioration and not job.pins for job in plant.jobs)
            and all(option.run[0] % 1 == 0 for job in plant.jobs for option in job.options.values())
        )
