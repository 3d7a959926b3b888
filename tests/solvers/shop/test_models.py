"""The exact models of the parallel-machine and fuzzy papers, against trying every schedule."""

from dataclasses import replace
from itertools import permutations
from random import Random

import highspy
import numpy as np
import pytest

from planner_gui.cli import main
from planner_gui.plans.shop.generate import fuzzy_line, parallel
from planner_gui.project import exchange
from planner_gui.project.file import Project
from solvers import NoSolution
from solvers.front.archive import Archive
from solvers.shop import InvalidSchedule, UsageStop, evaluate
from solvers.shop.published.models.base import OF_COMPLETIONS
from tests.books import book, case_book, sound
from tests.solvers.shop.test_auto import every_schedule
from tests.solvers.shop.test_published import solve, values_of


def every_order(plant):
    for order in permutations(job.name for job in plant.jobs):
        try:
            yield evaluate(plant, {machine.name: order for machine in plant.machines}).values
        except InvalidSchedule:
            continue


def agrees(plant, objectives, everything):
    values, front = (
        np.array([[each[name] for name in objectives] for each in everything]),
        Archive(len(objectives), 999),
    )
    front.add(values, [None] * len(values))
    result = solve("epsilon", plant, objectives)
    assert values_of(result) == pytest.approx(front.values, abs=1e-5)
    assert result.proven


@pytest.mark.parametrize(("name", "schedules"), [("parallel-6", every_schedule), ("fuzzy-line", every_order)])
def test_the_papers_cases_agree_with_enumeration(name, schedules):
    case = sound(case_book(name))
    agrees(case.problem, case.objectives, schedules(case.problem))


@pytest.mark.parametrize("seed", range(10))
def test_so_do_machines_with_any_stops(seed):
    dice, plant = Random(seed), sound(parallel(jobs=4, machines=2, seed=seed)).problem

    def stopping(machine):
        stops = (
            UsageStop(dice.choice([10, 20, 30]), dice.randint(1, 30), dice.choice([0, 5, 40])) for _ in "ab"
        )
        return replace(machine, usage_stops=(*stops,)[: dice.randint(1, 2)])

    def rounded(job):
        """So that runs end just as a stop is due, and some take no time."""
        (step,) = job.operations
        options = tuple(replace(o, run=(10.0 * (o.run[0] // 20),) * 3) for o in step.options)
        return replace(job, operations=(replace(step, options=options),), due=(dice.randint(0, 60),) * 4)

    plant = replace(
        plant, machines=(*map(stopping, plant.machines),), jobs=(*map(rounded, plant.jobs),), now=seed % 3
    )
    agrees(plant, dice.sample(OF_COMPLETIONS, 1 + seed % 2), every_schedule(plant))


@pytest.mark.parametrize("seed", range(8))
def test_so_do_lines_with_any_buffers(seed):
    dice, plant = (
        Random(seed),
        sound(fuzzy_line(jobs=4 - seed % 3 // 2, machines=1 + seed % 3, seed=seed)).problem,
    )

    def later(job):
        return replace(job, release=dice.randint(0, 9), due=tuple(each * (1 + seed % 4) for each in job.due))

    stages = tuple(replace(stage, buffer=dice.choice([0, 0, 1, None])) for stage in plant.stages)
    plant = replace(plant, stages=stages, jobs=(*map(later, plant.jobs),), now=seed % 2)
    if seed % 5 == 4:
        plant = replace(plant, makespan_limit=np.median([each["makespan"] for each in every_order(plant)]))
    objectives = dice.sample([*OF_COMPLETIONS, *["earliness_tardiness"] * 3], 1 + seed % 2)
    agrees(plant, [*dict.fromkeys(objectives)], every_order(plant))


def test_an_order_that_the_tangents_underrate_is_not_taken_for_the_best(monkeypatch):
    monkeypatch.setattr("solvers.shop.published.models.base.TANGENTS", 1)
    plan = book(Jobs="Job|Due|Weight\nA|0~2~2~40|9\nB|3|1", Times="Job|Saw\nA|2\nB|3")
    agrees(plant := sound(plan).problem, ["weighted_tardiness"], [*every_order(plant)])


@pytest.mark.parametrize("name", ["parallel-6", "fuzzy-line"])
def test_a_limit_that_no_schedule_keeps_is_proven_impossible(name):
    case = sound(case_book(name))
    with pytest.raises(NoSolution, match=r"^Impossible"):
        solve("epsilon", replace(case.problem, makespan_limit=5.0), case.objectives)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("make", [parallel, fuzzy_line])
def test_the_exported_model_has_the_same_optimum_elsewhere(tmp_path, make, suffix):
    exchange.store(source := tmp_path / "plan.xlsx", Project(plan := make(jobs=3, machines=2, seed=0)))
    assert main(["model", str(source), str(path := tmp_path / f"model{suffix}")]) == 0
    case, schedules = sound(plan), every_order if make is fuzzy_line else every_schedule
    least = min(values[case.objectives[0]] for values in schedules(case.problem))
    assert optimum_of(path) == pytest.approx(least, rel=1e-4)


def optimum_of(path):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.setOptionValue("mip_rel_gap", 0)
    highs.run()
    return highs.getObjectiveValue()
