"""Choosing among the points of a front."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]


def normalised(values: Values) -> Values:
    """Each objective scaled to run from 0 at its best to 1 at its worst."""
    spread = np.ptp(values, axis=0)
    scaled: Values = (values - values.min(axis=0)) / np.where(spread > 0, spread, 1.0)
    return scaled


def compromise(values: Values) -> int:
    """The point nearest to the ideal, where every objective would be at its best."""
    return int(np.linalg.norm(normalised(values), axis=1).argmin())


def spread_weights(numbers: NDArray[np.int_], objectives: int) -> Values:
    """Rows of a series of weights that sum to 1, begins in the middle, and is even wherever it is cut off."""
    steps = {1: [], 2: [0.6180339887], 3: [0.7548776662, 0.5698402910]}[objectives]
    cuts = (np.arange(1, objectives) / objectives + np.outer(numbers, steps)) % 1
    return np.diff(np.sort(cuts), prepend=0.0, append=1.0)


def thin(values: Values, most: int, keep: Iterable[int] = ()) -> list[int]:
    """At most `most` points that stand in well for all.

    First come `keep`, the extremes and the best for some weighted sums; then the worst served.
    A point is served by another as far as that one is no worse, which favours knees over mere spread.
    """
    if len(values) <= most:
        return list(range(len(values)))
    columns = np.ascontiguousarray(normalised(values).T)
    mixes = spread_weights(np.arange(most // 4), len(columns))
    wanted = list(
        dict.fromkeys([*keep, *values.argmin(axis=0).tolist(), *(mixes @ columns).argmin(axis=1).tolist()])
    )
    loss = np.full(len(values), np.inf)
    chosen: list[int] = []
    while len(chosen) < most:
        point = wanted[len(chosen)] if len(chosen) < len(wanted) else int(loss.argmax())
        chosen.append(point)
        loss = np.minimum(loss, (np.maximum(columns[:, [point]] - columns, 0) ** 2).sum(axis=0))
        loss[point] = -1
    return sorted(chosen)
