from itertools import combinations

import pytest

from solvers.shop import evaluate
from solvers.shop.schedule import named
from solvers.shop.search.shortcuts.one_machine import kernel as one_machine
from solvers.shop.search.shortcuts.one_machine.strategy import as_dynasearch
from tests.workers import started_worker, weighed_plant


@pytest.mark.parametrize("seed", range(20))
def test_dynasearch_has_the_reference_tardiness_and_leaves_no_better_swap(seed):
    plant = weighed_plant(seed, 1)
    worker = started_worker(plant, "weighted_tardiness", "one_machine")
    search = as_dynasearch(worker)
    one_machine.dynasearch(search, worker.state.dice, 100)

    def tardiness(order):
        return evaluate(plant, named(plant, [order])).values["weighted_tardiness"]

    assert search.score["best"][0] == pytest.approx(tardiness(search.best))
    for pair in combinations(range(14), 2):
        swapped = search.best.copy()
        swapped[list(pair)] = swapped[list(pair[::-1])]
        assert tardiness(swapped) >= search.score["best"][0] - 1e-6
