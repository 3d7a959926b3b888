"""Timing with limited buffers: the compiled twin of `timing.Simulation`."""

from solvers.compiled.bundle import Array
from solvers.compiled.jit import inner
from solvers.shop.calendar import EPS
from solvers.shop.rules.timing import ENDED, TAKEN, TICKS
from solvers.shop.search.general.timing.billing import bill_idling
from solvers.shop.search.general.timing.clocks import by_the_clock, worked
from solvers.shop.search.general.timing.graph import branches, follower
from solvers.shop.search.general.timing.model import NEVER, NONE, Model
from solvers.shop.search.general.timing.scoring import clear_share, score_job
from solvers.shop.search.general.timing.state import (
    State,
    append,
    earlier,
    head,
    is_head,
    is_pinned,
    last_of,
    later,
    touch,
    unlink,
)
from solvers.shop.search.general.timing.sweep import arrives_after, came_from
from solvers.shop.search.general.timing.visit import book, visit


@inner
def simulate(model: Model, state: State) -> bool:
    """Time everything; false on a deadlock. Under `first come`, sequences that break the rule are mended."""
    first_come = model.rules[0].first_come
    sound = all_lines(model, state) and (not first_come or in_order(model, state))
    if first_come and not sound:
        sound = _run(model, state, 0, True) and all_lines(model, state) and in_order(model, state)
    return sound


@inner
def all_lines(model: Model, state: State) -> bool:
    for operation in range(len(model.operations)):
        touch(state, operation)
        clear_share(state, operation)
    for line in range(model.rules[0].lines):
        if not _run(model, state, line, False):
            return False
    for operation in range(len(model.operations)):
        slot = state.slots[operation]
        if slot.machine != NONE and later(model, state, operation) == NONE:
            score_job(model, state, operation)
        if not model.rules[0].same:
            slot.when = slot.end[0]
    return True


@inner
def in_order(model: Model, state: State) -> bool:
    for machine in model.flow:
        latest, operation = NONE, state.slots[head(model, machine)].next
        while not is_head(model, operation):
            if latest != NONE and arrives_after(model, state, latest, operation):
                return False
            if came_from(model, state, operation) != NONE:
                latest = operation
            operation = state.slots[operation].next
    return True


@inner
def _run(model: Model, state: State, line: int, queueing: bool) -> bool:
    """One timeline. With `queueing`, a job joins the end of its next machine's list when its run ends."""
    trial, slots, left = state.trial[0], state.slots, 0
    trial.events = trial.awake = 0
    for operation in range(len(model.operations)):
        slot = slots[operation]
        slot.timed = slot.in_buffer = False
        left += slot.machine != NONE
        if queueing and slot.machine != NONE and came_from(model, state, operation) != NONE:
            unlink(state, operation)
            slot.machine = model.options[slot.option].machine
    for machine in model.flow:
        station = state.stations[machine]
        station.latest, station.holding, station.blocked_since = head(model, machine), NONE, NONE
        state.held[model.machines[machine].stage] = 0
        _wake(state, machine)
    while trial.awake or trial.events:
        if trial.awake:
            trial.awake -= 1
            left -= _work(model, state, state.awake[trial.awake], line, queueing)
            continue
        rank, moment = _next_event(state)
        kind, operation = rank // (len(slots) * len(slots)), rank % len(slots)
        if queueing and kind == ENDED and not is_pinned(model, later(model, state, operation)):
            following = slots[later(model, state, operation)]
            append(model, state, following.option)
            _wake(state, following.machine)
        _handle(model, state, kind, operation, moment, line)
    return left == 0


