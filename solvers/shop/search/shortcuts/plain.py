"""Plain plants: tests for them, and their times and setups as dense arrays, with the machines stage by stage."""

from collections.abc import Sequence
from math import inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.plant import Plant
from solvers.shop.schedule import by_jobs
from solvers.shop.search.general.timing.model import NONE
from solvers.shop.search.worker import Worker

LARGEST_SETUP_TABLES = 2e7
"""The shortcuts for makespan copy every machine's setups; this many numbers take 160 MB."""


def is_plain(plant: Plant) -> bool:
    """Whether nothing but runs, setups and other jobs ever holds a job up."""
    return (
        len(plant.timeline_weights) == 1
        and plant.is_line
        and not (any(plant.pinned) or plant.has_links or plant.option_rules)
        and {machine.stage for machine in plant.machines} == set(range(len(plant.stages)))
        and all(m.calendar.always_open and not (m.usage_stops or m.repair or m.skips) for m in plant.machines)
        and all(job.release <= plant.now and not job.deterioration for job in plant.jobs)
    )


def is_plain_makespan(plant: Plant, objectives: Sequence[str]) -> bool:
    size = max((machine.setups.size for machine in plant.machines if machine.setups is not None), default=0)
    fits = size * len(plant.machines) <= LARGEST_SETUP_TABLES
    return list(objectives) == ["makespan"] and is_plain(plant) and fits


def has_setups(plant: Plant) -> bool:
    return any(machine.setups is not None for machine in plant.machines)


def has_every_option(plant: Plant) -> bool:
    return all(len(job.options) == len(plant.machines) for job in plant.jobs)


def run_times(worker: Worker) -> Array:
    """By job and machine; infinite where the job may not run."""
    options = worker.model.option_on[:, worker.plant.flow]
    return np.ascontiguousarray(np.where(options == NONE, inf, worker.model.options["run"][options, 0]))


def best_jobs(worker: Worker) -> list[list[int]]:
    """Each machine's jobs in the best schedule so far."""
    return by_jobs(worker.plant, worker.best(np.ones(1)).sequences())


def offer_jobs(worker: Worker, jobs: Sequence[Sequence[int]]) -> None:
    operations = worker.model.options["operation"]
    worker.offer([operations[worker.model.option_on[own, machine]] for machine, own in enumerate(jobs)])


def setup_times(worker: Worker) -> Array:
    """By machine, group before and group after. The last group stands for no job: the start and the end."""
    groups = max(1, worker.model.rules["groups"][0])
    setups = np.zeros((len(worker.plant.machines), groups + 1, groups + 1))
    for place, machine in enumerate(worker.plant.flow):
        if (table := worker.plant.machines[machine].setups) is not None:
            setups[place, :, :groups] = table
    return setups


def setup_groups(worker: Worker) -> Array:
    """Each job's group, and then the one that stands for no job."""
    groups = worker.model.rules["groups"][0]
    return np.array([job.setup_group if groups else 0 for job in worker.plant.jobs] + [max(1, groups)])
