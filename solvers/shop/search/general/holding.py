"""Changes to holds: at random for the annealing, or in turn to settle a plan whose sequences stay.

Settling first holds everything where it is, so that each operation then moves alone. From the last backward each
goes to its latest best start, which makes room for those before it; then forward, to its earliest best start.
"""

from math import inf

from solvers.compiled.bundle import Array
from solvers.compiled.chance import uniform
from solvers.compiled.jit import inner, inner_for
from solvers.shop.calendar import EPS
from solvers.shop.plant import ON_TIME
from solvers.shop.search.general.picks import any_operation
from solvers.shop.search.general.starts import best_start, due_end, latest_end, length_of
from solvers.shop.search.general.timing.clocks import by_the_clock, worked
from solvers.shop.search.general.timing.model import NEVER, NONE, SETUP_TIME, Model, WaitingModel
from solvers.shop.search.general.timing.runs import not_to_starve
from solvers.shop.search.general.timing.state import (
    RUN,
    SETUP,
    State,
    earlier,
    is_head,
    is_pinned,
    spoil,
)
from solvers.shop.search.general.timing.tolls import arrived
from solvers.shop.search.general.timing.visit import setup_between

NOT_TRIED, CHANGED, UNCHANGED = range(3)

PULLED = 12
"""How many operations in a row come forward to let a later one do so."""


def settling_moves(operations: int) -> int:
    return 3 * operations + 2


@inner_for(WaitingModel, otherwise=NOT_TRIED)
def change_holds(model: Model, state: State, annealing: Array) -> int:
    if annealing.settling:
        changed = _settle_next(model, state, annealing)
    elif annealing.hold_share and uniform(state.dice) < annealing.hold_share:
        changed = _at_random(model, state, annealing, any_operation(model, state))
    else:
        return NOT_TRIED
    return CHANGED if changed else UNCHANGED


@inner_for(WaitingModel, otherwise=True)
def hold_moved(model: Model, state: State, annealing: Array) -> bool:
    """What has been moved keeps its holds, loses them, or gets those that suit its new place."""
    kind, late = uniform(state.dice), uniform(state.dice) < 0.3
    for entry in range(state.trial[0].logged if kind > 0.2 else 0):
        operation = state.log[entry].operation
        if _may_hold(model, state, operation) and state.slots[operation].timed_as == NONE:
            _wish(state, operation, 0.0, 0.0)
            if annealing.hold_share and kind > 0.5:
                _choose(model, state, annealing, operation, 0.0, 0.0, late)
    return True


@inner
def _may_hold(model: Model, state: State, operation: int) -> bool:
    slot = state.slots[operation]
    return not (
        is_head(model, operation) or slot.machine == NONE or is_pinned(model, operation) or slot.depth == inf
    )


@inner
def _at_random(model: Model, state: State, annealing: Array, operation: int) -> bool:
    if not _may_hold(model, state, operation):
        return False
    dice, slot, kind = state.dice, state.slots[operation], uniform(state.dice)
    reach = (length_of(model, state, operation) + model.rules[0].usual_run) * 12 * uniform(dice) ** 3
    reach = _in_grains(model, reach) + model.rules[0].grain
    if kind < 0.1:
        changed = _wish(state, operation, 0.0, slot.wish[RUN] * (kind < 0.02))
    elif kind < 0.35:
        changed = _pull(model, state, annealing, operation, reach)
    else:
        passed_over = uniform(dice) * (uniform(dice) < 0.25)
        changed = _choose(
            model, state, annealing, operation, passed_over, reach * (kind < 0.7), uniform(dice) < 0.3
        )
    if changed:
        # As for a move, so that it is priced at a glance.
        slot.timed_as = NONE
        spoil(state, slot.next)
    return changed


@inner
def _in_grains(model: Model, length: float) -> float:
    """Lengths that are drawn at random are whole, or the search would learn to leave a sliver for the next day."""
    return float(model.rules[0].grain * int(length / model.rules[0].grain))


