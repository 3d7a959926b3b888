"""Annealing a window at a time, on plants that are made long by a tiny window."""

from random import Random

import pytest

from solvers import Budget, NoSolution
from solvers.shop import OBJECTIVES, evaluate
from solvers.shop.auto import solve
from solvers.shop.search.general import rolling
from tests.random_plants import pinned_plant, random_plant, released_plant

PLANTS = (random_plant, lambda seed, **size: pinned_plant(seed, **size)[0], released_plant)


@pytest.mark.parametrize("seed", range(90))
def test_whatever_is_left_untimed_beyond_a_window_the_results_have_their_true_values(seed, monkeypatch):
    monkeypatch.setattr(rolling, "WINDOW", 12)
    monkeypatch.setattr(rolling, "PER_MACHINE", 0)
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
