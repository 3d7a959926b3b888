"""An annealing's settings for some weights, and a rough price for each option, so that promising ones come first."""

from collections.abc import Mapping
from math import inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.plant import JobOrder
from solvers.shop.search.general.anneal import ANNEALING
from solvers.shop.search.general.timing.model import (
    CARBON,
    COMPLETION,
    COST,
    ENERGY,
    ENERGY_COST,
    MAKESPAN,
    SETUP_TIME,
    Model,
)
from solvers.shop.search.worker import Worker


def worth_of_time(model: Model, weights: Array) -> float:
    """About what it is worth to end one job a unit of time sooner; never quite nothing."""
    by_job = weights[COMPLETION:SETUP_TIME].sum() * model.jobs["weight"].mean()
    return float(by_job + weights[MAKESPAN] / len(model.jobs) ** 0.5 + 1e-9 * weights.sum())


def new_annealing(worker: Worker, weights: Mapping[int, float]) -> Array:
    """The settings for these weights, by objective. It also ranks the worker's options for them."""
    plant, shared, annealing = worker.plant, worker.shared, np.zeros(1, ANNEALING)
    annealing["weights"][0, [*weights]], annealing["least_rise"] = [*weights.values()], inf
    worst = max(1.0, np.abs(shared.archive.values).max(axis=0) @ annealing["weights"][0, shared.objectives])
    annealing["penalty"] = 3 * worst / max(shared.limit, 1e-9)
    annealing["order"] = 0.2 / max(float(worker.model.options["run"][:, 0].mean()), 1e-9)
    if len(plant.steps) > len(plant.jobs):
        annealing["job_share"] = 0.35 if shared.timed else 0.03
    elif COMPLETION in weights and plant.job_order is not JobOrder.SAME:
        annealing["ratio_share"] = 0.9
    annealing["crew_share"] = 0.15
    _rank_options(worker, annealing["weights"][0])
    return annealing


def _rank_options(worker: Worker, weights: Array) -> None:
    model, options, machines = worker.model, worker.model.options, worker.model.machines
    on, run = options["machine"], options["run"][:, 0]
    setup = machines["usual_setup"][on] + options["setup"]
    energy = machines["run_power"][on] * run + machines["setup_power"][on] * setup
    per_kwh = weights[ENERGY] + weights[[ENERGY_COST, CARBON]] @ model.cycle["means"][0]
    prices = model.rules["hours"] * (weights[COST] * options["cost_rate"] * (setup + run) + per_kwh * energy)
    prices += weights[SETUP_TIME] * setup + worth_of_time(model, weights) * (setup + run)

    if worker.plant.has_skips:
        jobs, stages = (model.operations[field][options["operation"]] for field in ("job", "stage"))
        cheapest = np.full((len(model.jobs), len(model.stages)), inf)
        np.minimum.at(cheapest, (jobs, stages), prices)
        worker.state.savings[:] = (np.nan_to_num(cheapest, posinf=0.0)[jobs] * model.skips).sum(axis=1)
    worker.state.ranking[:] = np.lexsort((prices - worker.state.savings, options["operation"]))
