"""The compiled timing against the reference."""

import numpy as np
import pytest

from solvers.shop import OBJECTIVES, JobOrder, evaluate
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.schedule import numbered
from solvers.shop.search.general import anneal
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.strategies import needs_timing
from tests.random_plants import crewed_plant, random_plant, random_schedule
from tests.workers import worker_for

ADDITIVE = ["cost", "energy", "setup_time"]


def wander(worker, seed, moves):
    """Accept about half of many moves; return the schedule, and the values that the kernel kept up to date."""
    plant, annealing = worker.plant, np.zeros(1, anneal.ANNEALING)
    annealing["weights"], annealing["temperature"], annealing["acceptance"], annealing["job_share"] = (
        1.0,
        30.0,
        0.5,
        0.3,
    )
    annealing["crew_share"] = 0.3
    annealing["ratio_share"] = 0.3 * (len(plant.stages) == 1 and plant.job_order is not JobOrder.SAME)
    stored = Stored.of(
        plant, worker.model, numbered(plant, in_order_of_arrival(plant, random_schedule(plant, seed)))
    )
    assert anneal.anneal(worker.model, worker.state, worker.front, annealing, stored.options, moves)
    return stored, dict(zip(OBJECTIVES, worker.state.trial["kept"][0].tolist(), strict=False))


@pytest.mark.parametrize("moves", [0, 300])
@pytest.mark.parametrize("seed", range(250))
def test_every_objective_equals_the_reference_after_any_moves(seed, moves):
    plant = random_plant(seed)
    schedule, values = wander(worker_for(plant, seed=seed), seed, moves)
    assert values == pytest.approx(evaluate(plant, schedule).values, abs=1e-6)


@pytest.mark.parametrize("moves", [0, 300])
@pytest.mark.parametrize("seed", range(120))
def test_with_crews_and_tools_every_objective_equals_the_reference_after_any_moves(seed, moves):
    plant = crewed_plant(seed)
    schedule, values = wander(worker_for(plant, seed=seed), seed, moves)
    assert values == pytest.approx(evaluate(plant, schedule).values, abs=1e-6)
    if not moves:
        assert values == pytest.approx(evaluate(plant, random_schedule(plant, seed)).values, abs=1e-6)


@pytest.mark.parametrize("seed", [s for s in range(900) if not needs_timing(random_plant(s), ADDITIVE)])
def test_pricing_without_timing_equals_the_reference(seed):
    plant = random_plant(seed)
    schedule, values = wander(worker_for(plant, ADDITIVE, seed), seed, 300)
    expected = evaluate(plant, schedule).values
    assert [values[name] for name in ADDITIVE] == pytest.approx(
        [expected[name] for name in ADDITIVE], abs=1e-6
    )
