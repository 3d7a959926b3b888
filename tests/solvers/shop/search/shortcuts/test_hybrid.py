from random import Random

import pytest

from solvers.shop.schedule import by_jobs, numbered
from solvers.shop.search.shortcuts.hybrid import kernel as hybrid
from solvers.shop.search.shortcuts.hybrid import strategy as hybrid_search
from tests.random_plants import random_schedule
from tests.workers import makespan, plain_plant, worker_for


@pytest.mark.parametrize("seed", range(20))
def test_orders_per_stage_have_the_makespan_of_their_schedule_from_either_end(seed):
    dice = Random(seed)
    plant = plain_plant(seed, [dice.randint(1, 3) for _ in range(4)], jobs=9, identical=True)
    worker = worker_for(plant)
    exact = hybrid_search.as_hybrid(worker)
    exact.course["side"], exact.course["pivot"] = seed % 2, dice.randrange(4)
    hybrid.anneal_pivot(exact, worker.state.dice, 20)
    by_order = exact.course["best"][0]
    assert makespan(plant, hybrid_search.best_sequences(worker, exact)) == by_order
    soft = hybrid_search.as_hybrid(worker)
    hybrid_search.soften(soft, exact, 5.0)
    hybrid.anneal_stages(soft, exact, worker.state.dice, 30)
    assert makespan(plant, hybrid_search.best_sequences(worker, exact)) == exact.course["best"][0] <= by_order


@pytest.mark.parametrize("seed", range(20))
def test_any_schedule_becomes_orders_per_stage_that_end_no_later(seed):
    plant = plain_plant(seed, [2, 1, 3], jobs=9, identical=True)
    worker, sequences = worker_for(plant), by_jobs(plant, numbered(plant, random_schedule(plant, seed)))
    exact = hybrid_search.as_hybrid(worker)
    exact.best[:] = hybrid_search.as_orders(worker, exact, sequences)
    assert makespan(plant, hybrid_search.best_sequences(worker, exact)) <= makespan(plant, sequences)
