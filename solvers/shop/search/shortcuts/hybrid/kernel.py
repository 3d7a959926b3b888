"""The makespan of stages of identical machines, where a job order per stage is a whole schedule.

Each job in turn takes the machine that is free first. Such a shop can be read from its end as well, and
turning a schedule round, latest ends first, never lengthens it.

The makespan is the longest path, which most moves leave alone. A *soft* shop sums exp(length / softness)
over all paths instead, so that it sees every path that is nearly as long. It holds exp(time / softness) in
the place of each time, and so adds where an exact shop takes the later, and multiplies where that adds.
"""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import Dice, below, mostly_small, tolerated, uniform
from solvers.compiled.jit import inner, kernel
from solvers.compiled.permute import copy, reinsert

COURSE = record(side=int, pivot=int, softness=float, temperature=float, best=float, best_side=int)

MOVES_PER_TURN = 10
PLATEAU = 0.5
"""The weight of the machines' mean end beside the makespan, in the search on one order."""


class Hybrid(Bundle):
    """`times[side, stage, job]` and `sizes[side, stage]`, with the stages of side 1 reversed.

    `ends[stage + 1]` has the jobs' ends in a stage, and `ends[0]` the start.
    """

    course: Array
    times: Array
    sizes: Array
    orders: Array
    spare: Array
    best: Array
    ends: Array
    tails: Array
    free: Array


def new_hybrid(times: Array, sizes: Array) -> Hybrid:
    course, (stages, jobs) = np.zeros(1, COURSE), times.shape
    course["best"] = inf
    orders, spare, best = np.tile(np.arange(jobs), (3, stages, 1))
    ends, tails = np.zeros((2, stages + 1, jobs))
    both_times, both_sizes = np.array([times, times[::-1]], order="C"), np.array([sizes, sizes[::-1]])
    return Hybrid(course, both_times, both_sizes, orders, spare, best, ends, tails, np.zeros(max(sizes)))


@kernel
def anneal_pivot(shop: Hybrid, dice: Dice, moves: int) -> None:
    """Anneal the order of one stage, from which the others follow."""
    course, order = shop.course[0], shop.orders[shop.course[0].pivot]
    worth = _decode(shop)
    for _ in range(moves):
        source, target, swap = _pick(dice, len(order))
        _change(order, source, target, swap)
        tried = _decode(shop)
        if tolerated(dice, tried - worth, course.temperature):
            worth = tried
        else:
            _change(order, target, source, swap)


@kernel
def anneal_stages(soft: Hybrid, exact: Hybrid, dice: Dice, turns: int) -> None:
    """Move jobs within a range of stages, which reaches what no single order can. `exact` keeps the best."""
    stages = len(soft.orders)
    for turn in range(turns):
        _turn(soft)
        first, last = below(dice, stages), below(dice, stages)
        first, last = min(first, last), max(first, last)
        if uniform(dice) < 0.5:
            first, last = 0, last if uniform(dice) < 0.5 else stages - 1
        _anneal_range(soft, dice, first, last)
        if turn % 4 == 0:
            exact.course[0].side = soft.course[0].side
            for stage in range(stages):
                copy(soft.orders[stage], exact.orders[stage])
            _turn(exact)
            _turn(exact)


@inner
def _run_stage(shop: Hybrid, stage: int, order: Array, ready: Array, ends: Array) -> None:
    """`free` is kept sorted without a branch."""
    side, free, soft = shop.course[0].side, shop.free, shop.course[0].softness > 0
    times, size = shop.times[side, stage], shop.sizes[side, stage]
    for machine in range(len(free)):
        free[machine] = 0.0
    for place in range(len(order)):
        job = order[place]
        ends[job] = end = (
            (free[0] + ready[job]) * times[job] if soft else max(free[0], ready[job]) + times[job]
        )
        for machine in range(size - 1):
            following = free[machine + 1]
            free[machine], end = min(following, end), max(following, end)
        free[size - 1] = end


@inner
def _sort(source: Array, keys: Array, order: Array) -> None:
    """An insertion sort, since orders change little from stage to stage. `source` may be `order` itself."""
    for place in range(len(order)):
        job, at = source[place], place
        while at and keys[order[at - 1]] > keys[job]:
            order[at] = order[at - 1]
            at -= 1
        order[at] = job


@inner
def _reverse(source: Array, order: Array) -> None:
    for place in range(len(order)):
        order[place] = source[len(order) - 1 - place]


@inner
def _latest(ends: Array) -> float:
    latest = 0.0
    for job in range(len(ends)):
        latest = max(latest, ends[job])
    return latest


