"""Plants that need no outside folder: the examples over eight weeks, and the papers' generators."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from benchmarks.lateness import LATENESS, repeated
from benchmarks.measure import Row, Setting, example, plant_of, verified_front
from planner_gui.plans.shop import generate
from solvers.shop import Plant
from solvers.shop.rules.bounds import lower_bounds
from solvers.shop.search.dispatch import first_point

SECONDS, WEEKS = 10, 8


def measure(_setting: Setting) -> Iterator[Row]:
    for name in ("machine-shop", "sheet-metal"):
        plant = repeated(replace(plant_of(example(name))[0], makespan_limit=inf), WEEKS)
        (dispatched,) = first_point(plant, [LATENESS])[1]
        found, first = (
            value * plant.hours_per_unit for value in (_best(plant, LATENESS), *dispatched.values)
        )
        work = f"the {name} example {WEEKS} times over, {len(plant.jobs)} orders"
        yield Row(work, SECONDS, f"{found:,.0f} h late, from {first:,.0f} h by dispatching")
    plant, _ = plant_of(generate.springs(150, seed=0))
    for objective in ("energy", "cost"):
        gap = _best(plant, objective) / lower_bounds(plant, [objective])[0] - 1
        yield Row(f"`generate springs --jobs 150`, {objective}", SECONDS, f"{gap:.2%} above the bound")


def _best(plant: Plant, objective: str) -> float:
    return float(verified_front(plant, [objective], SECONDS)[0, 0])
