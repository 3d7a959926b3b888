"""Choosing among the points of a front."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]
Mask = NDArray[np.bool_]

LATENESS = ("weighted_tardiness", "late_jobs")
ROUNDING, RANGE_WEIGHT = 1e-6, 0.1
ZERO = 1e-9
SENSIBLE_EXCESS, FEWEST_SENSIBLE = 0.25, 8


def normalised(values: Values) -> Values:
    """Each objective scaled to run from 0 at its best to 1 at its worst."""
    spread = np.ptp(values, axis=0)
    scaled: Values = (values - values.min(axis=0)) / np.where(spread > 0, spread, 1.0)
    return scaled


def compromise(values: Values) -> int:
    """The point nearest to the ideal, where every objective would be at its best."""
    return int(np.linalg.norm(normalised(values), axis=1).argmin())


def excess(values: Values, objectives: Sequence[str]) -> Values:
    """Each value's share above its objective's best.

    There are no shares of 0, and `changes` starts near it, so those count by their range, and for little.
    Lateness keeps its weight, which matters only where a plan with none is ruled out.
    """
    best = values.min(axis=0)
    by_range = (np.abs(best) <= ZERO) | np.equal(objectives, "changes")
    weights = np.where(np.isin(objectives, LATENESS), 1.0, RANGE_WEIGHT)
    return np.where(by_range, weights * normalised(values), (values - best) / np.maximum(np.abs(best), ZERO))


def suggested(values: Values, objectives: Sequence[str], among: Mask | None = None) -> int:
    """The point with the least excess in all, and with no lateness if that can be had.

    An aggregate plan's front, whose steady end has next to no hires, has the `compromise` instead.
    """
    rows = np.arange(len(values)) if among is None else np.flatnonzero(among)
    if "workforce_change" in objectives:
        return int(rows[compromise(values[rows])])
    punctual = (values[rows][:, np.isin(objectives, LATENESS)] <= ZERO).all(axis=1)
    rows = rows[punctual] if punctual.any() else rows
    return int(rows[excess(values, objectives)[rows].sum(axis=1).argmin()])


def sensible(values: Values, objectives: Sequence[str]) -> Mask:
    """The part of a front where a planner would choose: not much more excess than the suggested point has."""
    if "workforce_change" in objectives or len(values) <= FEWEST_SENSIBLE:
        return np.ones(len(values), bool)
    sums = excess(values, objectives).sum(axis=1)
    least = sums[suggested(values, objectives)]
    return np.asarray(sums <= max(least + max(least, SENSIBLE_EXCESS), np.sort(sums)[FEWEST_SENSIBLE - 1]))


def as_good(values: Values, point: Values) -> Mask:
    """Which rows are nowhere worse than the point by more than a millionth."""
    return np.asarray((values <= point + ROUNDING * np.abs(point) + ZERO).all(axis=1))


def distinct(values: Values) -> list[int]:
    """The rows that are on the front by more than rounding. Of two that are alike the earlier stays."""
    kept = np.ones(len(values), bool)
    for row in reversed(range(len(values))):
        kept[row] = np.count_nonzero(as_good(values, values[row]) & kept) == 1
    return [int(row) for row in np.flatnonzero(kept)]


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
