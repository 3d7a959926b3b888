"""The strategy for the makespan of a project: whole times, no shifts or setups, and no choice but the order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from solvers.shop.jobs import Option, Step
from solvers.shop.plant import LIKELY, JobOrder, Plant
from solvers.shop.resources import During
from solvers.shop.routes import after_their_links
from solvers.shop.schedule import Turns
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.shortcuts.project.kernel import (
    ARC,
    BITS,
    DEMAND,
    GUARDS,
    PER_WORD,
    TASK,
    Project,
    breed,
    new_population,
)
from solvers.shop.search.worker import Worker

MOST_STEPS, LONGEST = 1000, 200
"""Time is kept by the unit, which pays only where a usual run is no longer than this."""

PARTS = 12
"""Amounts are counted in twelfths, so that halves, thirds and quarters are whole."""

APART = 0.6
"""How far members of the population stay from each other at first, in usual runs for each task."""


def suits(plant: Plant, objectives: Sequence[str]) -> bool:
    if not (
        list(objectives) == ["makespan"]
        and plant.has_needs
        and len(plant.steps) <= MOST_STEPS
        and plant.job_order is JobOrder.FREE
        and all(len(step.options) == 1 for step in plant.steps)
        and len(plant.timeline_weights) == 1
        and not (any(plant.pinned) or plant.frozen or plant.option_rules - {"wait"})
        and not any(job.deterioration for job in plant.jobs)
        and all(m.calendar.always_open and m.setups is None for m in plant.machines)
        and not any(m.usage_stops or m.repair or m.skips for m in plant.machines)
        and all(each.calendar.always_open and each.fewest == each.most for each in plant.resources)
    ):
        return False
    options, shared = [_option(step) for step in plant.steps], _shared_machines(plant)
    needs = [need for option in options for need in option.needs]
    amounts = [*(need.amount for need in needs), *(each.most for each in plant.resources)]
    times = [time for option in options for time in (option.run[LIKELY], option.wait)]
    times += [link.wait for job in plant.jobs for link in job.after]
    times += [max(0.0, job.release - plant.now) for job in plant.jobs]
    return (
        all(len(need.resources) == 1 for need in needs)
        and all(option.run[LIKELY] or option.machine not in shared for option in options)
        and all(amount * PARTS % 1 == 0 and amount * PARTS < 2 ** (BITS - 1) for amount in amounts)
        and all(time % 1 == 0 for time in times)
        and _horizon(plant) <= LONGEST * len(options)
    )


def search(worker: Worker) -> Iterator[None]:
    plant, pace = worker.plant, worker.pace
    steps = [step for job in after_their_links(plant, range(len(plant.jobs))) for step in plant.routes[job]]
    project, usual = as_project(plant, steps), np.mean([_option(step).run[LIKELY] for step in steps])
    cost = float(len(steps) * (1e-7 + 4e-9 * usual * len(project.demands) / len(steps)))
    size = int(np.clip(0.3 * pace.share_for(1, cost) ** -0.5, 10, 400))
    population, offered = new_population(project, size, _horizon(plant)), _horizon(plant) + 1
    for children, progress in pace.slices(1.0, cost):
        breed(project, population, worker.state.dice, APART * usual * (1 - progress) + 1e-9, children)
        best = population.spans[:-1].argmin()
        if population.spans[best] < offered:
            offered, order = population.spans[best], [steps[task] for task in population.lists[best, 0]]
            worker.offer(_stored(worker, order))
        yield


def as_project(plant: Plant, steps: Sequence[Step]) -> Project:
    """A machine with several steps is one more resource. `steps` are in an order that they can be done in."""
    task_of, tasks = {step.number: task for task, step in enumerate(steps)}, np.zeros(len(steps), TASK)
    fields = {machine: len(plant.resources) + n for n, machine in enumerate(_shared_machines(plant))}
    before: list[list[list[tuple[int, int]]]] = [[[], []] for _ in steps]
    demands: list[tuple[int, int]] = []
    for task, step in zip(tasks, steps, strict=True):
        option, route = _option(step), plant.routes[step.job]
        sources = [(plant.routes[link.job][-1], link.wait) for link in step.links]
        for source, wait in sources + [(one, 0.0) for one, other in pairwise(route) if other is step]:
            lag = int(wait + _option(source).wait)
            before[task_of[step.number]][0].append((task_of[source.number], lag))
            before[task_of[source.number]][1].append((task_of[step.number], lag))
        amounts = [(n.resources[0], n.amount) for n in option.needs if n.during is not During.SETUP]
        task["first"] = len(demands)
        machine = [(fields[option.machine], 1.0)] if option.machine in fields else []
        demands += _packed(amounts + machine).items()
        task["stop"], task["length"] = len(demands), option.run[LIKELY]
        task["head"] = max(0.0, plant.jobs[step.job].release - plant.now), option.wait
    sizes = np.array([[len(arcs) for arcs in sides] for sides in before])
    tasks["stop_arc"] = sizes.cumsum().reshape(sizes.shape)
    tasks["first_arc"] = tasks["stop_arc"] - sizes
    counts = _packed([*enumerate([*(each.most for each in plant.resources), *(1.0 for _ in fields)])])
    arcs = np.array([arc for sides in before for arcs in sides for arc in arcs], ARC)
    return Project(tasks, arcs, np.array(demands, DEMAND), np.array([*counts.values()]) | GUARDS)


def _packed(amounts: Sequence[tuple[int, float]]) -> Counter[int]:
    """By word."""
    words = Counter[int]()
    for field, amount in amounts:
        words[field // PER_WORD] += int(amount * PARTS) << BITS * (field % PER_WORD)
    return words


def _stored(worker: Worker, order: Sequence[Step]) -> Stored:
    sequences: list[list[int]] = [[] for _ in worker.plant.machines]
    for step in order:
        sequences[_option(step).machine].append(step.number)
    return Stored.of(worker.plant, worker.model, sequences, Turns([step.number for step in order]))


def _horizon(plant: Plant) -> int:
    waits = sum(link.wait for job in plant.jobs for link in job.after)
    work = sum(option.run[LIKELY] + option.wait for option in map(_option, plant.steps))
    return int(max(0.0, max(job.release for job in plant.jobs) - plant.now) + work + waits)


def _shared_machines(plant: Plant) -> list[int]:
    return [
        machine for machine, count in Counter(_option(s).machine for s in plant.steps).items() if count > 1
    ]


def _option(step: Step) -> Option:
    return next(iter(step.options.values()))
