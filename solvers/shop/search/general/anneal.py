"""Simulated annealing of a weighted sum of the objectives, on the machines' sequences."""

from math import inf, log

from solvers.compiled.bundle import Array, record
from solvers.compiled.chance import Dice, uniform
from solvers.compiled.jit import inner, kernel
from solvers.shop.search.general.front import Front, offer
from solvers.shop.search.general.holding import CHANGED, NOT_TRIED, change_holds, hold_moved
from solvers.shop.search.general.moves import change
from solvers.shop.search.general.timing.in_place import put_back
from solvers.shop.search.general.timing.model import MAKESPAN, MISSED_PIN, OBJECTIVE_COUNT, TOLL, Model
from solvers.shop.search.general.timing.pricing import (
    begin_timing,
    go_on_timing,
    leave_timing,
    reprice,
    restore,
)
from solvers.shop.search.general.timing.scoring import sum_shares
from solvers.shop.search.general.timing.state import State, keep, undo
from solvers.shop.search.general.timing.storing import store
from solvers.shop.search.general.timing.tolls import at_a_glance, still_to_come
from solvers.shop.search.general.window import PLATEAU, price_delays, stays_inside

ANNEALING = record(
    weights=(float, OBJECTIVE_COUNT),
    penalty=float,  # per unit of time over the makespan limit
    capped=(int, OBJECTIVE_COUNT),  # a trial is refused if one of these objectives is above its cap
    caps=(float, OBJECTIVE_COUNT),
    best=float,  # on job orders: the worth to beat for a schedule to be kept beside the front
    order=float,  # without timing: the worth of a unit of disorder, in temperatures
    job_share=float,
    ratio_share=float,
    crew_share=float,
    hold_share=float,
    settling=int,  # if not 0, the moves are those that settle the holds, and this is the next
    only_earlier=bool,  # settle forward only
    acceptance=float,  # the share of changes for the worse that the temperature is steered to let through
    temperature=float,  # 0 at first, until some changes for the worse have shown their size
    rises=int,
    least_rise=float,
    on_front=bool,  # take a move only if it adds to the front: Pareto local search
    trust=float,  # the length of time within which tolls hold
    in_place=bool,  # how a window times crews and tools
    rough=bool,  # whether Max waits may be timed roughly
    resume=bool,  # go on from the state as it is, which a window needs
    softness=float,  # the length of time within which prices of delay are smooth
    surcharge=float,  # beside the tolls, for delay beyond a window's slack
)

SAMPLE, STEERING, REPRICING = 50, 0.03, 128
DOUBT = 0.3
"""The share of each priced delay that is left out before a trial is given up."""


@inner
def guide(state: State, front: Front, annealing: Array) -> float:
    trial, goal = state.trial[0], front.goal[0]
    worth = trial.values[TOLL]
    for objective in range(OBJECTIVE_COUNT):
        if (
            annealing.capped[objective]
            and trial.values[objective] > annealing.caps[objective]
            and not trial.queued
        ):
            return inf
        worth += annealing.weights[objective] * trial.values[objective]
    if goal.timed:
        worth += annealing.weights[MAKESPAN] * PLATEAU * trial.mean_end
        worth += annealing.penalty * max(0.0, trial.values[MAKESPAN] - goal.limit)
    return float(worth)


@inner
def tolerance(dice: Dice, annealing: Array) -> float:
    """How much worse the next trial may be."""
    return float(1e-11 - annealing.temperature * log(1 - uniform(dice)))


@inner
def steer(annealing: Array, worse: float, accepted: bool) -> None:
    if 1e-11 < worse < inf:
        annealing.rises, annealing.least_rise = annealing.rises + 1, min(annealing.least_rise, worse)
        if annealing.rises == SAMPLE:
            annealing.temperature = annealing.least_rise
        annealing.temperature *= 1 + STEERING * (annealing.acceptance - accepted)


@kernel
def anneal(model: Model, state: State, front: Front, settings: Array, stored: Array, moves: int) -> bool:
    """Make that many trials from a stored schedule, and leave the last accepted one in its place.

    False if the stored one is no schedule. With no moves this just times it, mending it for `first come`.
    """
    annealing, trial, timed = settings[0], state.trial[0], front.goal[0].timed
    if not annealing.resume and not restore(model, state, stored):
        return False
    if moves and not timed:
        leave_timing(model, state)
    trial.rough = annealing.rough and len(model.limited) > 0 and not trial.by_turns
    worth = guide(state, front, annealing)
    for move in range(moves):
        if trial.focused and move % REPRICING == 0:
            price_delays(model, state, annealing)
        tried, allowed = inf, tolerance(state.dice, annealing)
        if _vary(model, state, annealing) and stays_inside(model, state):
            tried = _judge(model, state, front, annealing, worth + allowed)
        if not timed:
            allowed -= (
                annealing.temperature * annealing.order * (trial.values[MAKESPAN] - trial.kept[MAKESPAN])
            )
        is_exact = not (trial.shut or trial.queued or trial.in_place or trial.rough)
        added = tried < inf and is_exact and not annealing.settling and offer(model, state, front)
        accepted = added if annealing.on_front else tried - worth <= allowed
        steer(annealing, tried - worth, accepted)
        if accepted:
            worth = tried
            keep(state)
        else:
            undo(state)
            put_back(model, state)
    store(model, state, stored)
    return True


@inner
def _vary(model: Model, state: State, annealing: Array) -> bool:
    outcome = change_holds(model, state, annealing)
    if outcome != NOT_TRIED:
        return outcome == CHANGED
    return change(model, state, annealing) and hold_moved(model, state, annealing)


@inner
def _judge(model: Model, state: State, front: Front, annealing: Array, most: float) -> float:
    """A trial's worth. In a window, timing stops as soon as prices show it to be above the `most`."""
    trial = state.trial[0]
    more = 0 if trial.focused and trial.kept[MAKESPAN] <= front.goal[0].limit else len(state.slots)
    if not more:
        expected = at_a_glance(model, state)
        sum_shares(state)
        trial.values[MAKESPAN], trial.queued = trial.kept[MAKESPAN], 1  # Not yet timed to the end.
        expected += guide(state, front, annealing)
        if expected > most:
            return expected
    if not front.goal[0].timed:
        reprice(model, state)
    elif not (begin_timing(model, state) and go_on_timing(model, state, more)):
        return inf
    while trial.queued:
        expected = guide(state, front, annealing) + still_to_come(model, state, DOUBT)
        if expected > most:
            return expected
        more = 2 * more + (24 if trial.by_turns else 4)
        if not go_on_timing(model, state, more):
            return inf
    if trial.values[MAKESPAN] > MISSED_PIN > trial.kept[MAKESPAN] and front.goal[0].timed:
        return inf
    return guide(state, front, annealing)
