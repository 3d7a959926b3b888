"""A genetic algorithm for one objective, whose parents are chosen by roulette."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solvers.evolution.trials import Breeding, Population, Trials
from solvers.parameters import parameter


@dataclass(frozen=True)
class Roulette(Breeding):
    """A parent's chance goes by 1 / (`offset` + objective). The `elite` best pass on unchanged.

    If parents `compete`, the best of them and their children go on. Otherwise the children take their place.
    """

    population: int = parameter(100, 2, 2000)
    generations: int = parameter(500, 1, 1_000_000)
    mutation: float = parameter(0.07, 0, 1)
    elite: int = parameter(0, 0, 2000)
    offset: float = parameter(0.0, 0, 1e9)
    compete: int = parameter(1, 0, 1)


def genetic(trials: Trials[Any], roulette: Roulette) -> None:
    population = trials.first(roulette.population)
    elite = min(roulette.elite, roulette.population - 1)
    for _ in trials.rounds(roulette.generations):
        values = population.values[:, 0]
        chances = 1 / np.maximum(roulette.offset + values, 1e-9)
        pairs = trials.dice.choice(len(values), (len(values) - elite, 2), p=chances / chances.sum())
        children = trials.breed(population, pairs, roulette, novel=bool(roulette.compete))
        if roulette.compete:
            population = _best(population + children, roulette.population)
        else:
            population = _best(population, elite) + children


def _best(population: Population, count: int) -> Population:
    return population[np.argsort(population.values[:, 0], kind="stable")[:count]]
