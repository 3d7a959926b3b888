"""A plant without its awkward rules, on which a shortcut finds schedules for the real one to start from."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import numpy as np

from solvers.front.archive import Archive
from solvers.pace import Pace
from solvers.shop.calendar import ALWAYS_OPEN, Calendar
from solvers.shop.jobs import Job
from solvers.shop.plant import LIKELY, Plant
from solvers.shop.rules.objectives import OBJECTIVES
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.strategy import general
from solvers.shop.search.general.timing.flattening import flatten
from solvers.shop.search.worker import SharedSearch, Strategy, Worker

ALONE, AMONG_OTHERS = 0.85, 0.35
"""The shortcut's share of the budget, by whether its objective is the only one."""
SLIGHT = 0.05
"""The share of a plan's length, or of its jobs, that a rule may touch and still be left out."""


def simpler_plants(plant: Plant) -> Iterator[Plant]:
    """The plant in open time, and then without its releases too. Steps and options keep their numbers."""
    if any(plant.pinned) or plant.frozen or plant.has_needs:
        return
    length = _length(plant)
    if not all(machine.calendar.always_open for machine in plant.machines):
        if not (calendar := _common_calendar(plant, length)):
            return
        plant = replace(
            plant,
            machines=tuple(replace(machine, calendar=ALWAYS_OPEN) for machine in plant.machines),
            jobs=tuple(_in_open_time(job, calendar) for job in plant.jobs),
            now=calendar.worked(plant.now),
            makespan_limit=inf,
        )
    yield plant
    late = [job.release - plant.now for job in plant.jobs if job.release > plant.now]
    if late and sum(delay > SLIGHT * length for delay in late) <= 1 + SLIGHT * len(plant.jobs):
        yield replace(plant, jobs=tuple(replace(job, release=0.0) for job in plant.jobs))


def by_way_of(simpler: Plant, objective: str, shortcut: Strategy, worker: Worker) -> Iterator[None]:
    """The shortcut has a worker of its own. Its finds reach those of other threads through the real archive."""
    shared, aim = worker.shared, OBJECTIVES.index(objective)
    column, archive = shared.objectives.index(aim), Archive[Stored](1, 10)
    pace = _Part(worker.pace, ALONE if len(shared.objectives) == 1 else AMONG_OTHERS)
    own = SharedSearch(simpler, flatten(simpler), [aim], inf, True, archive, shared.workers)
    twin, known = Worker(own, worker.index, pace, int(worker.random.integers(2**62))), inf
    steps = shortcut(twin)
    while pace.spent < 1:
        row = int(shared.archive.values[:, column].argmin())
        if shared.archive.values[row, column] < known:
            known = shared.archive.values[row, column]
            twin.offer(shared.archive.items[row])
            _pool(twin)
        next(steps, None)
        if _pool(twin):
            worker.offer(archive.items[0])
            if sequences := _after_releases(worker.plant, simpler, archive.items[0]):
                worker.offer(sequences)
        yield
    yield from general(worker)


def _pool(twin: Worker) -> bool:
    """Whether it has found a better schedule."""
    archive, found = twin.shared.archive, twin.collect()
    if not found:
        return False
    before = archive.items[:1]
    archive.add(np.array([values for values, _ in found]), [stored for _, stored in found])
    twin.catch_up()
    return not before or archive.items[0] is not before[0]


def _after_releases(plant: Plant, simpler: Plant, stored: Stored) -> list[list[int]] | None:
    """If releases were left out: with each late job at least as far down its machines as its release is in time."""
    if any(job.release for job in simpler.jobs) or all(job.release <= plant.now for job in plant.jobs):
        return None
    worked, span = plant.machines[0].calendar.worked, max(_length(plant), 1e-9)
    shares = np.array([(worked(job.release) - worked(plant.now)) / span for job in plant.jobs])
    sequences = []
    for steps in stored.sequences():
        earliest = len(steps) * shares[[plant.steps[step].job for step in steps]]
        places = np.argsort(np.maximum(np.arange(len(steps)), earliest), kind="stable")
        sequences.append([steps[place] for place in places])
    return sequences


def _length(plant: Plant) -> float:
    """About how much open time the plan takes: the work of the busiest machine."""
    loads = [0.0] * len(plant.machines)
    for step in plant.steps:
        least = min((option.run[LIKELY] for option in step.options.values()), default=0.0)
        for machine in step.options:
            loads[machine] += least / len(step.options)
    return max(loads)


def _common_calendar(plant: Plant, length: float) -> Calendar | None:
    """If runs may pause, and all machines are open for about as long while the plan lasts."""
    calendars = [machine.calendar for machine in plant.machines]
    if any(each.may_run_out for each in calendars) or not all(s.interruptible for s in plant.stages):
        return None
    if (end := calendars[0].finish(plant.now, length)) == inf:
        return None
    spans = [each.worked(end) - each.worked(plant.now) for each in calendars]
    return calendars[0] if max(spans) - min(spans) <= SLIGHT * length else None


def _in_open_time(job: Job, calendar: Calendar) -> Job:
    def worked(moment: float) -> float:
        return min(moment, calendar.worked(moment))

    due = job.due and (worked(job.due[0]), worked(job.due[1]), worked(job.due[2]), worked(job.due[3]))
    return replace(job, release=worked(job.release), due=due)


class _Part(Pace):
    """A share of what is left of a budget, which a strategy takes for a whole one."""

    def __init__(self, whole: Pace, share: float) -> None:
        self._whole, self._start = whole, whole.spent
        self._share = max(1e-12, share * (1 - self._start))

    @property
    def spent(self) -> float:
        return (self._whole.spent - self._start) / self._share

    def share_for(self, moves: float, cost: float) -> float:
        return self._whole.share_for(moves, cost) / self._share

    def count(self, moves: int, cost: float) -> None:
        self._whole.count(moves, cost)
