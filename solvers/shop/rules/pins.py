"""Pins that no schedule could keep. Each check leaves rules out, so what it finds is certain."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import pairwise
from math import inf
from typing import NamedTuple

from solvers.shop.plant import LIKELY, ON_TIME, Job, Option, Plant
from solvers.shop.routes import best_route


class Cause(Enum):
    CLOSED = auto()
    """The machine is not open at the start."""
    INTERRUPTED = auto()
    """The run may not pause, and the machine closes at the `moment`."""
    BUSY = auto()
    """The machine is not ready before the `moment`, because of the `other` pin if there is one."""
    AWAY = auto()
    """The job is not ready before the `moment`, because of the `other` pin if there is one."""


class Conflict(NamedTuple):
    """`pin` and `other` are a job and a machine."""

    pin: tuple[int, int]
    cause: Cause
    moment: float
    other: tuple[int, int] | None = None


def conflicts(plant: Plant) -> Iterator[Conflict]:
    for machine, pinned in enumerate(plant.pinned):
        if pinned:
            yield from _on_machine(plant, machine)
    for index, job in enumerate(plant.jobs):
        for machine in job.pins:
            yield from _on_route(plant, index, machine)


def _end(plant: Plant, job: Job, index: int) -> float:
    pin, machine = job.pins[index], plant.machines[index]
    run = job.options[index].run[LIKELY] * (1 + machine.repair)
    return machine.calendar.finish(pin.start, run) if pin.end is None else pin.end


def _least_setup(plant: Plant, job: Job, machine: int) -> float:
    table, pin = plant.machines[machine].setups, job.pins.get(machine)
    return 0.0 if table is None or (pin and not pin.has_setup) else float(table[:, job.setup_group].min())


def _on_machine(plant: Plant, index: int) -> Iterator[Conflict]:
    machine, calendar = plant.machines[index], plant.machines[index].calendar
    others = (
        job.options[index].run[LIKELY] for job in plant.jobs if index in job.options and index not in job.pins
    )
    shortest = min(others, default=inf)
    for before, number in pairwise([-1, *plant.pinned[index]]):
        job, previous = plant.jobs[number], plant.jobs[before] if before >= 0 else None
        pin, free = job.pins[index], _end(plant, previous, index) if previous else 0.0
        setup = machine.setup(previous, job) if pin.has_setup else 0.0
        if calendar.finish(max(free, plant.now), shortest) <= pin.start if shortest < inf else False:
            setup = _least_setup(plant, job, index)
        if (ready := calendar.finish(free, setup)) > pin.start + ON_TIME:
            yield Conflict((number, index), Cause.BUSY, ready, (before, index) if previous else None)
        elif pin.end is None:
            opens, closes = next(calendar.stretches(pin.start), (inf, inf))
            if opens > pin.start + ON_TIME:
                yield Conflict((number, index), Cause.CLOSED, opens)
            elif not plant.stages[machine.stage].interruptible and _end(plant, job, index) > closes + ON_TIME:
                yield Conflict((number, index), Cause.INTERRUPTED, closes)


def _on_route(plant: Plant, number: int, index: int) -> Iterator[Conflict]:
    job, stage = plant.jobs[number], plant.machines[index].stage

    def extend(ready: float, option: Option) -> float:
        machine = plant.machines[option.machine]
        setup = 0.0 if plant.setups_ahead else _least_setup(plant, job, option.machine)
        if machine.stage >= stage:
            return machine.calendar.finish(ready, setup) if machine.stage == stage else ready
        if option.machine in job.pins:
            return _end(plant, job, option.machine)
        return machine.calendar.finish(
            max(ready, plant.now), setup + option.run[LIKELY] * (1 + machine.repair)
        )

    if (ready := best_route(plant.machines, job, extend, job.release)[0]) > job.pins[index].start + ON_TIME:
        earlier = [
            machine for machine in plant.flow if machine in job.pins and plant.machines[machine].stage < stage
        ]
        yield Conflict((number, index), Cause.AWAY, ready, (number, earlier[-1]) if earlier else None)
