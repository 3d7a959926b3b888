import pickle
from dataclasses import replace
from itertools import permutations, product
from random import Random

import numpy as np
import pytest

from benchmarks.instances import shop
from solvers import Budget, Control, Ending, NoSolution
from solvers.front.archive import Archive
from solvers.shop import OBJECTIVES, InvalidSchedule, JobOrder, evaluate
from solvers.shop.auto import solve
from solvers.shop.rules.bounds import lower_bounds
from solvers.shop.schedule import named
from solvers.shop.search.strategies import choose_strategy
from tests.random_plants import random_plant

QUICK = Budget(seconds=None, iterations=20, threads=2, points=8)
TWO = ["weighted_completion", "energy"]


def values_of(result):
    return np.array([point.values for point in result.points])


def every_schedule(plant):
    """By brute force, which owes nothing to the search's own counting."""
    may_skip = [None] * any(machine.skips for machine in plant.machines)
    for chosen in product(*([*may_skip, *step.options] or [None] for step in plant.steps)):
        on = [[n for n, own in enumerate(chosen) if own == machine] for machine in range(len(plant.machines))]
        for sequences in product(*map(permutations, on)):
            try:
                yield evaluate(plant, named(plant, sequences)).values
            except InvalidSchedule:
                continue


def makespan_plant(kind):
    sizes = {"line": [1, 1, 1, 1], "hybrid": [2, 3, 2], "one_stage": [4]}[kind]
    times = np.random.default_rng(3).integers(1, 99, (25, sum(sizes))).astype(float)
    plant = shop(np.repeat(times[:, :3], sizes, axis=1) if kind == "hybrid" else times, sizes)
    return replace(plant, job_order=JobOrder.SAME if kind == "line" else JobOrder.FREE, now=7.0)


@pytest.mark.parametrize("seed", range(120))
def test_every_result_is_verified_has_its_true_values_and_respects_the_bounds(seed):
    plant, dice = random_plant(seed), Random(seed)
    objectives = dice.sample(OBJECTIVES, dice.randint(1, 3))
    result = solve(plant, objectives, QUICK)
    for point in result.points:
        values = evaluate(plant, point.solution).values
        assert point.values == pytest.approx([values[name] for name in objectives], abs=1e-6)
    found = values_of(result)
    assert ((found[:, None] <= found).all(axis=2).sum(axis=0) == 1).all()
    assert (np.diff(found[:, 0]) >= -1e-6).all()


@pytest.mark.parametrize("seed", range(40))
def test_a_proven_front_is_that_of_all_schedules_and_no_schedule_beats_a_bound(seed):
    plant, objectives = random_plant(seed, jobs=3, stages=2), Random(seed).sample(OBJECTIVES, 2)
    everything = np.array([list(values.values()) for values in every_schedule(plant)])
    assert (everything.min(axis=0) >= np.array(lower_bounds(plant, OBJECTIVES)) - 1e-6).all()
    expected = Archive(2, 1000)
    expected.add(everything[:, [OBJECTIVES.index(name) for name in objectives]], [None] * len(everything))
    result = solve(plant, objectives, Budget(seconds=None, iterations=500, threads=1 + seed % 2))
    assert result.proven
    assert values_of(result) == pytest.approx(expected.values, abs=1e-6)


@pytest.mark.parametrize("kind", ["line", "hybrid", "one_stage"])
def test_each_structure_has_its_strategy_which_improves_on_the_first_schedule(kind):
    plant, reports = makespan_plant(kind), []
    assert choose_strategy(plant, ["makespan"]).__module__.split(".")[-2] == kind
    (point,) = solve(
        plant, ["makespan"], replace(QUICK, iterations=200), Control(report=reports.append)
    ).points
    assert (
        evaluate(plant, point.solution).values["makespan"] == point.values[0] < reports[0].points[0].values[0]
    )


@pytest.mark.parametrize("kind", ["line", "hybrid", "one_stage", "general"])
def test_the_same_seed_threads_and_iterations_give_the_same_schedules(kind):
    plant, objectives = (
        (random_plant(5, jobs=25), TWO) if kind == "general" else (makespan_plant(kind), ["makespan"])
    )
    first, again, other = (
        solve(plant, objectives, replace(QUICK, iterations=150, seed=seed)) for seed in (1, 1, 2)
    )
    assert first.points == again.points
    assert first.proven or first.points != other.points


def test_searching_longer_never_loses_a_points_quality():
    plant = random_plant(5, jobs=25)
    first = solve(plant, TWO, QUICK)
    for start in (
        [point.solution for point in first.points],
        [dict(point.solution) for point in first.points],
    ):
        longer = values_of(solve(plant, TWO, replace(QUICK, seed=9, iterations=1), start=start))
        assert all((longer <= old + 1e-6).all(axis=1).any() for old in values_of(first))


@pytest.mark.parametrize("seed", range(25))
def test_schedules_of_another_plant_are_mended_or_dropped(seed):
    start = [point.solution for point in solve(random_plant(seed), TWO, QUICK).points]
    plant = random_plant(seed + 1)
    for point in solve(plant, TWO, QUICK, start=start).points:
        assert evaluate(plant, point.solution).values[TWO[0]] == pytest.approx(point.values[0])


def test_stop_keeps_the_best_so_far():
    reports = []

    def report(progress):
        reports.append(progress)
        if progress.fraction:
            control.stop.set()

    control = Control(report=report)
    result = solve(random_plant(5, jobs=40), TWO, Budget(seconds=3600), control)
    assert result.ending is Ending.STOPPED
    assert values_of(result)[0, 0] <= reports[-1].points[0].values[0] + 1e-6


def test_meeting_the_bound_ends_the_search():
    result = solve(shop(np.ones((30, 3)), [3]), ["makespan"], Budget(seconds=3600))
    assert (result.proven, result.points[0].values, result.bounds) == (True, (10.0,), (10.0,))


def test_a_limit_below_the_bound_is_impossible_and_the_shortest_makespan_is_told():
    with pytest.raises(
        NoSolution, match=r"Impossible, because .* limit is 9, and the shortest makespan found is 10"
    ):
        solve(replace(shop(np.ones((30, 3)), [3]), makespan_limit=9.0), ["cost"], QUICK)


def test_a_limit_that_is_merely_not_reached_is_not_called_impossible():
    plant = makespan_plant("line")
    with pytest.raises(NoSolution, match="None found in the time"):
        solve(
            replace(plant, makespan_limit=lower_bounds(plant, ["makespan"])[0]),
            ["cost"],
            replace(QUICK, iterations=1),
        )


@pytest.mark.parametrize("objectives", [[], ["speed"], ["cost", "cost"], OBJECTIVES[:4]])
def test_objectives_must_be_one_to_three_known_ones(objectives):
    with pytest.raises(ValueError, match="one to three"):
        solve(random_plant(0), objectives, QUICK)


@pytest.mark.parametrize("seed", range(5))
def test_a_plant_can_be_sent_to_another_process(seed):
    plant = random_plant(seed)
    assert solve(pickle.loads(pickle.dumps(plant)), TWO, QUICK).points == solve(plant, TWO, QUICK).points
