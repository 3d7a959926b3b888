"""One cooling of the search over machines, sequences and the cycle."""

from concurrent.futures import Future
from functools import cache
from itertools import accumulate, pairwise
from math import inf
from typing import Any

import numba
import numpy as np

from solvers.compiled.chance import Dice, new_dice
from solvers.compiled.jit import in_background
from solvers.cyclic.cost import least_cost, stock_costs
from solvers.cyclic.kernel import BEST, KEPT, PLACE, STEP, TERMS, Cycle, anneal
from solvers.cyclic.plant import Plan, Plant, Product, Stage, Step
from solvers.pace import Pace
from solvers.watch import Watch

HOTTEST, COLDEST = 1.5, 0.02
"""In what it costs for a usual lot to wait as long as a usual run."""
THOROUGH = 2000
"""The moves per step of a cooling that starts at the hottest."""


def move_cost(plant: Plant) -> float:
    return 1e-6 + 1.5e-8 * len(plant.steps)


def cool(plant: Plant, start: Plan, share: float, pace: Pace, dice: Dice, watch: Watch[Any]) -> Plan:
    """The best plan that keeps the rules, or else the last. `start` may break any rule but the routes' order."""
    cycle, length = as_cycle(plant, start), start["cycle_time"]
    terms, whole = cycle.terms, least_cost(plant, length)
    waits = np.mean([step.holding * step.product.demand * step.load for step in plant.steps]) * length
    usual = max(float(waits), 1e-5 * whole, 1e-300)
    terms["penalty"] = 0.1 * whole + usual
    # A cooling too short to put the plan together again must not melt it.
    warmth = min(1.0, share / pace.share_for(THOROUGH * len(plant.steps), move_cost(plant)))
    hottest = max(HOTTEST * warmth, 2 * COLDEST)
    for moves, progress in pace.slices(share, move_cost(plant)):
        # A penalty that keeps rising heats the search, until it finds a way back within the rules.
        scale = max(usual, 0.05 * terms["penalty"][0] * float(cycle.steps["load"].mean()))
        terms["temperature"] = scale * hottest * (COLDEST / hottest) ** progress
        anneal(cycle, dice, moves)
        # Steered so that about half of the time is spent within the rules.
        steering = 1.3 if terms["excess"][0] else 0.8
        terms["penalty"] = np.clip(terms["penalty"] * steering, usual, 100 * (whole + usual))
        if watch.ending:
            break
    return as_plan(plant, cycle, BEST if terms["best"][0] < inf else KEPT)


def as_cycle(plant: Plant, plan: Plan) -> Cycle:
    count, firsts = len(plant.steps), [0, *accumulate(stage.machines for stage in plant.stages)]
    steps = np.zeros(count, STEP)
    places = np.zeros((3, count + firsts[-1] + 1), PLACE)
    terms = np.zeros(1, TERMS)
    for index, step in enumerate(plant.steps):
        route, stage = plant.routes[step.product], plant.stages[step.stage]
        batch = step.batch / step.product.demand
        steps[index] = (
            step.load,
            step.setup,
            step.transfer,
            batch,
            0,
            route[0],
            route[-1],
            firsts[step.stage],
            stage.machines,
        )
    for link in plant.links:
        steps["slope"][link : link + 2] += (
            np.array([-1, 1]) * plant.steps[link].holding * plant.steps[link].product.demand
        )
    places["start"][:, :count] = [start for _, start in plant.placed(plan)]
    places["start"][:, -1] = plan["cycle_time"]
    for head, sequence in enumerate((each for stage in plant.sequences(plan) for each in stage), count):
        for one, other in pairwise([head, *sequence, head]):
            places["next"][:, one], places["previous"][:, other] = other, one
    terms["setup_cost"], terms["per_cycle"] = plant.setup_cost, sum(stock_costs(plant, 1.0, [0.0] * count))
    terms["fixed"], terms["best"] = plant.cycle_time is not None, inf
    return Cycle(terms, steps, places, np.zeros(4 * count + 4, int))


def as_plan(plant: Plant, cycle: Cycle, copy: int) -> Plan:
    starts, following = cycle.places["start"][copy].tolist(), cycle.places["next"][copy].tolist()
    heads = iter(range(len(plant.steps), len(starts)))

    def ring(head: int) -> list[int]:
        sequence = [following[head]]
        while sequence[-1] != head:
            sequence.append(following[sequence[-1]])
        return sequence[:-1]

    sequences = [[ring(next(heads)) for _ in range(stage.machines)] for stage in plant.stages]
    return plant.plan(starts[-1], sequences, starts[: len(plant.steps)])


@cache
def prepared() -> Future[None]:
    plant = Plant((Stage("stage"),), (Step(Product("product", 1.0), 0, 2.0),))
    arguments = as_cycle(plant, plant.plan(1.0, [[[0]]], [0.0])), new_dice(np.random.default_rng(0)), 0
    compiled: Any = anneal
    return in_background(lambda: compiled.compile(tuple(map(numba.typeof, arguments))))
