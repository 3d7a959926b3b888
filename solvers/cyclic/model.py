"""The plant as a linear program if its sequences are given, and otherwise as a MILP."""

from collections.abc import Iterable
from itertools import combinations, pairwise
from math import inf
from typing import Any

from pulp import LpAffineExpression, LpProblem, lpSum

from solvers.cyclic.cost import least_cost, stock_costs
from solvers.cyclic.plant import Plan, Plant, Sequences
from solvers.milp.highs import Assignment

WHOLE_COST = 1000.0
"""Costs are scaled so that the least one is about this, and times so that a cycle is about 1."""


def conflicts(plant: Plant) -> int:
    """How many pairs of steps might meet on a machine."""
    return sum(len(members) * (len(members) - 1) // 2 for members in plant.in_stage)


class CycleModel:
    """The cycle lies from `low` to `high`.

    With no `high`, times are shares of the cycle, which keeps the big-M finite however long that is. The
    variable is then `pace`, which is `low` over the cycle, and there is no cost to speak of.
    """

    def __init__(self, plant: Plant, low: float, high: float, near: float) -> None:
        self.plant, self.problem, self.low, self.high = plant, LpProblem("cycle"), low, high
        self.unit, self.money = near, least_cost(plant, near) / WHOLE_COST or 1.0
        variable = self.problem.add_variable
        self.cycle: Any = variable("cycle", low / near, high / near) if high < inf else 1.0
        self.pace: Any = 1.0 if high < inf else variable("pace", 1e-6, 1)
        self.scale = near if high < inf else low
        self.starts = [variable(f"start_{index}", 0) for index in range(len(plant.steps))]
        self.setups = variable("setups", 0)
        self.on: dict[tuple[int, int], Any] = {}
        self.before: dict[tuple[int, int], Any] = {}
        for index, step in enumerate(plant.steps):
            self.problem += self.starts[index] >= self._time(step.setup)

    @property
    def holding(self) -> LpAffineExpression:
        return lpSum(stock_costs(self.plant, self.cycle, self.starts)) * (self.unit / self.money)

    def cost(self, cycles: Iterable[float]) -> LpAffineExpression:
        """Setup cost per time is convex in the cycle, so tangents at these cycles bound it from below."""
        for cycle in cycles if self.plant.setup_cost else ():
            height = self.plant.setup_cost / cycle / self.money
            self.problem += self.setups >= height * (2 - self.cycle * (self.unit / cycle))
        return self.holding + self.setups

    def follow(self, sequences: Sequences) -> None:
        """Lots stream, or do not, as they would in the `near` cycle."""
        for link in self.plant.links:
            step = self.plant.steps[link]
            self._move(link, float(step.batch < step.product.demand * self.unit), 0.0)
        for sequence in (sequence for stage in sequences for sequence in stage if sequence):
            for one, other in pairwise(sequence):
                self.problem += self._gap(one, other) >= 0
            self.problem += self._gap(sequence[-1], sequence[0]) + self.cycle >= 0

    def choose(self) -> None:
        """Leave machines, sequences and streaming to binaries."""
        plant, longest = self.plant, self.high / self.scale if self.high < inf else 1.0
        used = sum(
            min(stage.machines, len(members))
            for stage, members in zip(plant.stages, plant.in_stage, strict=True)
        )
        # A time in which no machine is in its cycle and no lot is on its way can be cut out.
        horizon = used * longest + sum(plant.steps[link].transfer for link in plant.links) / self.scale
        for start in self.starts:
            start.upBound = horizon
        for link in plant.links:
            begins = plant.steps[link].batch / plant.steps[link].product.demand
            streams = (
                float(begins <= self.low)
                if not self.low < begins < self.high
                else self._binary("streams", link)
            )
            self._move(link, streams, max(longest, begins / self.scale if begins < inf else 0))
        for stage, members in zip(plant.stages, plant.in_stage, strict=True):
            self._assign(members, min(stage.machines, len(members)))
            for one, other in combinations(members, 2):
                self._separate(one, other, min(stage.machines, len(members)), horizon + 2 * longest)

    def read(self, values: Assignment) -> tuple[float, Sequences, list[float]]:
        """The cycle, the sequences and the starts."""
        cycle = values[self.cycle] * self.unit if self.high < inf else self.low / values[self.pace]
        starts = [values[start] * (self.unit if self.high < inf else cycle) for start in self.starts]
        sequences: list[list[list[int]]] = [
            [[] for _ in range(stage.machines)] for stage in self.plant.stages
        ]
        for (index, machine), on in sorted(self.on.items(), key=lambda item: starts[item[0][0]]):
            if values[on] > 0.5:
                sequences[self.plant.steps[index].stage][machine].append(index)
        return min(max(cycle, self.low), self.high), sequences, starts

    def write(self, plan: Plan) -> Assignment:
        values = dict.fromkeys([*self.on.values(), *self.before.values()], 0.0)
        for stage in self.plant.sequences(plan):
            for machine, sequence in enumerate(sorted(filter(None, stage), key=min)):
                values |= {self.on[index, machine]: 1.0 for index in sequence}
                values |= {self.before[pair]: 1.0 for pair in combinations(sequence, 2)}
        return values

    def _assign(self, members: list[int], machines: int) -> None:
        """Machines are alike, so the nth step needs only the first n."""
        for place, index in enumerate(members):
            self.on |= {(index, m): self._binary("on", index, m) for m in range(min(machines, place + 1))}
            self.problem += lpSum(self.on.get((index, m), 0) for m in range(machines)) == 1
            self.problem += self._gap(index, index) + self.cycle >= 0

    def _separate(self, one: int, other: int, machines: int, big: float) -> None:
        for first, second in ((one, other), (other, one)):
            before = self.before[first, second] = self._binary("before", first, second)
            self.problem += self._gap(first, second) >= -big * (1 - before)
            self.problem += self._gap(second, first) + self.cycle >= -big * (1 - before)
        ordered = self.before[one, other] + self.before[other, one]
        self.problem += ordered <= 1
        for machine in range(machines):
            self.problem += ordered >= self.on.get((one, machine), 0) + self.on.get((other, machine), 0) - 1

    def _move(self, link: int, streams: Any, big: float) -> None:
        """Whichever of the two ways is not the true one for a cycle is the slower, so either may be chosen."""
        step, following = self.plant.steps[link : link + 2]
        lag = self.starts[link + 1] - self.starts[link] - self._time(step.transfer)
        settled = isinstance(streams, float)
        if not settled or not streams:
            self.problem += lag >= step.load * self.cycle - big * streams
        if not settled or streams:
            last_batch = (step.load - following.load) * self.cycle + self._time(step.batch / following.rate)
            for least in (self._time(step.batch / step.rate), last_batch):
                self.problem += lag >= least - big * (1 - streams)

    def _gap(self, one: int, other: int) -> LpAffineExpression:
        """From the end of one step to the setup of another."""
        first, second = self.plant.steps[one], self.plant.steps[other]
        return self.starts[other] - self._time(second.setup) - self.starts[one] - first.load * self.cycle

    def _time(self, length: float) -> Any:
        return length / self.scale * self.pace

    def _binary(self, name: str, *numbers: int) -> Any:
        return self.problem.add_variable("_".join([name, *map(str, numbers)]), cat="Binary")
