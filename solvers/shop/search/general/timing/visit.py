"""The compiled twin of `station`. It reckons in a machine's open time, where a calendar has no gaps."""

from math import ceil

from solvers.compiled.jit import inner
from solvers.shop.calendar import EPS
from solvers.shop.plant import ON_TIME
from solvers.shop.search.general.timing.billing import bill_idling, note_run, note_setup
from solvers.shop.search.general.timing.clocks import by_the_clock, worked
from solvers.shop.search.general.timing.holds import run_delay, setup_delay
from solvers.shop.search.general.timing.model import COST, ENERGY, NONE, OVERRUN, SETUP_TIME, Model
from solvers.shop.search.general.timing.runs import first_fit, move_on, not_to_starve
from solvers.shop.search.general.timing.staffing import staff
from solvers.shop.search.general.timing.state import State, is_head, is_pinned, last_of


@inner
def setup_between(model: Model, previous: int, option: int) -> float:
    """Before an option, if its machine did that operation last."""
    choice, opening = model.options[option], is_head(model, previous)
    step, before = model.operations[choice.operation], model.operations[0 if opening else previous]
    table, groups = model.machines[choice.machine].setups, model.rules[0].groups
    in_place = model.machines[choice.machine].first_kind if opening else before.kind
    own = 0.0 if step.kind != NONE and step.kind == in_place else choice.setup
    if table == NONE or (not opening and before.job == step.job):
        return float(own)
    return float(own + model.setups[table + (groups if opening else before.group) * groups + step.group])


@inner
def arrival(model: Model, state: State, operation: int, upstream: int, line: int) -> float:
    step = model.operations[operation]
    ready = model.jobs[step.job].release if upstream == NONE else state.slots[upstream].onward[line]
    for row in range(step.first_link, step.stop_link):
        link = model.links[row]
        ready = max(ready, state.slots[last_of(model, state, link.job)].onward[line] + link.wait)
    return float(ready)


@inner
def book(
    model: Model, state: State, option: int, weight: float, setup: float, run: float, idle: float
) -> None:
    """Add one timeline's part to an operation's cost, energy and setup time."""
    choice = model.options[option]
    machine, share = model.machines[choice.machine], state.slots[choice.operation].share
    hours = weight * model.rules[0].hours
    share[COST] += hours * choice.cost_rate * (setup + run)
    share[ENERGY] += hours * (
        machine.run_power * run + machine.setup_power * setup + machine.idle_power * idle
    )
    share[SETUP_TIME] += weight * setup


