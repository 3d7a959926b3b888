"""What a move picks: an operation, a machine for it, and a place there."""

from math import inf

from solvers.compiled.chance import below, mostly_small, uniform
from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.model import NONE, SETUP_TIME, Model
from solvers.shop.search.general.timing.state import State, head, is_head, is_pinned
from solvers.shop.search.general.timing.visit import setup_between

SNUG_PLACES = 12


@inner
def any_operation(model: Model, state: State) -> int:
    """More often one that has many machines to choose from, or a setup that is longer than it need be."""
    dice, kind = state.dice, uniform(state.dice)
    if state.trial[0].focused:
        return int(state.focus[below(dice, state.trial[0].focused)])
    if kind < 0.3:
        return int(model.options[below(dice, len(model.options))].operation)
    for _ in range(20 if kind < 0.6 and model.rules[0].groups else 0):
        slot = state.slots[below(dice, len(model.operations))]
        if slot.machine != NONE and slot.share[SETUP_TIME] > model.machines[slot.machine].usual_setup:
            return int(slot.operation)
    return below(dice, len(model.operations))


@inner
def any_option(model: Model, state: State, operation: int) -> int:
    """The promising ones are tried more often."""
    step, dice = model.operations[operation], state.dice
    count = step.stop - step.first
    return int(
        state.ranking[
            step.first
            + (mostly_small(dice, count) if count < 6 or uniform(dice) < 0.3 else mostly_small(dice, 6))
        ]
    )


@inner
def option_on(model: Model, operation: int, machine: int) -> int:
    option = model.option_on[model.operations[operation].job, machine]
    while option != NONE and model.options[option].operation != operation:
        option = model.options[option].sibling
    return int(option)


@inner
def _is_exempt(model: Model, operation: int) -> bool:
    """Under `same`, a pinned operation's rank says nothing of its place."""
    return bool(model.rules[0].same and is_pinned(model, operation))


@inner
def last_before(model: Model, state: State, machine: int, when: float) -> int:
    """The search begins where it last ended, if that is still on the machine."""
    slots, station = state.slots, state.stations[machine]
    anchor = station.cursor
    if slots[anchor].machine != machine or model.rules[0].same:
        anchor = head(model, machine)
    while not is_head(model, anchor) and slots[anchor].when >= when:
        anchor = slots[anchor].previous
    following = slots[anchor].next
    while not is_head(model, following) and (slots[following].when < when or _is_exempt(model, following)):
        following = slots[following].next
    station.cursor = slots[following].previous
    return int(station.cursor)


@inner
def any_partner(model: Model, state: State, operation: int, option: int) -> int:
    """An operation or the head on the option's machine, most often one that runs at about the same time."""
    slots, dice = state.slots, state.dice
    queue_length = model.stages[model.operations[operation].stage].queue_length
    steps = mostly_small(dice, queue_length * (state.trial[0].focused or len(slots)) // len(slots) + 1)
    if option == slots[operation].option:
        partner, steps = operation, steps + 1
    else:
        partner = last_before(model, state, model.options[option].machine, slots[operation].when)
        steps = below(dice, steps + 2)
    forward = uniform(dice) < 0.5
    for _ in range(steps):
        partner = _step(model, state, partner, forward)
    return partner


@inner
def _step(model: Model, state: State, operation: int, forward: bool) -> int:
    """A sequence is a ring. In a window that would lead to the plan's far end, and a move there times it all."""
    slot = state.slots[operation]
    if state.trial[0].focused and is_head(model, slot.next if forward else operation):
        return operation
    return int(slot.next if forward else slot.previous)


@inner
def snuggest(model: Model, state: State, operation: int, last: int, anchor: int) -> int:
    """Of the places around an anchor, that in which the run from `operation` to `last` adds least setup."""
    slots, machine = state.slots, state.slots[anchor].machine
    option = option_on(model, operation, machine)
    if option == NONE or (model.machines[machine].setups == NONE and not model.options[option].setup):
        return anchor
    chosen, least, forward = anchor, inf, uniform(state.dice) < 0.5
    for _ in range(min(SNUG_PLACES, 2 * model.stages[model.operations[operation].stage].queue_length)):
        following = slots[anchor].next
        if anchor != last and following != operation:
            detour = setup_between(model, anchor, option)
            if not is_head(model, following):
                behind = slots[following].option
                detour += setup_between(model, last, behind) - setup_between(model, anchor, behind)
            if detour < least:
                chosen, least = anchor, detour
        anchor = _step(model, state, anchor, forward)
    return chosen


@inner
def run_length(model: Model, state: State, operation: int) -> int:
    """As far as the setup group lasts, or else a few."""
    length, following, group = 1, state.slots[operation].next, model.operations[operation].group
    while not is_head(model, following) and model.operations[following].group == group and length < 16:
        length, following = length + 1, state.slots[following].next
    return length if 1 < length < 16 else 2 + mostly_small(state.dice, 12)


@inner
def place_by_ratio(model: Model, state: State, option: int) -> int:
    """The operation that an option's follows if its machine takes the most weight per time first (WSPT)."""
    choice, slots = model.options[option], state.slots
    weight = model.jobs[model.operations[choice.operation].job].weight
    other = slots[head(model, choice.machine)].next
    while not is_head(model, other):
        other_weight = model.jobs[model.operations[other].job].weight
        if model.options[slots[other].option].run[0] * weight > choice.run[0] * other_weight:
            break
        other = slots[other].next
    return int(slots[other].previous)
