"""Moving one operation by hand, with whatever else has to follow for the rules to hold."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from itertools import pairwise
from math import inf

from solvers.shop.jobs import Option, Step
from solvers.shop.plant import LIKELY, JobOrder, Plant
from solvers.shop.routes import Placed, best_route, common_order, routes_of
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.rules.timetable import evaluate
from solvers.shop.rules.timing import InvalidSchedule, Simulation
from solvers.shop.schedule import Schedule, Sequences, Turns, named, numbered, turns_of


class Leeway:
    """Where a step can go without a deadlock: behind all that it waits for, and ahead of all that waits for it.

    That is by its route and its links, and from there on by the machines' sequences too.
    """

    def __init__(self, plant: Plant, sequences: Sequences, number: int) -> None:
        self._others = [[each for each in sequence if each != number] for sequence in sequences]
        routes = [[each for each, _machine in route] for route in routes_of(plant, sequences)]
        arcs = [arc for chain in (*self._others, *routes) for arc in pairwise(chain)]
        arcs += [
            (routes[link.job][-1], n) for route in routes for n in route for link in plant.steps[n].links
        ]
        self._after, self._before = _reached(arcs, number), _reached([(b, a) for a, b in arcs], number)

    def nearest(self, machine: int, after: int | None) -> int | None:
        """The step to go behind, or None to go first: the one that is wished for, if that can be."""
        others = self._others[machine]
        first = max((place for place, each in enumerate(others, 1) if each in self._before), default=0)
        last = next((place for place, each in enumerate(others) if each in self._after), len(others))
        place = min(max(0 if after is None else others.index(after) + 1, first), last)
        return others[place - 1] if place else None


def route_through(plant: Plant, step: Step, visited: Collection[tuple[int, int]], target: int) -> Placed:
    """The route with the step on this machine that keeps the most of what is visited; empty if there is none."""

    def extend(total: float, each: Step, option: Option) -> float:
        if (each is step and option.machine != target) or step.stage in plant.machines[option.machine].skips:
            return inf
        return total + ((each.number, option.machine) not in visited) * (1e12 + option.run[LIKELY])

    route = best_route(plant.machines, plant.routes[step.job], extend)[1]
    return [(each.number, option.machine) for each, option in route]


def moved(plant: Plant, schedule: Schedule, number: int, target: int, after: int | None) -> Schedule:
    """A step goes on the target machine behind another, or first. Raises `InvalidSchedule` if it has no route there.

    The result may still break a rule: it is the nearest to the wish.
    """
    old, step = numbered(plant, schedule), plant.steps[number]
    visited = routes_of(plant, old)[step.job]
    if not (route := route_through(plant, step, visited, target)):
        raise InvalidSchedule(
            f"{plant.jobs[step.job].name} has no route through {plant.machines[target].name}."
        )
    gone = {number} | {each for each, _machine in set(visited) - set(route)}
    sequences = [[each for each in sequence if each not in gone] for sequence in old]
    sequences[target].insert(0 if after is None else sequences[target].index(after) + 1, number)
    if sequences == old:
        return schedule
    turns = turns_of(plant, schedule)
    _join_new_queues(
        plant, old, turns, sequences, [each for each in route if each not in (*visited, (number, target))]
    )
    if plant.job_order is JobOrder.SAME and common_order(plant, sequences) is None:
        _follow_in_all_stages(plant, sequences, dict(route), number)
    schedule = named(plant, sequences, turns.without(gone))
    if plant.job_order is JobOrder.FIRST_COME:
        with suppress(InvalidSchedule):
            evaluate(plant, schedule)
            return schedule
        return in_order_of_arrival(plant, schedule)
    return schedule


def _reached(arcs: list[tuple[int, int]], start: int) -> set[int]:
    onward = defaultdict[int, list[int]](list)
    for tail, head in arcs:
        onward[tail].append(head)
    reached, stack = set[int](), [start]
    while stack:
        heads = onward.pop(stack.pop(), [])
        reached.update(heads)
        stack += heads
    return reached


def _join_new_queues(
    plant: Plant, old: Sequences, turns: Turns, sequences: list[list[int]], placed: Placed
) -> None:
    """In a stage that it used to skip, a job goes behind those that began before it got this far."""
    timeline = Simulation(plant, old, LIKELY, turns).run() if placed else None
    for number, machine in placed:
        assert timeline
        ends = [visit.end for visit in timeline.by_job[plant.steps[number].job] if visit.step < number]
        sequences[machine].insert(
            sum(visit.start <= max(ends, default=0) for visit in timeline.visits[machine]), number
        )


def _follow_in_all_stages(
    plant: Plant, sequences: list[list[int]], route: Mapping[int, int], number: int
) -> None:
    """The job takes, in the one order of the others, the place that this step was given. `route` has its machines."""
    steps, target = plant.steps, sequences[route[number]]
    order = (
        common_order(plant, ([each for each in sequence if each not in route] for sequence in sequences))
        or []
    )
    ahead = [steps[each].job for each in target[: target.index(number)] if not steps[each].pin]
    before = set(order[: order.index(ahead[-1]) + 1] if ahead else ())
    for own, machine in route.items():
        if own != number and not steps[own].pin:
            sequence = sequences[machine]
            sequence.remove(own)
            behind = (
                p for p, each in enumerate(sequence) if not steps[each].pin and steps[each].job not in before
            )
            sequence.insert(next(behind, len(sequence)), own)
