"""From a plant to its model's arrays."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from math import inf
from operator import attrgetter
from typing import Any

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.calendar import Calendar
from solvers.shop.plant import LONGEST_HOLD, JobOrder, Plant
from solvers.shop.rules.baseline import latest_starts
from solvers.shop.search.general.timing.crews import Crews, flatten_crews
from solvers.shop.search.general.timing.model import (
    JOB,
    LINK,
    MACHINE,
    NEVER,
    NONE,
    OPERATION,
    OPTION,
    RULES,
    STAGE,
    STRETCH,
    USAGE,
    CrewedModel,
    CrewedWaitingModel,
    Model,
    WaitingModel,
)
from solvers.shop.search.general.timing.tariff import FREE, Rates, flatten_tariff

Kinds = dict[Any, int]


def model_kind(plant: Plant, waiting: bool = False) -> type[Model]:
    """Unless `waiting`, it knows neither holds nor prices."""
    if waiting or plant.has_max_waits:
        return CrewedWaitingModel if plant.has_needs else WaitingModel
    return CrewedModel if plant.has_needs else Model


def flatten(plant: Plant, waiting: bool = False) -> Model:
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
    rates = flatten_tariff(plant.tariff) if waiting and plant.tariff else FREE
    calendars, stretches, missed = _calendars(crews.calendars, rates)
    machines, setups = _machines(plant, kinds)
    skips, max_waits = _skips(plant, options), _max_waits(plant, options)
    usage = np.array([tuple(stop) for machine in plant.machines for stop in machine.usage_stops], USAGE)
    pins = operations["first"][[step.number for pinned in plant.pinned for step in pinned]]
    jobs, resting = _jobs(plant, followers["job"]), options["operation"][options["wait"] > 0]
    may_be_last = skips.any() | (resting + 1 == jobs["stop"][operations["job"][resting]])
    return model_kind(plant, waiting)(
        _rules(plant, options, rates), jobs, operations, options, option_on, _stages(plant, operations),
        np.array(plant.flow), machines, skips, setups, stretches, usage, pins, links, followers["operation"].copy(),
        np.unique(operations["job"][resting[may_be_last]]), calendars, crews.crewings, crews.hands, crews.resources,
        crews.levels, max_waits, np.unique(options["operation"][max_waits < inf]),
        *rates, missed,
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


def _skips(plant: Plant, options: Array) -> Array:
    skips = np.zeros((len(options), len(plant.stages)), bool)
    for row, (number, machine) in enumerate(
        options[["operation", "machine"]].tolist() if plant.has_skips else ()
    ):
        skips[row, [*plant.skips(plant.steps[number], machine)]] = True
    return skips


def _max_waits(plant: Plant, options: Array) -> Array:
    if not plant.has_max_waits:
        return np.full(len(options), inf)
    return np.array(
        [plant.max_wait(plant.steps[n], m) for n, m in options[["operation", "machine"]].tolist()]
    )


def _rules(plant: Plant, options: Array, rates: Rates) -> Array:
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
    rules["skips"], rules["priced"] = plant.has_skips, rates is not FREE
    rules["longest_hold"] = plant.longest_hold
    rules["grain"] = plant.grain if plant.may_hold or plant.has_max_waits else 1.0
    rules["limit"], rules["usual_run"] = min(plant.makespan_limit, NEVER / 10), options["run"][:, 0].mean()
    rules["lookahead"] = min(
        plant.longest_hold, rates.periods["end"][-1] + LONGEST_HOLD / plant.hours_per_unit
    )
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


def _calendars(calendars: Sequence[Calendar], rates: Rates) -> tuple[Array, Array, Array]:
    """Where the stretches of each begin, those, and what they miss of the tariff; a shared one is laid out once."""
    laid_out = {calendar: _stretches(calendar) for calendar in set(calendars) if not calendar.always_open}
    firsts = dict(zip(laid_out, accumulate(map(len, laid_out.values()), initial=0), strict=False))
    stretches = np.concatenate([np.empty(0, STRETCH), *laid_out.values()])
    priced = () if rates is FREE else laid_out.values()
    missed = np.vstack(
        [np.empty((0, 2)), *(rates.missed(s["opens"], s["closes"].clip(max=NEVER)) for s in priced)]
    )
    return np.array([firsts.get(calendar, NONE) for calendar in calendars]), stretches, missed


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
