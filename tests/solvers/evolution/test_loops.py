import numpy as np
import pytest

from solvers.evolution import permutations
from solvers.evolution.nsga2 import best_first
from solvers.evolution.spea2 import fitness_of, truncated
from solvers.evolution.trials import Population


@pytest.mark.parametrize("size", [1, 2, 9])
def test_every_operator_gives_a_permutation_and_leaves_its_parents_alone(size):
    dice, first, second = np.random.default_rng(0), np.arange(size), np.arange(size)[::-1]
    for _ in range(50):
        for cross in (permutations.one_point, permutations.position_based, permutations.order_crossover):
            assert sorted(cross(dice, first, second)) == first.tolist() == [*range(size)]
        for mutate in (permutations.swap, permutations.reversal, permutations.insertion):
            child = mutate(dice, first).tolist()
            assert sorted(child) == first.tolist() == [*range(size)]
            assert size == 1 or child != first.tolist()


def test_order_crossover_fills_in_around_the_kept_stretch_from_the_front(monkeypatch):
    monkeypatch.setattr(permutations, "_two_places", lambda *_: (3, 6))
    child = permutations.order_crossover(None, np.arange(9), np.array([8, 4, 1, 0, 7, 6, 5, 3, 2]))
    assert child.tolist() == [8, 1, 0, 3, 4, 5, 6, 7, 2]


def test_nsga2_prefers_rank_and_then_room():
    values = np.array([[5.0, 5], [0, 10], [1, 9], [10, 0], [6, 6]])
    assert best_first(values).tolist() == [1, 3, 0, 2, 4]


def test_spea2_adds_up_the_strength_of_dominators():
    fitness = fitness_of(np.array([[0.0, 0], [1, 1], [2, 2], [-1, 3]]), neighbour=1)
    assert np.floor(fitness).tolist() == [0, 2, 3, 0]


def test_spea2_truncation_drops_twins_and_then_the_crowded():
    values = np.array([[0.0, 10], [0, 10], [1, 9], [5, 5], [10, 0]])
    assert values[truncated(values, 3)].tolist() == [[0, 10], [5, 5], [10, 0]]


def test_one_over_the_limit_loses_to_any_within_it_and_beats_one_further_over():
    within, over, further = Population([], np.array([[9.0, 9, 0], [1, 1, 2], [0, 0, 5]])).values
    assert (within < over).all()
    assert (over < further).all()
