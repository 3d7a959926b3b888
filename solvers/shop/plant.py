"""The shop as read-only data. Stages, machines and resources are referred to by their place in the plant."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import compress, pairwise
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.shop.calendar import ALWAYS_OPEN, Calendar
from solvers.shop.jobs import Job, Option, Step, steps_of
from solvers.shop.resources import Resource
from solvers.shop.tariff import Tariff

LIKELY, LOW, HIGH = range(3)
"""The timelines. A plant with nothing uncertain has only the first."""

ON_TIME = 1e-6
"""A run that can start within this much of its pin keeps it."""

MISSED = 1e9
"""What a missed pin weighs in the choice of who does the work, beside its end."""

LONGEST_HOLD = 7 * 24.0
"""In hours, unless there is a makespan limit."""

START = -1
"""The row of a setup table that holds the setups before a machine's first job."""


class JobOrder(StrEnum):
    FREE = "free"
    FIRST_COME = "first come"
    SAME = "same"


class UsageStop(NamedTuple):
    """A stop of `duration` after each `every` of run time, of which `used` has passed at the start."""

    every: float
    duration: float
    used: float = 0.0


class Breakdown(NamedTuple):
    """A failure after each `every` of run time and a repair of `duration`, both on average."""

    every: float
    duration: float


@dataclass(frozen=True)
class Stage:
    name: str
    buffer: int | None = None
    interruptible: bool = True


@dataclass(frozen=True, eq=False)
class Machine:
    """`setups[a, b]` is the setup between jobs of setup groups a and b.

    `last_step` has the names of a route and its step, whose own setup is in place at the start.
    """

    name: str
    stage: int
    run_power: float = 0.0
    setup_power: float = 0.0
    idle_power: float = 0.0
    skips: frozenset[int] = frozenset()
    setups: NDArray[np.float64] | None = None
    calendar: Calendar = ALWAYS_OPEN
    usage_stops: tuple[UsageStop, ...] = ()
    breakdowns: tuple[Breakdown, ...] = ()
    last_step: tuple[str, str] | None = None

    @cached_property
    def repair(self) -> float:
        """The allowance per run time."""
        return sum(sorted(each.duration / each.every for each in self.breakdowns), 0.0)

    def skips_for(self, option: Option) -> frozenset[int]:
        """The stages that a job passes over after this option."""
        return self.skips if option.skips is None else option.skips

    @cached_property
    def has_changeovers(self) -> bool:
        return self.setups is not None and bool(self.setups.any())


