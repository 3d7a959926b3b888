"""The move that puts changed work back where the baseline has it."""

from math import inf

from solvers.compiled.chance import uniform
from solvers.compiled.jit import inner
from solvers.shop.search.general.picks import any_operation, last_before, option_on
from solvers.shop.search.general.timing.model import NONE, Model
from solvers.shop.search.general.timing.state import State, is_head, is_pinned, link, unlink


@inner
def go_home(model: Model, state: State) -> bool:
    """One operation, its whole job, or the changed ones next to it on its machine."""
    operation, kind = any_operation(model, state), uniform(state.dice)
    for _ in range(20):
        operation = operation if _is_away(model, state, operation) else any_operation(model, state)
    if not _is_away(model, state, operation):
        return False
    job, following = model.jobs[model.operations[operation].job], state.slots[operation].next
    for step in range(job.first, job.stop):
        if step == operation or (kind < 0.4 and _is_away(model, state, step)):
            _put_back(model, state, step)
    for _ in range(4 if kind > 0.8 else 0):
        if not is_head(model, following):
            operation, following = following, state.slots[following].next
            if _is_away(model, state, operation):
                _put_back(model, state, operation)
    return True


@inner
def _is_away(model: Model, state: State, operation: int) -> bool:
    """On another machine that skips the same stages, or out of order with a neighbour."""
    step, slot = model.operations[operation], state.slots[operation]
    if step.planned_on == NONE or slot.machine == NONE or slot.depth == inf or is_pinned(model, operation):
        return False
    if slot.machine == step.planned_on:
        before, after = (
            _planned_at(model, slot.previous, slot.machine),
            _planned_at(model, slot.next, slot.machine),
        )
        return bool(step.planned_at < before < inf or after < step.planned_at)
    home = option_on(model, operation, step.planned_on)
    alike = home != NONE
    for stage in range(len(model.stages) if model.rules[0].skips and alike else 0):
        alike &= model.skips[slot.option, stage] == model.skips[home, stage]
    return alike


@inner
def _planned_at(model: Model, operation: int, machine: int) -> float:
    listed = not is_head(model, operation) and model.operations[operation].planned_on == machine
    return float(model.operations[operation].planned_at) if listed else inf


@inner
def _put_back(model: Model, state: State, operation: int) -> None:
    """Behind the nearest work that the baseline has before it."""
    step, slots = model.operations[operation], state.slots
    unlink(state, operation)
    anchor = last_before(model, state, step.planned_on, slots[operation].when)
    while _planned_at(model, slots[anchor].next, step.planned_on) < step.planned_at:
        anchor = slots[anchor].next
    while not is_head(model, anchor) and _planned_at(model, anchor, step.planned_on) > step.planned_at:
        anchor = slots[anchor].previous
    link(state, operation, option_on(model, operation, step.planned_on), anchor)
    slots[operation].when = slots[anchor].when
