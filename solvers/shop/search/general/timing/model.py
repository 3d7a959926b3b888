"""A plant as flat, read-only arrays."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from math import inf
from operator import attrgetter
from typing import Any

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.shop.calendar import Calendar
from solvers.shop.plant import JobOrder, Plant
from solvers.shop.rules.baseline import latest_starts
from solvers.shop.rules.objectives import OBJECTIVES
from solvers.shop.search.general.timing.crews import Crews, flatten_crews

NONE = -1
NEVER = 1e12
"""When a machine reopens after its calendar has run out: late enough to lose, but finite, so it can be mended."""

MISSED_PIN = NEVER / 8
"""Added to the makespan of a schedule that starts pinned or frozen work late."""

Kinds = dict[Any, int]

OBJECTIVE_COUNT = len(OBJECTIVES)
# In the order of `OBJECTIVES`.
(
    MAKESPAN, COST, ENERGY, COMPLETION, TARDINESS, EARLINESS_TARDINESS, LATE_JOBS, SETUP_TIME, CHANGES,
    ENERGY_COST, CARBON,
) = range(OBJECTIVE_COUNT)  # fmt: skip
OVERRUN, TOLL, SHARES = range(OBJECTIVE_COUNT, OBJECTIVE_COUNT + 3)
"""Two more sums: how late pinned and frozen work starts, and the price of delay across a window's border."""

# `first` and `stop` bound a range of rows in the array that the record refers to.
OPTION = record(
    operation=int, machine=int, run=(float, 3), cost_rate=float, repair=float, setup=float, wait=float,
    batch=float, fixed=(float, 3), may_block=bool, crewings=np.int16, first_crewing=np.int32,
    sibling=int,  # the job's next option on this machine, where it may come back
)  # fmt: skip
OPERATION = record(
    job=int, stage=int, group=int, kind=int, first=int, stop=int, first_link=int, stop_link=int,
    pinned=bool, done=bool, no_setup=bool, start=float, end=float, had_setup=float,
    planned_on=int, planned_at=float,  # in the baseline
    frozen=bool, latest=float,
)  # fmt: skip
JOB = record(
    first=int, stop=int, first_follower=int, stop_follower=int, release=float, has_due=bool, due=(float, 4),
    weight=float, early_cost=float, deterioration=float,
)  # fmt: skip
LINK = record(job=int, operation=int, wait=float)
STAGE = record(first=int, stop=int, places=float, queue_length=int)
MACHINE = record(
    stage=int, may_pause=bool, run_power=float, setup_power=float, idle_power=float, repair=float,
    setups=int, first=int, stop=int, first_pin=int, stop_pin=int,
    first_kind=int, frozen=int,
    stretch=float,  # how much time by the clock passes for a unit of open time, on average
    usual_setup=float,  # about what a setup takes in a good sequence
)  # fmt: skip
STRETCH = record(opens=float, closes=float, worked_before=float, worked_after=float)
USAGE = record(every=float, duration=float, used=float)
RULES = record(
    lines=int, line_weights=(float, 3), groups=int, hours=float, now=float, same=bool, first_come=bool,
    ahead=bool, from_start=bool, skips=bool, baseline=bool, crews=bool, wages=bool,
    simulated=bool,  # whether the order of events has to be followed by the clock
    in_stages=bool,  # whether work only ever moves on to later stages
)  # fmt: skip


class Model(Bundle):
    """Jobs refer to operations and `followers`, operations to options and `links`, stages to `flow`, and machines
    to `usage` and `pins`. A job's followers are the operations that wait for it; `lingering` jobs may end in a wait.

    Options refer to `crewings`, those to `hands`, and resources to `levels`. `calendars` has where each clock begins.
    """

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
    links: Array
    followers: Array
    lingering: Array
    calendars: Array
    crewings: Array
    hands: Array
    resources: Array
    levels: Array


class CrewedModel(Model):
    """Of a plant with needs. Its kernels are compiled apart."""