@inner
def _work(model: Model, state: State, machine: int, line: int, queueing: bool) -> int:
    """Let a machine work as far ahead as it can; return how many operations it took."""
    station, slots, taken = state.stations[machine], state.slots, 0
    while station.holding == NONE and not is_head(model, slots[station.latest].next):
        operation = slots[station.latest].next
        slot, upstream = slots[operation], earlier(model, state, operation)
        if (upstream != NONE and not slots[upstream].timed) or not _links_are_timed(model, state, operation):
            break
        took = visit(model, state, slot.option, station.latest, upstream, line)
        slot.timed, station.latest, taken = True, operation, taken + 1
        if upstream != NONE and (queueing or model.options[slots[upstream].option].may_block):
            _expect(state, TAKEN, upstream, by_the_clock(model, state, machine, took, EPS))
        downstream = later(model, state, operation)
        for branch in range(1, branches(model, operation, downstream)):
            other = follower(model, state, operation, downstream, branch)
            if slots[other].machine != NONE:
                _wake(state, slots[other].machine)
        if downstream != NONE and (queueing or model.options[slot.option].may_block):
            station.holding = operation
            _expect(state, ENDED, operation, slot.end[line])
    return taken


@inner
def _links_are_timed(model: Model, state: State, operation: int) -> bool:
    timed, step = True, model.operations[operation]
    for row in range(step.first_link, step.stop_link):
        timed &= state.slots[last_of(model, state, model.links[row].job)].timed
    return timed


@inner
def _handle(model: Model, state: State, kind: int, operation: int, moment: float, line: int) -> None:
    slot, index = state.slots[operation], model.operations[operation].stage
    station, stage = state.stations[slot.machine], model.stages[index]
    if kind == TAKEN and slot.in_buffer:
        state.held[index] -= 1
    elif (kind == TAKEN or model.options[slot.option].wait) and station.holding == operation:
        _leave(model, state, slot.machine, moment, line)
    elif station.holding == operation:
        state.trial[0].blockings += 1
        station.blocked_since = state.trial[0].blockings
    if state.held[index] < stage.places:
        longest = NONE
        for place in range(stage.first, stage.stop):
            since = state.stations[model.flow[place]].blocked_since
            if since != NONE and (longest == NONE or since < state.stations[longest].blocked_since):
                longest = model.flow[place]
        if longest != NONE:
            state.held[index] += 1
            state.slots[state.stations[longest].holding].in_buffer = True
            _leave(model, state, longest, moment, line)


@inner
def _leave(model: Model, state: State, machine: int, moment: float, line: int) -> None:
    station = state.stations[machine]
    slot = state.slots[station.holding]
    blocked = max(0.0, worked(model, state, machine, moment) - slot.free[line])
    bill_idling(model, state, slot.option, slot.free[line], slot.free[line] + blocked, line)
    slot.free[line] += blocked
    book(model, state, slot.option, model.rules[0].line_weights[line], 0.0, 0.0, blocked)
    station.holding = station.blocked_since = NONE
    _wake(state, machine)


@inner
def _wake(state: State, machine: int) -> None:
    state.awake[state.trial[0].awake] = machine
    state.trial[0].awake += 1


@inner
def _expect(state: State, kind: int, operation: int, moment: float) -> None:
    """Push an event on the heap. Its rank packs the kind, the machine and the operation, to break ties."""
    events, place, size = state.events, state.trial[0].events, len(state.slots)
    state.trial[0].events += 1
    tick = round(min(moment, 2 * NEVER) * TICKS)
    rank = (kind * size + state.slots[operation].machine) * size + operation
    while place and not _precedes(events[(place - 1) // 2], tick, rank):
        events[place] = events[(place - 1) // 2]
        place = (place - 1) // 2
    events[place].tick, events[place].rank, events[place].moment = tick, rank, moment


@inner
def _next_event(state: State) -> tuple[int, float]:
    state.trial[0].events -= 1
    events, count, place = state.events, state.trial[0].events, 0
    first, last = (events[0].rank, events[0].moment), events[count]
    while 2 * place + 1 < count:
        child = 2 * place + 1
        if child + 1 < count and _precedes(events[child + 1], events[child].tick, events[child].rank):
            child += 1
        if not _precedes(events[child], last.tick, last.rank):
            break
        events[place], place = events[child], child
    events[place] = last
    return first


@inner
def _precedes(event: Array, tick: int, rank: int) -> bool:
    return bool(event.tick < tick or (event.tick == tick and event.rank < rank))
