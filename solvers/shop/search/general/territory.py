"""Workers with one aim share out a very long plan: each anneals its own stretch of time."""

from typing import NamedTuple

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.model import WaitingModel
from solvers.shop.search.worker import Worker

FEWEST_WINDOWS = 12
"""For each stretch. Workers beyond that many stretches double up."""


class Territory(NamedTuple):
    """A range of the operations by depth."""

    first: int
    stop: int

    def splice(self, worker: Worker, options: Array, by_depth: Array, other: Stored) -> None:
        """Before and after the territory, take over the other's machines and order.

        No part waits for a later one, so this cannot deadlock.
        """
        operations, parts = worker.model.options["operation"], np.zeros(len(by_depth), np.int8)
        parts[by_depth[self.first :]], parts[by_depth[self.stop :]] = 1, 2
        sources = other.chosen, options[: len(parts)], other.chosen
        options[: len(parts)] = np.concatenate(
            [chosen[parts[operations[chosen]] == part] for part, chosen in enumerate(sources)]
        )


def territory_of(worker: Worker, ends: list[int]) -> Territory | None:
    """Among windows with these ends. Skips, crews and waiting tie one part of a plan to the next."""
    count = min(worker.shared.workers, len(ends) // FEWEST_WINDOWS)
    if (
        count < 2
        or worker.plant.has_needs
        or worker.plant.has_skips
        or isinstance(worker.model, WaitingModel)
    ):
        return None
    place = worker.index % count
    stop = len(worker.model.operations) if place == count - 1 else ends[-1] * (place + 1) // count
    return Territory(ends[-1] * place // count, stop)