def flatten(plant: Plant) -> Model:
    kinds = {kind: n for n, kind in enumerate({step.kind: None for step in plant.steps}) if kind}
    crews = flatten_crews(plant)
    operations, options = _operations(plant, kinds), _options(plant, crews)
    option_on = np.full((len(plant.jobs), len(plant.machines)), NONE)
    cells = operations["job"][options["operation"]] * len(plant.machines) + options["machine"]
    order = np.argsort(cells, kind="stable")
    again = cells[order][1:] == cells[order][:-1]
    options["sibling"][order[:-1][again]] = order[1:][again]
    option_on.flat[cells[order[np.append(True, ~again)]]] = order[np.append(True, ~again)]

    links = np.array([(each.job, s.number, each.wait) for s in plant.steps for each in s.links], LINK)
    followers = np.sort(links, order="job")
    calendars, stretches = _calendars(crews.calendars)
    machines, setups = _machines(plant, kinds)
    skips = np.array([[stage in m.skips for stage in range(len(plant.stages))] for m in plant.machines])
    usage = np.array([tuple(stop) for machine in plant.machines for stop in machine.usage_stops], USAGE)
    pins = operations["first"][[step.number for pinned in plant.pinned for step in pinned]]
    jobs, waiting = _jobs(plant, followers["job"]), options["operation"][options["wait"] > 0]
    may_be_last = skips.any() | (waiting + 1 == jobs["stop"][operations["job"][waiting]])
    return (CrewedModel if plant.has_needs else Model)(
        _rules(plant), jobs, operations, options, option_on, _stages(plant, operations), np.array(plant.flow),
        machines, skips, setups, stretches, usage, pins, links, followers["operation"].copy(),
        np.unique(operations["job"][waiting[may_be_last]]), calendars, crews.crewings, crews.hands, crews.resources,
        crews.levels,
    )  # fmt: skip


def _ranges(rows: Array, sizes: Sequence[int] | Array, name: str = "") -> None:
    """Lay consecutive ranges of these sizes into the fields `first` and `stop`."""
    rows["stop" + name] = np.cumsum(sizes)
    rows["first" + name] = rows["stop" + name] - sizes


def _jobs(plant: Plant, followed: Array) -> Array:
    jobs = np.zeros(len(plant.jobs), JOB)
    _ranges(jobs, [len(route) for route in plant.routes])
    _ranges(jobs, np.bincount(followed, minlength=len(jobs)), "_follower")
    for field in ("release", "weight", "early_cost", "deterioration"):
        jobs[field] = [getattr(job, field) for job in plant.jobs]
    jobs["has_due"] = [job.due is not None for job in plant.jobs]
    jobs["due"] = [job.due or (0.0,) * 4 for job in plant.jobs]
    return jobs


def _operations(plant: Plant, kinds: Kinds) -> Array:
    steps = plant.steps
    operations = np.zeros(len(steps), OPERATION)
    _ranges(operations, [len(step.options) for step in steps])
    _ranges(operations, [len(step.links) for step in steps], "_link")
    operations[["job", "stage", "group"]] = [(step.job, step.stage, step.group) for step in steps]
    operations["kind"] = [kinds.get(step.kind, NONE) for step in steps]
    operations[["planned_on", "planned_at"]] = [tuple(step.baseline or (NONE, 0.0)) for step in steps]
    operations["frozen"][[step.number for step in plant.frozen]], operations["latest"] = True, inf
    operations["latest"][[*latest_starts(plant)]] = [*latest_starts(plant).values()]
    pins = operations[["pinned", "done", "no_setup", "start", "end", "had_setup"]]
    for step in steps:
        if pin := step.pin:
            pins[step.number] = True, step.is_done, not pin.has_setup, pin.start, pin.end or 0.0, pin.setup
    return operations


def _options(plant: Plant, crews: Crews) -> Array:
    """Each operation's, the quickest first."""
    rows = [
        (
            step.number, o.machine, o.run, o.cost_rate, plant.machines[o.machine].repair, o.setup, o.wait, o.batch,
            o.fixed, plant.has_buffers and plant.may_block(step, o.machine), *crews.choices.get(id(o), (0, 0)),
            NONE,
        )
        for step in plant.steps
        for o in sorted(step.options.values(), key=attrgetter("run"))
    ]  # fmt: skip
    return np.array(rows, OPTION)