@dataclass(frozen=True, eq=False)
class Plant:
    """`hours_per_unit` turns the plant's unit of time into the hours that rates and power use.

    With `may_hold`, a schedule may hold work back where that serves an objective.
    """

    stages: tuple[Stage, ...]
    machines: tuple[Machine, ...]
    jobs: tuple[Job, ...]
    job_order: JobOrder = JobOrder.FREE
    setups_ahead: bool = False
    deteriorates_from_start: bool = False
    makespan_limit: float = inf
    now: float = 0.0
    hours_per_unit: float = 1.0
    frozen_until: float = -inf
    resources: tuple[Resource, ...] = ()
    tariff: Tariff | None = None
    may_hold: bool = False

    @cached_property
    def timeline_weights(self) -> tuple[float, ...]:
        """The share of each timeline in a value."""
        runs = (option.run for job in self.jobs for step in job.operations for option in step.options)
        return (0.5, 0.25, 0.25) if any(run[LOW] != run[HIGH] for run in runs) else (1.0,)

    @cached_property
    def routes(self) -> list[list[Step]]:
        """Each job's steps. A stage that names two of them is counted."""
        routes, first = [], 0
        for index, job in enumerate(self.jobs):
            names = [each.step or self.stages[each.stage].name for each in job.operations]
            if len(set(names)) < len(names):
                names = [
                    f"{n} ({names[:k].count(n) + 1})" if n in names[:k] else n for k, n in enumerate(names)
                ]
            routes.append(steps_of(job, names, index, first))
            first += len(names)
        return routes

    @cached_property
    def steps(self) -> list[Step]:
        return [step for route in self.routes for step in route]

    @cached_property
    def is_line(self) -> bool:
        """Whether every route follows the order of the stages, with each operation in one of them."""
        return all(
            all(one.stage < other.stage for one, other in pairwise(job.operations))
            and all(self.machines[o.machine].stage == s.stage for s in job.operations for o in s.options)
            for job in self.jobs
        )

    @cached_property
    def has_links(self) -> bool:
        return any(job.after for job in self.jobs)

    @cached_property
    def has_needs(self) -> bool:
        return any(option.needs for step in self.steps for option in step.options.values())

    @cached_property
    def has_buffers(self) -> bool:
        return any(stage.buffer is not None for stage in self.stages[:-1])

    @cached_property
    def option_rules(self) -> set[str]:
        """Which of `setup`, `wait`, `batch`, `max_wait` and `skips` some option uses."""
        options = (option for step in self.steps for option in step.options.values())
        used = {(o.setup > 0, o.wait > 0, o.batch < 1, o.max_wait < inf, bool(o.skips)) for o in options}
        names = "setup", "wait", "batch", "max_wait", "skips"
        return {name for each in used for name in compress(names, each)}

    @cached_property
    def has_skips(self) -> bool:
        return "skips" in self.option_rules or any(machine.skips for machine in self.machines)

    @property
    def has_max_waits(self) -> bool:
        return "max_wait" in self.option_rules

    @property
    def longest_hold(self) -> float:
        return LONGEST_HOLD / self.hours_per_unit if self.makespan_limit == inf else inf

    @cached_property
    def grain(self) -> float:
        """An hour or a quarter of one, if all planned runs, setups and waits are whole numbers of that; or a minute.

        No work is put off so as to leave less than this for after a break.
        """
        options = [o for step in self.steps if not step.pin for o in step.options.values()]
        times = np.array([(o.run[LIKELY], o.setup, o.wait, o.max_wait) for o in options]).ravel()
        quarters = 4 * self.hours_per_unit * times[times < inf]
        whole = (size for size in (4, 1) if np.allclose(quarters / size, np.round(quarters / size), 0, 1e-6))
        return next(whole, 1 / 15) / (4 * self.hours_per_unit)

    @cached_property
    def pinned(self) -> list[list[Step]]:
        """For each machine, the steps that have a pin on it, in order of time."""
        pinned: list[list[Step]] = [[] for _ in self.machines]
        pins = ((pin.start, pin.end is None, pin.end, s.number) for s in self.steps if (pin := s.pin))
        for *_, number in sorted(pins):
            (machine,) = self.steps[number].options
            pinned[machine].append(self.steps[number])
        return pinned

    @cached_property
    def frozen(self) -> list[Step]:
        """The steps that keep their baseline's machine and order, in that order. A pin goes before that."""
        if self.frozen_until == -inf:
            return []
        starts = ((step.baseline.start, step.number) for step in self.steps if step.baseline and not step.pin)
        return [self.steps[number] for start, number in sorted(starts) if start < self.frozen_until]

    @cached_property
    def job_index(self) -> dict[str, int]:
        return {job.name: index for index, job in enumerate(self.jobs)}

    @cached_property
    def flow(self) -> list[int]:
        """The machines, stage by stage."""
        return sorted(range(len(self.machines)), key=lambda machine: self.machines[machine].stage)

    def setup(self, machine: int, previous: Step | None, step: Step) -> float:
        """The changeover, of which there is none within a job, and the step's own setup unless it is in place."""
        if not step.has_setup:
            return 0.0
        in_place = previous.kind if previous else self.machines[machine].last_step
        own = 0.0 if step.kind and step.kind == in_place else step.options[machine].setup
        table = self.machines[machine].setups
        if table is None or (previous and previous.job == step.job):
            return own
        return own + float(table.item(previous.group if previous else START, step.group))

    def skips(self, step: Step, machine: int) -> frozenset[int]:
        return self.machines[machine].skips_for(step.options[machine])

    def skippable(self, steps: Iterable[Step]) -> frozenset[int]:
        """The stages that some option of these steps passes over."""
        return frozenset().union(*(self.skips(s, m) for s in steps for m in s.options if self.has_skips))

    def max_wait(self, step: Step, machine: int) -> float:
        """After done work it no longer holds once it has run out, or the next step is pinned."""
        limit, end = step.options[machine].max_wait, step.pin and step.pin.end
        if limit == inf or end is None:
            return limit
        return inf if end + limit < self.now - ON_TIME or self.is_followed_by_a_pin(step) else limit

    def is_followed_by_a_pin(self, step: Step) -> bool:
        return next(
            (bool(each.pin) for each in self.routes[step.job][step.place + 1 :] if each.options), False
        )

    def may_block(self, step: Step, machine: int) -> bool:
        """Whether a job needs a place after a step. Not if it goes away to wait, or is known to have moved on."""
        return (
            self.stages[step.stage].buffer is not None
            and not step.options[machine].wait
            and not any(later.is_done for later in self.routes[step.job][step.place + 1 :])
        )
