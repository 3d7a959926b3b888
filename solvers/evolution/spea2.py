"""SPEA2 (Zitzler, Laumanns and Thiele, 2001)."""

from dataclasses import dataclass
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.evolution.trials import Breeding, Trials
from solvers.front.choose import Values, normalised
from solvers.parameters import parameter


@dataclass(frozen=True)
class Archiving(Breeding):
    archive: int = parameter(150, 2, 2000)


def spea2(trials: Trials[Any], sizes: Archiving) -> None:
    everyone = trials.first(sizes.population)
    for _ in trials.rounds(sizes.generations):
        values = everyone.values
        fitness = fitness_of(values, isqrt(sizes.population + sizes.archive))
        rows = np.argsort(fitness, kind="stable")[: max(sizes.archive, int((fitness < 1).sum()))]
        rows = rows[truncated(values[rows], sizes.archive)]
        pairs = trials.tournament(fitness[rows], sizes.population)
        archive = everyone[rows]
        everyone = archive + trials.breed(archive, pairs, sizes, novel=True)


def fitness_of(values: Values, neighbour: int) -> Values:
    """The summed strength of a point's dominators, plus a density below 1. Lower is better."""
    covers = (values[:, None] <= values).all(axis=2)
    dominates = covers & ~covers.T
    nearest = np.sort(_distances(values), axis=1)[:, min(neighbour, len(values) - 1) - 1]
    fitness: Values = dominates.sum(axis=1) @ dominates + 1 / (nearest + 2)
    return fitness


def truncated(values: Values, size: int) -> NDArray[np.intp]:
    """Drop the point that is nearest to another, ties going by the next nearest, until `size` are left."""
    distances, rows = _distances(values), np.arange(len(values))
    for _ in range(len(values) - size):
        nearest = distances.min(axis=1)
        closest = np.flatnonzero(nearest == nearest.min())
        # Twins have the same distances, so one of each will do.
        closest = closest[np.unique(values[closest], axis=0, return_index=True)[1]]
        gone = min(closest, key=lambda row: np.sort(distances[row]).tolist())
        distances[gone] = distances[:, gone] = np.inf
        rows = rows[rows != gone]
    return rows


def _distances(values: Values) -> Values:
    scaled = normalised(values)
    distances: Values = np.linalg.norm(scaled[:, None] - scaled, axis=2)
    np.fill_diagonal(distances, np.inf)
    return distances
