"""A few good schedules that differ, and the starts that lie between them."""

from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.routes import after_their_links
from solvers.shop.schedule import Sequences
from solvers.shop.search.worker import Worker

APART = 0.4
"""How far apart members have to be at first, as a share of the distance between unrelated ones."""


class Start(NamedTuple):
    """The operations in an order that respects routes and links, and each one's option."""

    order: Array
    options: Array


class Member(NamedTuple):
    """`kept` is a tabu search's best."""

    span: float
    kept: Array

    def distance(self, other: "Member") -> float:
        shift = np.abs(self.kept["moment"] - other.kept["moment"]).mean() / max(self.span, 1e-9)
        return float(shift + 0.2 * (self.kept["option"] != other.kept["option"]).mean())


class Elite:
    """Members may come ever closer as the budget is spent, so that they agree just as it ends."""

    def __init__(self, size: int) -> None:
        self.size, self.members, self.unrelated = size, list[Member](), 0.0

    @property
    def is_full(self) -> bool:
        return len(self.members) == self.size

    def add(self, new: Member, spent: float) -> None:
        members = self.members
        distances = np.array([new.distance(member) for member in members])
        if not self.is_full:
            self.unrelated = float(distances.mean()) if members else 0.0
            members.append(new)
            return
        near = np.flatnonzero(distances <= APART * self.unrelated * (1 - spent)).tolist()
        if all(new.span <= members[row].span for row in near):
            worst = max(near or range(self.size), key=lambda row: members[row].span)
            if new.span <= members[worst].span:
                members[worst] = new

    def between(self, random: np.random.Generator) -> Start:
        """Path relinking in one step: a mean of two schedules' moments keeps every order that they agree on."""
        one, other = (self.members[row].kept for row in random.choice(self.size, 2, replace=False))
        share = random.uniform(0.3, 0.7)
        order = np.lexsort((one["rank"], share * one["moment"] + (1 - share) * other["moment"]))
        return Start(order, np.where(random.random(len(one)) < share, one["option"], other["option"]))


def at_random(worker: Worker) -> Start:
    """Jobs side by side, each with a head start of its own, on machines that are about the quickest."""
    model, plant, random = worker.model, worker.plant, worker.random
    delays = random.random(len(plant.jobs)) * random.uniform(0.1, 0.6)
    for job in after_their_links(plant, range(len(delays))):
        delays[job] = max([delays[job], *(delays[link.job] + 1 for link in plant.jobs[job].after)])
    owners = model.operations["job"]
    first, stop = model.jobs["first"][owners], model.jobs["stop"][owners]
    order = np.argsort(delays[owners] + (np.arange(len(owners)) - first) / (stop - first))
    times = model.options["run"][:, 0] * random.uniform(1, 1.5, len(model.options))
    return Start(order, np.lexsort((times, model.options["operation"]))[model.operations["first"]])


def from_sequences(worker: Worker, sequences: Sequences) -> Start:
    plant, options = worker.plant, worker.model.options
    sorter, machines = TopologicalSorter[int](), np.zeros(len(plant.steps), int)
    for step in plant.steps:
        linked = (plant.routes[link.job][-1].number for link in step.links)
        sorter.add(step.number, *linked, *[step.number - 1][: step.place])
    for machine, sequence in enumerate(sequences):
        machines[list(sequence)] = machine
        for earlier, later in pairwise(sequence):
            sorter.add(later, earlier)
    chosen = np.flatnonzero(options["machine"] == machines[options["operation"]])
    return Start(np.array([*sorter.static_order()]), chosen)
