"""An asymmetric travelling salesman: exchanges of two neighbouring stretches of the tour, with kicks in between.

That is the one change of three arcs which reverses nothing (Kanellakis and Papadimitriou 1980).
"""

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import Dice, below, tolerated
from solvers.compiled.jit import inner, kernel

NEAREST, KICKS, REACH = 12, 3, 30
"""New arcs lead to one of so many nearest. A kick is so many exchanges, of stretches that are no longer than that."""

TRIAL, KEPT, BEST, SPARE = range(4)
LENGTHS = record(of=(float, 3), temperature=float, waiting=int)


class Tours(Bundle):
    """`places` are those in the trial's order. A `stack` has the stops from which a change may yet be found."""

    distances: Array
    nearest: Array
    orders: Array
    lengths: Array
    places: Array
    stack: Array
    is_stacked: Array


def new_tours(distances: Array, order: Array) -> Tours:
    count, lengths = len(order), np.zeros(1, LENGTHS)
    lengths["of"], lengths["waiting"] = distances[order, np.roll(order, -1)].sum(), count
    # Every tour leaves and enters each stop once, so what all its arcs share says nothing of their worth.
    reduced = np.where(np.eye(count, dtype=bool), np.nan, distances)
    reduced -= np.nanmin(reduced, axis=1, keepdims=True)
    reduced -= np.nanmin(reduced, axis=0)
    nearest = np.argsort(reduced, axis=1, kind="stable")[:, : min(NEAREST, count - 1)].copy()
    orders, stack = np.tile(order, (4, 1)), np.arange(count)
    return Tours(distances, nearest, orders, lengths, np.argsort(order), stack, np.ones(count, bool))


@kernel
def shorten(tours: Tours, dice: Dice, rounds: int) -> None:
    lengths, count = tours.lengths[0], len(tours.places)
    for _ in range(rounds):
        for _ in range(KICKS):
            first = 1 + below(dice, min(REACH, count - 2))
            second = first + 1 + below(dice, min(REACH, count - 1 - first))
            _exchange(tours, below(dice, count), first + 1, second + 1)
        while lengths.waiting:
            lengths.waiting -= 1
            stop = tours.stack[lengths.waiting]
            tours.is_stacked[stop] = False
            _improve(tours, stop)
        if lengths.of[TRIAL] < lengths.of[BEST] - 1e-9:
            _copy(tours, TRIAL, BEST)
        if tolerated(dice, lengths.of[TRIAL] - lengths.of[KEPT], lengths.temperature):
            _copy(tours, TRIAL, KEPT)
        else:
            _copy(tours, KEPT, TRIAL)


@inner
def _improve(tours: Tours, stop: int) -> None:
    """The first exchange that gains, of the two stretches that follow a stop."""
    distances, count, start = tours.distances, len(tours.places), tours.places[stop]
    first = _at(tours, start + 1)
    for second in tours.nearest[stop]:
        middle = (tours.places[second] - start + count) % count
        if middle < 2:
            continue
        first_end = _at(tours, start + middle - 1)
        gain = distances[stop, first] + distances[first_end, second] - distances[stop, second]
        for rest in tours.nearest[first_end]:
            end = (tours.places[rest] - start - 1 + count) % count + 1
            second_end = _at(tours, start + end - 1)
            closing = distances[first_end, rest] + distances[second_end, first] - distances[second_end, rest]
            if end > middle and gain > closing + 1e-9:
                _exchange(tours, start, middle, end)
                return


@inner
def _exchange(tours: Tours, start: int, middle: int, end: int) -> None:
    """Counted from the place `start`: the stops from 1 up to `middle`, and those from there up to `end`."""
    lengths, count = tours.lengths[0], len(tours.places)
    for cut in (1, middle, end):
        before, after = _at(tours, start + cut - 1), _at(tours, start + cut)
        lengths.of[TRIAL] -= tours.distances[before, after]
        for stop in (before, after):
            if not tours.is_stacked[stop]:
                tours.stack[lengths.waiting], tours.is_stacked[stop] = stop, True
                lengths.waiting += 1
    for step in range(end - 1):
        tours.orders[SPARE, step] = _at(tours, start + 1 + (step + middle - 1) % (end - 1))
    for step in range(end - 1):
        place, stop = (start + 1 + step) % count, tours.orders[SPARE, step]
        tours.orders[TRIAL, place], tours.places[stop] = stop, place
    for cut in (1, 1 + end - middle, end):
        lengths.of[TRIAL] += tours.distances[_at(tours, start + cut - 1), _at(tours, start + cut)]


@inner
def _at(tours: Tours, place: int) -> int:
    count = len(tours.places)
    return int(tours.orders[TRIAL, place if place < count else place - count])


@inner
def _copy(tours: Tours, source: int, target: int) -> None:
    tours.lengths[0].of[target] = tours.lengths[0].of[source]
    for place in range(len(tours.places)):
        tours.orders[target, place] = tours.orders[source, place]
        if target == TRIAL:
            tours.places[tours.orders[TRIAL, place]] = place
