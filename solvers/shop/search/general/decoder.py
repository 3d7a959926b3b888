"""Annealing on job orders, each turned into a schedule by a greedy decoder."""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import below, mostly_small, uniform
from solvers.compiled.jit import inner, kernel
from solvers.compiled.permute import reinsert
from solvers.shop.calendar import EPS
from solvers.shop.search.general.anneal import guide, steer, tolerance
from solvers.shop.search.general.front import Front, offer
from solvers.shop.search.general.timing.clocks import by_the_clock, worked
from solvers.shop.search.general.timing.heap import pop, push
from solvers.shop.search.general.timing.holds import is_hurried
from solvers.shop.search.general.timing.ledger import book_turn
from solvers.shop.search.general.timing.model import (
    CARBON,
    COST,
    ENERGY,
    ENERGY_COST,
    NONE,
    SETUP_TIME,
    Model,
)
from solvers.shop.search.general.timing.pricing import clear, retime
from solvers.shop.search.general.timing.scoring import clear_share
from solvers.shop.search.general.timing.state import (
    State,
    append,
    earlier,
    head,
    is_pinned,
    is_skipped,
    rank,
)
from solvers.shop.search.general.timing.storing import store, stored_length
from solvers.shop.search.general.timing.visit import arrival, setup_between, visit

GREED = record(
    haste=float,  # the worth of ending an operation one unit of time sooner
    thrift=float,  # the same, of a unit less of a machine's time
    patience=float,  # how long a stage waits for a job that is one place earlier in the order
    eager=bool,  # instead, a machine that comes free takes the operation with the least of `delays`
)


class Decoder(Bundle):
    """A job that has `routes` keeps to those options. `places` has each job's place in the order, and `awaited`
    how many of an operation's route and links are still to be placed. `best` is the schedule of the least worth."""

    greed: Array
    order: Array
    routes: Array
    places: Array
    awaited: Array
    best: Array
    delays: Array


def new_decoder(model: Model, routes: Array) -> Decoder:
    order, count = np.arange(len(model.jobs)), len(model.operations)
    return Decoder(
        np.zeros(1, GREED),
        order,
        routes,
        order.copy(),
        np.zeros(count, int),
        np.full(stored_length(model), NONE, np.int32),
        np.zeros(count),
    )


@kernel
def anneal_order(
    model: Model, state: State, front: Front, settings: Array, decoder: Decoder, moves: int
) -> float:
    """Make that many trials from the decoder's order; return the worth of the last accepted one."""
    order, dice, worth = decoder.order, state.dice, inf
    for move in range(moves + 1):
        source = below(dice, len(order))
        distance = (1 + mostly_small(dice, len(order))) * (1 if uniform(dice) < 0.5 else -1)
        target = min(max(source + distance, 0), len(order) - 1) if move else source
        reinsert(order, source, target)
        tried = inf
        if _decode(model, state, settings[0], decoder):
            offer(model, state, front)
            tried = guide(state, front, settings[0])
        if tried < settings[0].best:
            settings[0].best = tried
            store(model, state, decoder.best)
        accepted = tried - worth <= tolerance(dice, settings[0])
        steer(settings[0], tried - worth, accepted)
        if accepted:
            worth = tried
        else:
            reinsert(order, target, source)
    return worth


@inner
def _decode(model: Model, state: State, annealing: Array, decoder: Decoder) -> bool:
    """Take operations by arrival and place in the order, each going last on the machine where it is worth most."""
    clear(model, state)
    trial = state.trial[0]
    trial.queued, trial.wished, trial.heeding = 0, 0, model.rules[0].crews
    for machine in range(len(model.machines)):
        while _take_pin(model, state, machine, model.rules[0].now, head(model, machine)):
            pass
    for operation in range(len(model.operations)):
        decoder.awaited[operation] = (
            1 + model.operations[operation].stop_link - model.operations[operation].first_link
        )
    for place in range(len(decoder.order)):
        rank(model, state, decoder.order[place], place)
        decoder.places[decoder.order[place]] = place
        _announce(model, state, decoder, model.jobs[decoder.order[place]].first)
    turn = 0.0
    while state.trial[0].queued:
        if model.rules[0].same and state.queue[0].key < turn:
            return False  # A link has held a job back from its place in the one order.
        turn, operation = state.queue[0].key, pop(state)
        if decoder.greed[0].eager and -inf < turn < _first_chance(model, state, decoder, operation):
            push(state, operation, _first_chance(model, state, decoder, operation))
            continue
        job = model.jobs[model.operations[operation].job]
        is_free = not (is_pinned(model, operation) or is_skipped(model, state, operation))
        if is_free and not _assign(model, state, annealing, decoder, operation):
            return False
        while is_pinned(model, operation) and state.slots[operation].machine == NONE:
            machine = model.options[model.operations[operation].first].machine
            _take_pin(model, state, machine, inf, head(model, machine))
        if operation + 1 < job.stop:
            _announce(model, state, decoder, operation + 1)
        for row in range(job.first_follower, job.stop_follower if operation + 1 == job.stop else 0):
            _announce(model, state, decoder, model.followers[row])
    return retime(model, state)


