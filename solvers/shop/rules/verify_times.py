"""How the verifier compares moments, and words what it finds."""

from math import isclose

from solvers.shop.plant import Plant
from solvers.shop.rules.visit import Visit

TOLERANCE = 1e-5


def differ(a: float, b: float) -> bool:
    return a != b and not isclose(a, b, rel_tol=1e-9, abs_tol=TOLERANCE)


def before(a: float, b: float) -> bool:
    return a < b and differ(a, b)


def fault(plant: Plant, visit: Visit, text: str) -> str:
    return f"{plant.jobs[visit.job].name} on {plant.machines[visit.machine].name} {text}."
