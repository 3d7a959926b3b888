"""Dispatching by operations' due dates, where late jobs are given more urgency each time (Joslin and Clements 1999).

With crews a move is dear, and a plan that is built anew gains more than the same time spent on moves.
"""

from collections.abc import Iterator
from itertools import count
from math import inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.routes import after_their_links
from solvers.shop.search.general.decoder import anneal_order, new_decoder
from solvers.shop.search.general.job_orders import decoding_cost, forced_routes
from solvers.shop.search.general.prices import worth_of_time
from solvers.shop.search.general.timing.model import EARLINESS_TARDINESS, LATE_JOBS, TARDINESS
from solvers.shop.search.worker import Worker

RULES_TRIED, IN_VAIN = 50, 120
"""How many rules are tried first, and after how many plans that are no better it all ends."""

PUSH, FADE, PATIENCE = 0.3, 0.98, 12
"""A late job gains this share of its lateness in urgency, and keeps that share of what it had. After so many
plans that are no better, the search goes back to the best."""


def suits(worker: Worker, weights: Array) -> bool:
    rules = worker.model.rules[0]
    minds_lateness = weights[[TARDINESS, EARLINESS_TARDINESS, LATE_JOBS]].any()
    return bool(
        rules["crews"] and not rules["same"] and minds_lateness and worker.model.jobs["has_due"].any()
    )


def dispatch_by_urgency(worker: Worker, annealing: Array, share: float) -> Iterator[None]:
    """A rule is five numbers from 0 to 1. The first plans vary the rule; later ones, it and the urgency in turn."""
    model, pace, random = worker.model, worker.pace, worker.random
    decoder, dates = new_decoder(model, forced_routes(worker, None)), _DueDates(worker)
    until, cost, worth = (
        pace.spent + share,
        decoding_cost(worker),
        worth_of_time(model, annealing["weights"][0]),
    )
    rule, boost = np.array([0.5, 0.5, 0.5, 0.5, 0.0]), np.zeros(len(model.jobs))
    least, best, found = inf, (rule, boost, boost), 0
    for tried in count():
        lead, heed, haste, thrift, by_weight = rule
        decoder.delays[:] = 10 ** (2.5 * heed - 3.2) * dates.by_operation(
            boost + by_weight * dates.favours, 5 * lead
        )
        urgency = worth * 10 ** (3 * haste - 1)
        decoder.greed[0] = urgency, urgency * 8 * thrift**3, 0.0, True
        value = anneal_order(model, worker.state, worker.front, annealing, decoder, 0)
        late = dates.lateness(worker.state.slots)
        if value < least:
            least, best, found = value, (rule, boost, late), tried
        varies_rule = tried < RULES_TRIED or (tried - found) % (2 * PATIENCE) >= PATIENCE or value == inf
        if varies_rule or (tried - found) % PATIENCE == 0:
            rule, boost, late = best
        if varies_rule:
            rule = np.clip(rule + random.normal(0, 0.25, len(rule)) * (random.random(len(rule)) < 0.5), 0, 1)
        else:
            boost = FADE * boost + PUSH * (late + dates.usual * (late > 0)) * random.uniform(0, 2, len(late))
        pace.count(1, cost)
        yield
        if pace.spent > until or tried > found + IN_VAIN:
            break


class _DueDates:
    def __init__(self, worker: Worker) -> None:
        model, plant = worker.model, worker.plant
        self.jobs, self.owners = model.jobs, model.operations["job"]
        options, first = model.options, model.operations["first"].clip(max=len(model.options) - 1)
        lengths = options["run"][:, 0] + options["setup"]
        lengths = (lengths * model.machines["stretch"][options["machine"]])[first]
        self.usual = float(lengths.mean())
        ahead = np.cumsum(lengths + self.usual + options["wait"][first])
        self.left = ahead[self.jobs["stop"][self.owners] - 1] - ahead + lengths + self.usual
        weights = self.jobs["weight"] / (self.jobs["weight"].mean() + 1e-9)
        self.favours = 5 * self.left[self.jobs["first"]].mean() * np.log(weights + 0.01)
        dues = self.jobs["due"][:, 2]
        self.dues = np.where(self.jobs["has_due"], dues, dues.max() + self.left.max())
        order = reversed(after_their_links(plant, range(len(plant.jobs))))
        self.links = [(s.number, link) for job in order for s in plant.routes[job] for link in s.links]

    def by_operation(self, boost: Array, lead: float) -> Array:
        """When each should start, if all that follows it takes `lead` times its work."""
        dues = self.dues - boost
        for number, link in self.links:
            needed = dues[self.owners[number]] - lead * self.left[number] - link.wait
            dues[link.job] = min(dues[link.job], needed)
        return dues[self.owners] - lead * self.left

    def lateness(self, slots: Array) -> Array:
        count = len(self.owners)
        ends = np.maximum.reduceat(
            slots["onward"][:count, 0] * (slots["machine"][:count] >= 0), self.jobs["first"]
        )
        return np.maximum(0.0, ends - self.dues) * self.jobs["has_due"]
