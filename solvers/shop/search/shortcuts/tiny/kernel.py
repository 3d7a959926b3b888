"""Every schedule of a tiny plant, one after another.

A schedule is built by a series of choices. `digits` says which alternative each choice takes, and the
building notes in `radices` how many there were, so counting the digits up visits them all.
"""

import numpy as np

from solvers.compiled.bundle import Array, Bundle
from solvers.compiled.jit import inner, kernel
from solvers.compiled.permute import reinsert
from solvers.shop.search.general.front import Front, offer
from solvers.shop.search.general.timing.model import NONE, Model
from solvers.shop.search.general.timing.pricing import clear, retime
from solvers.shop.search.general.timing.state import (
    State,
    head,
    is_head,
    is_pinned,
    is_skipped,
    link,
    rank,
    spoil,
)
from solvers.shop.search.general.timing.sweep import arrives_after, by_stage


class Odometer(Bundle):
    """A digit for each job's place in the one job order, then one for each of `steps`, stage by stage."""

    steps: Array
    digits: Array
    radices: Array


def new_odometer(model: Model) -> Odometer:
    digits = np.zeros(len(model.jobs) + len(model.operations), int)
    return Odometer(np.argsort(model.operations["stage"], kind="stable"), digits, digits.copy())


@kernel
def exhaust(model: Model, state: State, front: Front, odometer: Odometer, schedules: int) -> bool:
    """Offer that many more schedules; true when there are none left."""
    digits, radices = odometer.digits, odometer.radices
    for _ in range(schedules):
        if _build(model, state, odometer) and retime(model, state):
            offer(model, state, front)
        level = len(digits) - 1
        while level >= 0 and digits[level] + 1 >= radices[level]:
            digits[level] = 0
            level -= 1
        if level < 0:
            return True
        digits[level] += 1
    return False


@inner
def _build(model: Model, state: State, odometer: Odometer) -> bool:
    rules, jobs, order = model.rules[0], len(model.jobs), state.job_order
    clear(model, state)
    for level in range(len(odometer.digits)):
        odometer.radices[level] = level + 1 if level < jobs and rules.same else 1
    for job in range(jobs):
        order[job] = job
        reinsert(order, job, job - odometer.digits[job])
    for place in range(jobs):
        rank(model, state, order[place], place)
    stage = 0
    for index in range(len(odometer.steps)):
        operation, level = odometer.steps[index], jobs + index
        if model.operations[operation].stage != stage and rules.first_come and not rules.simulated:
            by_stage(model, state)
        stage = model.operations[operation].stage
        if not is_skipped(model, state, operation):
            odometer.radices[level] = _choose(model, state, operation, odometer.digits[level])
            if not odometer.radices[level]:
                return False
    for operation in range(len(model.operations)):
        if state.slots[operation].machine != NONE:
            spoil(state, operation)
    return True


@inner
def _choose(model: Model, state: State, operation: int, digit: int) -> int:
    """Put an operation in one of the places open to it; return how many there are."""
    count, chosen, after = 0, NONE, NONE
    for option in range(model.operations[operation].first, model.operations[operation].stop):
        anchor = start = head(model, model.options[option].machine)
        while True:
            if _may_follow(model, state, operation, anchor):
                if count == digit:
                    chosen, after = option, anchor
                count += 1
            anchor = state.slots[anchor].next
            if anchor == start:
                break
    if count:
        link(state, operation, chosen, after)
    return count


@inner
def _may_follow(model: Model, state: State, operation: int, anchor: int) -> bool:
    """Whether the job order rule allows it. With buffers, arrivals are not known until all is placed."""
    rules, slots = model.rules[0], state.slots
    if not rules.same and (rules.simulated or not rules.first_come):
        return True
    other, ahead = slots[head(model, slots[anchor].machine)].next, not is_head(model, anchor)
    while not is_head(model, other):
        first, second = (other, operation) if ahead else (operation, other)
        if not (is_pinned(model, first) or is_pinned(model, second)) and (
            slots[first].when > slots[second].when
            if rules.same
            else arrives_after(model, state, first, second)
        ):
            return False
        ahead, other = ahead and other != anchor, slots[other].next
    return True
