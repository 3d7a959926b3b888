"""Search on job orders: dispatching rules first, then annealing from the best of them."""

from collections.abc import Generator
from math import inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.routes import after_their_links
from solvers.shop.search.general.decoder import anneal_order, new_decoder
from solvers.shop.search.general.prices import worth_of_time
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.model import NONE
from solvers.shop.search.worker import Worker

RULES_TRIED, RULE_LENGTH = 300, 8


def search_orders(
    worker: Worker, annealing: Array, share: float, like: Stored | None = None
) -> Generator[None, None, Array]:
    """With the machines of the schedule that it should be `like`, if one is given. Returns the decoder's best."""
    model, pace = worker.model, worker.pace
    cost = decoding_cost(worker)
    share = min(share, pace.share_for(20 * len(model.jobs) ** 2 if worker.shared.timed else 30, cost))
    decoder, until = new_decoder(model, forced_routes(worker, like)), pace.spent + share

    def decode(moves: int) -> float:
        return anneal_order(model, worker.state, worker.front, annealing, decoder, moves)

    # A rule is a handful of numbers from 0 to 1; the later ones tried are variations of the best so far.
    best, least = np.full(RULE_LENGTH, 0.5), inf
    for tried in range(RULES_TRIED):
        rule = worker.random.random(len(best))
        if tried >= 20:
            rule = np.where(worker.random.random(len(best)) < 0.3, rule, best)
        decoder.order[:], decoder.greed[0] = _apply(worker, rule, annealing["weights"][0])
        if (worth := decode(0)) < least:
            best, least = rule, worth
        pace.count(1, cost + 5e-4)
        yield
        if pace.spent > until - share / 2:
            break
    if least == inf or not worker.shared.timed:
        return decoder.best
    decoder.order[:], decoder.greed[0] = _apply(worker, best, annealing["weights"][0])
    for moves, progress in pace.slices(until - pace.spent, cost):
        annealing["acceptance"] = 0.03 * 0.03**progress
        decode(moves)
        yield
    return decoder.best


def decoding_cost(worker: Worker) -> float:
    model, rules = worker.model, worker.model.rules[0]
    each = rules["lines"] * (2e-7 if rules["crews"] else 3e-8)
    return float(each * (len(model.options) + 3 * len(model.operations)))


def _apply(worker: Worker, rule: Array, weights: Array) -> tuple[Array, tuple[float, float, float, bool]]:
    """A rule's job order, and its greed in the choice of machines."""
    by_due, by_ratio, by_slope, by_release, batching, haste, thrift, patience = rule
    model = worker.model
    jobs, operations, rules = model.jobs, model.operations, model.rules[0]
    # An operation with no options is skipped, and takes no time.
    runs = np.append(model.options["run"][:, 0], 0.0)[operations["first"]] * (
        operations["first"] < operations["stop"]
    )
    work = np.add.reduceat(runs, jobs["first"]) + 1e-9
    slope = np.add.reduceat(runs * (operations["stage"] - (len(model.stages) - 1) / 2), jobs["first"]) / work
    due = np.where(jobs["has_due"], jobs["due"][:, 2], inf)
    criteria = [due, work / (jobs["weight"] + 1e-9), -slope, jobs["release"]]
    emphasis = np.array([by_due, by_ratio, by_slope, by_release]) ** 4
    key = sum(e * np.searchsorted(np.sort(each), each) for e, each in zip(emphasis, criteria, strict=True))
    order = _in_batches(np.argsort(key, kind="stable"), operations["group"][jobs["first"]], batching**3)
    if worker.plant.has_links:
        order = np.array(after_their_links(worker.plant, order.tolist()))

    urgency = worth_of_time(model, weights) * 10 ** (3 * haste - 2)
    waits = runs.mean() * 10 * patience**4
    if rules["first_come"] or rules["same"] or rules["simulated"]:
        waits = 0.0 if rules["first_come"] else inf
    return order, (urgency, urgency * 20 * thrift**3, waits, False)


def _in_batches(order: Array, groups: Array, reach: float) -> Array:
    """Let a job pull forward those of its setup group that follow within this share of the order."""
    leaders: dict[int, int] = {}
    keys = []
    for place, group in enumerate(groups[order].tolist()):
        if place - leaders.setdefault(group, place) > reach * len(order):
            leaders[group] = place
        keys.append(leaders[group])
    return order[np.argsort(keys, kind="stable")]


def forced_routes(worker: Worker, like: Stored | None) -> Array:
    """Known options for the jobs that have to skip a stage, which a greedy choice could lead into a dead end."""
    operations, known = worker.model.operations, (like or worker.shared.archive.items[0]).chosen
    routes = np.full(len(operations), NONE)
    routes[worker.model.options["operation"][known]] = known
    cornered = operations["job"][operations["first"] == operations["stop"]]
    return routes if like else np.where(np.isin(operations["job"], cornered), routes, NONE)
