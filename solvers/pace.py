"""How a worker spreads its budget, whether that is counted in seconds or in moves."""

from collections.abc import Iterator
from time import perf_counter

from solvers.method import Budget

MOVES_PER_ITERATION = 100
SLICE = 4e-3
"""About how many seconds a kernel may work before it returns to see whether it should stop."""


OPEN_ENDED = 3600.0
"""The seconds over which a search with no limit spreads its work."""


class Pace:
    """A `cost` is an estimate of one move's seconds, from the problem's size and never from a clock,
    so that a budget of iterations is spent in the same way every time."""

    def __init__(self, budget: Budget, began: float) -> None:
        self.moves = 0
        self.effort = 0.0
        self._began, self._seconds = began, budget.seconds or OPEN_ENDED
        self._most_moves = (
            None if budget.iterations is None else max(1, budget.iterations * MOVES_PER_ITERATION)
        )

    @property
    def spent(self) -> float:
        """The share of the budget that is gone."""
        if self._most_moves:
            return self.moves / self._most_moves
        return (perf_counter() - self._began) / self._seconds

    def share_for(self, moves: float, cost: float) -> float:
        """The share of the budget that these moves would take."""
        return moves / self._most_moves if self._most_moves else moves * cost / self._seconds

    def count(self, moves: int, cost: float) -> None:
        self.moves += moves
        self.effort += moves * cost

    def slices(self, share: float, cost: float) -> Iterator[tuple[int, float]]:
        """Spend a share of the budget, or what is left of it: each slice's moves, and the progress from 0 to 1."""
        start = self.spent
        share = max(1e-12, min(share, 1 - start))
        moves = max(1, round(min(SLICE / cost, share / self.share_for(12, cost))))
        progress = 0.0
        while progress < 1:
            self.count(moves, cost)
            yield moves, progress
            progress = (self.spent - start) / share
