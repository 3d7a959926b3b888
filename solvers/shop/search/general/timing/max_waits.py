"""The compiled twin of `max_wait`: rounds of putting runs off, after a first timing in which none is.

A `rough` trial, in a long plan, starts afresh only near its change. Its times keep the limits but may not be the
earliest that do, so they only steer the search.
"""

from math import inf

from solvers.compiled.jit import inner, inner_for
from solvers.shop.calendar import EPS
from solvers.shop.plant import ON_TIME
from solvers.shop.search.general.timing.buffers import all_lines, in_order
from solvers.shop.search.general.timing.clocks import by_the_clock, stretch_at, worked
from solvers.shop.search.general.timing.heap import push
from solvers.shop.search.general.timing.model import (
    MAKESPAN,
    MISSED_PIN,
    NONE,
    OVERRUN,
    SETUP_TIME,
    Model,
    WaitingModel,
)
from solvers.shop.search.general.timing.state import State, earlier, is_head, later, spoil, touch
from solvers.shop.search.general.timing.sweep import sweep
from solvers.shop.search.general.timing.turns import take_turns_again

PATIENCE, TRIAL_PATIENCE = 64, 8
"""How often a run may be the first to be put off: in a stored schedule, and in a trial. The reference allows more."""


@inner_for(WaitingModel)
def start_afresh(model: Model, state: State) -> None:
    trial = state.trial[0]
    if not trial.rough:
        for operation in model.limited:
            _bring_back(state, operation)
    for entry in range(trial.logged if trial.rough else 0):
        if state.slots[state.log[entry].operation].stale:
            _bring_back_route(model, state, state.log[entry].operation)


@inner_for(WaitingModel, otherwise=True)
def keep_max_waits(model: Model, state: State) -> bool:
    """Once all is timed. A wait that stays too long is an overrun, or the end of a trial if none was before."""
    trial, rules = state.trial[0], model.rules[0]
    if not len(model.limited):
        return True
    if trial.rough and _bring_back_freed(model, state) and not _time_again(model, state):
        return False
    is_strict = 0 < trial.kept[MAKESPAN] < MISSED_PIN
    patience = TRIAL_PATIENCE if trial.kept[MAKESPAN] else PATIENCE
    while True:
        first, row = NONE, 0
        while row < _count(model, state):
            operation, row = _limited(model, state, row), row + 1
            end = _end_needed(model, state, operation)
            if end == NONE:
                continue
            if state.slots[operation].chased < patience and _can_help(model, state, operation):
                _put_off(model, state, operation, end)
                if first == NONE or state.slots[operation].end[0] < state.slots[first].end[0]:
                    first = operation
            elif is_strict:
                return False
        if first == NONE:
            _charge(model, state)
            return bool(not rules.first_come or in_order(model, state))
        state.slots[first].chased += 1
        if not _time_again(model, state):
            return False


@inner
def _count(model: Model, state: State) -> int:
    return int(2 * state.trial[0].logged if state.trial[0].rough else len(model.limited))


@inner
def _limited(model: Model, state: State, row: int) -> int:
    """The operations to look at, each job's from its last; roughly, those in the log and the steps before them."""
    if not state.trial[0].rough:
        return int(model.limited[len(model.limited) - 1 - row])
    operation = state.log[row // 2].operation
    if is_head(model, operation):
        return NONE
    return earlier(model, state, operation) if row % 2 else int(operation)


@inner
def _end_needed(model: Model, state: State, operation: int) -> float:
    """When a run has to end for its next step to follow in time, if it ends too soon; or else `NONE`."""
    if operation == NONE or state.slots[operation].machine == NONE or state.slots[operation].depth == inf:
        return float(NONE)
    slot = state.slots[operation]
    downstream = later(model, state, operation) if model.max_waits[slot.option] < inf else NONE
    if downstream == NONE:
        return float(NONE)
    end = (
        max(state.slots[downstream].run_from, state.slots[downstream].put_off) - model.max_waits[slot.option]
    )
    return float(end if end > slot.end[0] + ON_TIME else NONE)


@inner
def _can_help(model: Model, state: State, operation: int) -> bool:
    option = state.slots[operation].option
    setup = 0.0 if model.rules[0].ahead else state.slots[later(model, state, operation)].share[SETUP_TIME]
    least = model.options[option].wait + setup if model.options[option].batch == 1 else 0.0
    return bool(not model.operations[operation].pinned and least <= model.max_waits[option] + ON_TIME)


@inner
def _put_off(model: Model, state: State, operation: int, end: float) -> None:
    slot = state.slots[operation]
    work, clock = worked(model, state, slot.clock, end), slot.clock
    if model.calendars[clock] != NONE:
        opened = model.stretches[stretch_at(model, state, clock, end - ON_TIME)].worked_before
        work = max(work, opened + min(slot.length, model.rules[0].grain))
    spoil(state, operation)
    slot.put_off = by_the_clock(model, state, clock, work - slot.length, EPS)


@inner
def _charge(model: Model, state: State) -> None:
    for row in range(_count(model, state)):
        operation = _limited(model, state, row)
        if operation == NONE or state.slots[operation].machine == NONE:
            continue
        slot, end = state.slots[operation], _end_needed(model, state, operation)
        overwait = 0.0 if end == NONE else end - slot.end[0]
        if overwait != slot.overwait or (slot.chased and not overwait):
            touch(state, operation)
            slot.share[OVERRUN] += overwait - slot.overwait
            slot.overwait, slot.chased = overwait, slot.chased if overwait else 0


@inner
def _time_again(model: Model, state: State) -> bool:
    trial = state.trial[0]
    if trial.by_turns:
        return take_turns_again(model, state)
    if model.rules[0].simulated:
        return all_lines(model, state)
    for entry in range(trial.logged):
        slot = state.slots[state.log[entry].operation]
        if slot.stale and slot.machine != NONE and slot.depth < inf and not is_head(model, slot.operation):
            push(state, slot.operation, slot.depth)
    trial.tangled = -inf
    while trial.queued:
        sweep(model, state, len(state.slots))
    return True


@inner
def _bring_back(state: State, operation: int) -> bool:
    slot = state.slots[operation]
    if not slot.put_off or slot.depth == inf:
        return False
    touch(state, operation)
    slot.put_off, slot.chased = 0.0, 0
    if slot.machine != NONE:
        spoil(state, operation)
    return True


@inner
def _bring_back_route(model: Model, state: State, operation: int) -> bool:
    """An operation, and the steps before it that are put off for it."""
    if is_head(model, operation):
        return False
    any_was_off, upstream = _bring_back(state, operation), earlier(model, state, operation)
    while upstream != NONE and _bring_back(state, upstream):
        any_was_off, upstream = True, earlier(model, state, upstream)
    return any_was_off


@inner
def _bring_back_freed(model: Model, state: State) -> bool:
    """Those whose machines have come free sooner."""
    any_was_off = False
    for entry in range(state.trial[0].logged):
        old = state.log[entry]
        slot = state.slots[old.operation]
        if slot.machine != NONE and slot.free[0] < old.free[0] - ON_TIME:
            any_was_off |= _bring_back_route(model, state, slot.next)
    return any_was_off
