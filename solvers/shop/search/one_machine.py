"""The strategy for weighted tardiness on one machine with no setups."""

from collections.abc import Iterator

import numpy as np

from solvers.shop.kernels.queue import REACH, TASK, Queue, dynasearch, new_queue
from solvers.shop.search.tables import run_times
from solvers.shop.search.worker import Worker


def one_machine(worker: Worker) -> Iterator[None]:
    queue, offered = as_queue(worker), np.inf
    jobs = len(queue.order)
    for passes, _ in worker.pace.slices(1.0, 1e-8 * jobs * min(jobs, REACH)):
        dynasearch(queue, worker.state.dice, passes)
        if queue.score["best"][0] < offered:
            offered = queue.score["best"][0]
            worker.offer([queue.best.tolist()])
        yield


def as_queue(worker: Worker) -> Queue:
    jobs, tasks = worker.model.jobs, np.zeros(len(worker.model.jobs), TASK)
    tasks["time"], tasks["weight"] = run_times(worker)[:, 0], jobs["weight"] * jobs["has_due"]
    tasks["due"] = jobs["due"][:, 0] - worker.plant.now
    return new_queue(tasks, np.array(worker.best(np.ones(1)).sequences()[0]))