@inner
def visit(model: Model, state: State, option: int, previous: int, upstream: int, line: int) -> float:
    """Time and book an option behind `previous`, with its job coming from `upstream`.

    Returns when the machine takes the job, in open time.
    """
    rules, choice = model.rules[0], model.options[option]
    index, operation, base = choice.machine, choice.operation, choice.run[line]
    machine, job = model.machines[index], model.jobs[model.operations[operation].job]
    slot, opening = state.slots[operation], is_head(model, previous)

    step = model.operations[operation]
    ready = arrival(model, state, operation, upstream, line)
    if step.done:
        return _as_reported(model, state, option, previous, ready, line)
    free, waited = state.slots[previous].free[line], 0.0
    for row in range(machine.stop - machine.first):
        stop, used = model.usage[machine.first + row], state.used[previous, line, row]
        free += stop.duration * (used >= stop.every - EPS)
        state.used[operation, line, row] = used * (used < stop.every - EPS)
    if is_pinned(model, previous) or (opening and len(model.pins)):
        waited = 0.0 if step.pinned else max(0.0, worked(model, state, index, rules.now) - free)
        free += waited
    for row in range(0 if machine.may_pause else machine.stop - machine.first):
        stop = model.usage[machine.first + row]
        if state.used[operation, line, row] + base > stop.every + EPS:
            free, state.used[operation, line, row] = free + stop.duration, 0.0

    arrived = worked(model, state, index, ready)
    setup = 0.0 if step.no_setup else setup_between(model, previous, option)
    setup_start = free if rules.ahead else max(free, arrived)
    setup_start += setup_delay(model, state, option, setup_start, setup, line)
    rate = 0.0 if upstream == NONE or (opening and rules.from_start) else job.deterioration
    since = 0.0 if rules.from_start or not rate else state.slots[upstream].end[line]
    clock, start, run = index, max(arrived, setup_start + setup), base
    if choice.crewings:
        request = state.request[0]
        request.free, request.ready = by_the_clock(model, state, index, setup_start, EPS), ready
        request.setup, request.upstream, request.rate, request.since = setup, upstream, rate, since
        clock, start, run = staff(model, state, option, line)
    else:
        if upstream != NONE and model.options[state.slots[upstream].option].batch < 1:
            start = max(start, not_to_starve(model, state, option, index, upstream, line))
        if step.pinned and start < worked(model, state, index, step.start) + ON_TIME:
            start = worked(model, state, index, step.start)
        start += run_delay(model, state, operation, index, start, line)
        if rate or not machine.may_pause:
            start, run = first_fit(model, state, option, index, start, rate, since, line)
    if not line and (step.pinned or step.frozen):
        due = step.start if step.pinned else step.latest
        slot.share[OVERRUN] = _beyond(by_the_clock(model, state, clock, start, EPS), due)

    end = start + run * (1 + choice.repair)
    for row in range(machine.stop - machine.first):
        stop, used = model.usage[machine.first + row], state.used[operation, line, row] + run
        if machine.may_pause and used > stop.every + EPS:
            stops = ceil((used - EPS) / stop.every) - 1
            end, used = end + stops * stop.duration, used - stops * stop.every
        state.used[operation, line, row] = used

    slot.end[line], length = by_the_clock(model, state, clock, end, -EPS if end > start else EPS), end - start
    move_on(model, state, option, clock, start, end, line)
    note_run(model, state, option, clock, start, end, run, line)
    if choice.crewings:
        turn = state.turn[0]
        setup_start = worked(model, state, index, turn.setup_start[line])
        start, end = (
            worked(model, state, index, turn.start[line]),
            worked(model, state, index, slot.end[line]),
        )
    slot.free[line] = end
    if not line:
        slot.start, slot.ready = start, max(arrived, state.slots[previous].free[0])
    idle_from = free - waited if not opening else setup_start if setup else start
    book(model, state, option, rules.line_weights[line], setup, run, end - length - idle_from - setup)
    note_setup(model, state, option, setup_start, setup, line)
    bill_idling(model, state, option, idle_from if opening else free, end, line)
    if waited and not opening:
        now = worked(model, state, index, rules.now)
        bill_idling(model, state, option, now - waited, now, line)
    return float(setup_start if setup and not rules.ahead else start)


@inner
def _as_reported(model: Model, state: State, option: int, previous: int, ready: float, line: int) -> float:
    choice, before = model.options[option], state.slots[previous]
    index, operation, run = choice.machine, choice.operation, choice.run[line]
    machine, step, slot = model.machines[index], model.operations[operation], state.slots[operation]
    start, free, overrun = worked(model, state, index, step.start), before.free[line], 0.0
    slot.end[line], length = step.end, max(run, worked(model, state, index, step.end) - start)
    if _beyond(max(ready, before.end[line]), step.start) or _beyond(free, start):
        start = max(start, free, worked(model, state, index, ready))
        overrun = by_the_clock(model, state, index, start, EPS) - step.start
        slot.end[line] = by_the_clock(model, state, index, start + length, -EPS if length else EPS)
    if not line:
        slot.start, slot.ready, slot.share[OVERRUN] = start, start, overrun

    ahead = model.rules[0].ahead
    room = start - (free if ahead else max(free, worked(model, state, index, ready)))
    serviced, setup = free, min(step.had_setup, room) if room > ON_TIME else 0.0
    for overdue in (True, False):
        for row in range(machine.stop - machine.first):
            stop = model.usage[machine.first + row]
            used = state.used[previous if overdue else operation, line, row]
            if (
                used >= stop.every - EPS
                if overdue
                else not machine.may_pause and used + run > stop.every + EPS
            ):
                serviced, used = serviced + stop.duration, 0.0
                free = free if _beyond(serviced, start - setup) else serviced
            if not overdue:
                used += run
                used -= stop.every * max(0, ceil((used - EPS) / stop.every) - 1) * machine.may_pause
            state.used[operation, line, row] = used
    slot.free[line] = start + length
    move_on(model, state, option, index, start, start + length, line)
    idle = 0.0 if is_head(model, previous) else start - setup - free
    book(model, state, option, model.rules[0].line_weights[line], setup, run, idle)
    note_run(model, state, option, index, start, start + length, run, line)
    note_setup(model, state, option, start - setup, setup, line)
    bill_idling(model, state, option, start - setup - idle, start + length, line)
    return float(start if ahead else start - setup)


@inner
def _beyond(moment: float, pin: float) -> float:
    return moment - pin if moment > pin + ON_TIME else 0.0
