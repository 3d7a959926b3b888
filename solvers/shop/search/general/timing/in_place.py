"""Crews and tools in a window of a long plan, where taking all turns anew would cost too much.

Whatever a change does not reach keeps its bookings, and the rest fits in around that. Such times can be kept,
but may hold slack; so they only steer the search, and the turns that follow from them are timed afterwards.
"""

from math import inf

from solvers.compiled.jit import inner, inner_for
from solvers.shop.search.general.timing.graph import depth_ahead
from solvers.shop.search.general.timing.heap import push
from solvers.shop.search.general.timing.ledger import book_turn
from solvers.shop.search.general.timing.model import NONE, SETUP_TIME, CrewedModel, Model
from solvers.shop.search.general.timing.state import State, earlier, is_head, spoil


@inner_for(CrewedModel)
def leave_turns(model: Model, state: State) -> None:
    """Work beyond the window keeps its bookings too. A crewing stays chosen only where that can save money."""
    trial = state.trial[0]
    trial.by_turns, trial.in_place = False, True
    for operation in range(len(model.operations)):
        state.holds[operation].crewing, state.holds[operation].operation = NONE, operation
        state.slots[operation].chosen &= model.rules[0].wages
    for place in range(trial.turns):
        operation = state.turns[place].operation
        state.holds[operation], slot = state.turns[place], state.slots[operation]
        ahead = depth_ahead(model, state, operation, earlier(model, state, operation))
        slot.depth = max(slot.end[0], ahead * (1 + 1e-15) + 1e-9)


@inner_for(CrewedModel)
def lift(model: Model, state: State, operation: int) -> None:
    """Give up an operation's bookings, which are logged first."""
    trial, hold = state.trial[0], state.holds[operation]
    if hold.walk != trial.walks:
        state.tried[trial.lifted], trial.lifted = hold, trial.lifted + 1
    book_turn(model, state, hold, -1.0)
    hold.walk, hold.crewing = trial.walks, NONE


@inner_for(CrewedModel)
def lift_changed(model: Model, state: State) -> None:
    for entry in range(state.trial[0].logged):
        slot = state.slots[state.log[entry].operation]
        if (slot.stale or slot.machine == NONE) and slot.depth < inf and not is_head(model, slot.operation):
            lift(model, state, slot.operation)
    state.trial[0].heeding = True


@inner_for(CrewedModel)
def lift_followers(model: Model, state: State, operation: int, downstream: int, sorted_to: float) -> bool:
    """Those that an operation now holds up in any case must not keep their crews from it. False if there are none."""
    slot, lifted = state.slots[operation], False
    other = state.slots[slot.next]
    while not is_head(model, other.operation) and other.start - other.share[SETUP_TIME] < slot.free[0]:
        lifted |= _displace(model, state, other.operation, slot.end[0], sorted_to)
        other = state.slots[other.next]
    if downstream != NONE:
        lifted |= _displace(model, state, downstream, slot.onward[0], sorted_to)
    return lifted


@inner_for(CrewedModel)
def settle(model: Model, state: State, operation: int) -> None:
    """Book the operation that was timed last."""
    turn = state.turn[0]
    turn.operation, turn.walk = operation, state.trial[0].walks
    state.holds[operation] = turn
    book_turn(model, state, turn, 1.0)


@inner_for(CrewedModel)
def put_back(model: Model, state: State) -> None:
    """The bookings from before a trial that was undone."""
    for entry in range(state.trial[0].lifted - 1, -1, -1):
        old = state.tried[entry]
        book_turn(model, state, state.holds[old.operation], -1.0)
        state.holds[old.operation] = old
        book_turn(model, state, old, 1.0)
    state.trial[0].lifted = 0


@inner
def _displace(model: Model, state: State, operation: int, until: float, sorted_to: float) -> bool:
    slot, hold = state.slots[operation], state.holds[operation]
    if hold.crewing == NONE or hold.setup_start[0] >= until or slot.depth == inf:
        return False
    lift(model, state, operation)
    if not slot.stale:
        spoil(state, operation)
        if slot.depth > sorted_to:
            push(state, operation, slot.depth)
    return True
