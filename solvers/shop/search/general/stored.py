"""Schedules in the kernels' form: the chosen options, in an order that every machine follows."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from solvers.compiled.bundle import Array
from solvers.front.archive import settled
from solvers.shop.plant import LIKELY, JobOrder, Plant
from solvers.shop.routes import common_order
from solvers.shop.rules.crewing import crewings
from solvers.shop.rules.objectives import OBJECTIVES, TIES
from solvers.shop.rules.timing import InvalidSchedule, Simulation
from solvers.shop.rules.turns import is_complete
from solvers.shop.schedule import NO_TURNS, Hold, Schedule, Sequences, Turns, named
from solvers.shop.search.general.timing.model import NONE, Model, WaitingModel
from solvers.shop.search.general.timing.storing import PARTS, stored_length

UNKNOWN = np.full(len(OBJECTIVES), 1e100)


class Stored(Mapping[str, Sequence[str]]):
    """A `Schedule` that spells out its names only when it is read, as few of a front's schedules ever are.

    `scores` has the value of every objective, if those are known.
    """

    def __init__(self, plant: Plant, model: Model, options: Array, scores: Array = UNKNOWN) -> None:
        self.options, self.scores = options, scores
        self.plant, self._model = plant, model

    @classmethod
    def of(cls, plant: Plant, model: Model, sequences: Sequences, turns: Turns = NO_TURNS) -> "Stored":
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
        options = np.full(stored_length(model), NONE, np.int32)
        options[: len(chosen)] = chosen
        stored = cls(plant, model, options).holding(turns.holds)
        if plant.has_needs:
            stored._write(sequences, turns)
        return stored

    def holding(self, holds: Mapping[int, Hold]) -> "Stored":
        """With these holds in place of its own, if its model knows of any."""
        if not isinstance(self._model, WaitingModel):
            return self
        stored, moments = (
            Stored(self.plant, self._model, self.options.copy()),
            np.zeros((len(self.plant.steps), 2)),
        )
        moments[[*holds]] = np.reshape([*holds.values()], (-1, 2)).clip(max=2 * PARTS)
        stored._holds[:] = np.stack([moments // 1, np.round(moments % 1 * PARTS)], axis=2)
        return stored

    def options_for(self, model: Model) -> Array:
        """A copy for a model of the same steps and options, which may have no room for holds, or lack them."""
        options = np.zeros(stored_length(model), np.int32)
        options[: len(self.options)] = self.options[: len(options)]
        return options

    @property
    def _holds(self) -> Array:
        """By operation, setup or run, and whole units or parts."""
        return self.options[-4 * len(self.plant.steps) :].reshape(-1, 2, 2)

    @property
    def _rows(self) -> Array:
        """With needs: the options, the turns and the crewings."""
        return self.options.reshape(-1, len(self.plant.steps))[:3]

    @property
    def chosen(self) -> Array:
        options = self.options[: len(self._model.operations)]
        return options[options != NONE]

    def ties(self) -> tuple[float, ...]:
        """Of two schedules that are equal on the chosen objectives, the better has the lesser of these."""
        return tuple(settled(self.scores[[OBJECTIVES.index(name) for name in TIES]]).tolist())

    def sequences(self) -> list[list[int]]:
        chosen = self._model.options[self.chosen]
        steps = chosen["operation"]
        return [steps[chosen["machine"] == machine].tolist() for machine in range(len(self.plant.machines))]

    def turns(self) -> Turns:
        holds = self.holds()
        if not self.plant.has_needs:
            return Turns(holds=holds)
        (_, places, own), chosen, who = self._rows, self._model.options[self.chosen], {}
        for number, machine in chosen[["operation", "machine"]][own[chosen["operation"]] != NONE].tolist():
            if able := crewings(self.plant, self.plant.steps[number].options[machine]):
                who[number] = able[own[number]]
        order = chosen["operation"][places[chosen["operation"]].argsort(kind="stable")]
        return Turns(order.tolist(), who, holds)

    def holds(self) -> dict[int, Hold]:
        if not isinstance(self._model, WaitingModel):
            return {}
        steps = self._model.options["operation"][self.chosen]
        moments = (self._holds[steps] @ np.array([1, 1 / PARTS])).round(9).tolist()
        return {number: Hold(*own) for number, own in zip(steps.tolist(), moments, strict=True) if any(own)}

    def _write(self, sequences: Sequences, turns: Turns) -> None:
        """The reference timing completes the order. A crewing that the search does not know becomes the default."""
        _, places, own = self._rows
        order = turns.order
        with suppress(InvalidSchedule):
            if not is_complete(self.plant, sequences, order):
                order = Simulation(self.plant, sequences, LIKELY, turns).run().order
        places[[*order]] = range(len(order))
        for number, machine in self._model.options[self.chosen][["operation", "machine"]].tolist():
            if who := turns.who.get(number):
                able = crewings(self.plant, self.plant.steps[number].options[machine])
                own[number] = able.index(who) if who in able else NONE

    @cached_property
    def _named(self) -> Schedule:
        return named(self.plant, self.sequences(), self.turns())

    def __getitem__(self, machine: str) -> Sequence[str]:
        return self._named[machine]

    def __iter__(self) -> Iterator[str]:
        return iter(self._named)

    def __len__(self) -> int:
        return len(self._named if self.plant.has_needs or self.plant.may_hold else self.plant.machines)
