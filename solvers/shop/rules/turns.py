"""The order in which steps get their crews and tools, as far as it does not follow from the times."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from math import inf

from solvers.shop.jobs import Planned
from solvers.shop.plant import Plant
from solvers.shop.routes import Placed, routes_of
from solvers.shop.schedule import Hold, Sequences, Turns


def firm(plant: Plant) -> list[int]:
    """The pinned and the frozen steps, by their starts."""
    return [*by_starts(plant, {step.number: step.baseline for step in plant.frozen if step.baseline}).order]


def by_starts(plant: Plant, planned: Mapping[int, Planned]) -> Turns:
    """The turns of these steps and the pinned ones, if they go as their runs start."""
    starts = {number: each.start for number, each in planned.items()}
    starts |= {step.number: step.pin.start for pinned in plant.pinned for step in pinned if step.pin}
    return Turns(sorted(starts, key=lambda number: (starts[number], number)))


def is_complete(plant: Plant, sequences: Sequences, order: Sequence[int]) -> bool:
    """Whether an order has every step of the sequences, and each after all that it waits for."""
    machines = {number: machine for machine, own in enumerate(sequences) for number in own}
    if len(order) != len(machines):
        return False
    places = {number: place for place, number in enumerate(order)}
    awaited = _awaited(plant, sequences, routes_of(plant, sequences))
    return all(
        places.get(n, -1) > max((places.get(each, inf) for each in awaited[n]), default=-1) for n in machines
    )


def listed_turns(
    plant: Plant, sequences: Sequence[Iterable[int]], routes: Sequence[Placed], order: Sequence[int]
) -> list[int]:
    """The machine of each step in this order, with all that a step waits for brought ahead of it.

    With no order, that of the firm steps. It ends early where the sequences deadlock.
    """
    machines = {number: machine for route in routes for number, machine in route}
    awaited = _awaited(plant, sequences, routes)
    placed, entered = dict[int, int](), set[int]()
    stack = [number for number in (order or firm(plant)) if number in machines][::-1]
    while stack:
        if not (waits := [each for each in awaited[stack[-1]] if each not in placed]):
            number = stack.pop()
            placed[number] = machines[number]
        elif stack[-1] in entered:
            break
        else:
            entered.add(stack[-1])
            stack += waits
    return [*placed.values()]


def _awaited(
    plant: Plant, sequences: Sequence[Iterable[int]], routes: Sequence[Placed]
) -> dict[int, list[int]]:
    chains = [[number for number, _ in route] for route in routes]
    awaited = {n: [chains[link.job][-1] for link in plant.steps[n].links] for chain in chains for n in chain}
    for chain in (*sequences, *chains):
        for before, number in pairwise(chain):
            awaited[number].append(before)
    return awaited


def held_as_planned(plant: Plant, planned: Mapping[int, Planned]) -> Turns:
    """No run starts sooner than it was planned to."""
    holds = {number: Hold(run=each.start) for number, each in planned.items() if not plant.steps[number].pin}
    return by_starts(plant, planned)._replace(holds=holds)
