"""The method of Torabi, Fatemi Ghomi and Karimi: golden-section search on the cycle, with a MILP at each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import inf, sqrt

from solvers.cyclic.capacity import check_capacity
from solvers.cyclic.cost import least_holding, lower_bound
from solvers.cyclic.dispatch import dispatch
from solvers.cyclic.exact import PRECISION, shortest
from solvers.cyclic.model import CycleModel, conflicts
from solvers.cyclic.plant import Plan, Plant
from solvers.cyclic.timing import at_best_cycle, at_cycle
from solvers.front.archive import Archive
from solvers.method import Budget, Control, Declined, Ending, Point, Result
from solvers.milp.highs import Highs
from solvers.parameters import Parameters, parameter
from solvers.watch import Watch

GOLDEN = (sqrt(5) - 1) / 2
MOST_CONFLICTS = 1000


@dataclass(frozen=True)
class Section(Parameters):
    """The search ends when its interval is under this share of the cycle."""

    interval: float = parameter(0.01, 0.001, 1)


def golden(
    plant: Plant, _: Sequence[str], budget: Budget, control: Control, section: Section
) -> Result[Plan]:
    if (pairs := conflicts(plant)) > MOST_CONFLICTS:
        raise Declined(
            f"This plan is too large for golden: {pairs:,} pairs of steps share a stage, of at most "
            f"{MOST_CONFLICTS:,}. Use auto."
        )
    watch = Watch[Plan](1, budget, control)
    with Highs(watch) as highs:
        check_capacity(plant, highs)
        bound, near = lower_bound(plant)
        watch.bounds = (bound,)
        # Only so that stopping early leaves a plan. The search makes no use of it.
        watch.add(*filter(None, [at_best_cycle(plant, plant.sequences(dispatch(plant, near)), near)]))
        answer = _search(plant, highs, section.interval)
    if highs.ending or not answer:
        return watch.result(highs.ending or Ending.TIME)
    watch.archive = Archive(1, 1)
    watch.add(answer)
    return watch.result(
        Ending.PROVEN if answer.values[0] <= watch.bounds[0] * (1 + PRECISION) else Ending.ITERATIONS
    )


def _search(plant: Plant, highs: Highs, interval: float) -> Point[Plan] | None:
    @cache
    def solved(cycle: float) -> Point[Plan] | None:
        model = CycleModel(plant, cycle, cycle, cycle)
        model.choose()
        answer = highs.minimise(model.problem, model.cost([cycle]), gap=PRECISION / 4)
        if plant.cycle_time and answer.bound < inf:
            highs.watch.bounds = (max(highs.watch.bounds[0], answer.bound * model.money),)
        point = at_cycle(plant, model.read(answer.values)[1], cycle) if answer.values else None
        highs.watch.add(*filter(None, [point]))
        return point

    def cost(cycle: float) -> float:
        return point.values[0] if (point := solved(cycle)) else inf

    if not (found := shortest(plant, highs)):
        return None
    low = plant.cycle_time or found[0] * (1 + PRECISION)
    if plant.cycle_time or not solved(low):
        return solved(low)
    high = _longest(plant, highs, low, cost(low))
    left, right = high - GOLDEN * (high - low), low + GOLDEN * (high - low)
    while high - low >= interval * (low + high) / 2 and not highs.ending:
        highs.watch.fraction = interval * (low + high) / 2 / (high - low)
        if cost(left) <= cost(right):
            high, right, left = right, left, right - GOLDEN * (right - low)
        else:
            low, left, right = left, right, left + GOLDEN * (high - left)
    return solved((low + high) / 2) or solved(low)


def _longest(plant: Plant, highs: Highs, low: float, cost: float) -> float:
    """The largest cycle whose holding cost alone stays within this."""
    high = low
    while least_holding(plant, high) <= cost:
        high *= 2
    model = CycleModel(plant, low, high, high)
    model.choose()
    answer = highs.minimise(model.problem, -model.cycle, [model.holding <= cost / model.money], gap=1e-3)
    return model.read(answer.values)[0] if answer.values else high
