"""The search, where work needs crews and tools."""

from dataclasses import replace
from itertools import permutations
from random import Random

import pytest

from solvers import Budget, NoSolution
from solvers.method import Declined
from solvers.shop import OBJECTIVES, Link, Need, Resource, Roster, evaluate
from solvers.shop.analysis.risk import replay
from solvers.shop.auto import solve
from solvers.shop.published.features import OF_A_LINE, honour_only
from solvers.shop.rules.bounds import lower_bounds
from solvers.shop.schedule import Turns, named
from solvers.shop.search.shortcuts.project import strategy as project
from tests.random_plants import crewed_plant, pinned_plant, released_plant
from tests.solvers.shop.rules.test_needs import EARLY, LATE, ONE, RUN, SETUP, cell

QUICK = Budget(seconds=None, iterations=20, threads=2, points=8)


def check(plant, objectives, result):
    for point in result.points:
        values = evaluate(plant, dict(point.solution)).values
        assert point.values == pytest.approx([values[name] for name in objectives], abs=1e-6)
        assert all(
            values[name] >= least - 1e-6
            for name, least in zip(OBJECTIVES, lower_bounds(plant, OBJECTIVES), strict=True)
        )


@pytest.mark.parametrize("seed", range(48))
def test_every_result_is_verified_has_its_true_values_and_respects_the_bounds(seed):
    objectives = Random(seed).sample(OBJECTIVES, 1 + seed % 3)
    plant = released_plant(seed, crewed_plant) if seed % 2 else crewed_plant(seed)
    check(plant, objectives, solve(plant, objectives, QUICK))


@pytest.mark.parametrize("seed", range(30))
def test_pins_are_kept(seed):
    plant, schedule = pinned_plant(seed, crewed_plant)
    try:
        evaluate(plant, schedule)
    except ValueError:
        return
    check(plant, ["makespan"], solve(plant, ["makespan"], QUICK, start=[schedule]))


@pytest.mark.parametrize("seed", [2, 5, 10])
def test_a_long_plan_keeps_its_true_values_through_the_windows(seed):
    plant, objectives = crewed_plant(seed, jobs=120, stages=3), ["weighted_tardiness"]
    check(plant, objectives, solve(plant, objectives, replace(QUICK, iterations=60)))


def test_the_search_chooses_what_goes_first():
    plant = cell([ONE], (3, 1, SETUP), (2, 5, SETUP), (1, 9, SETUP))
    assert solve(plant, ["makespan"], QUICK).points[0].values == (10,)


def test_the_search_chooses_who_does_the_work():
    crews = [Resource("Cheap", (Roster(1, LATE, 10),)), Resource("Dear", (Roster(1, EARLY, 30),))]
    result = solve(cell(crews, (0, 2, Need("Skill", (0, 1)))), ["makespan", "cost"], QUICK)
    assert [point.values for point in result.points] == [(2, 60), (10, 20)]
    assert [*result.points[1].solution["* Cheap"]] == ["J0 @ S #1"]


def test_a_need_that_can_never_be_met_is_named():
    with pytest.raises(NoSolution, match="J0 needs Hand on M0, but there are never more than 1"):
        solve(cell([ONE], (0, 1, RUN._replace(amount=2))), ["makespan"], QUICK)


def test_the_papers_methods_decline():
    with pytest.raises(Declined, match="crews or tools"):
        honour_only("nsga2", cell([ONE], (0, 1, RUN)), *OF_A_LINE)


def test_a_replay_with_nothing_uncertain_keeps_the_turns():
    plant = cell([ONE], (2, 5, SETUP), (3, 5, SETUP))
    assert replay(plant, named(plant, [[0], [1]], Turns([1, 0])), 2).tolist() == [[10, 8]] * 2


@pytest.mark.parametrize("seed", range(6))
def test_a_project_gets_the_makespan_of_its_best_order(seed):
    dice, tools = Random(seed), [Resource(f"T{n}", (Roster(3),), True) for n in range(5)]
    needs = (
        [Need("T", (n,), amount=dice.choice([0.5, 2, 3])) for n in dice.sample(range(5), 2)] for _ in range(5)
    )
    plant = cell(tools, *((0, dice.randint(0, 9), *each) for each in needs))
    jobs = [replace(job, release=dice.randint(0, 3)) for job in plant.jobs]
    plant = replace(plant, jobs=(replace(jobs[0], after=(Link(3, wait=2),)), *jobs[1:]), now=1.0)
    schedules = (named(plant, [[n] for n in range(5)], Turns(order)) for order in permutations(range(5)))
    assert project.suits(plant, ["makespan"])
    assert solve(plant, ["makespan"], QUICK).points[0].values == (
        min(evaluate(plant, schedule).values["makespan"] for schedule in schedules),
    )
