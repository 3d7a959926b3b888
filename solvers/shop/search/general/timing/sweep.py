"""Timing without limited buffers: each operation after those that it waits for, and only as far as a change reaches."""

from math import inf

from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.graph import branches, depth_ahead, follower
from solvers.shop.search.general.timing.heap import pop, push
from solvers.shop.search.general.timing.in_place import lift, lift_followers, settle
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
from solvers.shop.search.general.timing.tolls import charge_toll
from solvers.shop.search.general.timing.visit import visit

NOISE = 1e-10
"""A smaller change is rounding, and is not passed on."""

TIE = 1e-6
"""Jobs that arrive closer together than this may be taken in either order."""


@inner
def sweep(model: Model, state: State, more: int) -> None:
    """After `sort_tangle`: all that is sorted or was moved, and then that many more."""
    trial = state.trial[0]
    while trial.sorted or (trial.queued and (trial.unsettled or more)):
        if trial.sorted:
            trial.sorted -= 1
            operation = state.sorted[trial.sorted]
        else:
            operation, more = pop(state), more - (trial.unsettled == 0)
            trial.unsettled -= state.slots[operation].timed_as == NONE
        if state.slots[operation].stale:
            retime_one(model, state, operation, trial.tangled)


@inner
def by_stage(model: Model, state: State) -> None:
    """Under `first come`, a machine's order follows from the times of the stages before it."""
    for machine in model.flow:
        if not state.stations[machine].stale:
            continue
        _sort_by_arrival(model, state, machine)
        operation = state.slots[head(model, machine)].next
        while not is_head(model, operation):
            if state.slots[operation].stale:
                retime_one(model, state, operation, inf)
            operation = state.slots[operation].next
        state.stations[machine].stale = False


@inner
def retime_one(model: Model, state: State, operation: int, sorted_to: float) -> None:
    """What it holds up is spoilt, and queued if it lies beyond the depth to which all is sorted."""
    slot, rules = state.slots[operation], model.rules[0]
    upstream, downstream = earlier(model, state, operation), later(model, state, operation)
    moved, slot.timed_as = slot.timed_as != slot.option, slot.option
    in_place = state.trial[0].in_place and model.options[slot.option].crewings > 0
    if in_place:
        lift(model, state, operation)
    for again in range(2):
        clear_share(state, operation)
        for line in range(rules.lines):
            end, free, onward = slot.end[line], slot.free[line], slot.onward[line]
            visit(model, state, slot.option, slot.previous, upstream, line)
            shift = abs(slot.end[line] - end) + abs(slot.free[line] - free) + abs(slot.onward[line] - onward)
            moved |= shift > NOISE
        if again or not (in_place and state.request[0].clashed):
            break
        if not lift_followers(model, state, operation, downstream, sorted_to):
            break
    if in_place:
        settle(model, state, operation)
    slot.stale = False
    if not state.trial[0].by_turns:
        slot.depth = max(slot.end[0], depth_ahead(model, state, operation, upstream) * (1 + 1e-15) + 1e-9)
    if not rules.same:
        slot.when = slot.end[0]
    if downstream == NONE:
        score_job(model, state, operation)
    counts_use = model.machines[slot.machine].first < model.machines[slot.machine].stop
    for branch in range(branches(model, operation, downstream)):
        other = follower(model, state, operation, downstream, branch)
        waiting = state.slots[other]
        if waiting.depth == inf:
            charge_toll(model, state, other)
        touched = moved or waiting.depth <= slot.depth or (counts_use and not branch)
        if touched and waiting.machine != NONE and not (waiting.stale or is_head(model, other)):
            spoil(state, other)
            if waiting.depth > sorted_to:
                push(state, other, waiting.depth)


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
