"""What it costs to hold up work that is not timed: beyond a window, or not yet reached by a sweep."""

from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.model import TOLL, Model
from solvers.shop.search.general.timing.state import State, earlier, touch
from solvers.shop.search.general.timing.visit import arrival, setup_between, worked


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
    slot.share[TOLL] = (
        price.machine * (free + setup_between(model, slot.previous, slot.option))
        + price.job * there
        + price.surcharge * max(0.0, free, there)
    )


@inner
def still_to_come(model: Model, state: State, doubt: float) -> float:
    """About what the rest of a sweep will add, less a share of each of its parts."""
    total = 0.0
    for row in range(state.trial[0].queued):
        operation = state.queue[row].operation
        slot = state.slots[operation]
        ready = max(state.slots[slot.previous].free[0], arrived(model, state, operation))
        part = state.prices[operation].delay * (ready - slot.ready)
        total += part - doubt * abs(part)
    return total
