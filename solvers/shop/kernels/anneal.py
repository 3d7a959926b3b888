"""Simulated annealing of a weighted sum of the objectives, on the machines' sequences."""

from math import inf

from solvers.compiled.bundle import Array, record
from solvers.compiled.chance import Dice, tolerated
from solvers.compiled.jit import inner, kernel
from solvers.shop.kernels.finds import Finds, offer
from solvers.shop.kernels.model import MAKESPAN, OBJECTIVE_COUNT, Model
from solvers.shop.kernels.moves import change
from solvers.shop.kernels.pricing import leave_timing, reprice, restore, retime
from solvers.shop.kernels.state import State, keep, store, undo

HEAT = record(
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
def guide(state: State, finds: Finds, heat: Array) -> float:
    tally, goal = state.tally[0], finds.goal[0]
    worth = 0.0
    for objective in range(OBJECTIVE_COUNT):
        worth += heat.weights[objective] * tally.values[objective]
    if goal.timed:
        worth += heat.weights[MAKESPAN] * PLATEAU * tally.mean_end
        worth += heat.penalty * max(0.0, tally.values[MAKESPAN] - goal.limit)
    return worth


@inner
def accepts(dice: Dice, heat: Array, worse: float, bias: float) -> bool:
    """Decide on a move, and steer the temperature. `bias` counts in the decision alone."""
    accepted = tolerated(dice, worse + bias * heat.temperature, heat.temperature)
    if 1e-11 < worse < inf:
        heat.rises, heat.least_rise = heat.rises + 1, min(heat.least_rise, worse)
        if heat.rises == SAMPLE:
            heat.temperature = heat.least_rise
        heat.temperature *= 1 + STEERING * (heat.acceptance - accepted)
    return accepted


@kernel
def anneal(model: Model, state: State, finds: Finds, heats: Array, stored: Array, moves: int) -> bool:
    """Make that many trials from a stored schedule, and leave the last accepted one in its place.

    False if the stored one is no schedule. With no moves this just times it, mending it for `first come`.
    """
    heat, tally, timed = heats[0], state.tally[0], finds.goal[0].timed
    if not restore(model, state, stored):
        return False
    if moves and not timed:
        leave_timing(model, state)
    worth = guide(state, finds, heat)
    for _ in range(moves):
        if not change(model, state, heat.job_share, heat.ratio_share) or (timed and not retime(model, state)):
            undo(state)
            continue
        bias = 0.0
        if not timed:
            reprice(model, state)
            bias = heat.order * (tally.values[MAKESPAN] - tally.kept[MAKESPAN])
        tried, added = guide(state, finds, heat), offer(model, state, finds)
        if added if heat.on_front else accepts(state.dice, heat, tried - worth, bias):
            worth = tried
            keep(state)
        else:
            undo(state)
    store(model, state, stored)
    return True
