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


def thin(values: Values, most: int, keep: Iterable[int] = ()) -> list[int]:
    """At most `most` points that stand in well for all: `keep`, the extremes, then the worst served.

    A point is served by another as far as that one is no worse, which favours knees over mere spread.
    """
    if len(values) <= most:
        return list(range(len(values)))
    columns = np.ascontiguousarray(normalised(values).T)
    wanted = list(dict.fromkeys([*keep, *map(int, values.argmin(axis=0))]))
    loss = np.full(len(values), np.inf)
    chosen: list[int] = []
    while len(chosen) < most:
        point = wanted[len(chosen)] if len(chosen) < len(wanted) else int(loss.argmax())
        chosen.append(point)
        loss = np.minimum(loss, (np.maximum(columns[:, [point]] - columns, 0) ** 2).sum(axis=0))
        loss[point] = -1
    return sorted(chosen)
