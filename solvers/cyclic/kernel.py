"""Annealing on a timed cycle. A step that is moved pushes others out of its way, earlier and later.

So the starts always keep the routes and the sequences. Only the rule that a machine's work spans at most
one cycle may be broken, at a price.
"""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import Dice, below, tolerated, uniform
from solvers.compiled.jit import inner, kernel

STEP = record(
    load=float, setup=float, transfer=float,
    batch=float,  # as the share of one time unit's demand
    slope=float,  # of the cost in this step's start
    first=int, last=int,  # of its product's steps
    machine=int, machines=int,  # of its stage
)  # fmt: skip
PLACE = record(start=float, previous=int, next=int)
"""A ring for each machine. Place n + m is the head of machine m, and the last place's start is the cycle."""
TERMS = record(
    setup_cost=float, per_cycle=float, fixed=bool, temperature=float, penalty=float, best=float, excess=float
)
NOW, KEPT, BEST = range(3)


class Cycle(Bundle):
    terms: Array
    steps: Array
    places: Array
    stack: Array


@kernel
def anneal(cycle: Cycle, dice: Dice, moves: int) -> float:
    """Return the cost, with its penalty, of the last accepted trial."""
    terms = cycle.terms[0]
    for step in range(len(cycle.steps)):
        _push(cycle, step, True, 100 * len(cycle.steps))
    _copy(cycle, NOW, KEPT)
    terms.excess = _excess(cycle)
    worth = _cost(cycle) + terms.penalty * terms.excess
    for _ in range(moves):
        if _move(cycle, dice):
            cost, excess = _cost(cycle), _excess(cycle)
            if not excess and cost < terms.best:
                terms.best = cost
                _copy(cycle, NOW, BEST)
            if tolerated(dice, cost + terms.penalty * excess - worth, terms.temperature):
                worth, terms.excess = cost + terms.penalty * excess, excess
                _copy(cycle, NOW, KEPT)
                continue
        _copy(cycle, KEPT, NOW)
    return float(worth)


@inner
def _copy(cycle: Cycle, source: int, target: int) -> None:
    for place in range(cycle.places.shape[1]):
        cycle.places[target, place] = cycle.places[source, place]


@inner
def _length(cycle: Cycle) -> float:
    return float(cycle.places[NOW, cycle.places.shape[1] - 1].start)


@inner
def _cost(cycle: Cycle) -> float:
    cost = cycle.terms[0].setup_cost / _length(cycle) + cycle.terms[0].per_cycle * _length(cycle)
    for step in range(len(cycle.steps)):
        cost += cycle.steps[step].slope * cycle.places[NOW, step].start
    return float(cost)


@inner
def _excess(cycle: Cycle) -> float:
    """By how many cycles the machines' spans are too long, in sum."""
    places, excess = cycle.places[NOW], 0.0
    for head in range(len(cycle.steps), len(places) - 1):
        first, last = places[head].next, places[head].previous
        if first != head:
            span = places[last].start + _turn(cycle, last, first) - places[first].start
            excess += max(0.0, span / _length(cycle) - 1 - 1e-9)
    return excess


@inner
def _turn(cycle: Cycle, one: int, other: int) -> float:
    """The least time between the starts of two steps on a machine."""
    return float(cycle.steps[one].load * _length(cycle) + cycle.steps[other].setup)


@inner
def _lag(cycle: Cycle, link: int) -> float:
    """The twin of `Plant.lag`."""
    step, following, length = cycle.steps[link], cycle.steps[link + 1], _length(cycle)
    batch = min(step.batch, length)
    return float(
        max(batch * step.load, (step.load - following.load) * length + batch * following.load) + step.transfer
    )


@inner
def _neighbour(cycle: Cycle, step: int, later: bool, on_route: bool) -> tuple[int, float]:
    """The step before or after, and the least time between their starts; or -1 and minus infinity."""
    own, place = cycle.steps[step], cycle.places[NOW, step]
    if on_route:
        if step == (own.last if later else own.first):
            return -1, -inf
        return (step + 1, _lag(cycle, step)) if later else (step - 1, _lag(cycle, step - 1))
    other = place.next if later else place.previous
    if other >= len(cycle.steps):
        return -1, -inf
    return other, _turn(cycle, step, other) if later else _turn(cycle, other, step)