def _rules(plant: Plant) -> Array:
    rules = np.zeros(1, RULES)
    rules["lines"] = lines = len(plant.timeline_weights)
    rules["line_weights"][0, :lines] = plant.timeline_weights
    rules["groups"] = max((m.setups.shape[1] for m in plant.machines if m.setups is not None), default=0)
    rules["hours"], rules["now"] = plant.hours_per_unit, plant.now
    rules["same"] = plant.job_order is JobOrder.SAME
    rules["first_come"] = plant.job_order is JobOrder.FIRST_COME
    rules["ahead"], rules["from_start"] = plant.setups_ahead, plant.deteriorates_from_start
    rules["simulated"] = plant.has_buffers or (plant.has_links and plant.job_order is JobOrder.FIRST_COME)
    rules["in_stages"] = plant.is_line and not plant.has_links
    rules["baseline"] = any(step.baseline for step in plant.steps)
    rules["crews"] = plant.has_needs
    rules["wages"] = any(roster.cost_rate for each in plant.resources for roster in each.rosters)
    rules["skips"] = any(machine.skips for machine in plant.machines)
    return rules


def _stages(plant: Plant, operations: Array) -> Array:
    stages = np.zeros(len(plant.stages), STAGE)
    sizes = np.bincount([machine.stage for machine in plant.machines], minlength=len(stages))
    _ranges(stages, sizes)
    stages["places"] = [inf if stage.buffer is None else stage.buffer for stage in plant.stages]
    stages["queue_length"] = np.bincount(operations["stage"], minlength=len(stages)) // sizes.clip(1) + 1
    return stages


def _machines(plant: Plant, kinds: Kinds) -> tuple[Array, Array]:
    """The machines, and the setup tables that they point into; a shared one is laid out once."""
    setups = [np.empty(0)]
    offsets: dict[int, int] = {}
    rows, usage, pins = list[tuple[Any, ...]](), 0, 0
    frozen = Counter(step.baseline.machine for step in plant.frozen if step.baseline)
    for machine, pinned in zip(plant.machines, plant.pinned, strict=True):
        table, calendar = machine.setups, machine.calendar
        if table is not None and id(table) not in offsets:
            offsets[id(table)] = sum(map(len, setups))
            setups.append(table.ravel())
        first, usage = usage, usage + len(machine.usage_stops)
        powers = machine.run_power, machine.setup_power, machine.idle_power
        shared = offsets.get(id(table), NONE)
        usual = 0.0 if table is None else np.quantile(table, 0.1)
        may_pause = plant.stages[machine.stage].interruptible
        ranges, pins = (first, usage, pins, pins + len(pinned)), pins + len(pinned)
        own = kinds.get(machine.last_step, NONE), frozen[len(rows)], _stretch(calendar)
        rows.append((machine.stage, may_pause, *powers, machine.repair, shared, *ranges, *own, usual))
    return np.array(rows, MACHINE), np.concatenate(setups)


def _calendars(calendars: Sequence[Calendar]) -> tuple[Array, Array]:
    """Where the stretches of each begin, and those; a shared one is laid out once."""
    laid_out = {calendar: _stretches(calendar) for calendar in set(calendars) if not calendar.always_open}
    firsts = dict(zip(laid_out, accumulate(map(len, laid_out.values()), initial=0), strict=False))
    stretches = np.concatenate([np.empty(0, STRETCH), *laid_out.values()])
    return np.array([firsts.get(calendar, NONE) for calendar in calendars]), stretches


def _stretch(calendar: Calendar) -> float:
    last = min(len(calendar.opens) - 2, 50)
    return (
        1.0
        if last < 0 or calendar.closes[last] == inf
        else min(10.0, calendar.closes[last] / calendar.worked_after[last])
    )


def _stretches(calendar: Calendar) -> Array:
    stretches = np.empty(len(calendar.opens), STRETCH)
    for field in stretches.dtype.names or ():
        stretches[field] = getattr(calendar, field)
    stretches["opens"][-1] = NEVER
    return stretches
