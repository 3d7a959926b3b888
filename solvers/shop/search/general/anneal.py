"""Simulated annealing of a weighted sum of the objectives, on the machines' sequences."""

from math import inf

from solvers.compiled.bundle import Array, record
from solvers.compiled.chance import Dice, tolerated
from solvers.compiled.jit import inner, kernel
from solvers.shop.search.general.front import Front, offer
from solvers.shop.search.general.moves import change
from solvers.shop.search.general.timing.model import MAKESPAN, OBJECTIVE_COUNT, Model
from solvers.shop.search.general.timing.pricing import leave_timing, reprice, restore, retime
from solvers.shop.search.general.timing.state import State, keep, store, undo

ANNEALING = record(
    weights=(float, OBJECTIVE_COUNT),
    penalty=float,  # per unit of time over the makespan limit
    order=float,  # without timing: the worth of a unit of disorder, in temperatures
    job_share=float,
    ratio_share=float,
    acceptance=float,  # the share of changes for the worse that the temperature is steered to let through
    temperature=float,  # 0 at first, until some changes for the worse have shown their size
    rises=int,
    least_rise=float,
    on_front=bool,  # take a move only if it adds to the front: Pareto local search
)

SAMPLE, STEERING = 50, 0.03
PLATEAU = 0.25
"""The weight of the machines' mean end beside the makespan, which alone would rate most moves alike."""


@inner
def guide(state: State, front: Front, annealing: Array) -> float:
    trial, goal = state.trial[0], front.goal[0]
    worth = 0.0
    for objective in range(OBJECTIVE_COUNT):
        worth += annealing.weights[objective] * trial.values[objective]
    if goal.timed:
        worth += annealing.weights[MAKESPAN] * PLATEAU * trial.mean_end
        worth += annealing.penalty * max(0.0, trial.values[MAKESPAN] - goal.limit)
    return worth


@inner
def accepts(dice: Dice, annealing: Array, worse: float, bias: float) -> bool:
    """Decide on a move, and steer the temperature. `bias` counts in the decision alone."""
    accepted = tolerated(dice, worse + bias * annealing.temperature, annealing.temperature)
    if 1e-11 < worse < inf:
        annealing.rises, annealing.least_rise = annealing.rises + 1, min(annealing.least_rise, worse)
        if annealing.rises == SAMPLE:
            annealing.temperature = annealing.least_rise
        annealing.temperature *= 1 + STEERING * (annealing.acceptance - accepted)
    return accepted


@kernel
def anneal(model: Model, state: State, front: Front, settings: Array, stored: Array, moves: int) -> bool:
    """Make that many trials from a stored schedule, and leave the last accepted one in its place.

    False if the stored one is no schedule. With no moves this just times it, mending it for `first come`.
    """
    annealing, trial, timed = settings[0], state.trial[0], front.goal[0].timed
    if not restore(model, state, stored):
        return False
    if moves and not timed:
        leave_timing(model, state)
    worth = guide(state, front, annealing)
    for _ in range(moves):
        if not change(model, state, annealing.job_share, annealing.ratio_share) or (
            timed and not retime(model, state)
        ):
            undo(state)
            continue
        bias = 0.0
        if not timed:
            reprice(model, state)
            bias = annealing.order * (trial.values[MAKESPAN] - trial.kept[MAKESPAN])
        tried, added = guide(state, front, annealing), offer(model, state, front)
        if added if annealing.on_front else accepts(state.dice, annealing, tried - worth, bias):
            worth = tried
            keep(state)
        else:
            undo(state)
    store(model, state, stored)
    return True
