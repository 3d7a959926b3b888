"""The paper's encoding: a row per period, of regular, overtime and subcontracted amounts and a maintenance flag.

A last column holds the gene for how level the workforce is kept. The rest is derived.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from solvers.aggregate.ledger import Ledger
from solvers.aggregate.plant import Plan, Plant
from solvers.aggregate.repair import repaired, workers_for
from solvers.aggregate.verify import exceeds, verified
from solvers.evolution.moica import Spatial
from solvers.evolution.trials import Genes
from solvers.front.choose import Values
from solvers.method import Point

FLAG, LEVEL = -2, -1
MOVED = 0.2, 0.45


class Matrix(Spatial[Plan]):
    def __init__(self, plant: Plant, objectives: Sequence[str]) -> None:
        self.plant, self.objectives = plant, objectives
        self.periods, self.products = plant.demand.shape

    def random(self, dice: Generator) -> Genes:
        """The plain plan, which makes each period's demand in regular time, disturbed from hardly to wholly.

        Each product's supply adds up to what is needed of it.
        """
        plant, stray, shape = self.plant, 10 ** dice.uniform(-2, 0), (self.periods, 3, self.products)
        needed = np.maximum(
            plant.demand.sum(axis=0) + plant.products.final_stock - plant.products.initial_stock, 0
        )
        shares = (
            (plant.demand[:, None] + 1e-9) * np.vstack([1, stray, stray]) * dice.lognormal(0, stray, shape)
        )
        shares[:, 2] *= plant.products.may_subcontract
        supply = (shares * needed / shares.sum(axis=(0, 1))).reshape(self.periods, -1)
        pays = plant.periods.maintenance_cost <= np.roll(plant.periods.breakdown_cost, -1)
        flags = pays ^ (dice.random(self.periods) < stray**0.5 / 2)
        return np.column_stack([supply, flags, np.full(self.periods, _level(dice))])

    def cross(self, dice: Generator, first: Genes, second: Genes) -> Genes:
        return np.where(dice.random((self.periods, 1)) < 0.5, first, second)

    def mutate(self, dice: Generator, genes: Genes) -> Genes:
        """Part of one of a product's cells goes to another of them, and a flag is flipped."""
        child, product = genes.copy(), dice.integers(self.products)
        cells = child[:, product : FLAG : self.products]
        source = np.unravel_index(np.argmax((cells > 0) * dice.random(cells.shape)), cells.shape)
        amount = cells[source] * dice.uniform(*MOVED)
        cells[source] -= amount
        cells[dice.integers(self.periods), dice.integers(3)] += amount
        # Were every mutation to flip a flag, hardly any would survive once the flags are right.
        if (kind := dice.random()) < 0.2:
            period = dice.integers(self.periods)
            child[period, FLAG] = 1 - child[period, FLAG]
        elif kind < 0.4:
            child[:, LEVEL] = _level(dice)
        return child

    def toward(
        self, dice: Generator, genes: Genes, target: Genes, move: Callable[[Genes, Genes], Genes]
    ) -> Genes:
        child = self.cross(dice, genes, target)
        child[:, :FLAG] = np.maximum(move(genes[:, :FLAG], target[:, :FLAG]), 0)
        child[:, LEVEL] = np.clip(move(genes[:1, LEVEL], target[:1, LEVEL]), 0, 1)
        return child

    def score(self, genomes: Sequence[Genes]) -> Values:
        ledger, plant = self._ledger(np.array(genomes)), self.plant
        values, most = ledger.values(), np.vstack([plant.most_backorder[:-1], np.zeros(self.products)])
        limits = [
            *ledger.limits().values(),
            (ledger.backorder, most),
            (plant.products.final_stock, ledger.stock[:, -1]),
        ]
        over = [
            np.where(exceeds(used, available), used - np.minimum(available, 1e300), 0)
            for used, available in limits
        ]
        excess = sum(each.reshape(len(genomes), -1).sum(axis=1) for each in over)
        return np.column_stack([*(values[name] for name in self.objectives), excess])

    def point(self, genes: Genes) -> Point[Plan]:
        plan: Any = {name: rows[0] for name, rows in dict[str, Any](self._ledger(genes[None]).plan()).items()}
        return verified(self.plant, plan, self.objectives)

    def _ledger(self, genes: Genes) -> Ledger:
        """The repair is not written back: a wish that is cut short now may come true with more workers."""
        wishes, level = genes[:, :, :FLAG].reshape(len(genes), self.periods, 3, -1), genes[:, 0, LEVEL]
        supply, flags = repaired(self.plant, wishes, genes[:, :, FLAG], level)
        regular, overtime, subcontracted = np.moveaxis(supply, 2, 0)
        workers = workers_for(self.plant, regular, overtime, level[:, None])
        return Ledger(self.plant, regular, overtime, subcontracted, workers, flags)


def _level(dice: Generator) -> float:
    """Each end has a chance of its own."""
    return min(max(dice.uniform(-0.2, 1.2), 0.0), 1.0)
