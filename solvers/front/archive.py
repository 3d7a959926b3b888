"""The non-dominated solutions that a search has found."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

import moocore
import numpy as np

from solvers.front.choose import Values, thin

Item = TypeVar("Item")


def settled(values: Values) -> Values:
    """Values cut to about ten digits, so that sums taken in different orders compare equal."""
    mantissa, exponent = np.frexp(np.round(values, 7))
    cut: Values = np.ldexp(np.round(mantissa * 2.0**36) / 2.0**36, exponent)
    return cut


class Archive(Generic[Item]):
    """A front, sorted by the first objective. Of two equal points the one with the lesser `ties` stays, or the earlier.

    Once it has overflowed, `grain` is how far from the others a new point should be to be worth adding.
    """

    def __init__(self, objectives: int, capacity: int, ties: Callable[[Item], Any] | None = None) -> None:
        self._ties = ties
        self.values: Values = np.empty((0, objectives))
        self.items: list[Item] = []
        self.capacity = capacity
        self.grain = np.zeros(objectives)
        self._promised = self.values

    def __len__(self) -> int:
        return len(self.items)

    def add(self, values: Values, items: Sequence[Item]) -> None:
        if not items:
            return
        self.values = np.vstack([self.values, values])
        self.items = [*self.items, *items]
        rounded = settled(self.values)
        _, rows, group = np.unique(rounded, axis=0, return_index=True, return_inverse=True)
        group = group.ravel()  # numpy 2.0.0 gives a column.
        for row in np.flatnonzero(rows[group] != np.arange(len(group))) if self._ties else ():
            if self._ties and self._ties(self.items[row]) < self._ties(self.items[rows[group[row]]]):
                rows[group[row]] = row
        self._keep(rows[moocore.is_nondominated(rounded[rows])] if rounded.shape[1] > 1 else rows[:1])
        if len(self) > self.capacity:
            self._keep(self.best(self.capacity * 3 // 4))
            self.grain = np.maximum(1.3 * self.grain, np.ptp(self.values, axis=0) / (2 * self.capacity))

    def promise(self) -> None:
        """From now on, thinning keeps a match or a better for each point that is here now."""
        self._promised = self.values

    def best(self, most: int) -> list[int]:
        """The rows of at most `most` points that represent the front."""
        if len(self) <= most:
            return list(range(len(self)))
        heirs = [int((self.values - point).max(axis=1).argmin()) for point in self._promised]
        return thin(self.values, most, heirs)

    def _keep(self, rows: Sequence[int] | np.ndarray) -> None:
        self.values = self.values[rows]
        self.items = [self.items[row] for row in rows]
