"""What a trial is worth, by the cheapest means that the plant and the objectives allow."""

from math import inf

from solvers.compiled.bundle import Array
from solvers.compiled.jit import inner
from solvers.shop.plant import ON_TIME
from solvers.shop.search.general.timing.baseline import OUT_OF_PLACE, count_changes
from solvers.shop.search.general.timing.buffers import simulate
from solvers.shop.search.general.timing.clocks import worked
from solvers.shop.search.general.timing.graph import sort_tangle
from solvers.shop.search.general.timing.holds import drop_holds
from solvers.shop.search.general.timing.in_place import lift_changed
from solvers.shop.search.general.timing.ledger import empty_ledger
from solvers.shop.search.general.timing.max_waits import keep_max_waits, start_afresh
from solvers.shop.search.general.timing.model import CHANGES, MAKESPAN, NONE, OVERRUN, SHARES, Model
from solvers.shop.search.general.timing.scoring import clear_share, find_makespan, sum_shares
from solvers.shop.search.general.timing.state import LOOSE, State, append, earlier, head, is_head, keep, rank
from solvers.shop.search.general.timing.storing import restore_holds
from solvers.shop.search.general.timing.sweep import by_stage, sweep
from solvers.shop.search.general.timing.turns import begin_turns, find_lags, take_turns
from solvers.shop.search.general.timing.visit import arrival, book, setup_between


@inner
def retime(model: Model, state: State) -> bool:
    """Bring times and values up to date with the lists; false if these are no schedule."""
    return begin_timing(model, state) and go_on_timing(model, state, len(state.slots))


@inner
def begin_timing(model: Model, state: State) -> bool:
    """Where a sweep will follow, this times nothing yet."""
    rules = model.rules[0]
    state.trial[0].queued = state.trial[0].sorted = state.trial[0].unsettled = 0
    start_afresh(model, state)
    if state.trial[0].by_turns:
        begin_turns(model, state)
    elif rules.first_come and not rules.simulated:
        by_stage(model, state)
    elif not (simulate(model, state) if rules.simulated else sort_tangle(model, state)):
        return False
    if state.trial[0].in_place:
        lift_changed(model, state)
    count_changes(model, state)
    return True


@inner
def go_on_timing(model: Model, state: State, more: int) -> bool:
    """Time what was moved, and that many more operations. The values are as if the change reached no further."""
    return _time_more(model, state, more) and _sum_up(model, state)


@inner
def _time_more(model: Model, state: State, more: int) -> bool:
    if state.trial[0].by_turns:
        return take_turns(model, state, more)
    sweep(model, state, more)
    return True


@inner
def _sum_up(model: Model, state: State) -> bool:
    if not (state.trial[0].queued or keep_max_waits(model, state)):
        return False
    sum_shares(state)
    find_makespan(model, state)
    return bool(state.trial[0].values[MAKESPAN] < inf)


@inner
def reprice(model: Model, state: State) -> None:
    """Cost, energy and setup time alone, from the arcs that changed. Times stay as they were.

    In the place of the makespan it sums how far machines take jobs against their last known order of arrival.
    """
    rules = model.rules[0]
    for entry in range(state.trial[0].logged):
        operation = state.log[entry].operation
        slot = state.slots[operation]
        if is_head(model, operation) or not slot.stale:
            continue
        clear_share(state, operation)
        slot.stale = False
        if slot.machine != NONE:
            runs = model.options[slot.option].run
            run = runs[0] if rules.lines == 1 else (2 * runs[0] + runs[1] + runs[2]) / 4
            setup = setup_between(model, slot.previous, slot.option)
            book(model, state, slot.option, 1.0, setup, run, 0.0)
            slot.share[MAKESPAN] = _disorder(model, state, operation)
    count_changes(model, state)
    sum_shares(state)


@inner
def _disorder(model: Model, state: State, operation: int) -> float:
    previous = state.slots[operation].previous
    if is_head(model, previous):
        return 0.0
    return max(0.0, _arrival(model, state, previous) - _arrival(model, state, operation))


@inner
def _arrival(model: Model, state: State, operation: int) -> float:
    return arrival(model, state, operation, earlier(model, state, operation), 0)


@inner
def leave_timing(model: Model, state: State) -> None:
    """Make a timed state ready for `reprice`."""
    for operation in range(len(model.operations)):
        if state.slots[operation].machine != NONE:
            state.slots[operation].share[MAKESPAN] = _disorder(model, state, operation)


@inner
def clear(model: Model, state: State) -> None:
    """Take every operation off its machine."""
    for objective in range(SHARES):
        state.trial[0].values[objective] = 0.0
    keep(state)
    drop_holds(model, state)
    state.trial[0].focused, state.trial[0].shut, state.trial[0].rough = 0, False, False
    state.trial[0].by_turns, state.trial[0].in_place, state.trial[0].listed = (
        model.rules[0].crews,
        False,
        True,
    )
    empty_ledger(state)
    for operation in range(len(model.operations)):
        state.slots[operation].machine, state.slots[operation].depth = NONE, 0.0
        state.slots[operation].chosen = False
        clear_share(state, operation)
    for index in range(len(model.machines)):
        machine, slot = model.machines[index], state.slots[head(model, index)]
        slot.share[CHANGES], slot.share[OVERRUN] = 0.0, machine.frozen * OUT_OF_PLACE
        state.trial[0].kept[OVERRUN] += slot.share[OVERRUN]
        slot.machine, slot.previous, slot.next = index, slot.operation, slot.operation
        state.stations[index].pin, has_pins = machine.first_pin, machine.first_pin < machine.stop_pin
        for line in range(3):
            slot.free[line] = 0.0 if has_pins else worked(model, state, index, model.rules[0].now)
            for row in range(machine.stop - machine.first):
                state.used[slot.operation, line, row] = model.usage[machine.first + row].used


@inner
def restore(model: Model, state: State, stored: Array) -> bool:
    """The reverse of `store`, with fresh times and values."""
    clear(model, state)
    jobs = len(model.jobs) if model.rules[0].same else 0
    for job in range(jobs):
        state.slots[model.jobs[job].first].when = inf
    ranked, count, crews = 0, len(model.operations), model.rules[0].crews
    for option in stored[:count]:
        if option != NONE:
            append(model, state, int(option))
            step = model.operations[model.options[option].operation]
            if jobs and not step.pinned and state.slots[model.jobs[step.job].first].when == inf:
                rank(model, state, step.job, ranked)
                ranked += 1
    for job in range(jobs):
        if state.slots[model.jobs[job].first].when == inf:
            rank(model, state, job, ranked)
            ranked += 1
    for operation in range(count if crews else 0):
        slot, own = state.slots[operation], stored[2 * count + operation]
        state.wishes[operation] = stored[count + operation]
        slot.chosen, slot.crewing = own != NONE, model.options[slot.option].first_crewing + own % LOOSE
        state.deadlines[operation] = slot.end[0] + ON_TIME if own >= LOOSE else inf
    restore_holds(model, state, stored)
    sound = begin_timing(model, state) and _time_more(model, state, len(state.slots))
    if crews and sound:
        # Turns are taken before anything is put off for a Max wait, so lags go by these times.
        sum_shares(state)
        keep(state)
        find_lags(model, state)
    sound = sound and _sum_up(model, state)
    keep(state)
    return sound
