"""Crossovers and mutations of a permutation of 0 to n - 1."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from solvers.evolution.trials import Genes


def one_point(dice: Generator, first: Genes, second: Genes) -> Genes:
    """The first parent up to a cut. The repair leaves out of the second what is there already."""
    return _keeping(np.arange(len(first)) <= dice.integers(len(first)), first, second)


def position_based(dice: Generator, first: Genes, second: Genes) -> Genes:
    return _keeping(dice.random(len(first)) < 0.5, first, second)


def order_crossover(dice: Generator, first: Genes, second: Genes) -> Genes:
    """A stretch of the first parent, and around it the rest in the second's order, from the front.

    Davis fills in from the stretch's end instead. That turns the genes round, and moves most jobs off their machines.
    """
    (start, last), places = sorted(_two_places(dice, first)), np.arange(len(first))
    return _keeping((start <= places) & (places <= last), first, second)


def swap(dice: Generator, genes: Genes) -> Genes:
    (one, other), child = _two_places(dice, genes), genes.copy()
    child[one], child[other] = genes[other], genes[one]
    return child


def reversal(dice: Generator, genes: Genes) -> Genes:
    (start, last), child = sorted(_two_places(dice, genes)), genes.copy()
    child[start : last + 1] = genes[start : last + 1][::-1]
    return child


def insertion(dice: Generator, genes: Genes) -> Genes:
    source, target = _two_places(dice, genes)
    rest = np.concatenate([genes[:source], genes[source + 1 :]])
    return np.concatenate([rest[:target], genes[source : source + 1], rest[target:]])


def _two_places(dice: Generator, genes: Genes) -> tuple[int, int]:
    """Different ones, if there are two."""
    one = int(dice.random() * len(genes))
    return one, (one + 1 + int(dice.random() * (len(genes) - 1))) % len(genes)


def _keeping(places: NDArray[np.bool_], first: Genes, second: Genes) -> Genes:
    """The first parent in these places, and in the others what is missing, in the second's order."""
    taken, child = np.zeros(len(first), bool), first.copy()
    taken[first[places]] = True
    child[~places] = second[~taken[second]]
    return child
