"""Random numbers from explicit state, so that a result does not depend on which thread ran it."""

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.jit import inner

Dice = NDArray[np.uint64]


def new_dice(generator: np.random.Generator) -> Dice:
    return generator.integers(1, 2**63, size=1, dtype=np.uint64)


@inner
def uniform(dice: Dice) -> float:
    """Vigna's xorshift64*, as a number from 0 up to 1."""
    bits = dice[0]
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    dice[0] = bits
    return float(np.int64((bits * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(11))) * 2.0**-53


@inner
def below(dice: Dice, limit: int) -> int:
    return int(uniform(dice) * limit)


@inner
def mostly_small(dice: Dice, limit: int) -> int:
    """A number below `limit`; half of them fall in its first eighth."""
    share = uniform(dice)
    return int(share * share * share * limit)


@inner
def tolerated(dice: Dice, worse: float, temperature: float) -> bool:
    """Annealing's test of a change for the worse."""
    return worse <= 0 or (worse < 20 * temperature and uniform(dice) < np.exp(-worse / temperature))
