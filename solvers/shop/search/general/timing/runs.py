"""A run in the open time of its clock: where it fits, what stops it, and when its job moves on."""

from math import ceil

from solvers.compiled.jit import inner
from solvers.shop.calendar import EPS
from solvers.shop.plant import ON_TIME
from solvers.shop.search.general.timing.clocks import by_the_clock, worked
from solvers.shop.search.general.timing.model import NONE, Model
from solvers.shop.search.general.timing.state import State


@inner
def first_fit(
    model: Model, state: State, option: int, clock: int, start: float, rate: float, since: float, line: int
) -> tuple[float, float]:
    """The first start at which the run may begin, and its length if it deteriorates at that rate."""
    base, machine = model.options[option].run[line], model.machines[model.options[option].machine]
    if machine.may_pause and not rate:
        return start, base
    run = base + rate * max(0.0, by_the_clock(model, state, clock, start, EPS) - since)
    if model.calendars[clock] != NONE and not machine.may_pause:
        fitting = state.cursors[clock]
        while start + run * (1 + machine.repair) > model.stretches[fitting].worked_after + EPS:
            fitting += 1
            start = model.stretches[fitting].worked_before
            run = base + rate * max(0.0, model.stretches[fitting].opens - since)
    return start, run


@inner
def stopped(model: Model, state: State, option: int, run: float, line: int) -> float:
    """The time of the usage stops that fall inside a run."""
    choice, total = model.options[option], 0.0
    machine = model.machines[choice.machine]
    for row in range(machine.stop - machine.first if machine.may_pause else 0):
        stop, used = model.usage[machine.first + row], state.used[choice.operation, line, row]
        total += stop.duration * max(0, ceil((used + run - EPS) / stop.every) - 1)
    return total


@inner
def move_on(model: Model, state: State, option: int, clock: int, start: float, end: float, line: int) -> None:
    choice = model.options[option]
    slot, run = state.slots[choice.operation], choice.run[line]
    passed = slot.end[line]
    if choice.batch < 1 and run:
        first = (end - start) * (1 - (1 - choice.batch) * max(0.0, run - choice.fixed[line]) / run)
        passed = min(passed, by_the_clock(model, state, clock, start + first, -EPS if first else EPS))
    slot.onward[line] = passed + choice.wait


@inner
def not_to_starve(model: Model, state: State, option: int, clock: int, upstream: int, line: int) -> float:
    choice, feeder = model.options[option], model.options[state.slots[upstream].option]
    run = choice.run[line]
    delivered = state.slots[upstream].end[line] + feeder.wait
    last_batch = feeder.batch * max(0.0, run - choice.fixed[line])
    end = worked(model, state, clock, delivered + last_batch)
    if (by_the_clock(model, state, clock, end, -EPS) if end else 0.0) < delivered + last_batch - ON_TIME:
        if not last_batch:
            return end
        end = worked(model, state, clock, delivered) + last_batch
    return float(end - run * (1 + choice.repair) - stopped(model, state, option, run, line))
