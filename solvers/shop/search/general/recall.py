"""A job that was put off beyond a window gets another chance in it. No move could bring it back that far."""

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.worker import Worker


def recall(worker: Worker, options: Array, middle: float, border: float) -> bool:
    """In a schedule that the worker has timed, bring an overdue job to the middle; false if there is none."""
    model, jobs, chosen = worker.model, worker.model.jobs, Stored(worker.plant, worker.model, options).chosen
    steps = model.options["operation"][chosen]
    owners, depths, ends = (
        model.operations["job"][steps],
        worker.state.slots["depth"][steps],
        np.zeros(len(jobs)),
    )
    np.maximum.at(ends, owners, depths)
    overdue = jobs["has_due"] & (jobs["due"][:, 2] < middle) & (jobs["release"] < middle)
    overdue[owners[(model.operations["pinned"] | model.operations["frozen"])[steps] & (depths > middle)]] = (
        False
    )
    overdue[model.operations["job"][model.links["operation"][ends[model.links["job"]] >= middle]]] = False
    stakes = overdue * jobs["weight"] * (ends - border) * worker.random.random(len(jobs))
    if stakes.max() <= 0:
        return False
    rows = np.flatnonzero((owners == stakes.argmax()) & (depths > middle))
    rows = rows[np.argsort(depths[rows])]
    lengths = 1.5 * model.options["run"][chosen[rows], 0] + model.options["wait"][chosen[rows]] + 1e-6
    depths[rows] = np.minimum(depths[rows], middle + lengths.cumsum())
    order = np.argsort(depths, kind="stable")
    options[: len(chosen)] = options[order]
    if worker.plant.has_needs:
        options[len(model.operations) + steps[order]] = range(len(order))
    return True
