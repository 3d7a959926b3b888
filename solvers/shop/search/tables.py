"""A plain plant's times and setups as dense arrays, with the machines stage by stage."""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.kernels.model import NONE
from solvers.shop.search.worker import Worker


def run_times(worker: Worker) -> Array:
    """By job and machine; infinite where the job may not run."""
    options = worker.model.option_on[:, worker.plant.flow]
    return np.ascontiguousarray(np.where(options == NONE, inf, worker.model.options["run"][options, 0]))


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
