"""Whether the stages can carry their load at all."""

from heapq import heapreplace
from math import inf

from pulp import LpProblem, lpSum

from solvers.cyclic.cost import shortest_cycles
from solvers.cyclic.plant import Plant
from solvers.method import NoSolution
from solvers.milp.highs import Highs

FULL = 1 - 1e-9


def loads(plant: Plant) -> list[float]:
    """By stage, the share of its machines' time that runs take."""
    return [
        sum(plant.steps[index].load for index in members) / stage.machines
        for stage, members in zip(plant.stages, plant.in_stage, strict=True)
    ]


def check_capacity(plant: Plant, highs: Highs) -> None:
    """Raises `NoSolution` unless every machine can have a load below 1, and a fixed cycle has room for the setups."""
    overloaded = []
    for (name, machines), members, load in zip(plant.stages, plant.in_stage, loads(plant), strict=True):
        fault = f"{name} has a load of {load:.1%} on {machines} machine{'s' * (machines > 1)}"
        if load >= FULL:
            overloaded.append(fault)
        elif _cannot_be_shared([plant.steps[index].load for index in members], machines, highs):
            overloaded.append(f"{fault}, which cannot be shared out in whole lots")
    if overloaded:
        raise NoSolution(
            f"Impossible, because {', and '.join(overloaded)}. Every machine needs a load below 100%: "
            "add machines, raise production rates or lower demand."
        )
    needed, tightest = max(zip(shortest_cycles(plant), plant.stages, strict=True))
    if plant.cycle_time and plant.cycle_time < needed * FULL:
        raise NoSolution(
            f"Impossible, because the setups and runs in {tightest.name} need a cycle of at least {needed:.6g}, "
            f"and Cycle time is {plant.cycle_time:g}."
        )


def _cannot_be_shared(lots: list[float], machines: int, highs: Highs) -> bool:
    """The longest first, each to the machine with the least; and if that fails, a MILP has to prove it."""
    shares = [0.0] * machines
    for lot in sorted(lots, reverse=True):
        heapreplace(shares, shares[0] + lot)
    if max(shares) < FULL:
        return False
    problem = LpProblem("shares")
    on = [
        [problem.add_variable(f"on_{n}_{m}", cat="Binary") for m in range(machines)] for n in range(len(lots))
    ]
    for choices in on:
        problem += lpSum(choices) == 1
    for machine in range(machines):
        problem += (
            lpSum(1000 * lot * choices[machine] for lot, choices in zip(lots, on, strict=True)) <= 1000 - 1e-3
        )
    return highs.minimise(problem, lpSum([]), seconds=highs.watch.left / 2).bound == inf
