from dataclasses import replace
from itertools import pairwise, permutations

import pytest

from solvers import Budget
from solvers.shop.auto import solve
from solvers.shop.rules.bounds import lower_bounds
from solvers.shop.rules.no_wait import distances
from solvers.shop.search.strategies import shortcuts_for
from tests.solvers.shop.rules.test_verify import every_option
from tests.workers import makespan, plain_plant


def rigid_line(seed, jobs):
    plant = plain_plant(seed, [1, 1, 1], jobs, with_setups=bool(seed % 2))
    wait = float(seed % 3)
    return replace(every_option(wait=wait, max_wait=wait)(plant), setups_ahead=True)


@pytest.mark.parametrize("seed", range(6))
def test_a_tour_is_as_long_as_its_schedule(seed):
    plant = rigid_line(seed, 4)
    table = distances(plant)
    for order in permutations(range(4)):
        length = sum(table[arc] for arc in pairwise([4, *order, 4]))
        assert length == pytest.approx(makespan(plant, [order] * 3))


@pytest.mark.parametrize("seed", range(4))
def test_the_search_finds_the_shortest_and_the_bound_is_below_it(seed):
    plant = rigid_line(seed, 7)
    table = distances(plant)
    least = min(sum(table[arc] for arc in pairwise([7, *order, 7])) for order in permutations(range(7)))
    assert shortcuts_for(plant, ["makespan"]) == {"no_wait"}
    (point,) = solve(plant, ["makespan"], Budget(seconds=None, iterations=300, threads=2)).points
    assert lower_bounds(plant, ["makespan"])[0] <= point.values[0] <= least
