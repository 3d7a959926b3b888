"""A window in time. Work beyond it is neither moved nor timed, so a move costs the same on any horizon.

Tolls at the border stand for that work: what a unit of open time there adds to the objective later. They are
smooth where true times jump over nights, which lets early work change at all.
"""

from math import exp, inf, tanh

from solvers.compiled.bundle import Array
from solvers.compiled.jit import inner, kernel
from solvers.shop.search.general.timing.in_place import leave_turns
from solvers.shop.search.general.timing.model import (
    CARBON,
    COMPLETION,
    EARLINESS_TARDINESS,
    ENERGY,
    ENERGY_COST,
    LATE_JOBS,
    MAKESPAN,
    NONE,
    TARDINESS,
    Model,
)
from solvers.shop.search.general.timing.scoring import sum_shares
from solvers.shop.search.general.timing.state import State, earlier, is_head, keep, last_of, later
from solvers.shop.search.general.timing.tolls import arrived, charge_toll

BLUR = 4
PLATEAU = 0.25
"""The weight of the machines' mean end beside the makespan, which alone would rate most moves alike."""


@kernel
def open_window(model: Model, state: State, settings: Array, by_depth: Array, first: int, stop: int) -> None:
    """Focus on a range of the operations by depth, and shut out those after it."""
    annealing, trial, slots = settings[0], state.trial[0], state.slots
    trial.focused, trial.shut = stop - first, stop < len(by_depth)
    for place in range(first, stop):
        state.focus[place - first] = by_depth[place]
    if annealing.in_place:
        leave_turns(model, state)
    for operation in range(len(slots)):
        state.prices[operation].delay = 0.0
    for place in range(len(by_depth) - 1, stop - 1, -1):
        slots[by_depth[place]].depth, slots[by_depth[place]].stale = inf, True
        _hand_back(model, state, annealing, by_depth[place])
    for operation in by_depth[stop:]:
        slot, price = slots[operation], state.prices[operation]
        price.surcharge, price.trust = annealing.surcharge + price.delay, annealing.trust
        if slots[slot.previous].depth == inf:
            price.machine = 0.0
        elif not is_head(model, slot.previous):
            price.machine -= _idling(model, annealing, slot.machine)
        source = _latest_source(model, state, operation)
        price.job *= source != NONE and slots[source].depth < inf
        charge_toll(model, state, operation)
    span = trial.values[MAKESPAN]
    sum_shares(state)
    trial.values[MAKESPAN] = span
    keep(state)


@inner
def price_delays(model: Model, state: State, annealing: Array) -> None:
    """For the operations in focus, from the tolls and the objectives backward."""
    focus, slots, prices = state.focus, state.slots, state.prices
    for place in range(state.trial[0].focused):
        operation = focus[place]
        while place and slots[focus[place - 1]].depth > slots[operation].depth:
            focus[place], place = focus[place - 1], place - 1
        focus[place], slot = operation, slots[operation]
        downstream = later(model, state, operation)
        prices[operation].delay = prices[slot.next].machine * (slots[slot.next].depth == inf)
        if downstream != NONE and slots[downstream].depth == inf:
            prices[operation].delay += prices[downstream].job
    for place in range(state.trial[0].focused - 1, -1, -1):
        if slots[focus[place]].machine != NONE:
            _hand_back(model, state, annealing, focus[place])


@inner
def stays_inside(model: Model, state: State) -> bool:
    """Whether a move has left the work beyond the window as it was."""
    for entry in range(state.trial[0].logged if state.trial[0].shut else 0):
        old = state.log[entry]
        new = state.slots[old.operation]
        if old.depth == inf and (new.next != old.next or new.machine != old.machine):
            return False
    return True


@inner
def _hand_back(model: Model, state: State, annealing: Array, operation: int) -> None:
    """Share the price of a delay between the machine and the job, by how nearly each holds the operation up."""
    slot, price = state.slots[operation], state.prices[operation]
    price.delay += _own_price(model, state, annealing, operation)
    slack = arrived(model, state, operation) - state.slots[slot.previous].free[0]
    price.machine = price.delay / (1 + exp(min(50.0, slack / annealing.softness)))
    price.job = price.delay - price.machine
    state.prices[slot.previous].delay += price.machine
    source = _latest_source(model, state, operation)
    if source != NONE:
        state.prices[source].delay += price.job


@inner
def _own_price(model: Model, state: State, annealing: Array, operation: int) -> float:
    """What a delay costs through this operation's own end. Due dates are blurred."""
    slot, weights, job = (
        state.slots[operation],
        annealing.weights,
        model.jobs[model.operations[operation].job],
    )
    stretch, price = model.machines[slot.machine].stretch, 0.0
    blur = BLUR * annealing.softness * stretch
    if later(model, state, operation) == NONE:
        late = job.has_due * (1 + tanh((slot.onward[0] - job.due[2]) / blur)) / 2
        price += job.weight * (
            weights[COMPLETION] + (weights[TARDINESS] + weights[EARLINESS_TARDINESS]) * late
        )
        price -= weights[EARLINESS_TARDINESS] * job.early_cost * job.has_due * (1 - late)
        price += weights[LATE_JOBS] * 2 * late * (1 - late) / blur
    if is_head(model, slot.next):
        nearness = exp(min(0.0, slot.onward[0] - state.trial[0].span) / blur)
        price += weights[MAKESPAN] * (nearness / 2 + PLATEAU / len(model.machines))
        price += _idling(model, annealing, slot.machine) * state.trial[0].shut / stretch
    return float(price * stretch)


@inner
def _idling(model: Model, annealing: Array, machine: int) -> float:
    weights, means = annealing.weights, model.cycle[0].means
    per_kwh = weights[ENERGY] + weights[ENERGY_COST] * means[0] + weights[CARBON] * means[1]
    return float(per_kwh * model.rules[0].hours * model.machines[machine].idle_power)


@inner
def _latest_source(model: Model, state: State, operation: int) -> int:
    """The operation that decides its arrival, if one does."""
    slots, step, source = state.slots, model.operations[operation], earlier(model, state, operation)
    latest = model.jobs[step.job].release if source == NONE else slots[source].onward[0]
    for row in range(step.first_link, step.stop_link):
        other = last_of(model, state, model.links[row].job)
        if slots[other].onward[0] + model.links[row].wait > latest:
            source, latest = other, slots[other].onward[0] + model.links[row].wait
    return source
