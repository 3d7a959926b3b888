"""What every loop works with: an encoding, and trials of it that feed the front and end with the budget."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from solvers.front.archive import Archive
from solvers.front.choose import Values
from solvers.method import Ending, Point, Result, Solution
from solvers.parameters import Parameters, parameter
from solvers.watch import Watch

Genes = NDArray[Any]
Rows = Sequence[int] | NDArray[np.intp]
Pairs = NDArray[np.intp]
"""A row of two parents for each child."""
RETRIES = 2


@dataclass(frozen=True)
class Breeding(Parameters):
    population: int = parameter(150, 2, 2000)
    generations: int = parameter(100, 1, 1_000_000)
    crossover: float = parameter(0.7, 0, 1)
    mutation: float = parameter(0.3, 0, 1)


class Encoding(ABC, Generic[Solution]):
    """Operators never change their arguments. `batch` is how many genomes can be scored in a blink."""

    batch = 1000

    @abstractmethod
    def random(self, dice: Generator) -> Genes: ...

    @abstractmethod
    def cross(self, dice: Generator, first: Genes, second: Genes) -> Genes:
        """One child, which takes after the first parent."""

    @abstractmethod
    def mutate(self, dice: Generator, genes: Genes) -> Genes: ...

    @abstractmethod
    def score(self, genomes: Sequence[Genes]) -> Values:
        """A row for each: its objectives, and then how far it is from keeping the rules."""

    @abstractmethod
    def point(self, genes: Genes) -> Point[Solution]:
        """A genome that keeps the rules, with its true values."""


@dataclass(frozen=True)
class Population:
    genomes: list[Genes]
    scores: Values

    def __len__(self) -> int:
        return len(self.genomes)

    def __add__(self, other: "Population") -> "Population":
        return Population(self.genomes + other.genomes, np.vstack([self.scores, other.scores]))

    def __getitem__(self, rows: Rows) -> "Population":
        return Population([self.genomes[row] for row in rows], self.scores[list(rows)])

    @property
    def values(self) -> Values:
        """The objectives. One who breaks a rule is worse in each than all who do not, and the more the worse."""
        values, excess = self.scores[:, :-1], self.scores[:, -1:]
        worst = values.max(axis=0, where=excess == 0, initial=0.0)
        return np.where(excess > 0, worst + 1 + excess, values)


class _Over(Exception):
    """Leaves a loop, wherever it is."""


class Trials(Generic[Solution]):
    def __init__(self, encoding: Encoding[Solution], watch: Watch[Solution]) -> None:
        self.encoding, self.watch = encoding, watch
        self.dice = np.random.default_rng(abs(watch.budget.seed))
        self._best = Archive[Genes](len(watch.bounds), watch.archive.capacity)
        self._unsorted: list[Population] = []
        self._bred: set[int] = set()

    def run(
        self, loop: Callable[["Trials[Solution]", Any], None], parameters: Any, why_none: str = ""
    ) -> Result[Solution]:
        """The front of all that the loop tried."""
        try:
            loop(self, parameters)
            ending = Ending.ITERATIONS
        except _Over:
            ending = self.watch.ending or Ending.TIME
        self._publish()
        return self.watch.result(ending, why_none)

    def rounds(self, published: int) -> Iterator[int]:
        """Generations or temperatures. A budget of iterations takes the place of the published count."""
        count = self.watch.budget.iterations or published
        for number in range(count):
            self.watch.fraction = number / count
            self._publish()
            self.watch.report()
            yield number

    def first(self, size: int) -> Population:
        return self.judge([self.encoding.random(self.dice) for _ in range(size)])

    def breed(self, parents: Population, pairs: Pairs, breeding: Breeding, novel: bool = False) -> Population:
        """A child for each pair. With `novel`, one that was bred before is mutated again, a few times at most."""
        children, dice, encoding = [], self.dice, self.encoding
        for (first, second), chances in zip(
            pairs.tolist(), dice.random((len(pairs), 2)).tolist(), strict=True
        ):
            child = parents.genomes[first]
            if chances[0] < breeding.crossover:
                child = encoding.cross(dice, child, parents.genomes[second])
            if chances[1] < breeding.mutation:
                child = encoding.mutate(dice, child)
            for _ in range(RETRIES * novel):
                if (mark := hash(child.tobytes())) not in self._bred:
                    self._bred.add(mark)
                    break
                child = encoding.mutate(dice, child)
            children.append(child)
        return self.judge(children)

    def tournament(self, fitness: NDArray[Any], size: int) -> Pairs:
        """Pairs of parents, each the one with the lower fitness of two."""
        one, other = self.dice.integers(len(fitness), size=(2, size, 2))
        winners: Pairs = np.where(fitness[one] <= fitness[other], one, other)
        return winners

    def judge(self, genomes: list[Genes]) -> Population:
        scores, batch = [], self.encoding.batch
        for start in range(0, len(genomes), batch):
            if self.watch.moves and self.watch.ending:
                raise _Over
            some = genomes[start : start + batch]
            scores.append(self.encoding.score(some))
            self._unsorted.append(Population(some, scores[-1]))
            self.watch.moves += len(some)
        return Population(genomes, np.vstack(scores))

    def _publish(self) -> None:
        """Decode the genomes that are new to the front."""
        if not self._unsorted:
            return
        tried = Population(
            [genes for each in self._unsorted for genes in each.genomes],
            np.vstack([each.scores for each in self._unsorted]),
        )
        sound, known, self._unsorted = tried[np.flatnonzero(tried.scores[:, -1] == 0)], self._best.items, []
        self._best.add(sound.scores[:, :-1], sound.genomes)
        decoded = set(map(id, known))
        self.watch.add(
            *(self.encoding.point(genes) for genes in self._best.items if id(genes) not in decoded)
        )
