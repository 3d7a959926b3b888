"""The order in which steps get their crews and tools, as far as it does not follow from the times."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from solvers.shop.plant import Plant
from solvers.shop.routes import Placed


def firm(plant: Plant) -> list[int]:
    """The pinned and the frozen steps, by their starts."""
    starts = [(step.pin.start, step.number) for pinned in plant.pinned for step in pinned if step.pin]
    starts += [(step.baseline.start, step.number) for step in plant.frozen if step.baseline]
    return [number for _, number in sorted(starts)]


def listed_turns(
    plant: Plant, sequences: Sequence[Iterable[int]], routes: Sequence[Placed], order: Sequence[int]
) -> list[int]:
    """The machine of each step in this order, with all that a step waits for brought ahead of it.

    With no order, that of the firm steps. It ends early where the sequences deadlock.
    """
    machines = {number: machine for route in routes for number, machine in route}
    awaited = {n: [routes[link.job][-1][0] for link in plant.steps[n].links] for n in machines}
    for chain in (*sequences, *([number for number, _ in route] for route in routes)):
        for before, number in pairwise(chain):
            awaited[number].append(before)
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
