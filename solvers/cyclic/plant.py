"""The plant as read-only data, and a plan for it. Every rate and time is in one unit of time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple, TypedDict


class Stage(NamedTuple):
    name: str
    machines: int = 1


class Product(NamedTuple):
    name: str
    demand: float
    setup_cost: float = 0.0


class Step(NamedTuple):
    """`holding` is the cost of a unit after this step. `batch` and `transfer` lead to the product's next."""

    product: Product
    stage: int
    rate: float
    setup: float = 0.0
    holding: float = 0.0
    batch: float = inf
    transfer: float = 0.0

    @property
    def load(self) -> float:
        """The share of every cycle that its run takes."""
        return self.product.demand / self.rate


class Plan(TypedDict):
    """For each product, the machine within its stage and the run's start of each step."""

    cycle_time: float
    steps: dict[str, list[tuple[int, float]]]


Sequences = Sequence[Sequence[Sequence[int]]]
"""By stage and machine, the steps in order."""


@dataclass(frozen=True, eq=False)
class Plant:
    """A product's steps stand together, in the order of its route. `cycle_time` fixes the cycle."""

    stages: tuple[Stage, ...]
    steps: tuple[Step, ...]
    cycle_time: float | None = None

    @cached_property
    def routes(self) -> dict[Product, list[int]]:
        routes: dict[Product, list[int]] = {}
        for index, step in enumerate(self.steps):
            routes.setdefault(step.product, []).append(index)
        return routes

    @cached_property
    def links(self) -> list[int]:
        """The steps that another follows."""
        return [index for route in self.routes.values() for index in route[:-1]]

    @cached_property
    def in_stage(self) -> list[list[int]]:
        return [[i for i, step in enumerate(self.steps) if step.stage == s] for s in range(len(self.stages))]

    @cached_property
    def setup_cost(self) -> float:
        return sum(product.setup_cost for product in self.routes)

    def lag(self, link: int, cycle: float) -> float:
        """The least time from a step's start to that of the next."""
        step, following = self.steps[link : link + 2]
        batch = min(step.batch, step.product.demand * cycle)
        last_batch = (step.load - following.load) * cycle + batch / following.rate
        return max(batch / step.rate, last_batch) + step.transfer

    def plan(self, cycle: float, sequences: Sequences, starts: Sequence[float]) -> Plan:
        """Moved so that the earliest setup starts at 0."""
        machine = {step: m for stage in sequences for m, sequence in enumerate(stage) for step in sequence}
        zero = min(start - step.setup for start, step in zip(starts, self.steps, strict=True))
        steps = {p.name: [(machine[i], starts[i] - zero) for i in route] for p, route in self.routes.items()}
        return {"cycle_time": cycle, "steps": steps}

    def placed(self, plan: Plan) -> list[tuple[int, float]]:
        """Each step's machine and start. Raises ValueError if the plan is for another plant."""
        routes = [plan["steps"].get(product.name, []) for product in self.routes]
        placed = [(machine, start) for route in routes for machine, start in route]
        if [*map(len, routes)] != [*map(len, self.routes.values())] or any(
            machine not in range(self.stages[step.stage].machines)
            for step, (machine, _) in zip(self.steps, placed, strict=True)
        ):
            raise ValueError("The plan does not have this plant's steps and machines.")
        return placed

    def sequences(self, plan: Plan) -> Sequences:
        placed = self.placed(plan)
        sequences: list[list[list[int]]] = [[[] for _ in range(stage.machines)] for stage in self.stages]
        for index in sorted(range(len(placed)), key=lambda index: placed[index][1]):
            sequences[self.steps[index].stage][placed[index][0]].append(index)
        return sequences
