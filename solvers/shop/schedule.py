"""A schedule by names, as programs and files hold it, and by the numbers of machines and steps."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache

from solvers.shop.plant import Plant

Schedule = Mapping[str, Sequence[str]]
"""For each machine, by name, the names of its jobs in order. `Job @ step` says which step, where that is needed."""

Sequences = Sequence[Sequence[int]]
"""For each machine, the numbers of its steps in order."""

AT = " @ "


def named(plant: Plant, sequences: Sequences) -> Schedule:
    names = _names(plant)
    return {
        machine.name: tuple(map(names.__getitem__, sequence))
        for machine, sequence in zip(plant.machines, sequences, strict=True)
    }


def numbered(plant: Plant, schedule: Schedule) -> list[list[int]]:
    """Names that the plant does not have, or not on that machine, are left out.

    A job's name alone stands for the next of its steps that may use the machine.
    """
    sequences = []
    for index, machine in enumerate(plant.machines):
        steps, seen, sequence = _steps_on(plant)[index], Counter[str](), []
        for name in schedule.get(machine.name, ()):
            sequence += steps.get(name, [])[seen[name] : seen[name] + 1]
            seen[name] += 1
        sequences.append(sequence)
    return sequences


def by_steps(plant: Plant, jobs: Sequence[Sequence[int]]) -> list[list[int]]:
    """From each machine's jobs, in a plant where none comes back."""
    return [
        [step.number for job in own for step in plant.routes[job] if machine in step.options]
        for machine, own in enumerate(jobs)
    ]


def by_jobs(plant: Plant, sequences: Sequences) -> list[list[int]]:
    return [[plant.steps[number].job for number in sequence] for sequence in sequences]


@lru_cache(4)
def _names(plant: Plant) -> list[str]:
    names = []
    for job, route in zip(plant.jobs, plant.routes, strict=True):
        comes_back = sum(len(step.options) for step in route) > len(job.options)
        names += [job.name + AT + step.name if comes_back else job.name for step in route]
    return names


@lru_cache(4)
def _steps_on(plant: Plant) -> list[dict[str, list[int]]]:
    """By machine and name."""
    found: list[dict[str, list[int]]] = [{} for _ in plant.machines]
    for step in plant.steps:
        job, alone = plant.jobs[step.job].name, [step.number]
        full = job + AT + step.name
        for machine in step.options:
            steps = found[machine]
            steps[job] = steps[job] + alone if job in steps else alone
            if full not in plant.job_index:
                steps[full] = alone
    return found
