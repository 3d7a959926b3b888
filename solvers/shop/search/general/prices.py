"""A rough price for each option under some weights, so that the search tries the promising ones first."""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.search.general.timing.model import COMPLETION, COST, ENERGY, MAKESPAN, SETUP_TIME, Model
from solvers.shop.search.worker import Worker


def worth_of_time(model: Model, weights: Array) -> float:
    """About what it is worth to end one job a unit of time sooner; never quite nothing."""
    by_job = weights[COMPLETION:SETUP_TIME].sum() * model.jobs["weight"].mean()
    return float(by_job + weights[MAKESPAN] / len(model.jobs) ** 0.5 + 1e-9 * weights.sum())


def rank_options(worker: Worker, weights: Array) -> None:
    model, options = worker.model, worker.model.options
    on, operations, run = options["machine"], model.operations[options["operation"]], options["run"][:, 0]
    machines = model.machines[on]
    setup = machines["usual_setup"] + options["setup"]
    energy = machines["run_power"] * run + machines["setup_power"] * setup
    prices = model.rules["hours"] * (
        weights[COST] * options["cost_rate"] * (setup + run) + weights[ENERGY] * energy
    )
    prices += weights[SETUP_TIME] * setup + worth_of_time(model, weights) * (setup + run)

    cheapest = np.full((len(model.jobs), len(model.stages)), inf)
    np.minimum.at(cheapest, (operations["job"], operations["stage"]), prices)
    worker.state.savings[:] = (np.nan_to_num(cheapest, posinf=0.0)[operations["job"]] * model.skips[on]).sum(
        axis=1
    )
    worker.state.ranking[:] = np.lexsort((prices - worker.state.savings, options["operation"]))
