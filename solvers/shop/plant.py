"""The shop as read-only data. Stages and machines are referred to by their place in the plant."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.shop.calendar import ALWAYS_OPEN, Calendar

Schedule = Mapping[str, Sequence[str]]
"""For each machine, by name, the names of its jobs in order."""

LIKELY, LOW, HIGH = range(3)
"""The timelines. A plant with nothing uncertain has only the first."""

ON_TIME = 1e-6
"""A run that can start within this much of its pin keeps it."""

START = -1
"""The row of a setup table that holds the setups before a machine's first job."""


class JobOrder(StrEnum):
    FREE = "free"
    FIRST_COME = "first come"
    SAME = "same"


class Option(NamedTuple):
    """A machine that may do an operation. `run` is for the whole quantity, by timeline."""

    machine: int
    run: tuple[float, float, float]
    cost_rate: float = 0.0


class Operation(NamedTuple):
    """A job's work in one stage. With no options, the job needs a route that skips the stage."""

    stage: int
    options: tuple[Option, ...]


class UsageStop(NamedTuple):
    """A stop of `duration` after each `every` of run time, of which `used` has passed at the start."""

    every: float
    duration: float
    used: float = 0.0


class Breakdown(NamedTuple):
    """A failure after each `every` of run time and a repair of `duration`, both on average."""

    every: float
    duration: float


class Pin(NamedTuple):
    """Fixes a run's start. With an `end` it is done, and with `under_way` it needs no setup any more.

    The operation has one option, whose run for done work is the open time from start to end.
    """

    start: float
    end: float | None = None
    under_way: bool = False

    @property
    def has_setup(self) -> bool:
        return self.end is None and not self.under_way


@dataclass(frozen=True)
class Stage:
    name: str
    buffer: int | None = None
    interruptible: bool = True


@dataclass(frozen=True, eq=False)
class Machine:
    """`setups[a, b]` is the setup between jobs of setup groups a and b."""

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

    @cached_property
    def repair(self) -> float:
        """The allowance per run time."""
        return sum(sorted(each.duration / each.every for each in self.breakdowns), 0.0)

    def setup(self, previous: "Job | None", job: "Job") -> float:
        if self.setups is None:
            return 0.0
        return self.setups.item(previous.setup_group if previous else START, job.setup_group)


@dataclass(frozen=True, eq=False)
class Job:
    """Operations are in stage order. `due` is a trapezoid, whose corners coincide if it is certain.

    `pins` are by machine.
    """

    name: str
    operations: tuple[Operation, ...]
    family: str = ""
    setup_group: int = 0
    release: float = 0.0
    due: tuple[float, float, float, float] | None = None
    weight: float = 1.0
    early_cost: float = 0.0
    deterioration: float = 0.0
    pins: Mapping[int, Pin] = field(default_factory=dict)

    def is_done(self, machine: int) -> bool:
        return machine in self.pins and self.pins[machine].end is not None

    @cached_property
    def options(self) -> dict[int, Option]:
        """Every option of the job, by machine."""
        return {option.machine: option for operation in self.operations for option in operation.options}


@dataclass(frozen=True, eq=False)
class Plant:
    """`hours_per_unit` turns the plant's unit of time into the hours that rates and power use."""

    stages: tuple[Stage, ...]
    machines: tuple[Machine, ...]
    jobs: tuple[Job, ...]
    job_order: JobOrder = JobOrder.FREE
    setups_ahead: bool = False
    deteriorates_from_start: bool = False
    makespan_limit: float = inf
    now: float = 0.0
    hours_per_unit: float = 1.0

    @cached_property
    def timeline_weights(self) -> tuple[float, ...]:
        """The share of each timeline in a value."""
        runs = (option.run for job in self.jobs for step in job.operations for option in step.options)
        return (0.5, 0.25, 0.25) if any(run[LOW] != run[HIGH] for run in runs) else (1.0,)

    @cached_property
    def pinned(self) -> list[list[int]]:
        """For each machine, the jobs that have a pin on it, in order of time."""
        pinned: list[list[int]] = [[] for _ in self.machines]
        pins = (
            (pin.start, pin.end is None, pin.end, j, m)
            for j, job in enumerate(self.jobs)
            for m, pin in job.pins.items()
        )
        for *_, job, machine in sorted(pins):
            pinned[machine].append(job)
        return pinned

    def may_block(self, job: Job, stage: int) -> bool:
        """Whether a job needs a place after a stage. One that is known to have moved on does not."""
        moved_on = (job.is_done(machine) and self.machines[machine].stage > stage for machine in job.pins)
        return self.stages[stage].buffer is not None and not any(moved_on)

    @cached_property
    def job_index(self) -> dict[str, int]:
        return {job.name: index for index, job in enumerate(self.jobs)}

    @cached_property
    def flow(self) -> list[int]:
        """The machines, stage by stage."""
        return sorted(range(len(self.machines)), key=lambda machine: self.machines[machine].stage)

    def sequences(self, schedule: Schedule) -> list[list[int]]:
        """A schedule by number. Names that the plant does not have are left out."""
        index = self.job_index
        return [[index[job] for job in schedule.get(m.name, ()) if job in index] for m in self.machines]

    def unpinned(self, sequences: Sequence[Sequence[int]]) -> list[list[int]]:
        """The part of some sequences that the job order rule applies to."""
        return [[job for job in jobs if m not in self.jobs[job].pins] for m, jobs in enumerate(sequences)]

    def schedule(self, sequences: Sequence[Sequence[int]]) -> Schedule:
        """The reverse of `sequences`."""
        names = list(self.job_index)
        return {
            machine.name: tuple(map(names.__getitem__, sequence))
            for machine, sequence in zip(self.machines, sequences, strict=True)
        }
