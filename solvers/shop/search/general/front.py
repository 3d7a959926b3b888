"""A worker's copy of the front, to which every trial is offered."""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.model import MAKESPAN, NONE, Model
from solvers.shop.search.general.timing.state import State
from solvers.shop.search.general.timing.storing import store, stored_length

POINT = record(values=(float, 3), fresh=bool)
GOAL = record(
    count=int, objectives=(int, 3), limit=float, timed=bool,
    grain=(float, 3),  # a point this close to another adds nothing to a crowded front
    least=(float, 3), points=int, rival=int,
)  # fmt: skip


class Front(Bundle):
    """`stored` has the schedule of each fresh point. A point that has been beaten lies at infinity."""

    goal: Array
    points: Array
    stored: Array


def new_front(model: Model, room: int) -> Front:
    return Front(np.zeros(1, GOAL), np.zeros(room, POINT), np.empty((room, stored_length(model)), np.int32))


@inner
def offer(model: Model, state: State, front: Front) -> bool:
    """Keep the trial if it improves the front. The rival that beat the last trial will most often beat this one."""
    goal, values = front.goal[0], state.trial[0].values
    if goal.timed and values[MAKESPAN] > goal.limit:
        return False
    if goal.rival < goal.points and _covers(front.points[goal.rival], goal, values, 0.0):
        return False
    return _admit(model, state, front)


@inner
def _covers(point: Array, goal: Array, values: Array, grains: float) -> bool:
    covers = True
    for column in range(goal.count):
        value = values[goal.objectives[column]]
        covers &= point.values[column] <= value + _noise(value) + grains * goal.grain[column]
    return covers


@inner
def _is_covered(point: Array, goal: Array, values: Array) -> bool:
    covered = True
    for column in range(goal.count):
        value = values[goal.objectives[column]]
        covered &= value - _noise(value) <= point.values[column]
    return covered


@inner
def _noise(value: float) -> float:
    return 1e-7 + 1e-11 * abs(value)


@inner
def _admit(model: Model, state: State, front: Front) -> bool:
    goal, values, points = front.goal[0], state.trial[0].values, front.points
    crowded = better = False
    for row in range(goal.points):
        if _covers(points[row], goal, values, 1.0):
            if _covers(points[row], goal, values, 0.0):
                goal.rival = row
                return False
            crowded = True
        better |= points[row].values[0] < inf and _is_covered(points[row], goal, values)
    for column in range(goal.count):
        better |= values[goal.objectives[column]] < goal.least[column]
    if crowded and not better:
        return False
    place = goal.points if goal.points < len(points) else NONE
    for row in range(goal.points):
        if _is_covered(points[row], goal, values):
            place, points[row].fresh = row, False
            for column in range(3):
                points[row].values[column] = inf
    if place == NONE:
        return False
    goal.points, goal.rival, points[place].fresh = max(goal.points, place + 1), place, True
    for column in range(goal.count):
        points[place].values[column] = values[goal.objectives[column]]
        goal.least[column] = min(goal.least[column], points[place].values[column])
    store(model, state, front.stored[place])
    return True
