"""One thread's share of a search. A strategy is a generator that yields after each few milliseconds of work."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.front.archive import Archive
from solvers.pace import Pace
from solvers.shop.plant import Plant
from solvers.shop.rules.holding import holds_back
from solvers.shop.rules.objectives import OBJECTIVES
from solvers.shop.search.general.anneal import ANNEALING, anneal
from solvers.shop.search.general.front import new_front
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.model import MAKESPAN, OBJECTIVE_COUNT, Model
from solvers.shop.search.general.timing.state import new_state

Strategy = Callable[["Worker"], Iterator[None]]

ROOM = 400
"""How many points a worker can add to its copy of the front before they are collected."""


@dataclass
class SharedSearch:
    """What all workers share. They only read it; it changes between their rounds."""

    plant: Plant
    model: Model
    objectives: list[int]
    limit: float
    timed: bool
    archive: Archive[Stored]
    workers: int

    @cached_property
    def holds_back(self) -> bool:
        return holds_back(self.plant, [OBJECTIVES[each] for each in self.objectives])


class Worker:
    def __init__(self, shared: SharedSearch, index: int, pace: Pace, seed: int) -> None:
        self.shared, self.index, self.pace = shared, index, pace
        self.plant, self.model = shared.plant, shared.model
        self.random = np.random.default_rng([abs(seed), index])
        self.state = new_state(shared.model, self.random)
        self.front = new_front(shared.model, shared.archive.capacity + ROOM)
        self.exhausted = False
        self._offered: list[tuple[Array, Stored]] = []
        goal, count = self.front.goal, len(shared.objectives)
        goal["count"], goal["limit"], goal["timed"] = count, shared.limit, shared.timed
        goal["objectives"][0, :count] = shared.objectives

    def catch_up(self) -> None:
        """Copy the shared front."""
        archive, goal, points = self.shared.archive, self.front.goal, self.front.points
        size, count = archive.values.shape
        points["values"][:size, :count], points["fresh"], goal["points"] = archive.values, False, size
        goal["least"][0, :count] = archive.values.min(axis=0, initial=inf)
        goal["grain"][0, :count] = archive.grain

    def offer(self, schedule: Stored | Sequence[Sequence[int]]) -> Stored | None:
        """Add a schedule, if it is one and keeps the limit. It is returned with its scores."""
        if not isinstance(schedule, Stored):
            schedule = Stored.of(self.plant, self.model, schedule)
        options, values = schedule.options_for(self.model), self.state.trial["values"][0]
        sound = anneal(self.model, self.state, self.front, np.zeros(1, ANNEALING), options, 0)
        if not sound or values[MAKESPAN] > self.shared.limit:
            return None
        stored = Stored(self.plant, self.model, options, values[:OBJECTIVE_COUNT].copy())
        self._offered.append((values[self.shared.objectives], stored))
        return stored

    def collect(self) -> list[tuple[Array, Stored]]:
        """Hand over what was found since `catch_up`."""
        points, count = self.front.points, len(self.shared.objectives)
        found, self._offered = self._offered, []
        for row in np.flatnonzero(points["fresh"]).tolist():
            found.append((points["values"][row, :count], self._stored(row)))
        return found

    def best(self, weights: Array) -> Stored:
        """The best schedule for these weights of the objectives, among the shared ones and this worker's own."""
        points = self.front.points[: self.front.goal["points"][0]]
        values = points["values"][:, : len(weights)]
        alive = np.flatnonzero(values[:, 0] < inf)
        row = alive[(values[alive] @ weights).argmin()]
        return self._stored(row) if points["fresh"][row] else self.shared.archive.items[row]

    def _stored(self, row: int) -> Stored:
        return Stored(self.plant, self.model, self.front.stored[row].copy())
