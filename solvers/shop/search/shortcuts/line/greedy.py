"""The makespan of a line with one job order: iterated greedy, with Taillard's heads and tails.

A line read from its end is a line too, so tails are the heads of side 1, whose machines are reversed.
"""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import Dice, below, tolerated
from solvers.compiled.jit import inner, kernel
from solvers.compiled.permute import copy, reinsert, shuffle

FEWEST_OUT, MOST_OUT = 3, 11

WALK = record(
    count=int,  # the jobs in the order so far; the others follow, waiting to be inserted
    valid=(int, 2),  # per side, how many jobs' heads still hold
    calm=int, turn=int, span=float, kept=float, best=float, temperature=float,
)  # fmt: skip


class Line(Bundle):
    """`times[side, job, machine]` and `setups[side, group before, group, machine]`.

    `groups` is empty if there are no setups. Otherwise it has one more job, which stands for the start.
    """

    times: Array
    setups: Array
    groups: Array
    blocking: Array


class Greedy(Bundle):
    walk: Array
    order: Array
    kept: Array
    best: Array
    turns: Array
    heads: Array
    row: Array


def new_greedy(line: Line, order: Array, count: int) -> Greedy:
    """A search whose first `count` jobs are in place already."""
    _, jobs, machines = line.times.shape
    walk = np.zeros(1, WALK)
    walk["count"], walk["span"], walk["kept"], walk["best"] = count, inf, inf, inf
    now, kept, best, turns = np.tile(order, (4, 1))
    return Greedy(walk, now, kept, best, turns, np.zeros((2, jobs + 1, machines)), np.zeros(machines))


@inner
def advance(line: Line, side: int, free: Array, previous: int, job: int, leaves: Array) -> None:
    """When a job leaves each machine, if the machines are `free` of the previous job then."""
    times, last, moment = line.times[side, job], len(free) - 1, 0.0
    if line.blocking[0]:
        moment = free[0]
        for machine in range(last):
            leaves[machine] = moment = max(moment + times[machine], free[machine + 1])
        leaves[last] = moment + times[last]
    elif len(line.groups):
        setups = line.setups[side, line.groups[previous], line.groups[job]]
        for machine in range(len(free)):
            leaves[machine] = moment = max(moment, free[machine] + setups[machine]) + times[machine]
    else:
        for machine in range(len(free)):
            leaves[machine] = moment = max(moment, free[machine]) + times[machine]


@kernel
def iterate(line: Line, greedy: Greedy, dice: Dice, insertions: int) -> None:
    """Rebuild the order, improve it until no job has a better place, judge it, ruin it, and begin again."""
    walk, order, jobs = greedy.walk[0], greedy.order, len(greedy.order)
    for _ in range(insertions):
        if walk.calm >= jobs:
            _judge(greedy, dice)
            for _ in range(min(FEWEST_OUT + below(dice, MOST_OUT - FEWEST_OUT + 1), jobs - 1)):
                _take_out(greedy, below(dice, walk.count))
            walk.calm = 0
        rebuilding = walk.count < jobs
        if not rebuilding:
            walk.turn = (walk.turn + 1) % jobs
            place = 0
            while order[place] != greedy.turns[walk.turn]:
                place += 1
            _take_out(greedy, place)
        span = _insert(line, greedy)
        walk.calm = 0 if rebuilding or span < walk.span - 1e-9 else walk.calm + 1
        walk.span = span
        if walk.count == jobs and span < walk.best:
            walk.best = span
            copy(order, greedy.best)


@inner
def _judge(greedy: Greedy, dice: Dice) -> None:
    walk = greedy.walk[0]
    if tolerated(dice, walk.span - walk.kept, walk.temperature):
        walk.kept = walk.span
        copy(greedy.order, greedy.kept)
    else:
        copy(greedy.kept, greedy.order)
        walk.valid[0] = walk.valid[1] = 0
    shuffle(dice, greedy.turns)


@inner
def _take_out(greedy: Greedy, place: int) -> None:
    walk = greedy.walk[0]
    walk.count -= 1
    reinsert(greedy.order, place, walk.count)
    walk.valid[0], walk.valid[1] = min(walk.valid[0], place), min(walk.valid[1], walk.count - place)


@inner
def _insert(line: Line, greedy: Greedy) -> float:
    """Put the next waiting job in its best place. Of equal places, the one with the shortest paths in sum."""
    walk, order, heads, row = greedy.walk[0], greedy.order, greedy.heads, greedy.row
    count, last = walk.count, len(row) - 1
    for side in range(2):
        for done in range(walk.valid[side], count):
            place, step = (count - 1 - done, 1) if side else (done, -1)
            previous = order[place + step] if done else len(order)
            advance(line, side, heads[side, done], previous, order[place], heads[side, done + 1])
    job, chosen, least, least_total = order[count], 0, inf, inf
    for place in range(count + 1):
        advance(line, 0, heads[0, place], order[place - 1] if place else len(order), job, row)
        if len(line.groups) and place < count:
            setups = line.setups[0, line.groups[job], line.groups[order[place]]]
            for machine in range(len(row)):
                row[machine] += setups[machine]
        tails, span, total = heads[1, count - place], 0.0, 0.0
        for machine in range(len(row)):
            path = row[machine] + tails[last - machine]
            span, total = max(span, path), total + path
        if span < least or (span == least and total < least_total):
            chosen, least, least_total = place, span, total
    reinsert(order, count, chosen)
    walk.count, walk.valid[0], walk.valid[1] = count + 1, chosen, count - chosen
    return least
