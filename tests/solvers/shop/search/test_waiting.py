"""The compiled timing and the search, with Max waits, holds and a tariff."""

from dataclasses import replace
from math import inf
from random import Random

import numpy as np
import pytest

from solvers import Budget
from solvers.shop import OBJECTIVES, evaluate
from solvers.shop.auto import solve
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.schedule import numbered, turns_of
from solvers.shop.search.general import anneal
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.model import MISSED_PIN
from tests.random_plants import (
    crewed_plant,
    pinned_plant,
    random_holds,
    random_plant,
    random_schedule,
    released_plant,
    waiting_plant,
)
from tests.solvers.shop.search.test_crews import check
from tests.workers import worker_for

QUICK = Budget(seconds=None, iterations=20, threads=2, points=6)
MAKERS = {
    "plain": random_plant,
    "crewed": crewed_plant,
    "pinned": lambda seed: pinned_plant(seed)[0],
}


def wandered(plant, schedule, seed, moves):
    """The schedule after many moves, and the values that the kernel kept; none if it breaks a rule there."""
    worker, annealing = worker_for(plant, ["energy_cost"], seed), np.zeros(1, anneal.ANNEALING)
    annealing["weights"], annealing["temperature"], annealing["acceptance"] = 1.0, 30.0, 0.5
    annealing[["job_share", "crew_share", "hold_share"]] = 0.3, 0.3, 0.3 * plant.may_hold
    stored = Stored.of(plant, worker.model, numbered(plant, schedule), turns_of(plant, schedule))
    sound = anneal.anneal(worker.model, worker.state, worker.front, annealing, stored.options, moves)
    values = dict(zip(OBJECTIVES, worker.state.trial["kept"][0].tolist(), strict=False))
    return stored, values if sound and values["makespan"] < MISSED_PIN else None


@pytest.mark.parametrize("moves", [0, 300])
@pytest.mark.parametrize("kind", MAKERS)
def test_every_objective_equals_the_reference_after_any_moves(kind, moves):
    held = put_off = 0
    for seed in range(90):
        plant = waiting_plant(seed, MAKERS[kind])
        schedule = pinned_plant(seed)[1] if kind == "pinned" else random_schedule(plant, seed)
        if kind != "pinned":
            schedule = in_order_of_arrival(plant, schedule)
        stored, values = wandered(plant, random_holds(plant, schedule, seed), seed, moves)
        if values:
            timetable = evaluate(plant, dict(stored))
            # A run that deteriorates is put off in ever smaller steps, which the two end at different points.
            share = 1e-5 * any(job.deterioration for job in plant.jobs)
            assert values == pytest.approx(timetable.values, rel=share, abs=1e-5), seed
            kinds = {each.for_max_wait for own in timetable.likely.visits for v in own for each in v.held}
            held, put_off = held + (False in kinds), put_off + (True in kinds)
    assert held > 10
    assert put_off > (1 if kind == "pinned" else 5)


@pytest.mark.parametrize("seed", range(36))
def test_every_result_is_verified_has_its_true_values_and_respects_the_bounds(seed):
    dice = Random(seed)
    objectives = [
        *{dice.choice(["energy_cost", "carbon", "earliness_tardiness"]): 0, dice.choice(OBJECTIVES): 0}
    ]
    plant = waiting_plant(seed, [random_plant, crewed_plant, released_plant][seed // 12])
    if plant.option_rules & {"max_wait", "skips"}:  # Its baseline was made without them.
        plant = replace(plant, frozen_until=-inf)
    check(plant, objectives, solve(plant, objectives, QUICK))
