"""The MILP methods for aggregate plans. Each finds the two ends of the front first."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from heapq import heappop, heappush
from math import floor, hypot

import numpy as np
from pulp import LpAffineExpression, LpConstraint

from solvers.aggregate.model import AggregateModel
from solvers.aggregate.plant import Plan, Plant
from solvers.aggregate.shortfall import explain
from solvers.aggregate.verify import verified
from solvers.front.archive import Archive
from solvers.front.choose import Values
from solvers.method import Budget, Control, Ending, Point, Result
from solvers.milp.front import RESOLUTION, Explorer
from solvers.milp.highs import Answer, Assignment, Highs
from solvers.parameters import Parameters, parameter
from solvers.watch import Watch

ROUGH = 2e-4
"""The gap to which points are solved when there is no time to prove them."""
ENOUGH_PROVEN = 10
"""With this many proven points, the few that could not be proven in time are left out."""
Ends = tuple[Point[Plan], Point[Plan]]


@dataclass(frozen=True)
class Grid(Parameters):
    breakpoints: int = parameter(15, 2, 1000)


def auto(
    plant: Plant, objectives: Sequence[str], budget: Budget, control: Control, start: Sequence[Plan] = ()
) -> Result[Plan]:
    return _solve(plant, objectives, Watch(len(objectives), budget, control), start, _fill_widest_gaps)


def epsilon(
    plant: Plant, objectives: Sequence[str], budget: Budget, control: Control, grid: Grid
) -> Result[Plan]:
    def fill(front: _Front, ends: Ends) -> None:
        caps = np.linspace(ends[0].values, ends[1].values, grid.breakpoints)[1:-1].tolist()
        tasks = [(first, values[1 - first]) for values in caps for first in (front.cost, front.change)]
        for number, (first, cap) in enumerate(tasks):
            front.watch.fraction = number / len(tasks)
            front.within(first, cap, ends, share=min(1.0, 3 / (len(tasks) - number)))

    return _solve(plant, objectives, Watch(len(objectives), budget, control), (), fill)


class _Front(Explorer[Plan]):
    """`sure` has the points that are proven to be on the front."""

    def __init__(self, plant: Plant, objectives: Sequence[str], highs: Highs) -> None:
        self.model: AggregateModel
        super().__init__(AggregateModel(plant, objectives), highs)
        self.whole, self.sure, self.gap = plant.whole, list[Point[Plan]](), ROUGH
        self.cost = objectives.index("cost") if "cost" in objectives else 0
        self.change = len(objectives) - 1 - self.cost

    def minimise(
        self,
        objective: LpAffineExpression,
        also: Sequence[LpConstraint],
        seconds: float,
        start: Assignment | None,
    ) -> Answer:
        """A rough solve settles workers and maintenance with fractional units, and only then makes those whole."""
        if self.gap and self.whole:
            began, model = self.watch.seconds, self.model
            with model.fractional_units():
                loose = self.highs.minimise(model.problem, objective, also, seconds=seconds / 2, gap=self.gap)
            if loose.values:
                near = super().minimise(objective, [*also, *model.near(loose.values)], seconds / 2, None)
                if near.values:
                    return Answer(near.values, loose.bound, loose.settled)
            seconds -= self.watch.seconds - began
        return super().minimise(objective, also, seconds, start)

    def ends(self, share: float) -> Ends | None:
        """The cheapest plan and the steadiest, each the best in the other objective that it can be."""
        self.proven, ends = True, []
        for first in (self.cost, self.change):
            point = self.best(first, share=share)
            if point and len(point.values) > 1 and (first == self.change or not self.gap):
                point = self.best(1 - first, point.values[first] * (1 + 1e-12), share=share) or point
            if not point or (self.gap == 0 and not self.proven):
                return None
            ends.append(point)
            if len(point.values) == 1:
                break
        self.sure += ends * self.proven
        return ends[0], ends[-1]

    def within(self, first: int, cap: float, ends: Ends, share: float) -> Point[Plan] | None:
        """The other objective counts just enough to settle ties."""
        spread = np.abs(np.subtract(ends[0].values, ends[1].values)) + 1e-9
        self.proven = True
        point = self.best(first, cap, float(100 * RESOLUTION * spread[first] / spread[1 - first]), share)
        self.sure += [point] if point and self.proven else []
        return point


def _solve(
    plant: Plant,
    objectives: Sequence[str],
    watch: Watch[Plan],
    start: Sequence[Plan],
    fill: Callable[[_Front, Ends], None],
) -> Result[Plan]:
    for plan in start:
        with suppress(ValueError):
            watch.add(verified(plant, plan, objectives))
    promised = watch.archive.values
    watch.archive.promise()
    with Highs(watch) as highs:
        front = _Front(plant, objectives, highs)
        ends = front.ends(share=0.5)
        if front.impossible:
            raise explain(plant, highs)
        while not ends and not highs.ending and not watch.archive:
            ends = front.ends(share=1.0)
        front.gap = 0.0
        if not (sure_ends := front.ends(share=0.1 if len(objectives) > 1 else 1.0)):
            front.gap = ROUGH
        if (ends := sure_ends or ends) and len(objectives) > 1:
            fill(front, ends)
    sure = Archive[Plan](len(objectives), watch.archive.capacity)
    sure.add(np.array([point.values for point in front.sure]), [point.solution for point in front.sure])
    # Unproven points may be dropped if enough are left, but not those that the run was asked to go on from.
    needed = promised if len(sure) >= min(ENOUGH_PROVEN, watch.budget.points) else watch.archive.values
    if sure_ends and highs.ending is not Ending.STOPPED and _covers(sure.values, needed):
        watch.archive = sure
        return watch.result(Ending.PROVEN)
    return watch.result(highs.ending or Ending.TIME)


def _covers(front: Values, points: Values) -> bool:
    return all((front <= point * (1 + 1e-9) + 1e-6).all(axis=1).any() for point in points)


def _fill_widest_gaps(front: _Front, ends: Ends) -> None:
    """A gap lies above a cap on the change whose best cost is known, and below a point."""
    cheapest, steadiest = ((end.values[front.cost], end.values[front.change]) for end in ends)
    spread = np.abs(np.subtract(cheapest, steadiest)) + 1e-9
    narrowest = 1.5 if front.whole else RESOLUTION * max(spread[1], 1.0)
    gaps: list[tuple[float, tuple[float, float], tuple[float, float]]] = []

    def note(low: tuple[float, float], high: tuple[float, float]) -> None:
        if high[1] - low[1] > narrowest:
            heappush(gaps, (-hypot(*(np.subtract(low, high) / spread)), low, high))

    note(steadiest, cheapest)
    found, most = {cheapest, steadiest}, front.watch.budget.points
    while gaps and len(found) < most and not front.highs.ending:
        front.watch.fraction, (_, low, high) = len(found) / most, heappop(gaps)
        cap = floor((low[1] + high[1]) / 2) if front.whole else (low[1] + high[1]) / 2
        if point := front.within(front.cost, cap, ends, share=1 / 3):
            found.add(here := (point.values[front.cost], point.values[front.change]))
            note(low, here)
            note((here[0], cap), high)
