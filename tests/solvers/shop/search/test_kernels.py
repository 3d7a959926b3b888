"""The compiled timing, and each of its shortcuts, against the reference."""

from dataclasses import replace
from itertools import combinations, permutations
from math import inf
from random import Random

import numpy as np
import pytest

from benchmarks.instances import shop
from solvers import Budget
from solvers.front.archive import Archive
from solvers.pace import Pace
from solvers.shop import OBJECTIVES, Breakdown, JobOrder, UsageStop, evaluate
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.schedule import by_jobs, by_steps, named, numbered
from solvers.shop.search.general import anneal
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.model import flatten
from solvers.shop.search.shortcuts.completion import kernel as completion
from solvers.shop.search.shortcuts.completion.strategy import as_cells
from solvers.shop.search.shortcuts.hybrid import kernel as hybrid
from solvers.shop.search.shortcuts.hybrid import strategy as hybrid_search
from solvers.shop.search.shortcuts.line import beam
from solvers.shop.search.shortcuts.line import greedy as line
from solvers.shop.search.shortcuts.line.strategy import as_line
from solvers.shop.search.shortcuts.one_machine import kernel as one_machine
from solvers.shop.search.shortcuts.one_machine.strategy import as_dynasearch
from solvers.shop.search.shortcuts.one_stage import kernel as loads
from solvers.shop.search.shortcuts.one_stage.strategy import as_bank
from solvers.shop.search.strategies import choose_strategy, needs_timing
from solvers.shop.search.worker import SharedSearch, Worker
from tests.random_plants import random_plant, random_schedule

ADDITIVE = ["cost", "energy", "setup_time"]


def worker_for(plant, objectives=("makespan",), seed=0):
    indices, archive = [OBJECTIVES.index(name) for name in objectives], Archive(len(objectives), 50)
    shared = SharedSearch(plant, flatten(plant), indices, inf, needs_timing(plant, objectives), archive, 1)
    worker = Worker(shared, 0, Pace(Budget(), 0.0), seed)
    worker.catch_up()
    return worker


def wander(worker, seed, moves):
    """Accept about half of many moves; return the schedule, and the values that the kernel kept up to date."""
    plant, annealing = worker.plant, np.zeros(1, anneal.ANNEALING)
    annealing["weights"], annealing["temperature"], annealing["acceptance"], annealing["job_share"] = (
        1.0,
        30.0,
        0.5,
        0.3,
    )
    annealing["ratio_share"] = 0.3 * (len(plant.stages) == 1 and plant.job_order is not JobOrder.SAME)
    stored = Stored.of(
        plant, worker.model, numbered(plant, in_order_of_arrival(plant, random_schedule(plant, seed)))
    )
    assert anneal.anneal(worker.model, worker.state, worker.front, annealing, stored.options, moves)
    return stored, dict(zip(OBJECTIVES, worker.state.trial["kept"][0].tolist(), strict=True))


@pytest.mark.parametrize("moves", [0, 300])
@pytest.mark.parametrize("seed", range(250))
def test_every_objective_equals_the_reference_after_any_moves(seed, moves):
    plant = random_plant(seed)
    schedule, values = wander(worker_for(plant, seed=seed), seed, moves)
    assert values == pytest.approx(evaluate(plant, schedule).values, abs=1e-6)


@pytest.mark.parametrize("seed", [s for s in range(900) if not needs_timing(random_plant(s), ADDITIVE)])
def test_pricing_without_timing_equals_the_reference(seed):
    plant = random_plant(seed)
    schedule, values = wander(worker_for(plant, ADDITIVE, seed), seed, 300)
    expected = evaluate(plant, schedule).values
    assert [values[name] for name in ADDITIVE] == pytest.approx(
        [expected[name] for name in ADDITIVE], abs=1e-6
    )


def plain_plant(seed, sizes, jobs, with_setups=False, identical=False):
    random = np.random.default_rng(seed)
    times = random.integers(0, 30, (jobs, len(sizes) if identical else sum(sizes))).astype(float)
    plant = shop(np.repeat(times, sizes, axis=1) if identical else times, sizes)
    if with_setups:
        tables = random.integers(0, 20, (sum(sizes), jobs + 1, jobs)).astype(float)
        plant = replace(
            plant, machines=tuple(replace(m, setups=t) for m, t in zip(plant.machines, tables, strict=True))
        )
    return plant


def flow_line(seed, jobs):
    kind = seed % 3
    plant = plain_plant(seed, [1] * Random(seed).randint(2, 5), jobs, with_setups=kind == 1)
    stages = tuple(replace(stage, buffer=0 if kind == 2 else None) for stage in plant.stages)
    return replace(plant, stages=stages, job_order=JobOrder.SAME, setups_ahead=True)


def makespan(plant, sequences):
    return evaluate(plant, named(plant, by_steps(plant, sequences))).values["makespan"]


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


@pytest.mark.parametrize("seed", range(20))
def test_machine_loads_equal_the_reference_after_ruin_and_recreate(seed):
    plant = plain_plant(seed, [1 + seed % 4], jobs=14, with_setups=seed > 3)
    worker = worker_for(plant)
    bank = as_bank(worker)
    search = loads.new_rebuild(bank, numbered(plant, random_schedule(plant, seed)))
    search.aim["temperature"], search.aim["step"] = 10.0, 1.0
    loads.rebuild(bank, search, worker.state.dice, 200)
    for copy in (loads.NOW, loads.BEST):
        visits = evaluate(plant, named(plant, loads.sequences(search, copy))).likely.visits
        assert search.loads[copy].tolist() == [each[-1].end if each else 0 for each in visits]


def weighed_plant(seed, machines):
    dice = Random(seed)
    plant = shop(np.random.default_rng(seed).integers(1, 30, (14, machines)) * 1.0, [machines])
    dues = [dice.choice([None, (dice.uniform(-5, 90),) * 4, (20.0,) * 4]) for _ in plant.jobs]
    jobs = (
        replace(job, weight=dice.randint(0, 9), due=due) for job, due in zip(plant.jobs, dues, strict=True)
    )
    return replace(plant, jobs=tuple(jobs), now=dice.choice([0.0, 7.0]))


def started_worker(plant, objective, strategy):
    assert choose_strategy(plant, [objective]).__module__.split(".")[-2] == strategy
    worker = worker_for(plant, [objective])
    worker.offer(numbered(plant, random_schedule(plant, 0)))
    ((values, stored),) = worker.collect()
    worker.shared.archive.add(values[None], [stored])
    worker.catch_up()
    return worker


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


@pytest.mark.parametrize("seed", range(20))
def test_sharing_out_has_the_reference_completion_with_usage_stops_and_repairs(seed):
    dice, plant = Random(seed), weighed_plant(seed, 1 + seed % 4)
    stops = [(), (UsageStop(10, 7, 3),), (UsageStop(6, 4, 9),)]
    machines = (
        replace(m, usage_stops=dice.choice(stops), breakdowns=dice.choice([(), (Breakdown(10, 1),)]))
        for m in plant.machines
    )
    plant = replace(plant, machines=tuple(machines))
    worker = started_worker(plant, "weighted_completion", "completion")
    cells = as_cells(worker)
    sharing = completion.new_sharing(cells, worker.best(np.ones(1)).sequences())
    total = completion.share_out(cells, sharing, worker.state.dice, 30.0, 500)
    values = evaluate(plant, named(plant, completion.sequences(sharing))).values
    assert total == pytest.approx(values["weighted_completion"])
