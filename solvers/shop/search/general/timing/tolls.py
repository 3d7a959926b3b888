"""What it costs to hold up work that is not timed: beyond a window, or not yet reached by a sweep."""

from math import inf

from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.clocks import worked
from solvers.shop.search.general.timing.holds import held_to
from solvers.shop.search.general.timing.model import NONE, SETUP_TIME, TOLL, Model
from solvers.shop.search.general.timing.scoring import clear_share, score_job
from solvers.shop.search.general.timing.state import State, earlier, is_head, later, touch
from solvers.shop.search.general.timing.visit import arrival, setup_between, visit


@inner
def arrived(model: Model, state: State, operation: int) -> float:
    """In its machine's open time."""
    ready = arrival(model, state, operation, earlier(model, state, operation), 0)
    return worked(model, state, state.slots[operation].machine, ready)


@inner
def charge_toll(model: Model, state: State, operation: int) -> None:
    slot, price = state.slots[operation], state.prices[operation]
    free, there = (
        state.slots[slot.previous].free[0] - slot.ready,
        arrived(model, state, operation) - slot.ready,
    )
    touch(state, operation)
    over = max(0.0, free, there) / price.trust
    slot.share[TOLL] = (
        price.machine * (_damped(free, price.trust) + setup_between(model, slot.previous, slot.option))
        + price.job * _damped(there, price.trust)
        + price.surcharge * price.trust * over * (1 + over)
    )


@inner
def _damped(delay: float, trust: float) -> float:
    """Being much earlier gains little more, as other things then hold the work up."""
    return delay if delay > 0 else delay / (1 - delay / trust)


@inner
def still_to_come(model: Model, state: State, doubt: float) -> float:
    """About what the rest of a sweep will add, less a share of each of its parts."""
    total = 0.0
    for row in range(state.trial[0].queued):
        total += _held_up(model, state, state.queue[row].operation, doubt)
    return total


@inner
def at_a_glance(model: Model, state: State) -> float:
    """Time just the operations that were moved, against their neighbours' old times, and price the rest.

    The second round serves those that follow another moved one.
    """
    slots, total, moved = state.slots, 0.0, 0
    for again in range(2):
        for entry in range(0 if again and moved < 2 else state.trial[0].logged):
            operation = state.log[entry].operation
            if _is_moved(model, state, operation):
                slot, moved = slots[operation], moved + 1
                clear_share(state, operation)
                for line in range(model.rules[0].lines):
                    visit(model, state, slot.option, slot.previous, earlier(model, state, operation), line)
    for entry in range(state.trial[0].logged):
        operation = state.log[entry].operation
        if _is_moved(model, state, operation):
            downstream = later(model, state, operation)
            if downstream == NONE:
                score_job(model, state, operation)
            elif not slots[downstream].stale or slots[downstream].depth == inf:
                total += _held_up(model, state, downstream, 0.0)
        elif slots[operation].stale and slots[operation].machine != NONE and not is_head(model, operation):
            total += _held_up(model, state, operation, 0.0)
    return total


@inner
def _is_moved(model: Model, state: State, operation: int) -> bool:
    slot = state.slots[operation]
    return bool(slot.timed_as == NONE and slot.machine != NONE and not is_head(model, operation))


@inner
def _held_up(model: Model, state: State, operation: int, doubt: float) -> float:
    slot = state.slots[operation]
    held = held_to(model, state, operation)
    ready = max(state.slots[slot.previous].free[0], arrived(model, state, operation), held)
    setup = setup_between(model, slot.previous, slot.option) - slot.share[SETUP_TIME]
    part = state.prices[operation].delay * (
        ready - max(slot.ready, held) + setup * (not model.operations[operation].no_setup)
    )
    return float(part - doubt * abs(part))
