"""The strategy for weighted tardiness on one machine with no setups."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.shop.plant import Plant
from solvers.shop.search.shortcuts.one_machine.kernel import (
    REACH,
    TASK,
    Dynasearch,
    dynasearch,
    new_dynasearch,
)
from solvers.shop.search.shortcuts.plain import (
    has_setups,
    is_plain,
    run_times,
)
from solvers.shop.search.worker import Worker


def suits(plant: Plant, objectives: Sequence[str]) -> bool:
    return (
        list(objectives) == ["weighted_tardiness"]
        and len(plant.machines) == 1
        and not has_setups(plant)
        and all(job.due is None or job.due[0] == job.due[3] for job in plant.jobs)
        and is_plain(plant)
    )


def search(worker: Worker) -> Iterator[None]:
    state, offered = as_dynasearch(worker), np.inf
    jobs = len(state.order)
    for passes, _ in worker.pace.slices(1.0, 1e-8 * jobs * min(jobs, REACH)):
        dynasearch(state, worker.state.dice, passes)
        if state.score["best"][0] < offered:
            offered = state.score["best"][0]
            worker.offer([state.best.tolist()])
        yield


def as_dynasearch(worker: Worker) -> Dynasearch:
    jobs, tasks = worker.model.jobs, np.zeros(len(worker.model.jobs), TASK)
    tasks["time"], tasks["weight"] = run_times(worker)[:, 0], jobs["weight"] * jobs["has_due"]
    tasks["due"] = jobs["due"][:, 0] - worker.plant.now
    return new_dynasearch(tasks, np.array(worker.best(np.ones(1)).sequences()[0]))
