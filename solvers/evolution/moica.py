"""The multi-objective imperialist competitive algorithm, as Hosseini, Kolagar Daronkola and Amoozad use it."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from solvers.evolution.nsga2 import ranks
from solvers.evolution.trials import Encoding, Genes, Trials
from solvers.front.choose import Values
from solvers.method import Solution
from solvers.parameters import Parameters, parameter


class Spatial(Encoding[Solution]):
    """An encoding in which one genome can approach another."""

    @abstractmethod
    def toward(
        self, dice: Generator, genes: Genes, target: Genes, move: Callable[[Genes, Genes], Genes]
    ) -> Genes:
        """`move` does it for the genes that are real numbers."""


@dataclass(frozen=True)
class Empires(Parameters):
    """It ends when one empire is left, or after the `decades`. `revolution` is a colony's chance of a mutation."""

    countries: int = parameter(50, 2, 2000)
    empires: int = parameter(5, 1, 1000)
    decades: int = parameter(1000, 1, 1_000_000)
    assimilation: float = parameter(1.8, 0, 10)
    deviation: float = parameter(0.3, 0, 1.5)
    colony_weight: float = parameter(0.15, 0, 1)
    revolution: float = parameter(0.3, 0, 1)


def moica(trials: Trials[Any], settings: Empires) -> None:
    """`ruler` has each country's imperialist, which is its own."""
    dice, encoding, world = trials.dice, trials.encoding, trials.first(settings.countries)
    assert isinstance(encoding, Spatial)
    costs, everyone = costs_of(world.values), np.arange(len(world))
    rulers = np.argsort(costs)[: min(settings.empires, len(world) - 1)]
    ruler = dice.choice(rulers, len(world), p=1 / costs[rulers] / (1 / costs[rulers]).sum())
    ruler[rulers] = rulers
    move = partial(assimilated, dice, settings)
    for _ in trials.rounds(settings.decades):
        colonies, rows = np.flatnonzero(ruler != everyone), everyone.copy()
        nearer = (encoding.toward(dice, world.genomes[c], world.genomes[ruler[c]], move) for c in colonies)
        moved = trials.judge(
            [encoding.mutate(dice, each) if dice.random() < settings.revolution else each for each in nearer]
        )
        rows[colonies] = len(world) + np.arange(len(colonies))
        world = (world + moved)[rows]
        costs = costs_of(world.values)
        for old in np.unique(ruler):
            members = np.flatnonzero(ruler == old)
            if costs[best := members[costs[members].argmin()]] < costs[old]:
                ruler[members] = best
        if len(np.unique(ruler)) == 1:
            return
        _compete(dice, ruler, costs, settings.colony_weight)


def costs_of(values: Values) -> Values:
    """A country's rank counts first, and within it its share of each objective's sum."""
    rank = ranks(values)
    sums = np.array([np.bincount(rank, column)[rank] for column in values.T]).T
    costs: Values = rank * values.shape[1] + (values / np.maximum(sums, 1e-12)).sum(axis=1) + 1e-12
    return costs


def assimilated(dice: Generator, settings: Empires, colony: Genes, imperialist: Genes) -> Genes:
    ahead, aside = imperialist - colony, dice.standard_normal(colony.shape)
    if (distance := np.linalg.norm(ahead)) == 0:
        return colony
    aside -= ahead * (aside * ahead).sum() / distance**2
    angle = dice.uniform(-settings.deviation, settings.deviation)
    heading = np.cos(angle) * ahead + np.sin(angle) * distance * aside / max(
        float(np.linalg.norm(aside)), 1e-9
    )
    return np.asarray(colony + dice.uniform(0, settings.assimilation) * heading)


def _compete(dice: Generator, ruler: NDArray[np.intp], costs: Values, colony_weight: float) -> None:
    """The weakest empire loses its weakest colony, and falls when it has no other."""
    rulers, is_colony = np.unique(ruler), ruler != np.arange(len(ruler))
    colonies = [np.flatnonzero(is_colony & (ruler == each)) for each in rulers]
    totals = costs[rulers] + colony_weight * np.array(
        [costs[own].mean() if len(own) else 0 for own in colonies]
    )
    weakest = int(totals.argmax())
    chances = (totals.max() - totals + 1e-12) * (rulers != rulers[weakest])
    winner, lost = dice.choice(rulers, p=chances / chances.sum()), colonies[weakest]
    ruler[lost[costs[lost].argmax()] if len(lost) > 1 else ruler == rulers[weakest]] = winner
