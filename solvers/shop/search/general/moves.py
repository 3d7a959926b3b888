"""Random changes to a schedule: of one operation, of a run of them, or of a whole job."""

from math import inf

from solvers.compiled.bundle import Array
from solvers.compiled.chance import uniform
from solvers.compiled.jit import inner
from solvers.shop.search.general.dragging import drag_route
from solvers.shop.search.general.homing import go_home
from solvers.shop.search.general.picks import (
    any_operation,
    any_option,
    any_partner,
    last_before,
    option_on,
    place_by_ratio,
    run_length,
    snuggest,
)
from solvers.shop.search.general.restaffing import restaff
from solvers.shop.search.general.timing.model import CHANGES, NONE, Model
from solvers.shop.search.general.timing.scoring import clear_share
from solvers.shop.search.general.timing.state import (
    State,
    is_head,
    is_pinned,
    is_skipped,
    link,
    spoil,
    touch,
    unlink,
)


@inner
def change(model: Model, state: State, annealing: Array) -> bool:
    """Make one move. If this is false, the trial must be undone."""
    dice, slots = state.dice, state.slots
    if annealing.weights[CHANGES] and not model.rules[0].same and uniform(dice) < 0.15:
        return go_home(model, state)
    operation = any_operation(model, state)
    if slots[operation].machine == NONE:
        return False
    if model.options[slots[operation].option].crewings and uniform(dice) < annealing.crew_share:
        return restaff(model, state, operation)
    if is_pinned(model, operation):
        return _hop(model, state, operation)
    if uniform(dice) < annealing.ratio_share:
        return _pass_on(model, state, operation)
    option = slots[operation].option if uniform(dice) < 0.5 else any_option(model, state, operation)
    partner = any_partner(model, state, operation, option)
    if partner == operation:
        return False
    kind, same = uniform(dice), model.rules[0].same
    if same and option != slots[operation].option and uniform(dice) < 0.5:
        unlink(state, operation)
        _place(model, state, option, slots[operation].when)
        return _mend_route(model, state, operation)
    if same or uniform(dice) < annealing.job_share:
        return not is_head(model, partner) and _move_job(model, state, operation, partner, kind < 0.4)
    swaps = kind < 0.4 and not is_head(model, partner)
    length = 1 if kind < 0.8 else run_length(model, state, operation)
    if not (
        _swap(model, state, operation, option, partner)
        if swaps
        else _move_run(model, state, operation, partner, length)
    ):
        return False
    if state.trial[0].focused and uniform(dice) < 0.6:
        tight = uniform(dice) < 0.5
        for _ in range(1 if swaps else length):
            if not is_head(model, operation):
                drag_route(model, state, operation, tight)
                operation = slots[operation].next
        if swaps:
            drag_route(model, state, partner, tight)
    return True


@inner
def _hop(model: Model, state: State, operation: int) -> bool:
    """Let a pinned operation change places with a neighbour that is not."""
    slot, forward = state.slots[operation], uniform(state.dice) < 0.5
    neighbour = slot.next if forward else slot.previous
    if (
        is_head(model, neighbour)
        or is_pinned(model, neighbour)
        or model.operations[operation].start < model.rules[0].now
    ):
        return False
    unlink(state, operation)
    link(state, operation, slot.option, neighbour if forward else state.slots[neighbour].previous)
    return True


@inner
def _place(model: Model, state: State, option: int, when: float) -> None:
    choice = model.options[option]
    link(state, choice.operation, option, last_before(model, state, choice.machine, when))
    state.slots[choice.operation].when = when


@inner
def _move_run(model: Model, state: State, operation: int, anchor: int, length: int) -> bool:
    """Put an operation, and those that follow it up to `length`, behind the anchor."""
    slots, last = state.slots, operation
    for _ in range(length - 1):
        last = last if is_head(model, slots[last].next) else slots[last].next
    if uniform(state.dice) < 0.6:
        anchor = snuggest(model, state, operation, last, anchor)
    if slots[anchor].next == operation:
        return False
    target = anchor
    for _ in range(length):
        if is_head(model, operation) or operation == target:
            break
        option, following = option_on(model, operation, slots[anchor].machine), slots[operation].next
        if option == NONE:
            return False
        rerouted = option != slots[operation].option
        unlink(state, operation)
        link(state, operation, option, anchor)
        slots[operation].when = slots[anchor].when
        if rerouted and not _mend_route(model, state, operation):
            return False
        anchor, operation = operation, following
    return True


