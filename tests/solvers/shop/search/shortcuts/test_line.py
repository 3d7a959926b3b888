from dataclasses import replace
from itertools import permutations
from random import Random

import numpy as np
import pytest

from solvers.shop import JobOrder
from solvers.shop.search.shortcuts.line import beam
from solvers.shop.search.shortcuts.line import greedy as line
from solvers.shop.search.shortcuts.line.strategy import as_line
from tests.workers import makespan, plain_plant, worker_for


def flow_line(seed, jobs):
    kind = seed % 3
    plant = plain_plant(seed, [1] * Random(seed).randint(2, 5), jobs, with_setups=kind == 1)
    stages = tuple(replace(stage, buffer=0 if kind == 2 else None) for stage in plant.stages)
    return replace(plant, stages=stages, job_order=JobOrder.SAME, setups_ahead=True)


def span_of_order(plant, order):
    return makespan(plant, [list(order)] * len(plant.machines))


@pytest.mark.parametrize("seed", range(30))
def test_heads_and_tails_find_the_best_insertion_and_its_makespan(seed):
    plant = flow_line(seed, jobs=7)
    worker = worker_for(plant)
    data = as_line(worker)
    greedy = line.new_greedy(data, np.arange(7), 6)
    greedy.walk["temperature"] = 5.0
    line.iterate(data, greedy, worker.state.dice, 1)
    assert greedy.walk["best"][0] == min(
        span_of_order(plant, np.insert(np.arange(6), at, 6)) for at in range(7)
    )
    line.iterate(data, greedy, worker.state.dice, 300)
    assert greedy.walk["best"][0] == span_of_order(plant, greedy.best)
    assert greedy.walk["kept"][0] == span_of_order(plant, greedy.kept)


@pytest.mark.parametrize("seed", range(12))
def test_a_beam_wide_enough_holds_the_best_order_so_its_bound_cuts_off_nothing_better(seed):
    plant = flow_line(seed, jobs=5)
    data = as_line(worker_for(plant))
    best = min(span_of_order(plant, order) for order in permutations(range(5)))
    search = beam.new_beam(data, 120)
    parents = beam.new_nodes(data, 120)
    nodes = beam.new_nodes(data, 120)
    count = 1
    for _ in range(5):
        count, parents, nodes = (
            beam.deepen(data, search, parents, count, nodes, best + 0.5, seed % 2 == 0),
            nodes,
            parents,
        )
    assert min(span_of_order(plant, order) for order in parents.order[:count]) == best
