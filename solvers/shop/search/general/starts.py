"""The best moment for one operation, with its neighbours left where they are. It is an estimate, for a trial to test.

What a start is worth bends only where it or the end meets a change of rate, a break or the due date. So only those
starts are tried. All is reckoned in the machine's open time, and in the likely timeline.
"""

from math import inf

from solvers.compiled.bundle import Array
from solvers.compiled.jit import inner
from solvers.shop.calendar import EPS
from solvers.shop.plant import ON_TIME
from solvers.shop.search.general.timing.billing import period_at, rates_summed
from solvers.shop.search.general.timing.clocks import by_the_clock, worked
from solvers.shop.search.general.timing.graph import branches, follower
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
from solvers.shop.search.general.timing.state import RUN, State, is_head, later


@inner
def length_of(model: Model, state: State, operation: int) -> float:
    slot = state.slots[operation]
    choice = model.options[slot.option]
    return float(slot.length if slot.timed_as == slot.option else choice.run[0] * (1 + choice.repair))


@inner
def latest_end(model: Model, state: State, operation: int) -> float:
    """The latest that holds nothing up; infinite if nothing follows."""
    slot, job, downstream = (
        state.slots[operation],
        model.operations[operation].job,
        later(model, state, operation),
    )
    choice = model.options[slot.option]
    latest = inf if is_head(model, slot.next) else state.slots[slot.next].begun
    for branch in range(1, branches(model, operation, downstream)):
        other = state.slots[follower(model, state, operation, downstream, branch)]
        if other.machine == NONE:
            continue
        wait, step = choice.wait, model.operations[other.operation]
        for row in range(step.first_link, step.stop_link if downstream == NONE else 0):
            wait = max(wait, choice.wait + model.links[row].wait * (model.links[row].job == job))
        taken = by_the_clock(
            model, state, other.machine, other.start if model.rules[0].ahead else other.begun, EPS
        )
        end = worked(model, state, slot.machine, max(0.0, taken - wait))
        if choice.batch < 1:
            last_batch = other.end[0] - wait - choice.batch * other.length
            end += (1 - choice.batch) * max(0.0, choice.run[0] - choice.fixed[0])
            end = min(end, worked(model, state, slot.machine, max(0.0, last_batch)))
        latest = min(latest, end)
    return float(latest)


@inner
def due_end(model: Model, state: State, operation: int) -> float:
    """The end that completes its job on the due date; or 0, if it is not the last step of a job that has one."""
    slot, job = state.slots[operation], model.jobs[model.operations[operation].job]
    if not job.has_due or later(model, state, operation) != NONE:
        return 0.0
    due = (job.due[1] + job.due[2]) / 2 - model.options[slot.option].wait
    return worked(model, state, slot.machine, max(0.0, due))


@inner
def best_start(
    model: Model,
    state: State,
    annealing: Array,
    operation: int,
    part: int,
    starts: tuple[float, float],
    length: float,
    late: bool,
) -> float:
    """Of the setup or the run, in a range. Of equally good starts the first, or if `late` the last."""
    index = state.slots[operation].machine
    must_fit = part == RUN and not model.machines[index].may_pause and model.calendars[index] != NONE
    due = due_end(model, state, operation) if part == RUN else 0.0
    start, latest = starts
    best, least = start, inf
    while True:
        closes = _closing(model, state, index, start) if must_fit else inf
        if start + length <= closes + EPS:
            worth, noise = _worth(model, state, annealing, operation, part, start, length)
            if worth < least - noise or (late and worth <= least + noise):
                best, least = start, min(worth, least)
        if start >= latest:
            return best
        end = start + length
        step = min(_next_rate(model, state, index, start) - start, _next_rate(model, state, index, end) - end)
        step = min(step, closes - end) if closes > end + ON_TIME else min(step, closes - start)
        step = min(step, due - end) if due > end + ON_TIME else step
        start = min(latest, start + max(step, ON_TIME + 1e-12 * start))


@inner
def _closing(model: Model, state: State, clock: int, work: float) -> float:
    by_the_clock(model, state, clock, work, EPS)
    return float(model.stretches[state.cursors[clock]].worked_after)


@inner
def _next_rate(model: Model, state: State, clock: int, work: float) -> float:
    if not model.rules[0].priced:
        return inf
    index, repeats = period_at(model, by_the_clock(model, state, clock, work, EPS) + EPS)
    return worked(model, state, clock, model.periods[index].end + repeats * model.cycle[0].length)


@inner
def _worth(
    model: Model, state: State, annealing: Array, operation: int, part: int, start: float, length: float
) -> tuple[float, float]:
    """Up to a constant, and how much of it may be rounding. Work takes the place of idling, except at either end."""
    slot = state.slots[operation]
    machine, choice = model.machines[slot.machine], model.options[slot.option]
    power = machine.run_power / (1 + choice.repair) if part == RUN else machine.setup_power
    before = power - machine.idle_power * (not is_head(model, slot.previous))
    after = power - machine.idle_power * (part != RUN or not is_head(model, slot.next))
    until = after * _per_kw(model, state, annealing, slot.machine, start + length)
    worth = until - before * _per_kw(model, state, annealing, slot.machine, start)
    if part == RUN and later(model, state, operation) == NONE:
        end = by_the_clock(model, state, slot.machine, start + length, -EPS if length else EPS)
        worth += _of_completion(model, state, annealing, operation, end + choice.wait)
    return float(worth), float(1e-11 * (abs(until) + abs(worth)) + 1e-14)


@inner
def _per_kw(model: Model, state: State, annealing: Array, clock: int, work: float) -> float:
    weights, worth = annealing.weights, annealing.weights[ENERGY] * work
    if model.rules[0].priced:
        price, carbon = rates_summed(model, state, clock, work)
        worth += weights[ENERGY_COST] * price + weights[CARBON] * carbon
    return float(worth * model.rules[0].hours)


@inner
def _of_completion(model: Model, state: State, annealing: Array, operation: int, completion: float) -> float:
    job, weights = model.jobs[model.operations[operation].job], annealing.weights
    worth = weights[COMPLETION] * job.weight * completion
    worth += weights[MAKESPAN] * max(0.0, completion - state.trial[0].kept[MAKESPAN])
    if job.has_due:
        over = completion - (job.due[1] + job.due[2]) / 2
        worth += (weights[TARDINESS] + weights[EARLINESS_TARDINESS]) * job.weight * max(0.0, over)
        worth += weights[EARLINESS_TARDINESS] * job.early_cost * max(0.0, -over)
        worth += weights[LATE_JOBS] * (completion > job.due[2] + EPS)
    return float(worth)
