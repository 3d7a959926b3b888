"""Annealing on job orders, each turned into a schedule by a greedy decoder."""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import below, mostly_small, uniform
from solvers.compiled.jit import inner, kernel
from solvers.compiled.permute import reinsert
from solvers.shop.search.general.anneal import accepts, guide
from solvers.shop.search.general.front import Front, offer
from solvers.shop.search.general.timing.model import COST, ENERGY, NONE, SETUP_TIME, Model
from solvers.shop.search.general.timing.pricing import clear, retime
from solvers.shop.search.general.timing.scoring import clear_share
from solvers.shop.search.general.timing.state import State, append, earlier, head, is_pinned, is_skipped, rank
from solvers.shop.search.general.timing.visit import setup_between, visit

GREED = record(
    haste=float,  # the worth of ending an operation one unit of time sooner
    thrift=float,  # the same, of a unit less of a machine's time
    patience=float,  # how long a stage waits for a job that is one place earlier in the order
)


class Decoder(Bundle):
    """`steps` is each job's operation in each stage. A job that has `routes` keeps to those options."""

    greed: Array
    order: Array
    steps: Array
    routes: Array
    queue: Array
    keys: Array


def new_decoder(model: Model, routes: Array) -> Decoder:
    jobs, operations = len(model.jobs), model.operations
    steps = np.full((len(model.stages), jobs), NONE)
    steps[operations["stage"], operations["job"]] = range(len(operations))
    return Decoder(np.zeros(1, GREED), np.arange(jobs), steps, routes, np.zeros(jobs, int), np.zeros(jobs))


@kernel
def anneal_order(
    model: Model, state: State, front: Front, settings: Array, decoder: Decoder, moves: int
) -> float:
    """Make that many trials from the decoder's order; return the worth of the last accepted one."""
    order, dice, worth = decoder.order, state.dice, inf
    for move in range(moves + 1):
        source = below(dice, len(order))
        distance = (1 + mostly_small(dice, len(order))) * (1 if uniform(dice) < 0.5 else -1)
        target = min(max(source + distance, 0), len(order) - 1) if move else source
        reinsert(order, source, target)
        tried = inf
        if _decode(model, state, settings[0], decoder):
            offer(model, state, front)
            tried = guide(state, front, settings[0])
        if accepts(dice, settings[0], tried - worth, 0.0):
            worth = tried
        else:
            reinsert(order, target, source)
    return worth


@inner
def _decode(model: Model, state: State, annealing: Array, decoder: Decoder) -> bool:
    """Fill the stages in turn, each operation going last on the machine where it is worth most."""
    clear(model, state)
    for place in range(len(decoder.order)):
        rank(model, state, decoder.order[place], place)
    for stage in range(len(model.stages)):
        _take_all_pins(model, state, stage, model.rules[0].now)
        for place in range(_line_up(model, state, decoder, stage)):
            if not _assign(model, state, annealing, decoder, decoder.queue[place]):
                return False
        _take_all_pins(model, state, stage, inf)
    return retime(model, state)


@inner
def _line_up(model: Model, state: State, decoder: Decoder, stage: int) -> int:
    """Queue a stage's operations by arrival and place in the order; return how many there are."""
    queue, keys, patience, count = decoder.queue, decoder.keys, decoder.greed[0].patience, 0
    for place in range(len(decoder.order)):
        operation = decoder.steps[stage, decoder.order[place]]
        if operation == NONE or is_pinned(model, operation) or is_skipped(model, state, operation):
            continue
        upstream = earlier(model, state, operation)
        key = keys[count - 1] if count else 0.0
        if upstream != NONE and patience < inf:
            key = state.slots[upstream].end[0] + patience * place
        at = count
        while at and keys[at - 1] > key:
            queue[at], keys[at] = queue[at - 1], keys[at - 1]
            at -= 1
        queue[at], keys[at], count = operation, key, count + 1
    return count


@inner
def _assign(model: Model, state: State, annealing: Array, decoder: Decoder, operation: int) -> bool:
    step, slot, greed = model.operations[operation], state.slots[operation], decoder.greed[0]
    chosen, least = decoder.routes[operation], inf
    kept = chosen != NONE
    # The last turn times the chosen option again, unless it was the last one tried.
    for turn in range(step.stop if kept else step.first, step.stop + 1):
        option = turn if turn < step.stop else chosen
        if option == NONE or (turn == step.stop and option == turn - 1 and not kept):
            break
        clear_share(state, operation)
        _time_as_last(model, state, option)
        worth = greed.haste * slot.end[0] + greed.thrift * (
            slot.share[SETUP_TIME] + model.options[option].run[0]
        )
        for objective in (COST, ENERGY, SETUP_TIME):
            worth += annealing.weights[objective] * slot.share[objective]
        worth -= state.savings[option]
        if worth < least:
            chosen, least = option, worth
    if chosen != NONE:
        while _take_pin(model, state, model.options[chosen].machine, slot.end[0], operation):
            _time_as_last(model, state, chosen)
        clear_share(state, operation)
        append(model, state, chosen)
    return bool(chosen != NONE)


@inner
def _time_as_last(model: Model, state: State, option: int) -> None:
    choice = model.options[option]
    previous = state.slots[head(model, choice.machine)].previous
    upstream = earlier(model, state, choice.operation)
    for line in range(model.rules[0].lines):
        visit(model, state, option, previous, upstream, line)


@inner
def _take_pin(model: Model, state: State, machine: int, until: float, before: int) -> bool:
    """Append a machine's next pinned operation, if an operation that ends at `until` would hold it up."""
    station = state.stations[machine]
    if station.pin == model.machines[machine].stop_pin:
        return False
    option = model.pins[station.pin]
    operation = model.options[option].operation
    if until + setup_between(model, machine, before, operation) <= model.operations[operation].start:
        return False
    _time_as_last(model, state, option)
    clear_share(state, operation)
    append(model, state, option)
    station.pin += 1
    return True


@inner
def _take_all_pins(model: Model, state: State, stage: int, until: float) -> None:
    for place in range(model.stages[stage].first, model.stages[stage].stop):
        while _take_pin(model, state, model.flow[place], until, head(model, model.flow[place])):
            pass
