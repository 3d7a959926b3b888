"""Changes to an order that is held in an array."""

from solvers.compiled.bundle import Array
from solvers.compiled.chance import Dice, below
from solvers.compiled.jit import inner


@inner
def reinsert(order: Array, source: int, target: int) -> None:
    """Move one item; those in between close up."""
    item = order[source]
    for place in range(source, target):
        order[place] = order[place + 1]
    for place in range(source, target, -1):
        order[place] = order[place - 1]
    order[target] = item


@inner
def copy(source: Array, target: Array) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@inner
def shuffle(dice: Dice, order: Array) -> None:
    for place in range(1, len(order)):
        other = below(dice, place + 1)
        order[place], order[other] = order[other], order[place]
