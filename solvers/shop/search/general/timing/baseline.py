"""The compiled twin of `baseline`."""

from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.model import CHANGES, NONE, OVERRUN, Model
from solvers.shop.search.general.timing.state import State, head, is_head, touch

OUT_OF_PLACE = 1e3
"""A frozen operation that has left its machine or its turn counts as this late."""


@inner
def count_changes(model: Model, state: State) -> None:
    """Count again on each machine whose list a trial has changed. Its head holds its share."""
    trial = state.trial[0]
    trial.counts += 1
    for entry in range(trial.logged if model.rules[0].baseline else 0):
        old = state.log[entry]
        new = state.slots[old.operation]
        if new.next != old.next or new.machine != old.machine:
            for machine in (old.machine, new.machine):
                if machine != NONE and state.stations[machine].counted != trial.counts:
                    state.stations[machine].counted = trial.counts
                    _count_on(model, state, machine)


@inner
def _count_on(model: Model, state: State, machine: int) -> None:
    ends, listed, in_order = state.least_ends, 0, 0
    operation, thawed, latest = state.slots[head(model, machine)].next, model.machines[machine].frozen, NONE
    while not is_head(model, operation):
        step = model.operations[operation]
        listed += step.planned_on != NONE
        if step.planned_on == machine:
            place = in_order
            while place and ends[place - 1] > step.planned_at:
                place -= 1
            ends[place], in_order = step.planned_at, max(in_order, place + 1)
            if step.frozen and (
                latest == NONE or (model.operations[latest].planned_at, latest) < (step.planned_at, operation)
            ):
                thawed, latest = thawed - 1, operation
        operation = state.slots[operation].next
    touch(state, operation)
    state.slots[operation].share[CHANGES] = listed - in_order
    state.slots[operation].share[OVERRUN] = thawed * OUT_OF_PLACE
