from dataclasses import replace
from random import Random

import numpy as np
import pytest

from benchmarks.instances import job_shop
from solvers import Budget
from solvers.shop import Link, auto, evaluate
from solvers.shop.schedule import named, numbered
from solvers.shop.search.shortcuts.job_shop import strategy, tabu
from solvers.shop.search.shortcuts.job_shop.elite import Elite, Member, at_random, from_sequences
from solvers.shop.search.shortcuts.job_shop.graph import new_graph
from solvers.shop.search.strategies import choose_strategy
from tests.random_plants import random_schedule
from tests.workers import worker_for


def workshop(seed, jobs=8, steps=5):
    """Routes that come back, with runs of no length, other machines, waits, releases and links."""
    dice = Random(seed)

    def options():
        return [(m, dice.randint(0, 9) * 0.7) for m in dice.sample(range(4), dice.randint(1, 1 + seed % 3))]

    def with_waits(step):
        return replace(step, options=tuple(replace(o, wait=dice.choice([0, 0, 4])) for o in step.options))

    plant = job_shop([[options() for _ in range(steps)] for _ in range(jobs)], 4)
    detailed = (
        replace(
            job,
            operations=tuple(map(with_waits, job.operations)),
            release=dice.choice([0, 0, 12]),
            after=tuple(
                Link(other, dice.randrange(steps), dice.choice([0, 3]))
                for other in range(index)
                if dice.random() < 0.15
            ),
        )
        for index, job in enumerate(plant.jobs)
    )
    return replace(plant, jobs=tuple(detailed), now=dice.choice([0.0, 5.0])) if seed % 4 else plant


def begun(worker, start):
    graph = new_graph(worker.model)
    graph.order[:], graph.nodes["option"][:-1] = start
    state = tabu.new_tabu(graph)
    state.walk["tenure"], state.walk["machine_tenure"] = 4, 6
    tabu.search(graph, state, worker.state.dice, 0)
    return graph, state


def span(plant, sequences):
    return evaluate(plant, named(plant, sequences)).values["makespan"] - plant.now


@pytest.mark.parametrize("seed", range(36))
def test_the_graph_has_the_reference_times_after_any_steps(seed):
    plant = workshop(seed)
    assert choose_strategy(plant, ["makespan"]) is strategy.search
    worker, first = worker_for(plant, seed=seed), numbered(plant, random_schedule(plant, seed))
    graph, state = begun(worker, from_sequences(worker, first))
    assert state.walk["span"][0] == pytest.approx(span(plant, first))
    for steps in (1, 10, 300):
        tabu.search(graph, state, worker.state.dice, steps)
        timetable = evaluate(plant, named(plant, strategy.sequences(graph, graph.nodes[:-1])))
        ends = [visit.end - plant.now for route in timetable.likely.by_job for visit in route]
        assert graph.nodes["end"][:-1].tolist() == pytest.approx(ends)
        longest = (graph.nodes["end"] - graph.nodes["time"] + graph.nodes["tail"]).max()
        assert longest == pytest.approx(timetable.values["makespan"] - plant.now)
    assert state.walk["best"][0] == pytest.approx(span(plant, strategy.sequences(graph, state.best)))


@pytest.mark.parametrize("seed", range(0, 30, 3))
def test_a_swap_is_priced_at_the_longest_path_through_the_two(seed):
    worker, swaps = worker_for(workshop(seed), seed=seed), 0
    graph, state = begun(worker, at_random(worker))
    for _ in range(200):
        places = graph.nodes["place"][:-1].copy()
        tabu.search(graph, state, worker.state.dice, 1)
        moved, chosen = graph.nodes[:-1][graph.nodes["place"][:-1] != places], state.moves[tabu.ALLOWED]
        if chosen["ties"] and len(moved) == 2:
            assert chosen["price"] == pytest.approx((moved["end"] - moved["time"] + moved["tail"]).max())
            swaps += 1
    assert swaps


@pytest.mark.parametrize("seed", range(12))
def test_random_starts_and_those_between_them_are_schedules(seed):
    worker, elite = worker_for(plant := workshop(seed), seed=seed), Elite(2)
    for _ in range(5):
        graph, state = begun(worker, elite.between(worker.random) if elite.is_full else at_random(worker))
        assert state.walk["best"][0] == pytest.approx(span(plant, strategy.sequences(graph, state.best)))
        elite.add(Member(state.walk["best"][0], state.best), 0.5)


@pytest.mark.parametrize("seed", range(6))
def test_it_finds_the_makespan_that_trying_every_schedule_proves(seed):
    plant = workshop(seed, jobs=3, steps=3)
    proven = auto.solve(plant, budget=Budget(seconds=60, threads=1))
    worker = worker_for(plant, seed=seed)
    graph, state = begun(worker, at_random(worker))
    tabu.search(graph, state, worker.state.dice, 2000)
    assert proven.proven
    assert np.isclose(state.walk["best"][0] + plant.now, proven.points[0].values[0])
