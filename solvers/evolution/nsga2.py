"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002)."""

from typing import Any

import moocore
import numpy as np
from numpy.typing import NDArray

from solvers.evolution.trials import Breeding, Trials
from solvers.front.choose import Values, normalised


def nsga2(trials: Trials[Any], breeding: Breeding) -> None:
    size = breeding.population
    population = trials.first(size)
    for _ in trials.rounds(breeding.generations):
        pairs = trials.tournament(np.argsort(best_first(population.values)), size)
        population += trials.breed(population, pairs, breeding, novel=True)
        population = population[best_first(population.values)[:size]]


def ranks(values: Values) -> NDArray[np.intp]:
    """0 for the non-dominated points, 1 for those that only they dominate, and so on."""
    found = moocore.pareto_rank(values) if values.shape[1] > 1 else values[:, 0]
    return np.unique(found, return_inverse=True)[1]


def best_first(values: Values) -> NDArray[np.intp]:
    """By rank, and within a rank the least crowded first."""
    rank, room = ranks(values), np.zeros(len(values))
    for rows in (np.flatnonzero(rank == each) for each in range(rank.max() + 1)):
        for column in normalised(values[rows]).T:
            order = np.argsort(column, kind="stable")
            room[rows[order[1:-1]]] += column[order[2:]] - column[order[:-2]]
            room[rows[order[[0, -1]]]] = np.inf
    return np.lexsort((-room, rank))
