"""The compiled twin of `power`: each kWh at the price and the carbon of its moment."""

from solvers.compiled.jit import inner, inner_for
from solvers.shop.calendar import EPS
from solvers.shop.search.general.timing.clocks import by_the_clock, worked
from solvers.shop.search.general.timing.model import CARBON, ENERGY_COST, NONE, Model, WaitingModel
from solvers.shop.search.general.timing.state import State


@inner
def period_at(model: Model, moment: float) -> tuple[int, float]:
    """A moment's period, and how many cycles later than that it is."""
    cycle = model.cycle[0]
    repeats = float(int(max(0.0, moment - cycle.repeats_from) / cycle.length))
    moment -= repeats * cycle.length
    index = model.buckets[min(max(0, int(moment / cycle.bucket)), len(model.buckets) - 1)]
    while index + 1 < len(model.periods) and model.periods[index].end <= moment:
        index += 1
    return int(index), repeats


@inner
def rates_summed(model: Model, state: State, clock: int, work: float) -> tuple[float, float]:
    """The price and the carbon, summed over a clock's first so much open time."""
    moment, cycle = by_the_clock(model, state, clock, work, 0.0), model.cycle[0]
    index, repeats = period_at(model, moment)
    period = model.periods[index]
    within = moment - repeats * cycle.length - period.start
    price = period.before[0] + period.rates[0] * within + repeats * cycle.sums[0]
    carbon = period.before[1] + period.rates[1] * within + repeats * cycle.sums[1]
    if model.calendars[clock] != NONE:
        price -= model.missed[state.cursors[clock], 0]
        carbon -= model.missed[state.cursors[clock], 1]
    return float(price), float(carbon)


@inner
def _bill(
    model: Model, state: State, operation: int, clock: int, start: float, end: float, power: float, line: int
) -> None:
    if model.rules[0].priced and power and end > start:
        share, drawn = (
            state.slots[operation].share,
            power * model.rules[0].hours * model.rules[0].line_weights[line],
        )
        price_before, carbon_before = rates_summed(model, state, clock, start)
        price, carbon = rates_summed(model, state, clock, end)
        share[ENERGY_COST] += drawn * (price - price_before)
        share[CARBON] += drawn * (carbon - carbon_before)


@inner_for(WaitingModel)
def note_run(
    model: Model, state: State, option: int, clock: int, start: float, end: float, run: float, line: int
) -> None:
    """Bill what it draws beyond idling, and keep its likely times for holds and limits to go by."""
    operation, machine = model.options[option].operation, model.machines[model.options[option].machine]
    if end > start:
        power = machine.run_power * run / (end - start) - machine.idle_power
        _bill(model, state, operation, clock, start, end, power, line)
    if not line:
        slot, step = state.slots[operation], model.operations[operation]
        slot.run_from = step.start if step.done else by_the_clock(model, state, clock, start, EPS)
        slot.clock, slot.length, slot.overwait = clock, end - start, 0.0


@inner_for(WaitingModel)
def note_setup(model: Model, state: State, option: int, start: float, setup: float, line: int) -> None:
    """As for the run. Its start is in the machine's open time."""
    choice = model.options[option]
    slot, machine, clock = state.slots[choice.operation], model.machines[choice.machine], choice.machine
    if not line:
        slot.begun = start if setup else slot.start
    if setup and choice.crewings:
        clock = model.crewings[slot.crewing].setup_clock
        start = worked(model, state, clock, state.turn[0].setup_start[line])
    power = machine.setup_power - machine.idle_power
    _bill(model, state, choice.operation, clock, start, start + setup, power, line)


@inner_for(WaitingModel)
def bill_idling(model: Model, state: State, option: int, start: float, end: float, line: int) -> None:
    """The idle power, over a stretch of the machine's open time that may hold work too."""
    choice = model.options[option]
    power = model.machines[choice.machine].idle_power
    _bill(model, state, choice.operation, choice.machine, start, end, power, line)
