"""The rest of a route follows a moved operation, so that no machine stands waiting for the job."""

from math import inf

from solvers.compiled.chance import uniform
from solvers.compiled.jit import inner
from solvers.shop.calendar import EPS
from solvers.shop.search.general.picks import any_option, last_before
from solvers.shop.search.general.timing.clocks import by_the_clock, worked
from solvers.shop.search.general.timing.model import NONE, Model
from solvers.shop.search.general.timing.state import State, earlier, is_head, is_pinned, later, link, unlink
from solvers.shop.search.general.timing.visit import arrival, setup_between


@inner
def drag_route(model: Model, state: State, operation: int, tight: bool) -> None:
    """By the times before the move. If `tight`, later steps also come forward where they can."""
    slot = state.slots[operation]
    if slot.depth == inf or slot.machine == NONE:
        return
    free = _free_for(model, state, operation)
    needed, upstream = by_the_clock(model, state, slot.machine, free, EPS), earlier(model, state, operation)
    ready = arrival(model, state, operation, upstream, 0)
    first = True
    while _may_move(model, state, upstream) and state.slots[upstream].onward[0] > needed:
        step = state.slots[upstream]
        choice = model.options[step.option]
        latest = worked(model, state, step.machine, max(0.0, needed - choice.wait)) - choice.run[0]
        soonest = worked(model, state, step.machine, model.jobs[model.operations[upstream].job].release)
        anchor = step.previous
        while (
            not is_head(model, anchor)
            and state.slots[anchor].free[0] > latest
            and state.slots[anchor].start > soonest
        ):
            anchor = state.slots[anchor].previous
        if anchor == step.previous and step.start <= soonest:
            break
        _put(model, state, step.option, anchor)
        start = max(state.slots[anchor].free[0], soonest)
        if first:
            ready = by_the_clock(model, state, step.machine, start + choice.run[0], -EPS) + choice.wait
        needed, first = by_the_clock(model, state, step.machine, max(0.0, start, latest), EPS), False
        upstream = earlier(model, state, upstream)

    downstream = later(model, state, operation)
    while _may_move(model, state, downstream):
        slot, step = state.slots[operation], state.slots[downstream]
        choice = model.options[slot.option]
        start = max(_free_for(model, state, operation), worked(model, state, slot.machine, ready))
        end = start + setup_between(model, slot.previous, slot.option) + choice.run[0]
        ready = by_the_clock(model, state, slot.machine, end, -EPS) + choice.wait
        if not tight and worked(model, state, step.machine, ready) <= step.start:
            break
        option = step.option
        if uniform(state.dice) < 0.3 and not (model.rules[0].skips and _skips(model, downstream)):
            option = any_option(model, state, downstream)
        machine = model.options[option].machine
        anchor, there = last_before(model, state, machine, ready), worked(model, state, machine, ready)
        following = state.slots[anchor].next
        # The run that is under way when the job comes goes first, unless it has hardly begun.
        if _may_move(model, state, following) and following != downstream:
            begun = there - state.slots[following].start
            if begun > uniform(state.dice) * 0.5 * (
                state.slots[following].free[0] - state.slots[following].start
            ):
                anchor = following
        while state.slots[anchor].depth == inf:
            anchor = state.slots[anchor].previous
        _put(model, state, option, anchor)
        operation, downstream = downstream, later(model, state, downstream)


@inner
def _skips(model: Model, operation: int) -> bool:
    """Whether the choice of its machine bears on the rest of the route."""
    skips = False
    for option in range(model.operations[operation].first, model.operations[operation].stop):
        for stage in range(len(model.stages)):
            skips |= model.skips[option, stage]
    return skips


@inner
def _free_for(model: Model, state: State, operation: int) -> float:
    """When its machine is free, by the last operation before it that has not moved."""
    previous, work = state.slots[operation].previous, 0.0
    while not is_head(model, previous) and state.slots[previous].timed_as == NONE:
        work += model.options[state.slots[previous].option].run[0]
        previous = state.slots[previous].previous
    return float(state.slots[previous].free[0] + work)


@inner
def _may_move(model: Model, state: State, operation: int) -> bool:
    return not (
        operation == NONE
        or is_head(model, operation)
        or is_pinned(model, operation)
        or state.slots[operation].depth == inf
    )


@inner
def _put(model: Model, state: State, option: int, anchor: int) -> None:
    operation = model.options[option].operation
    if anchor != operation and anchor != state.slots[operation].previous:
        unlink(state, operation)
        link(state, operation, option, anchor)
        state.slots[operation].when = state.slots[anchor].when