@inner
def _push(cycle: Cycle, step: int, later: bool, patience: int) -> bool:
    """False if the pushing goes on and on, as it does round a deadlock."""
    places, stack, size, sign = cycle.places[NOW], cycle.stack, 1, 1.0 if later else -1.0
    stack[0] = step
    for _ in range(patience):
        size -= 1
        step = stack[size]
        for kind in range(2):
            other, apart = _neighbour(cycle, step, later, kind == 0)
            if other >= 0 and sign * (places[other].start - places[step].start) < apart - 1e-10 * _length(
                cycle
            ):
                places[other].start, stack[size] = places[step].start + sign * apart, other
                size += 1
        if not size or size + 2 > len(stack):
            break
    return not size


@inner
def _settle(cycle: Cycle, first: int, last: int) -> None:
    """Let each of these steps use the slack around it in the direction that costs less."""
    places = cycle.places[NOW]
    for step in range(last, first - 1, -1):
        later = cycle.steps[step].slope < 0
        sign, room = 1.0 if later else -1.0, inf
        for kind in range(2):
            other, apart = _neighbour(cycle, step, later, kind == 0)
            # The end of a machine's sequence stays, or its span would grow.
            room = min(
                room,
                sign * (places[other].start - places[step].start) - apart
                if other >= 0
                else inf
                if kind == 0
                else 0.0,
            )
        places[step].start += sign * max(0.0, room)


@inner
def _relink(cycle: Cycle, dice: Dice, step: int) -> None:
    """Put a step where its start says, on the machine of its stage where it is least in the way."""
    own, places, count = cycle.steps[step], cycle.places[NOW], len(cycle.steps)
    place, chosen, least = places[step], 0, inf
    places[place.previous].next, places[place.next].previous = place.next, place.previous
    middle = place.start + own.load * _length(cycle) / 2
    for head in range(count + own.machine, count + own.machine + own.machines):
        after = places[head].next
        while after != head and places[after].start + cycle.steps[after].load * _length(cycle) / 2 < middle:
            after = places[after].next
        before, overlap = places[after].previous, uniform(dice) * own.load * _length(cycle)
        if before != head:
            overlap += max(0.0, places[before].start + _turn(cycle, before, step) - place.start)
        if after != head:
            overlap += max(0.0, place.start + _turn(cycle, step, after) - places[after].start)
        if overlap < least:
            chosen, least = after, overlap
    place.previous, place.next = places[chosen].previous, chosen
    places[place.previous].next = places[chosen].previous = step


@inner
def _move(cycle: Cycle, dice: Dice) -> bool:
    steps, places, kind = cycle.steps, cycle.places[NOW], uniform(dice)
    first = last = below(dice, len(steps))
    shift = _length(cycle) * (uniform(dice) - 0.5) * np.exp(-6 * uniform(dice))
    if kind < 0.01 and not cycle.terms[0].fixed:
        for place in range(len(places)):
            places[place].start *= 1 + 0.2 * shift / _length(cycle)
        first, last = 0, len(steps) - 1
    else:
        if uniform(dice) < 0.7:
            first = steps[first].first if uniform(dice) < 0.7 else first
            last = steps[last].last if uniform(dice) < 0.7 else last
        if kind > 0.7:
            shift = _length(cycle) * (uniform(dice) - 0.5) * np.exp(-2 * uniform(dice)) * 2
        for step in range(first, last + 1):
            closed_up = kind > 0.7 and step > first
            places[step].start = (
                places[step - 1].start + _lag(cycle, step - 1) if closed_up else places[step].start + shift
            )
            if kind > 0.35:
                _relink(cycle, dice, step)
    for side in range(2):
        for step in range(first, last + 1):
            if not _push(cycle, step, side == 0, 20 + len(steps)):
                return False
    for step in range(len(steps)):
        if step == steps[step].last and _has_moved(cycle, steps[step].first, step):
            _settle(cycle, steps[step].first, step)
    return True


@inner
def _has_moved(cycle: Cycle, first: int, last: int) -> bool:
    moved = False
    for step in range(first, last + 1):
        moved |= cycle.places[NOW, step].start != cycle.places[KEPT, step].start
    return moved
