"""Timing without limited buffers: stage by stage, and only as far as a change reaches."""

from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.model import NONE, Model
from solvers.shop.search.general.timing.scoring import clear_share, score_job
from solvers.shop.search.general.timing.state import (
    State,
    earlier,
    head,
    is_head,
    is_pinned,
    later,
    link,
    spoil,
    unlink,
)
from solvers.shop.search.general.timing.visit import visit

NOISE = 1e-10
"""A smaller change is rounding, and is not passed on."""

TIE = 1e-6
"""Jobs that arrive closer together than this may be taken in either order."""


@inner
def sweep(model: Model, state: State) -> None:
    for machine in model.flow:
        if not state.stations[machine].stale:
            continue
        if model.rules[0].first_come:
            _sort_by_arrival(model, state, machine)
        operation = state.slots[head(model, machine)].next
        while not is_head(model, operation):
            if state.slots[operation].stale:
                _retime(model, state, operation)
            operation = state.slots[operation].next
        state.stations[machine].stale = False


@inner
def _retime(model: Model, state: State, operation: int) -> None:
    slot, rules = state.slots[operation], model.rules[0]
    upstream, downstream = earlier(model, state, operation), later(model, state, operation)
    clear_share(state, operation)
    moved = False
    for line in range(rules.lines):
        end, free = slot.end[line], slot.free[line]
        visit(model, state, slot.option, slot.previous, upstream, line)
        moved |= abs(slot.end[line] - end) + abs(slot.free[line] - free) > NOISE
    slot.stale = False
    if not rules.same:
        slot.when = slot.end[0]
    if moved or model.machines[slot.machine].first < model.machines[slot.machine].stop:
        spoil(state, slot.next)
    if downstream == NONE:
        score_job(model, state, operation)
    elif moved:
        spoil(state, downstream)


@inner
def came_from(model: Model, state: State, operation: int) -> int:
    """The operation whose end gives this one its turn under `first come`, if the rule applies to it."""
    return NONE if is_pinned(model, operation) else earlier(model, state, operation)


@inner
def arrives_after(model: Model, state: State, one: int, other: int) -> bool:
    """Whether `first come` forbids `one` to go ahead of `other`."""
    first, second = came_from(model, state, one), came_from(model, state, other)
    return first != NONE and second != NONE and state.slots[first].end[0] > state.slots[second].end[0] + TIE


@inner
def _sort_by_arrival(model: Model, state: State, machine: int) -> None:
    """An insertion sort, which leaves ties and jobs' first operations where they are."""
    slots, latest = state.slots, NONE
    operation = slots[head(model, machine)].next
    while not is_head(model, operation):
        following = slots[operation].next
        if latest != NONE and arrives_after(model, state, latest, operation):
            overtaken = other = latest
            while not is_head(model, other):
                if arrives_after(model, state, other, operation):
                    overtaken = other
                elif came_from(model, state, other) != NONE:
                    break
                other = slots[other].previous
            unlink(state, operation)
            link(state, operation, slots[operation].option, slots[overtaken].previous)
        elif came_from(model, state, operation) != NONE:
            latest = operation
        operation = following
