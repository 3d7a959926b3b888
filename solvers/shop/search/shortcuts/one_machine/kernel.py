"""Weighted tardiness on one machine: iterated dynasearch (Congram, Potts and van de Velde, 2002).

Changes to stretches of the order that do not overlap leave each other alone, so one pass of dynamic
programming front the best set of them.
"""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import Dice, below
from solvers.compiled.jit import inner, kernel
from solvers.compiled.permute import copy, reinsert

TASK = record(time=float, weight=float, due=float)
PLACE = record(
    end=float,  # these three are sums over the places before this one
    cost=float,
    late_weight=float,
    least=float,  # the least cost of those places, reached by a last `change` that begins at `since`
    since=int,
    change=int,
)
SCORE = record(now=float, best=float, kicks=int)
SWAP, LAST_TO_FRONT, FIRST_TO_BACK = range(3)
REACH = 100
"""The longest stretch that is changed."""
KICK, KICKS_FROM_BEST = 6, 6
"""The swaps in a kick, and the kicks after which the search returns to its best order."""


class Dynasearch(Bundle):
    tasks: Array
    order: Array
    best: Array
    places: Array
    score: Array


def new_dynasearch(tasks: Array, order: Array) -> Dynasearch:
    score = np.array([(inf, inf, 0)], SCORE)
    return Dynasearch(tasks, order.copy(), order.copy(), np.zeros(len(order) + 1, PLACE), score)


@kernel
def dynasearch(state: Dynasearch, dice: Dice, passes: int) -> None:
    """Improve the order, and kick it whenever a pass front nothing."""
    score, order = state.score[0], state.order
    for _ in range(passes):
        score.now = _improve(state)
        if score.now < score.best:
            score.best, score.kicks = score.now, 0
            copy(order, state.best)
        if score.now > state.places[len(order)].cost * (1 - 1e-12):
            score.kicks += 1
            if score.kicks % KICKS_FROM_BEST == 0:
                copy(state.best, order)
            for _ in range(KICK):
                one = below(dice, len(order))
                other = (one + below(dice, REACH)) % len(order)
                order[one], order[other] = order[other], order[one]


@inner
def _cost(task: Array, end: float) -> float:
    return float(task.weight * max(0.0, end - task.due))


@inner
def _improve(state: Dynasearch) -> float:
    order, places = state.order, state.places
    for place in range(len(order)):
        task, before, after = state.tasks[order[place]], places[place], places[place + 1]
        after.end = before.end + task.time
        after.cost = before.cost + _cost(task, after.end)
        after.late_weight = before.late_weight + task.weight * (after.end > task.due)
        after.least, after.since, after.change = before.least + _cost(task, after.end), place, SWAP
        for first in range(max(0, place - REACH), place):
            for change in range(3):
                _try(state, first, place, change)
    stop = len(order)
    while stop:
        first, last, change = places[stop].since, stop - 1, places[stop].change
        if change == SWAP:
            order[first], order[last] = order[last], order[first]
        elif change == LAST_TO_FRONT:
            reinsert(order, last, first)
        else:
            reinsert(order, first, last)
        stop = first
    return float(places[len(order)].least)


@inner
def _try(state: Dynasearch, first: int, last: int, change: int) -> None:
    """The tasks that stay are all shifted alike. Their cost is convex in that, so its tangent is a bound."""
    places, tasks, order, goal = state.places, state.tasks, state.order, state.places[last + 1]
    total, shift, start, stop = places[first].least, 0.0, first, last + 1
    if change != FIRST_TO_BACK:
        task = tasks[order[last]]
        total, shift, stop = total + _cost(task, places[first].end + task.time), task.time, last
    if change != LAST_TO_FRONT:
        task = tasks[order[first]]
        total, shift, start = total + _cost(task, goal.end), shift - task.time, first + 1
    slope = places[stop].late_weight - places[start].late_weight
    if total + max(0.0, places[stop].cost - places[start].cost + shift * slope) >= goal.least:
        return
    for place in range(start, stop):
        total += _cost(tasks[order[place]], places[place + 1].end + shift)
    if total < goal.least:
        goal.least, goal.since, goal.change = total, first, change
