"""A plant's last job goes into the queues a step at a time, each at the first place where it does no harm.

No estimate tells what a place costs: with crews, a minute's delay can cost another job its shift, and so on for weeks.
So each trial is timed in full, with the job's later steps still at the ends of their queues.
"""

from collections.abc import Generator, Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.plant import JobOrder, Plant
from solvers.shop.search.general.anneal import ANNEALING, anneal
from solvers.shop.search.general.rolling import move_cost
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.model import NONE, OVERRUN, TARDINESS
from solvers.shop.search.worker import Worker

STRIDE = 0.04
"""Of the places that were tried in vain, the share that is passed over before the next, to get through a long queue."""

OPERATIONS_A_MOVE = 50
"""Timing this many counts as a move of the annealing."""


class Place(NamedTuple):
    """`ends` is the soonest that the step can end there, and `row` where its option goes among the stored ones."""

    ends: float
    option: int
    row: int
    before: int
    after: int


def suits(plant: Plant) -> bool:
    """Not where a job's steps have to move together."""
    is_tied = any(option.max_wait < inf for step in plant.routes[-1] for option in step.options.values())
    return plant.job_order is JobOrder.FREE and not (plant.has_buffers or is_tied)


class Slotting:
    """From a schedule that has the job last on its machines. The harm is the other jobs' weighted tardiness."""

    def __init__(self, worker: Worker, last: Stored) -> None:
        self.worker, self.model, self.last = worker, worker.model, last
        self.count, self.job = len(worker.model.operations), worker.model.jobs[-1]
        self._slots, self._settings = worker.state.slots[: self.count], np.zeros(1, ANNEALING)

    def attempt(self, allowed: float, bound: float, whim: float) -> Generator[None, None, Stored | None]:
        """With that much harm, and complete before the `bound`. A sound place is passed over with the chance `whim`."""
        options, ready, random = self.last.options.copy(), self.job["release"], self.worker.random
        if self._harm(options) > allowed:
            return None
        ends, machines = self._slots["end"][:, 0].copy(), self._slots["machine"].copy()
        for step in (each for each in range(self.job["first"], self.job["stop"]) if machines[each] != NONE):
            others, found, least = options[: self.count], None, bound
            others = others[(others == NONE) | (self.model.options["operation"][others] != step)]
            for place in self._places(others, step, machines[step], ends, ready):
                if place.ends >= least:
                    break
                trial = self._with(options, others, step, place)
                is_sound = self._harm(trial) <= allowed and self._slots["end"][step, 0] < least
                if is_sound and random.random() >= whim:
                    found, least = (trial, self._slots["end"][:, 0].copy()), self._slots["end"][step, 0]
                    onward = self._slots["onward"][step, 0]
                yield
            if not found:
                return None
            (options, ends), ready = found, onward
        return Stored(self.worker.plant, self.model, options)

    def _places(self, others: Array, step: int, machine: int, ends: Array, ready: float) -> Iterator[Place]:
        """The most promising first, on the machines that skip the same stages as this one."""
        model, plant, places = self.model, self.worker.plant, list[Place]()
        chosen, own = model.options[others], plant.steps[step]
        for option in range(model.operations["first"][step], model.operations["stop"][step]):
            on, run = model.options["machine"][option], model.options["run"][option, 0]
            if plant.skips(own, on) == plant.skips(own, machine):
                rows = np.flatnonzero(
                    (others != NONE) & (chosen["machine"] == on) & (chosen["operation"] < step)
                )
                queue, frees = (
                    [NONE, *chosen["operation"][rows], NONE],
                    [0.0, *ends[chosen["operation"][rows]]],
                )
                rows = np.append(rows, rows[-1] + 1 if len(rows) else 0)
                first = np.searchsorted(frees[1:], max(ready, plant.now), "right")
                places += (
                    Place(max(ready, frees[n]) + run, option, rows[n], queue[n], queue[n + 1])
                    for n in range(first, len(rows))
                )
        places.sort()
        tried = 0
        while tried < len(places):
            yield places[tried]
            tried += 1 + int(2 * STRIDE * tried * self.worker.random.random())

    def _with(self, options: Array, others: Array, step: int, place: Place) -> Array:
        """With crews it takes any turn between its neighbours', and gets whoever ends it soonest."""
        trial, count = options.copy(), self.count
        trial[:count] = np.insert(others, place.row, place.option)
        if self.worker.plant.has_needs:
            turns = trial[count : 2 * count]
            turns *= 2
            first = turns[self.job["first"] : step].max(
                initial=0 if place.before == NONE else turns[place.before]
            )
            last = 2 * count if place.after == NONE else max(first, turns[place.after] - 1)
            turns[step], trial[2 * count + step] = self.worker.random.integers(first, last + 1) | 1, NONE
        return trial

    def _harm(self, options: Array) -> float:
        worker = self.worker
        worker.pace.count(1 + self.count // OPERATIONS_A_MOVE, move_cost(worker))
        is_schedule = anneal(self.model, worker.state, worker.front, self._settings, options, 0)
        if not is_schedule or worker.state.trial["values"][0, OVERRUN] > 1e-6:
            return inf
        return float(self._slots["share"][: self.job["first"], TARDINESS].sum())
