"""A job that was put off beyond a window gets another chance in it. No move could bring it back that far."""

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.worker import Worker


def recall(worker: Worker, options: Array, middle: float, border: float) -> bool:
    """In a schedule that the worker has timed, bring an overdue job to the middle; false if there is none."""
    model, jobs = worker.model, worker.model.jobs
    chosen = model.options[Stored(worker.plant, model, options).chosen]
    steps = model.operations[chosen["operation"]]
    depths, ends = worker.state.slots["depth"][chosen["operation"]], np.zeros(len(jobs))
    np.maximum.at(ends, steps["job"], depths)
    overdue = jobs["has_due"] & (jobs["due"][:, 2] < middle) & (jobs["release"] < middle)
    overdue[steps["job"][(steps["pinned"] | steps["frozen"]) & (depths > middle)]] = False
    overdue[model.operations["job"][model.links["operation"][ends[model.links["job"]] >= middle]]] = False
    stakes = overdue * jobs["weight"] * (ends - border) * worker.random.random(len(jobs))
    if stakes.max() <= 0:
        return False
    rows = np.flatnonzero((steps["job"] == stakes.argmax()) & (depths > middle))
    rows = rows[np.argsort(depths[rows])]
    lengths = 1.5 * chosen["run"][rows, 0] + chosen["wait"][rows] + 1e-6
    depths[rows] = np.minimum(depths[rows], middle + lengths.cumsum())
    order = np.argsort(depths, kind="stable")
    options[: len(chosen)] = options[order]
    if worker.plant.has_needs:
        options[len(model.operations) + chosen["operation"][order]] = range(len(order))
    return True
