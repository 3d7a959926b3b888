"""A genetic search on lists of tasks in whole units of time.

Tasks are placed in list order, each at its first fit; then all are shifted the other way and back again (Valls,
Ballestín and Quintanilla 2005). Side 0 reckons from the start, and side 1 from the end.
"""

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import Dice, below, uniform
from solvers.compiled.jit import inner, kernel
from solvers.compiled.permute import reinsert

PER_WORD, BITS = 4, 15
"""A word holds what is free of several resources. The top bit of each field is lost if too much is taken."""
GUARDS = sum(1 << (BITS * field + BITS - 1) for field in range(PER_WORD))

TASK = record(length=int, head=(int, 2), first_arc=(int, 2), stop_arc=(int, 2), first=int, stop=int)
ARC = record(task=int, lag=int)
DEMAND = record(word=int, amounts=int)


class Project(Bundle):
    """Tasks refer to `demands`, and on each side to the `arcs` from those before them. `full` has the counts."""

    tasks: Array
    arcs: Array
    demands: Array
    full: Array


class Population(Bundle):
    """By member: its list for each side, its tasks' ends, and its makespan. The last row is for the child."""

    lists: Array
    ends: Array
    spans: Array
    free: Array
    timed: Array
    taken: Array


def new_population(project: Project, size: int, horizon: int) -> Population:
    """Every member has the tasks in their own order, which is one that they can be done in."""
    count = len(project.tasks)
    lists = np.tile([np.arange(count), np.arange(count)[::-1]], (size + 1, 1, 1))
    ends, free = np.zeros((size + 1, count), np.int32), np.repeat(project.full[:, None], horizon + 1, axis=1)
    return Population(
        lists, ends, np.full(size + 1, horizon + 1), free, np.zeros(count, int), np.zeros(count, bool)
    )


@kernel
def breed(project: Project, population: Population, dice: Dice, apart: float, children: int) -> None:
    """A child takes the place of a member that is closer than `apart`, or else of the worst, unless it is worse."""
    lists, spans, child = population.lists, population.spans, len(population.spans) - 1
    for _ in range(children):
        side, worst = below(dice, 2), 0
        for member in range(child):
            worst = member if spans[member] > spans[worst] else worst
        order, is_founder = lists[child, side], spans[worst] == population.free.shape[1]
        _cross(population, dice, lists[_parent(spans, dice), side], lists[_parent(spans, dice), side], order)
        for _ in range(10 * len(order) if is_founder else below(dice, 6)):
            _shift(project, dice, order, side)
        for turn in range(3):
            spans[child] = _place(project, population, (side + turn) % 2)
        if spans[child] <= spans[worst]:
            _admit(population, worst, 0.0 if is_founder else apart)


@inner
def _parent(spans: Array, dice: Dice) -> int:
    one, other = below(dice, len(spans) - 1), below(dice, len(spans) - 1)
    return one if spans[one] < spans[other] else other


@inner
def _cross(population: Population, dice: Dice, mother: Array, father: Array, child: Array) -> None:
    """The middle of the list is in the father's order, and both ends are in the mother's."""
    count, taken = len(child), population.taken
    one, other = below(dice, count + 1), below(dice, count + 1)
    for task in range(count):
        taken[task] = False
    place = 0
    for part in range(3):
        parent, row = father if part == 1 else mother, 0
        while place < (min(one, other) if part == 0 else max(one, other) if part == 1 else count):
            if not taken[parent[row]]:
                child[place], taken[parent[row]], place = parent[row], True, place + 1
            row += 1


@inner
def _shift(project: Project, dice: Dice, order: Array, side: int) -> None:
    """Move a task forward or back in the list, but not past one that it is tied to."""
    source, step = below(dice, len(order)), 1 if uniform(dice) < 0.5 else -1
    task, facing, limit = project.tasks[order[source]], side if step < 0 else 1 - side, source
    is_free = True
    while is_free and 0 <= limit + step < len(order):
        for arc in range(task.first_arc[facing], task.stop_arc[facing]):
            is_free &= project.arcs[arc].task != order[limit + step]
        limit += step * is_free
    reinsert(order, source, source + step * below(dice, abs(limit - source) + 1))


@inner
def _place(project: Project, population: Population, side: int) -> int:
    """Time the child's list for a side, and give it the list for the other side that follows from that."""
    child, timed, free, span = len(population.spans) - 1, population.timed, population.free, 0
    order, reverse = population.lists[child, side], population.lists[child, 1 - side]
    for number in order:
        task = project.tasks[number]
        start = task.head[side]
        for arc in range(task.first_arc[side], task.stop_arc[side]):
            start = max(start, timed[project.arcs[arc].task] + project.arcs[arc].lag)
        row, fitting = task.first, 0
        while fitting < task.stop - task.first:
            fit = _first_fit(
                free[project.demands[row].word], project.demands[row].amounts, start, task.length
            )
            fitting, start = 1 if fit > start else fitting + 1, fit
            row = row + 1 if row + 1 < task.stop else task.first
        for row in range(task.first, task.stop):
            lane, amounts = free[project.demands[row].word], project.demands[row].amounts
            for moment in range(start, start + task.length):
                lane[moment] -= amounts
        timed[number] = start + task.length
        span = max(span, timed[number] + task.head[1 - side])
    for word in range(len(free)):
        for moment in range(span):
            free[word, moment] = project.full[word]
    for place in range(len(order)):
        number = order[len(order) - 1 - place]
        while place and timed[reverse[place - 1]] < timed[number]:
            reverse[place], place = reverse[place - 1], place - 1
        reverse[place] = number
        if not side:
            population.ends[child, number] = timed[number]
    return span


@inner
def _first_fit(free: Array, amounts: int, start: int, length: int) -> int:
    """From the end of the task backward, so that a clash rules out all the starts up to it."""
    moment, known = start + length - 1, start
    while moment >= known:
        if (free[moment] - amounts) & GUARDS == GUARDS:
            moment -= 1
        else:
            known, start = start + length, moment + 1
            moment = start + length - 1
    return start


@inner
def _admit(population: Population, worst: int, apart: float) -> None:
    ends, spans, child = population.ends, population.spans, len(population.spans) - 1
    replaced, nearest = worst, apart * ends.shape[1]
    for member in range(child):
        distance = 0
        for task in range(ends.shape[1]):
            distance += abs(ends[member, task] - ends[child, task])
        if distance < apart * ends.shape[1] and spans[member] < spans[child]:
            return
        if distance < nearest:
            replaced, nearest = member, distance
    spans[replaced] = spans[child]
    for task in range(ends.shape[1]):
        ends[replaced, task] = ends[child, task]
        for side in range(2):
            population.lists[replaced, side, task] = population.lists[child, side, task]