@inner
def _swap(model: Model, state: State, one: int, option: int, other: int) -> bool:
    slots = state.slots
    exchanged = option_on(model, other, slots[one].machine)
    if exchanged == NONE:
        return False
    rerouted, anchor = option != slots[one].option, slots[one].previous
    unlink(state, one)
    link(state, one, option, other)
    if anchor == other:
        anchor = one
    unlink(state, other)
    link(state, other, exchanged, anchor)
    slots[one].when, slots[other].when = slots[other].when, slots[one].when
    return not rerouted or (_mend_route(model, state, one) and _mend_route(model, state, other))


@inner
def _pass_on(model: Model, state: State, operation: int) -> bool:
    """For weighted completion in one stage: a job goes to its place by ratio elsewhere, and may push another on."""
    slots, dice = state.slots, state.dice
    for _ in range(4):
        option = any_option(model, state, operation)
        if option == slots[operation].option:
            option = any_option(model, state, operation)
        unlink(state, operation)
        link(state, operation, option, place_by_ratio(model, state, option))
        operation = any_partner(model, state, operation, option)
        if is_head(model, operation) or uniform(dice) < 0.6:
            break
    return True


@inner
def _move_job(model: Model, state: State, operation: int, partner: int, swap: bool) -> bool:
    """Bring a job next to the partner's in every stage, or let the two trade places."""
    slots, same = state.slots, model.rules[0].same
    job, other = model.operations[operation].job, model.operations[partner].job
    here, there = slots[operation].when, slots[partner].when
    nudge = (uniform(state.dice) - 0.5) * (1.0 if same else 1e-3)
    follow = swap or uniform(state.dice) < 0.3
    if job == other:
        return False
    for step in range(model.jobs[job].first, model.jobs[job].stop):
        twin = NONE
        for candidate in range(model.jobs[other].first, model.jobs[other].stop):
            if model.operations[candidate].stage == model.operations[step].stage and (
                model.rules[0].in_stages or same or candidate - partner == step - operation
            ):
                twin = candidate
        if twin == NONE or slots[twin].machine == NONE or slots[step].machine == NONE:
            _resettle(model, state, step, NONE, there + nudge if same else slots[step].when + there - here)
            continue
        machine, when = slots[step].machine, slots[step].when
        _resettle(model, state, step, slots[twin].machine if follow else NONE, slots[twin].when + nudge)
        if swap:
            _resettle(model, state, twin, machine, when)
    if swap and same:
        for step in range(model.jobs[other].first, model.jobs[other].stop):
            if slots[step].when != here:
                _resettle(model, state, step, NONE, here)
    return _mend_route(model, state, model.jobs[job].first) and _mend_route(
        model, state, model.jobs[other].first
    )


@inner
def _resettle(model: Model, state: State, operation: int, machine: int, when: float) -> None:
    """Move an operation to another time, and to that machine if it may use it."""
    slot = state.slots[operation]
    if slot.depth == inf:
        return
    touch(state, operation)
    slot.when = when
    if slot.machine != NONE and not is_pinned(model, operation):
        option = NONE if machine == NONE else option_on(model, operation, machine)
        unlink(state, operation)
        _place(model, state, slot.option if option == NONE else option, when)


@inner
def _mend_route(model: Model, state: State, changed: int) -> bool:
    """Drop and add a job's later operations as the Skips of its machines now demand."""
    return not model.rules[0].skips or _follow_skips(model, state, changed)


@inner
def _follow_skips(model: Model, state: State, changed: int) -> bool:
    slots, job, mended = state.slots, model.jobs[model.operations[changed].job], False
    when = slots[changed].when
    for operation in range(changed + 1, job.stop):
        step, skipped = model.operations[operation], is_skipped(model, state, operation)
        if skipped and slots[operation].machine != NONE:
            unlink(state, operation)
            clear_share(state, operation)
            mended = True
        elif not skipped and slots[operation].machine == NONE:
            if step.first == step.stop:
                return False
            option = any_option(model, state, operation)
            wait = 0.0 if model.rules[0].same else model.options[option].run[0] * 4 * uniform(state.dice)
            anchor = last_before(model, state, model.options[option].machine, when + wait)
            if not model.rules[0].same:
                anchor = snuggest(model, state, operation, operation, anchor)
            link(state, operation, option, anchor)
            slots[operation].when = when + wait
            mended = True
        if not skipped:
            when = slots[operation].when
    for operation in range(job.first, job.stop if mended else 0):
        if slots[operation].machine != NONE:
            spoil(state, operation)
    for row in range(job.first_follower, job.stop_follower if mended else 0):
        if slots[model.followers[row]].machine != NONE:
            spoil(state, model.followers[row])
    return True
