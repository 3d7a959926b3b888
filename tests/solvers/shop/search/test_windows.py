"""Annealing a window at a time, on plants that are made long by a tiny window."""

from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

from solvers import Budget, NoSolution
from solvers.shop import OBJECTIVES, Job, Machine, Operation, Option, Plant, Stage, evaluate
from solvers.shop.auto import solve
from solvers.shop.search.general import rolling, territory
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.flattening import flatten
from tests.random_plants import pinned_plant, random_plant, released_plant

PLANTS = (random_plant, lambda seed, **size: pinned_plant(seed, **size)[0], released_plant)


@pytest.mark.parametrize("seed", range(90))
def test_whatever_is_left_untimed_beyond_a_window_the_results_have_their_true_values(seed, monkeypatch):
    monkeypatch.setattr(rolling, "WINDOW", 12)
    monkeypatch.setattr(rolling, "PER_MACHINE", 0)
    monkeypatch.setattr(rolling, "UPKEEP", 1e-4 * (seed % 3 == 0))  # A third of them are vast.
    plant, dice = PLANTS[seed // 30](seed, jobs=25), Random(seed)
    objectives = dice.sample(OBJECTIVES, dice.randint(1, 2))
    try:
        result = solve(plant, objectives, Budget(seconds=None, iterations=60, points=5, threads=1))
    except NoSolution:
        assert any(plant.pinned) or plant.frozen
        return
    for point in result.points:
        values = evaluate(plant, point.solution).values
        assert point.values == pytest.approx([values[name] for name in objectives], abs=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_threads_that_share_out_a_plan_give_true_values_and_the_same_ones_each_time(seed, monkeypatch):
    monkeypatch.setattr(rolling, "WINDOW", 12)
    monkeypatch.setattr(rolling, "PER_MACHINE", 0)
    monkeypatch.setattr(territory, "FEWEST_WINDOWS", 2)
    plant, budget = PLANTS[2 * (seed % 2)](seed, jobs=25), Budget(seconds=None, iterations=60, threads=3)
    (point,), (again,) = (solve(plant, ["weighted_completion"], budget).points for _ in range(2))
    assert point.values == again.values
    assert point.values[0] == pytest.approx(evaluate(plant, point.solution).values["weighted_completion"])


def test_a_territory_keeps_its_own_order_and_takes_the_rest_from_the_other_schedule():
    jobs = tuple(Job(name, (Operation(0, (Option(0, (1.0,) * 3),)),)) for name in "ABCDEF")
    plant = Plant((Stage("Saw"),), (Machine("M", 0),), jobs)
    worker = SimpleNamespace(model=flatten(plant))
    own, other = (
        Stored.of(plant, worker.model, [order]) for order in ([0, 1, 2, 3, 4, 5], [1, 0, 3, 2, 5, 4])
    )
    territory.Territory(2, 4).splice(worker, own.options, np.arange(6), other)
    assert "".join(own["M"]) == "BACDFE"
