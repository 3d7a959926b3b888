"""A schedule as one row of whole numbers, which is how fronts hold it."""

import numpy as np

from solvers.compiled.bundle import Array
from solvers.compiled.jit import inner, inner_for
from solvers.shop.search.general.timing.model import NONE, Model, WaitingModel
from solvers.shop.search.general.timing.state import LAST, LOOSE, State, head, is_head, is_pinned

PARTS = 10**9
"""The moment of a hold is stored as its whole units of time, and then so many parts of one."""


def stored_length(model: Model) -> int:
    """With crews, the options are followed by each operation's turn, and then by which of its crewings it has.

    With waiting, the row ends with four numbers for each operation: the holds of its setup and of its run.
    """
    return len(model.operations) * (
        1 + 2 * bool(model.rules[0]["crews"]) + 4 * isinstance(model, WaitingModel)
    )


@inner
def store(model: Model, state: State, stored: Array) -> None:
    """Write the chosen options, in an order that every machine follows. Under `same` it is job by job."""
    count, slots, order = 0, state.slots, state.job_order
    if model.rules[0].same:
        for place in range(1, len(order)):
            job = order[place]
            while (
                place and slots[model.jobs[order[place - 1]].first].when > slots[model.jobs[job].first].when
            ):
                order[place] = order[place - 1]
                place -= 1
            order[place] = job
        for job in order:
            for operation in range(model.jobs[job].first, model.jobs[job].stop):
                if slots[operation].machine != NONE and not is_pinned(model, operation):
                    count = _store_pins_before(model, state, operation, stored, count) + 1
                    stored[count - 1] = slots[operation].option
        for machine in model.flow:
            count = _store_pins_before(model, state, head(model, machine), stored, count)
    else:
        for machine in model.flow:
            operation = slots[head(model, machine)].next
            while not is_head(model, operation):
                stored[count] = slots[operation].option
                count, operation = count + 1, slots[operation].next
    for rest in range(count, len(model.operations)):
        stored[rest] = NONE
    if model.rules[0].crews:
        _store_turns(model, state, stored)
    _store_holds(model, state, stored)


@inner_for(WaitingModel)
def _store_holds(model: Model, state: State, stored: Array) -> None:
    place = len(stored) - 4 * len(model.operations)
    for operation in range(len(model.operations)):
        for part in range(2):
            wish = min(state.slots[operation].wish[part], 2.0 * PARTS)
            stored[place], stored[place + 1] = int(wish), int((wish - int(wish)) * PARTS + 0.5)
            place += 2


@inner_for(WaitingModel)
def restore_holds(model: Model, state: State, stored: Array) -> None:
    place = len(stored) - 4 * len(model.operations)
    for operation in range(len(model.operations)):
        for part in range(2):
            state.slots[operation].wish[part] = stored[place] + stored[place + 1] / PARTS
            place += 2


@inner
def _store_turns(model: Model, state: State, stored: Array) -> None:
    """Work in place goes in the order of its moments."""
    trial, count, latest = state.trial[0], len(model.operations), 1.0
    for operation in range(count if trial.in_place else 0):
        latest = max(latest, state.slots[operation].end[0])
    for operation in range(count):
        slot, hold = state.slots[operation], state.holds[operation]
        choice, is_loose = model.options[slot.option], slot.depth == np.inf and not slot.chosen
        own, moment = slot.crewing - choice.first_crewing, slot.end[0] - choice.run[0]
        if hold.crewing != NONE:
            moment = hold.start[0] if hold.start[0] > hold.set_up[0] + 1e-6 else hold.setup_start[0]
        stored[count + operation] = int(LAST * min(1.0, moment / latest))
        stored[2 * count + operation] = own + LOOSE * is_loose if 0 <= own < choice.crewings else NONE
    for place in range(0 if trial.in_place else trial.tried if trial.walking else trial.turns):
        turns = state.tried if trial.walking and place >= trial.first_turn else state.turns
        stored[count + turns[place].operation] = place


@inner
def _store_pins_before(model: Model, state: State, operation: int, stored: Array, count: int) -> int:
    """They are exempt from the one job order, and so go along with the operation after them."""
    first = operation
    while is_pinned(model, state.slots[first].previous):
        first = state.slots[first].previous
    while first != operation:
        stored[count], count, first = state.slots[first].option, count + 1, state.slots[first].next
    return count
