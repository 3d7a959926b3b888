"""Schedules in the kernels' form: the chosen options, in an order that every machine follows."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from solvers.compiled.bundle import Array
from solvers.front.archive import settled
from solvers.shop.plant import JobOrder, Plant
from solvers.shop.routes import common_order
from solvers.shop.rules.objectives import OBJECTIVES, TIES
from solvers.shop.schedule import Schedule, Sequences, named
from solvers.shop.search.general.timing.model import NONE, Model

UNKNOWN = np.full(len(OBJECTIVES), 1e100)


class Stored(Mapping[str, Sequence[str]]):
    """A `Schedule` that spells out its names only when it is read, as few of a front's schedules ever are.

    `scores` has the value of every objective, if those are known.
    """

    def __init__(self, plant: Plant, model: Model, options: Array, scores: Array = UNKNOWN) -> None:
        self.options, self.scores = options, scores
        self.plant, self._model = plant, model

    @classmethod
    def of(cls, plant: Plant, model: Model, sequences: Sequences) -> "Stored":
        steps = np.concatenate([np.array(sequences[machine], int) for machine in plant.flow])
        machines = np.repeat(plant.flow, [len(sequences[machine]) for machine in plant.flow])
        jobs = model.operations["job"][steps]
        chosen = model.option_on[jobs, machines]
        while (early := (model.options["operation"][chosen] != steps) & (chosen != NONE)).any():
            chosen[early] = model.options["sibling"][chosen[early]]
        if plant.job_order is JobOrder.SAME:
            ranks, order = np.zeros(len(plant.jobs), int), common_order(plant, sequences) or []
            ranks[order] = range(len(order))
            keys = ranks[jobs]
            # A pinned operation goes along with the one after it on its machine.
            for row in np.flatnonzero(model.operations["pinned"][steps])[::-1]:
                keys[row] = keys[row + 1] if machines[row] in machines[row + 1 : row + 2] else len(order)
            chosen = chosen[np.argsort(keys, kind="stable")]
        options = np.full(len(model.operations), NONE, np.int32)
        options[: len(chosen)] = chosen
        return cls(plant, model, options)

    def ties(self) -> tuple[float, ...]:
        """Of two schedules that are equal on the chosen objectives, the better has the lesser of these."""
        return tuple(settled(self.scores[[OBJECTIVES.index(name) for name in TIES]]).tolist())

    def sequences(self) -> list[list[int]]:
        chosen = self._model.options[self.options[self.options != NONE]]
        steps = chosen["operation"]
        return [steps[chosen["machine"] == machine].tolist() for machine in range(len(self.plant.machines))]

    @cached_property
    def _named(self) -> Schedule:
        return named(self.plant, self.sequences())

    def __getitem__(self, machine: str) -> Sequence[str]:
        return self._named[machine]

    def __iter__(self) -> Iterator[str]:
        return iter(self._named)

    def __len__(self) -> int:
        return len(self.plant.machines)
