"""A plant as flat, read-only arrays."""

from math import inf
from typing import Any

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.shop.calendar import Calendar
from solvers.shop.plant import JobOrder, Plant
from solvers.shop.rules.objectives import OBJECTIVES

NONE = -1
NEVER = 1e12
"""When a machine reopens after its calendar has run out: late enough to lose, but finite, so it can be mended."""

MISSED_PIN = NEVER / 8
"""Added to the makespan of a schedule that starts pinned work late."""

OBJECTIVE_COUNT = len(OBJECTIVES)
# In the order of `OBJECTIVES`.
MAKESPAN, COST, ENERGY, COMPLETION, TARDINESS, EARLINESS_TARDINESS, LATE_JOBS, SETUP_TIME = range(
    OBJECTIVE_COUNT
)


# `first` and `stop` bound a range of rows in the array that the record refers to.
OPTION = record(operation=int, machine=int, run=(float, 3), cost_rate=float, repair=float)
OPERATION = record(
    job=int, stage=int, group=int, first=int, stop=int, may_block=bool,
    pinned=bool, done=bool, no_setup=bool, start=float, end=float,
)  # fmt: skip
JOB = record(
    first=int, stop=int, release=float, has_due=bool, due=(float, 4), weight=float, early_cost=float,
    deterioration=float,
)  # fmt: skip
STAGE = record(first=int, stop=int, places=float, queue_length=int)
MACHINE = record(
    stage=int, may_pause=bool, run_power=float, setup_power=float, idle_power=float, repair=float,
    setups=int, calendar=int, first=int, stop=int, first_pin=int, stop_pin=int,
    usual_setup=float,  # about what a setup takes in a good sequence
)  # fmt: skip
STRETCH = record(opens=float, closes=float, worked_before=float, worked_after=float)
USAGE = record(every=float, duration=float, used=float)
RULES = record(
    lines=int, line_weights=(float, 3), groups=int, hours=float, now=float, same=bool, first_come=bool,
    ahead=bool, from_start=bool, buffers=bool, skips=bool,
)  # fmt: skip


class Model(Bundle):
    """Jobs refer to operations, operations to options, stages to `flow`, and machines to `usage` and `pins`."""

    rules: Array
    jobs: Array
    operations: Array
    options: Array
    option_on: Array
    stages: Array
    flow: Array
    machines: Array
    skips: Array
    setups: Array
    stretches: Array
    usage: Array
    pins: Array


def flatten(plant: Plant) -> Model:
    jobs: list[tuple[Any, ...]] = []
    operations: list[tuple[Any, ...]] = []
    options: list[tuple[Any, ...]] = []
    for index, job in enumerate(plant.jobs):
        rows = len(operations), len(operations) + len(job.operations)
        due = job.due is not None, job.due or (0.0,) * 4
        jobs.append((*rows, job.release, *due, job.weight, job.early_cost, job.deterioration))
        for stage, choices in job.operations:
            first = len(options)
            options += [
                (len(operations), *option, plant.machines[option.machine].repair)
                for option in sorted(choices, key=lambda each: each.run)
            ]
            pin = job.pins.get(choices[0].machine) if choices else None
            fixed = (
                (True, pin.end is not None, not pin.has_setup, pin.start, pin.end or 0.0) if pin else (0,) * 5
            )
            operations.append(
                (index, stage, job.setup_group, first, len(options), plant.may_block(job, stage), *fixed)
            )
    operation_rows, option_rows = np.array(operations, OPERATION), np.array(options, OPTION)
    option_on = np.full((len(jobs), len(plant.machines)), NONE)
    option_on[operation_rows["job"][option_rows["operation"]], option_rows["machine"]] = range(len(options))

    machines, setups, stretches = _machines(plant)
    skips = np.array([[stage in m.skips for stage in range(len(plant.stages))] for m in plant.machines])
    usage = np.array([tuple(stop) for machine in plant.machines for stop in machine.usage_stops], USAGE)
    stages = _stages(plant, operation_rows)
    pins = np.array(
        [option_on[job, machine] for machine, pinned in enumerate(plant.pinned) for job in pinned], int
    )
    return Model(
        _rules(plant), np.array(jobs, JOB), operation_rows, option_rows, option_on, stages,
        np.array(plant.flow), machines, skips, setups, stretches, usage, pins,
    )  # fmt: skip


def _rules(plant: Plant) -> Array:
    rules = np.zeros(1, RULES)
    rules["lines"] = lines = len(plant.timeline_weights)
    rules["line_weights"][0, :lines] = plant.timeline_weights
    rules["groups"] = max((m.setups.shape[1] for m in plant.machines if m.setups is not None), default=0)
    rules["hours"], rules["now"] = plant.hours_per_unit, plant.now
    rules["same"] = plant.job_order is JobOrder.SAME
    rules["first_come"] = plant.job_order is JobOrder.FIRST_COME
    rules["ahead"], rules["from_start"] = plant.setups_ahead, plant.deteriorates_from_start
    rules["buffers"] = any(stage.buffer is not None for stage in plant.stages[:-1])
    rules["skips"] = any(machine.skips for machine in plant.machines)
    return rules


def _stages(plant: Plant, operations: Array) -> Array:
    stages = np.zeros(len(plant.stages), STAGE)
    sizes = np.bincount([machine.stage for machine in plant.machines], minlength=len(stages))
    stages["stop"] = np.cumsum(sizes)
    stages["first"] = stages["stop"] - sizes
    stages["places"] = [inf if stage.buffer is None else stage.buffer for stage in plant.stages]
    stages["queue_length"] = np.bincount(operations["stage"], minlength=len(stages)) // sizes.clip(1) + 1
    return stages


def _machines(plant: Plant) -> tuple[Array, Array, Array]:
    """The machines, and the setup tables and calendars that they point into; a shared one is laid out once."""
    setups, stretches = [np.empty(0)], [np.empty(0, STRETCH)]
    offsets: dict[int, int] = {}
    rows, usage, pins = [], 0, 0
    for machine, pinned in zip(plant.machines, plant.pinned, strict=True):
        table, calendar = machine.setups, machine.calendar
        if table is not None and id(table) not in offsets:
            offsets[id(table)] = sum(map(len, setups))
            setups.append(table.ravel())
        if not calendar.always_open and id(calendar) not in offsets:
            offsets[id(calendar)] = sum(map(len, stretches))
            stretches.append(_stretches(calendar))
        first, usage = usage, usage + len(machine.usage_stops)
        powers = machine.run_power, machine.setup_power, machine.idle_power
        shared = offsets.get(id(table), NONE), offsets.get(id(calendar), NONE)
        usual = 0.0 if table is None else np.quantile(table, 0.1)
        may_pause = plant.stages[machine.stage].interruptible
        ranges, pins = (first, usage, pins, pins + len(pinned)), pins + len(pinned)
        rows.append((machine.stage, may_pause, *powers, machine.repair, *shared, *ranges, usual))
    return np.array(rows, MACHINE), np.concatenate(setups), np.concatenate(stretches)


def _stretches(calendar: Calendar) -> Array:
    stretches = np.empty(len(calendar.opens), STRETCH)
    for field in stretches.dtype.names or ():
        stretches[field] = getattr(calendar, field)
    stretches["opens"][-1] = NEVER
    return stretches
