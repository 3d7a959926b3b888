"""The strategy for the makespan of one stage of parallel machines."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.shop.plant import Plant
from solvers.shop.search.shortcuts.one_stage.kernel import BEST, Bank, new_rebuild, rebuild, sequences
from solvers.shop.search.shortcuts.plain import (
    is_plain_makespan,
    run_times,
    setup_groups,
    setup_times,
)
from solvers.shop.search.worker import Worker

ROUNDS_PER_JOB = 20_000
"""How long one cooling is."""


def suits(plant: Plant, objectives: Sequence[str]) -> bool:
    return len(plant.stages) == 1 and is_plain_makespan(plant, objectives)


def search(worker: Worker) -> Iterator[None]:
    bank = as_bank(worker)
    jobs, machines = bank.times.shape
    cost = 1e-6 + 1e-8 * (jobs + machines)
    while True:
        search = new_rebuild(bank, worker.best(np.ones(1)).sequences())
        aim, offered = search.aim, search.aim["best"][0]
        for rounds, progress in worker.pace.slices(worker.pace.share_for(ROUNDS_PER_JOB * jobs, cost), cost):
            per_job = aim["best"] * machines / jobs
            aim["step"], aim["temperature"] = 0.05 * per_job, per_job * 0.1**progress
            rebuild(bank, search, worker.state.dice, rounds)
            if aim["best"][0] < offered:
                offered = aim["best"][0]
                worker.offer(sequences(search, BEST))
            yield


def as_bank(worker: Worker) -> Bank:
    times = run_times(worker)
    return Bank(times, np.argsort(times, axis=1, kind="stable"), setup_times(worker), setup_groups(worker))
