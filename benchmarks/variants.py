"""Public instances with a change that should leave the quality of their plans alone."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from random import Random
from statistics import fmean

from benchmarks.instances import Instance, instances
from benchmarks.measure import Row, Setting, verified_front
from solvers.shop import Calendar, Plant, Span

SECONDS = 10
SAMPLE = {"taillard": ("ta051", "ta081"), "hybrid": ("hfs0291", "hfs0651", "hfs1009")}
DAY = 24 * 60


def with_a_calendar(plant: Plant) -> Plant:
    """Eight hours on five days of the week."""
    calendar = Calendar([Span(day * DAY, 8 * 60, 7 * DAY) for day in range(5)])
    return replace(plant, machines=tuple(replace(machine, calendar=calendar) for machine in plant.machines))


def with_a_late_release(plant: Plant) -> Plant:
    return replace(plant, jobs=(replace(plant.jobs[0], release=1.0), *plant.jobs[1:]))


def with_cost_rates(plant: Plant) -> Plant:
    dice = Random(0)
    rates = [dice.randint(20, 60) for _ in plant.machines]
    jobs = []
    for job in plant.jobs:
        steps = (
            replace(step, options=tuple(replace(o, cost_rate=rates[o.machine]) for o in step.options))
            for step in job.operations
        )
        jobs.append(replace(job, operations=tuple(steps)))
    return replace(plant, jobs=tuple(jobs))


def reversed_and_shuffled(plant: Plant) -> Plant:
    """The same problem, read from its end."""
    last = len(plant.stages) - 1
    jobs = [
        replace(job, operations=tuple(replace(s, stage=last - s.stage) for s in job.operations[::-1]))
        for job in plant.jobs
    ]
    Random(0).shuffle(jobs)
    machines = tuple(replace(machine, stage=last - machine.stage) for machine in plant.machines)
    return replace(plant, stages=plant.stages[::-1], machines=machines, jobs=tuple(jobs))


CHANGES: dict[str, tuple[Callable[[Plant], Plant], list[str]]] = {
    "a common calendar": (with_a_calendar, ["makespan"]),
    "one late release": (with_a_late_release, ["makespan"]),
    "cost as a second objective, at the fast end": (with_cost_rates, ["makespan", "cost"]),
}


def turned(setting: Setting) -> Iterator[Row]:
    gaps = [
        _gap(instance, "turned", reversed_and_shuffled(instance.plant()), ["makespan"])
        for instance in instances(setting.instances, "hybrid")
    ]
    measured = f"mean gap {fmean(gaps):.2f}%, {max(gaps):.2f}% at worst"
    yield Row("hybrid, with the stages reversed and the jobs shuffled", SECONDS, measured)


def small_changes(setting: Setting) -> Iterator[Row]:
    sample = [
        instance
        for group, names in SAMPLE.items()
        for instance in instances(setting.instances, group)
        if instance.name in names
    ]
    plain = fmean(_gap(each, "plain", each.plant(), ["makespan"]) for each in sample)
    for title, (change, objectives) in CHANGES.items():
        gap = fmean(_gap(each, title, change(each.plant()), objectives) for each in sample)
        measured = f"mean gap {gap:.2f}%, against {plain:.2f}% without"
        yield Row(f"two lines and three hybrid shops, with {title}", SECONDS, measured)


def _gap(instance: Instance, title: str, plant: Plant, objectives: list[str]) -> float:
    """Of the shortest makespan, in open time."""
    span = plant.machines[0].calendar.worked(float(verified_front(plant, objectives, SECONDS)[0, 0]))
    print(f"{instance.name}, {title}: best known {instance.best:g}, auto {span:g}", file=sys.stderr)
    return instance.gap(span)