@inner
def _announce(model: Model, state: State, decoder: Decoder, operation: int) -> None:
    """Queue an operation if nothing else is awaited. On a line, jobs enter in their order, released or not."""
    decoder.awaited[operation] -= 1
    if decoder.awaited[operation]:
        return
    if not model.rules[0].same and is_hurried(model, state, operation):
        push(state, operation, -inf)  # With nothing in between, the step before can always be put off for it.
        return
    if decoder.greed[0].eager:
        push(state, operation, _first_chance(model, state, decoder, operation))
        return
    step, patience = model.operations[operation], decoder.greed[0].patience
    upstream, key = earlier(model, state, operation), float(decoder.places[step.job])
    if patience < inf:
        ready = arrival(model, state, operation, upstream, 0)
        key = key * (patience + 1e-9) + (0.0 if upstream == NONE and model.rules[0].in_stages else ready)
    # A pin is put off until its time, so that it does not shut its machine's queue early.
    push(state, operation, max(key, step.start) if patience < inf else key)


@inner
def _first_chance(model: Model, state: State, decoder: Decoder, operation: int) -> float:
    """When one of its machines could take it, and its delay."""
    step = model.operations[operation]
    ready = arrival(model, state, operation, earlier(model, state, operation), 0)
    soonest = inf if step.first < step.stop else ready
    for option in range(step.first, step.stop):
        machine = model.options[option].machine
        last = state.slots[state.slots[head(model, machine)].previous]
        free = max(last.free[0], worked(model, state, machine, ready))
        soonest = min(soonest, by_the_clock(model, state, machine, free, EPS))
    return float((step.start if step.pinned else soonest) + decoder.delays[operation])


@inner
def _assign(model: Model, state: State, annealing: Array, decoder: Decoder, operation: int) -> bool:
    step, slot, greed = model.operations[operation], state.slots[operation], decoder.greed[0]
    chosen, least = decoder.routes[operation], inf
    kept = chosen != NONE
    # The last turn times the chosen option again, unless it was the last one tried.
    for turn in range(step.stop if kept else step.first, step.stop + 1):
        option = turn if turn < step.stop else chosen
        if option == NONE or (turn == step.stop and option == turn - 1 and not kept):
            break
        clear_share(state, operation)
        _time_as_last(model, state, option)
        worth = greed.haste * slot.end[0] + greed.thrift * (
            slot.share[SETUP_TIME] + model.options[option].run[0]
        )
        for objective in (COST, ENERGY, SETUP_TIME, ENERGY_COST, CARBON):
            worth += annealing.weights[objective] * slot.share[objective]
        worth -= state.savings[option]
        if worth < least:
            chosen, least = option, worth
    if chosen != NONE:
        while _take_pin(model, state, model.options[chosen].machine, slot.end[0], operation):
            _time_as_last(model, state, chosen)
        _append(model, state, chosen)
    return bool(chosen != NONE)


@inner
def _append(model: Model, state: State, option: int) -> None:
    """The option that was timed last. A pin takes its turn as soon as it can."""
    operation = model.options[option].operation
    clear_share(state, operation)
    append(model, state, option)
    if model.rules[0].crews:
        state.trial[0].wished += 1
        state.wishes[operation] = 0 if is_pinned(model, operation) else state.trial[0].wished
        if model.options[option].crewings:
            book_turn(model, state, state.turn[0], 1.0)


@inner
def _time_as_last(model: Model, state: State, option: int) -> None:
    choice = model.options[option]
    previous = state.slots[head(model, choice.machine)].previous
    upstream = earlier(model, state, choice.operation)
    for line in range(model.rules[0].lines):
        visit(model, state, option, previous, upstream, line)


@inner
def _take_pin(model: Model, state: State, machine: int, until: float, before: int) -> bool:
    """Append a machine's next pinned operation, if an operation that ends at `until` would hold it up."""
    station = state.stations[machine]
    if station.pin == model.machines[machine].stop_pin:
        return False
    option = model.pins[station.pin]
    operation = model.options[option].operation
    if until + setup_between(model, before, option) <= model.operations[operation].start:
        return False
    _time_as_last(model, state, option)
    _append(model, state, option)
    station.pin += 1
    return True
