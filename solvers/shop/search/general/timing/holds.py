"""Holds in the compiled timing. A slot's `wish` is what the schedule asks for, and `held` what that comes to."""

from math import inf

from solvers.compiled.jit import inner, inner_for
from solvers.shop.calendar import EPS
from solvers.shop.plant import ON_TIME
from solvers.shop.search.general.timing.clocks import by_the_clock, worked
from solvers.shop.search.general.timing.model import NONE, SETUP_TIME, Model, WaitingModel
from solvers.shop.search.general.timing.state import RUN, SETUP, State, earlier


@inner_for(WaitingModel, otherwise=0.0)
def setup_delay(model: Model, state: State, option: int, earliest: float, setup: float, line: int) -> float:
    """By how much open time a setup is held back."""
    choice = model.options[option]
    wish = state.slots[choice.operation].wish[SETUP] if setup else 0.0
    return _delay(model, state, choice.operation, SETUP, choice.machine, earliest, wish, line)


@inner_for(WaitingModel, otherwise=0.0)
def run_delay(model: Model, state: State, operation: int, clock: int, earliest: float, line: int) -> float:
    """By how much of its clock's open time a run is held back, or put off for its Max wait."""
    return _delay(model, state, operation, RUN, clock, earliest, state.slots[operation].wish[RUN], line)


@inner
def _delay(
    model: Model, state: State, operation: int, part: int, clock: int, earliest: float, wish: float, line: int
) -> float:
    slot = state.slots[operation]
    put_off = slot.put_off if part == RUN else 0.0
    if not line:
        slot.held[part] = 0.0
    if not (slot.held[part] if line else wish or put_off):
        return 0.0
    since = by_the_clock(model, state, clock, earliest, EPS)
    until = slot.held[part] if line else max(min(wish, since + model.rules[0].longest_hold), put_off)
    if until <= since + ON_TIME:
        return 0.0
    work = worked(model, state, clock, until)
    if not line:
        slot.held[part] = by_the_clock(model, state, clock, work, EPS)
    return work - earliest


@inner_for(WaitingModel, otherwise=0.0)
def held_to(model: Model, state: State, operation: int) -> float:
    """In its machine's open time: up to when an operation can be kept waiting at no cost, as it is held anyway."""
    slot = state.slots[operation]
    if slot.held[RUN]:
        return float(slot.start - slot.share[SETUP_TIME])
    return float(slot.begun if slot.held[SETUP] else 0.0)


@inner_for(WaitingModel)
def is_hurried(model: Model, state: State, operation: int) -> bool:
    """Whether the step before it has a Max wait."""
    upstream = earlier(model, state, operation)
    return bool(upstream != NONE and model.max_waits[state.slots[upstream].option] < inf)


@inner_for(WaitingModel)
def drop_holds(model: Model, state: State) -> None:
    for operation in range(len(model.operations)):
        slot = state.slots[operation]
        slot.wish[SETUP] = slot.wish[RUN] = slot.put_off = slot.overwait = 0.0
        slot.chased = 0
