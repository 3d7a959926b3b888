"""The exact models of the three shop papers."""

from collections.abc import Sequence

from solvers.shop.plant import Plant
from solvers.shop.published.models import line, parallel
from solvers.shop.published.models.base import ShopModel
from solvers.shop.published.models.predecessors import Predecessors


def model_of(plant: Plant, objectives: Sequence[str]) -> ShopModel:
    """That of the paper whose problem this is. Raises `Declined`."""
    if line.suits(plant, objectives):
        return line.Places(plant, objectives)
    if parallel.suits(plant):
        return parallel.Orderings(plant, objectives)
    return Predecessors(plant, objectives)