@inner
def _note(shop: Hybrid) -> float:
    """The makespan of the orders just timed, which are kept if it is the best."""
    course, span = shop.course[0], _latest(shop.ends[len(shop.orders)])
    if span < course.best and not course.softness:
        course.best, course.best_side = span, course.side
        for stage in range(len(shop.orders)):
            copy(shop.orders[stage], shop.best[stage])
    return span


@inner
def _decode(shop: Hybrid) -> float:
    """Build outward from the pivot's order: earlier stages just in time for it, later ones first come."""
    course, orders, ends, stages = shop.course[0], shop.orders, shop.ends, len(shop.orders)
    if course.pivot:
        due, backward = shop.tails[0], shop.spare[0]
        _run_stage(shop, course.pivot, orders[course.pivot], ends[0], due)
        horizon = _latest(due)
        for job in range(len(due)):
            due[job] = horizon - due[job] + shop.times[course.side, course.pivot, job]
        _reverse(orders[course.pivot], backward)
        for stage in range(course.pivot - 1, -1, -1):
            _run_stage(shop, stage, backward, due, due)
            _sort(backward, due, backward)
            _reverse(backward, orders[stage])
    mean = 0.0
    for stage in range(stages):
        if stage > course.pivot:
            _sort(orders[stage - 1], ends[stage], orders[stage])
        _run_stage(shop, stage, orders[stage], ends[stage], ends[stage + 1])
        for machine in range(len(shop.free)):
            mean += shop.free[machine] / (shop.sizes[course.side, stage] * stages)
    return _note(shop) + PLATEAU * mean


@inner
def _pick(dice: Dice, jobs: int) -> tuple[int, int, bool]:
    """Two places in an order, and whether to swap. Its ends, where the shop fills and empties, matter most."""
    source = below(dice, jobs) if uniform(dice) < 0.5 else mostly_small(dice, jobs)
    if uniform(dice) < 0.5:
        source = jobs - 1 - source
    distance = 1 + mostly_small(dice, jobs if uniform(dice) < 0.2 else min(jobs, 20))
    target = source + distance if uniform(dice) < 0.5 else source - distance
    return source, target if 0 <= target < jobs else below(dice, jobs), uniform(dice) < 0.5


@inner
def _change(order: Array, source: int, target: int, swap: bool) -> None:
    if swap:
        order[source], order[target] = order[target], order[source]
    else:
        reinsert(order, source, target)


@inner
def _turn(shop: Hybrid) -> None:
    """Time the schedule and read it from its other end. The old ends become tails."""
    orders, stages = shop.orders, len(shop.orders)
    for stage in range(stages):
        _run_stage(shop, stage, orders[stage], shop.ends[stage], shop.ends[stage + 1])
        _sort(orders[stage], shop.ends[stage + 1], shop.spare[stage])
    _note(shop)
    for stage in range(stages):
        _reverse(shop.spare[stages - 1 - stage], orders[stage])
        copy(shop.ends[stages - 1 - stage], shop.tails[stage])
    shop.course[0].side = 1 - shop.course[0].side


@inner
def _soft_makespan(shop: Hybrid, first: int, last: int) -> float:
    """Time a range of stages, between the heads and the tails of the others."""
    for stage in range(first, last + 1):
        _run_stage(shop, stage, shop.orders[stage], shop.ends[stage], shop.ends[stage + 1])
    ends, tails, paths = shop.ends[last + 1], shop.tails[last], 0.0
    for job in range(len(ends)):
        paths += ends[job] * tails[job]
    return float(shop.course[0].softness * np.log(paths))


@inner
def _anneal_range(shop: Hybrid, dice: Dice, first: int, last: int) -> None:
    """One job takes the place of another in each of these stages."""
    orders, moved, jobs = shop.orders, shop.spare, shop.orders.shape[1]
    worth = _soft_makespan(shop, 0, last)
    for _ in range(MOVES_PER_TURN):
        source, target, swap = _pick(dice, jobs)
        one, other = orders[first, source], orders[first, target]
        for stage in range(first, last + 1):
            source, target = _find(orders[stage], one, source), _find(orders[stage], other, target)
            moved[stage, 0], moved[stage, jobs - 1] = source, target
            _change(orders[stage], source, target, swap)
        tried = _soft_makespan(shop, first, last)
        if tolerated(dice, tried - worth, shop.course[0].temperature):
            worth = tried
        else:
            for stage in range(first, last + 1):
                _change(orders[stage], moved[stage, jobs - 1], moved[stage, 0], swap)


@inner
def _find(order: Array, job: int, near: int) -> int:
    place = max(0, near - 6)
    while order[place] != job:
        place = place + 1 if place + 1 < len(order) else 0
    return place
