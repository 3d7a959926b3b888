"""Timing with crews and tools: operations take turns, and each fits in where those before it have left room.

The next turn goes to the operation that is ready first, reckoned with its `lag`. So a change of sequence brings
a sensible order along, and the search bends that order through the lags. A trial is timed from the first turn
that it can change. Depths rise with the turns.
"""

from math import inf

from solvers.compiled.jit import inner, inner_for
from solvers.shop.search.general.timing.graph import branches, follower
from solvers.shop.search.general.timing.heap import pop, push
from solvers.shop.search.general.timing.ledger import book_turn, book_up_to, empty_ledger
from solvers.shop.search.general.timing.model import NONE, CrewedModel, Model
from solvers.shop.search.general.timing.state import State, earlier, is_head, last_of, later, touch
from solvers.shop.search.general.timing.sweep import retime_one
from solvers.shop.search.general.timing.visit import arrival

QUEUED, PLACED = range(2)
APART = 1e-7
"""Keeps turns from being tied."""


@inner_for(CrewedModel)
def begin_turns(model: Model, state: State) -> None:
    trial, slots = state.trial[0], state.slots
    trial.walks, trial.walking, trial.heeding, since = trial.walks + 1, True, True, inf
    for entry in range(trial.logged):
        operation = state.log[entry].operation
        slot = slots[operation]
        if is_head(model, operation) or not (slot.stale or slot.machine == NONE):
            continue
        since = min(since, slot.depth)
        if slot.machine != NONE:
            trial.unsettled += slot.timed_as == NONE
            slot.lag *= slot.timed_as != NONE
            since = min(since, _ready(model, state, operation) + slot.lag)
    place = trial.turns
    while place and state.turns[place - 1].depth >= since:
        place -= 1
    if trial.listed:
        empty_ledger(state)
    book_up_to(model, state, place)
    trial.since = since
    for machine in range(len(model.machines)):
        state.stations[machine].latest = NONE
    for turn in range(place, trial.turns):
        _call_first(model, state, state.turns[turn].operation)
    for entry in range(trial.logged):
        _call(model, state, state.log[entry].operation)


@inner_for(CrewedModel)
def take_turns(model: Model, state: State, more: int) -> bool:
    """All that was moved, and then that many more. False if some operations wait for each other in a circle."""
    trial, slots, turn = state.trial[0], state.slots, state.turn[0]
    while trial.queued and (trial.unsettled or more):
        key, operation, more = state.queue[0].key, pop(state), more - (trial.unsettled == 0)
        slot = slots[operation]
        touch(state, operation)
        last = state.tried if trial.tried > trial.first_turn else state.turns
        slot.depth = max(key, last[trial.tried - 1].depth + APART if trial.tried else 0.0)
        turn.operation, turn.depth, turn.crewing = operation, slot.depth, NONE
        trial.unsettled -= slot.timed_as == NONE
        if slot.stale or model.options[slot.option].crewings:
            retime_one(model, state, operation, inf)
        book_turn(model, state, turn, 1.0)
        state.tried[trial.tried], trial.tried = turn, trial.tried + 1
        state.walk[operation].branch = PLACED
        downstream = later(model, state, operation)
        for branch in range(branches(model, operation, downstream)):
            _call(model, state, follower(model, state, operation, downstream, branch))
    return bool(trial.queued or (_all_are_placed(model, state) and not trial.overbooked))


@inner_for(CrewedModel)
def take_turns_again(model: Model, state: State) -> bool:
    """In the same order and with the same crews, from the first operation that is stale."""
    trial, turn, first = state.trial[0], state.turn[0], 0
    while first < trial.tried:
        turns = state.turns if first < trial.first_turn else state.tried
        if state.slots[turns[first].operation].stale:
            break
        first += 1
    for place in range(first, trial.first_turn):
        state.tried[place] = state.turns[place]
    trial.first_turn = trial.booked = min(first, trial.first_turn)
    for place in range(trial.tried - 1, first - 1, -1):
        book_turn(model, state, state.tried[place], -1.0)
    trial.walking = trial.heeding = trial.again = True
    for place in range(first, trial.tried):
        operation = state.tried[place].operation
        slot = state.slots[operation]
        turn.operation, turn.depth, turn.crewing = operation, slot.depth, NONE
        if slot.stale or model.options[slot.option].crewings:
            touch(state, operation)
            retime_one(model, state, operation, inf)
        book_turn(model, state, turn, 1.0)
        state.tried[place] = turn
    trial.again = False
    return not trial.overbooked


@inner_for(CrewedModel)
def find_lags(model: Model, state: State) -> None:
    """Those that give the kept turns: the nth turn is reckoned to be at the nth moment at which something is ready."""
    for place in range(state.trial[0].turns):
        push(state, place, _ready(model, state, state.turns[place].operation))
    depth = 0.0
    for place in range(state.trial[0].turns):
        turn, depth = state.turns[place], max(state.queue[0].key, depth * (1 + 1e-15) + 2 * APART)
        pop(state)
        slot = state.slots[turn.operation]
        turn.depth, slot.depth, slot.lag = depth, depth, depth - _ready(model, state, turn.operation)


@inner
def _ready(model: Model, state: State, operation: int) -> float:
    arrives = arrival(model, state, operation, earlier(model, state, operation), 0)
    return float(max(arrives, state.slots[state.slots[operation].previous].end[0]))


@inner
def _is_placed(model: Model, state: State, operation: int) -> bool:
    walk = state.walk[operation]
    if walk.seen == state.trial[0].walks:
        return bool(walk.branch == PLACED)
    return bool(is_head(model, operation) or state.slots[operation].depth < state.trial[0].since)


@inner
def _call_first(model: Model, state: State, operation: int) -> None:
    """Of those that were not moved, only the first on each machine can be next."""
    slot = state.slots[operation]
    if slot.machine != NONE and slot.timed_as != NONE and state.stations[slot.machine].latest == NONE:
        state.stations[slot.machine].latest = operation
        _call(model, state, operation)


@inner
def _call(model: Model, state: State, operation: int) -> None:
    """Queue an operation if all that it waits for is placed."""
    trial, slot, walk = state.trial[0], state.slots[operation], state.walk[operation]
    if is_head(model, operation) or slot.machine == NONE or walk.seen == trial.walks:
        return
    if not (trial.since <= slot.depth and _is_placed(model, state, slot.previous)):
        return
    step, upstream = model.operations[operation], earlier(model, state, operation)
    is_due = upstream == NONE or _is_placed(model, state, upstream)
    for row in range(step.first_link, step.stop_link):
        is_due = is_due and _is_placed(model, state, last_of(model, state, model.links[row].job))
    if is_due:
        walk.seen, walk.branch = trial.walks, QUEUED
        key = state.wishes[operation] if trial.listed else _ready(model, state, operation) + slot.lag
        push(state, operation, float(key))


@inner
def _all_are_placed(model: Model, state: State) -> bool:
    trial = state.trial[0]
    expected = trial.turns
    for entry in range(trial.logged):
        old = state.log[entry]
        expected += int(state.slots[old.operation].machine != NONE) - int(old.machine != NONE)
    return bool(trial.tried == expected)