@inner
def _settle_next(model: Model, state: State, annealing: Array) -> bool:
    """`focus` has the operations in order of time, and `settling` counts the moves from 1."""
    count, move = len(model.operations), annealing.settling - 2
    annealing.settling += 1
    if move < 0 or move >= 3 * count:
        return _hold_all(model, state, move < 0)
    operation = state.focus[count - 1 - move if move < count else (move - count) // 2]
    if not _may_hold(model, state, operation):
        return False
    if move < count:
        return not annealing.only_earlier and _choose(model, state, annealing, operation, 0.0, 0.0, True)
    if (move - count) % 2 == 0:
        return _wish(state, operation, 0.0, 0.0)
    return _choose(model, state, annealing, operation, 0.0, 0.0, False)


@inner
def _hold_all(model: Model, state: State, in_place: bool) -> bool:
    """Where they are, or else only where a hold makes them wait."""
    for operation in range(len(model.operations)):
        slot = state.slots[operation]
        if _may_hold(model, state, operation):
            setup, run = min(slot.wish[SETUP], slot.held[SETUP]), min(slot.wish[RUN], slot.held[RUN])
            if in_place:
                setup = by_the_clock(model, state, slot.machine, slot.begun, EPS) * (
                    slot.share[SETUP_TIME] > 0
                )
                run = slot.run_from
            _wish(state, operation, setup, run)
    return True


@inner
def _choose(
    model: Model, state: State, annealing: Array, operation: int, passed_over: float, push: float, late: bool
) -> bool:
    """The best starts that `push` other work back by so much at most, but for a first share that is passed over."""
    slot, rules, upstream = state.slots[operation], model.rules[0], earlier(model, state, operation)
    index, there = slot.machine, arrived(model, state, operation)
    free = max(state.slots[slot.previous].free[0], worked(model, state, index, rules.now))
    setup, length = setup_between(model, slot.previous, slot.option), length_of(model, state, operation)
    free = free if rules.ahead else max(free, there)
    if upstream != NONE and model.options[state.slots[upstream].option].batch < 1:
        there = max(there, not_to_starve(model, state, slot.option, index, upstream, 0))
    first = max(there, free + setup)
    moment = by_the_clock(model, state, index, first, EPS)
    if moment > NEVER / 10:
        return False
    furthest = max(
        worked(model, state, index, moment + rules.lookahead), due_end(model, state, operation) - length
    )
    limit = worked(model, state, index, max(0.0, rules.limit - model.options[slot.option].wait))
    last = max(first, min(furthest, min(limit, latest_end(model, state, operation) + push) - length))
    start = best_start(
        model,
        state,
        annealing,
        operation,
        RUN,
        (first + _in_grains(model, passed_over * (last - first)), last),
        length,
        late,
    )
    begun = free
    if setup:
        begun = best_start(model, state, annealing, operation, SETUP, (free, start - setup), setup, late)
    holds_run = late or start > max(there, begun + setup) + ON_TIME
    return _wish(
        state,
        operation,
        by_the_clock(model, state, index, begun, EPS) * (begun > free + ON_TIME),
        by_the_clock(model, state, index, start, EPS) * (holds_run and start > first + ON_TIME),
    )


@inner
def _pull(model: Model, state: State, annealing: Array, operation: int, reach: float) -> bool:
    """To its best start up to so much sooner. The holds of the work that keeps it waiting give way as far as needed."""
    slot = state.slots[operation]
    starts, length = (
        (max(0.0, slot.start - reach), max(0.0, slot.start - model.rules[0].grain)),
        length_of(model, state, operation),
    )
    sooner = slot.start - best_start(model, state, annealing, operation, RUN, starts, length, True)
    changed = False
    for _ in range(PULLED):
        if sooner <= ON_TIME or operation == NONE or not _may_hold(model, state, operation):
            break
        slot, setup = state.slots[operation], state.slots[operation].share[SETUP_TIME]
        start = max(0.0, slot.start - sooner)
        run = by_the_clock(model, state, slot.machine, start, EPS)
        begun = by_the_clock(model, state, slot.machine, max(0.0, start - setup), EPS)
        changed |= _wish(
            state, operation, min(slot.wish[SETUP], begun), min(slot.wish[RUN], run) if changed else run
        )
        sooner = slot.ready + setup - start
        by_its_job = arrived(model, state, operation) > state.slots[slot.previous].free[0]
        operation = earlier(model, state, operation) if by_its_job else slot.previous
    return changed


@inner
def _wish(state: State, operation: int, setup: float, run: float) -> bool:
    slot = state.slots[operation]
    if abs(slot.wish[SETUP] - setup) + abs(slot.wish[RUN] - run) < EPS:
        return False
    spoil(state, operation)
    slot.wish[SETUP], slot.wish[RUN] = setup, run
    return True
