import json
from dataclasses import replace
from random import Random

import highspy
import numpy as np
import pytest

from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.generate import fuzzy_line, parallel, springs
from solvers import Budget, Control, NoSolution
from solvers.method import Declined
from solvers.milp.export import as_file
from solvers.shop import OBJECTIVES, Calendar, JobOrder, auto, evaluate
from solvers.shop.published.fuzzy_line import FuzzyLine, later
from solvers.shop.published.models import model_of
from solvers.shop.published.models.predecessors import LINEAR
from solvers.shop.rules.holding import PRICED
from tests.books import CASES, book, case_book, sound
from tests.random_plants import random_line

ANSWERS = json.loads((CASES / "answers.json").read_text())
SPRINGS = ["springs-4", "springs-5", "springs-4-limit", "springs-5-limit"]
SERVICE = "Machine|Kind|Duration|Every\nSaw|usage|1|5"
PUBLISHED = Budget(seconds=None)


def solve(method, plant, objectives, budget=PUBLISHED, **changes):
    offered = SHOP.methods[method]
    return offered.solve(plant, objectives, budget, Control(), offered.tuned(changes))


def values_of(result):
    return np.array([point.values for point in result.points])


def linear_plant(seed):
    """A random plant without the rules that the MILP declines."""
    plant = random_line(seed, jobs=3, stages=1 + seed % 3)

    def certain(job):
        steps = (
            step._replace(options=tuple(o._replace(run=o.run[:1] * 3) for o in step.options))
            for step in job.operations
        )
        return replace(
            job,
            operations=tuple(steps),
            deterioration=0.0,
        )

    return replace(
        plant,
        stages=tuple(replace(stage, buffer=None) for stage in plant.stages),
        machines=tuple(
            replace(m, calendar=Calendar(), usage_stops=(), idle_power=0.0) for m in plant.machines
        ),
        jobs=tuple(map(certain, plant.jobs)),
    )


@pytest.mark.parametrize(
    ("method", "name"),
    [
        *((method, name) for method in ("epsilon", "nsga2", "spea2") for name in SPRINGS),
        ("fuzzy-ga", "fuzzy-line"),
        ("ga", "parallel-6"),
        ("sa", "parallel-6"),
    ],
)
def test_the_published_budget_finds_the_known_front(method, name):
    case = sound(case_book(name))
    result = solve(method, case.problem, case.objectives)
    assert values_of(result) == pytest.approx(np.array(ANSWERS[name]["front"]), abs=1e-5)
    assert result.proven == (method == "epsilon")


def test_ga_comes_close_to_sa_since_parents_compete_with_their_children():
    case, short = sound(parallel(jobs=40, machines=3, seed=0)), replace(PUBLISHED, iterations=60)
    annealed, bred, replaced = (
        values_of(solve(method, case.problem, case.objectives, short, **changes)).item()
        for method, changes in (("sa", {}), ("ga", {}), ("ga", {"compete": 0}))
    )
    assert bred < 1.04 * annealed < replaced / 1.2


@pytest.mark.parametrize("seed", range(30))
def test_the_milp_proves_the_front_that_enumeration_does(seed):
    plant, objectives = linear_plant(seed), Random(seed).sample(LINEAR, 1 + seed % 2)
    enough = Budget(seconds=None, iterations=10**6, threads=1)
    if seed % 5 < 2:
        plant = replace(plant, makespan_limit=1.1 * auto.solve(plant, ["makespan"], enough).bounds[0])
    exact, result = auto.solve(plant, objectives, enough), solve("epsilon", plant, objectives)
    assert (exact.proven, result.proven) == (True, True)
    assert values_of(result) == pytest.approx(values_of(exact), abs=1e-5)


def test_the_milp_may_not_wait_in_order_to_change_who_comes_first():
    plan = book(
        Settings="Setting|Value\nJob order|first come\nObjectives|weighted_completion",
        Stages="Stage\nCut\nPaint",
        Machines="Machine|Stage\nSaw|Cut\nLaser|Cut\nBooth|Paint",
        Jobs="Job|Weight\nLong|1\nUrgent|100",
        Times="Job|Saw|Laser|Booth\nLong|1||50\nUrgent||2|1",
    )
    result = solve("epsilon", sound(plan).problem, ["weighted_completion"])
    assert (result.proven, result.points[0].values) == (True, (51 + 100 * 52,))


def test_a_milp_that_is_cut_short_is_not_proven_and_has_a_gap():
    case = sound(springs(jobs=15, seed=0))
    result = solve("epsilon", case.problem, ["makespan"], Budget(seconds=0.5))
    assert not result.proven
    assert 0 < result.bounds[0] < result.points[0].values[0]


@pytest.mark.parametrize(("method", "opening"), [("epsilon", "Impossible, because"), ("sa", "None found")])
def test_only_a_proof_calls_a_limit_impossible(method, opening):
    plant = replace(sound(case_book("springs-4")).problem, makespan_limit=60.0)
    with pytest.raises(NoSolution, match=f"^{opening}.*limit of 60"):
        solve(method, plant, ["cost"], replace(PUBLISHED, iterations=2))


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_an_exported_model_has_the_same_optimum_elsewhere(suffix, tmp_path):
    case, path, highs = sound(case_book("springs-4-limit")), tmp_path / f"model{suffix}", highspy.Highs()
    path.write_bytes(as_file(model_of(case.problem, case.objectives), suffix))
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(ANSWERS["springs-4-limit"]["front"][0][0])
    assert b"epsilon" in path.read_bytes()


@pytest.mark.parametrize("seed", range(80))
def test_the_separator_methods_honour_every_rule(seed):
    plant, method = random_line(seed), ("nsga2", "spea2", "ga", "sa")[seed % 4]
    known = [each for each in OBJECTIVES if each not in PRICED]
    objectives = Random(seed).sample(known, 1 if method in ("ga", "sa") else 1 + seed % 3)
    small = {} if method == "sa" else {"population": 12}
    for point in solve(method, plant, objectives, replace(PUBLISHED, iterations=2), **small).points:
        values = evaluate(plant, point.solution).values
        assert point.values == pytest.approx([values[name] for name in objectives], abs=1e-6)


@pytest.mark.parametrize(
    ("method", "plan", "objectives", "reason"),
    [
        ("epsilon", case_book("sheet-metal-4"), ["makespan"], "shifts or fixed stops, usage stops"),
        ("epsilon", case_book("everything-3"), ["makespan"], "deterioration, uncertain times"),
        ("epsilon", case_book("fuzzy-line"), ["cost"], "On this line, epsilon cannot optimise cost"),
        ("epsilon", fuzzy_line(jobs=50, machines=3, seed=0), ["makespan"], "too large"),
        ("epsilon", parallel(jobs=30, machines=5, seed=0), ["makespan"], "too large"),
        ("epsilon", book(Jobs="Job|Release\nA|1", Maintenance=SERVICE), ["makespan"], "releases"),
        ("epsilon", case_book("springs-4"), ["late_jobs"], "cannot optimise late_jobs"),
        ("epsilon", case_book("springs-4"), ["cost", "energy", "makespan"], "at most two"),
        ("epsilon", book(Machines="Machine|Stage|Idle power\nSaw|Cut|1"), ["energy"], "Idle power"),
        ("epsilon", springs(jobs=50, seed=0), ["cost"], "too large"),
        ("ga", case_book("springs-4"), ["cost", "energy"], "one objective"),
        ("fuzzy-ga", parallel(jobs=3, machines=2, seed=0), ["weighted_tardiness"], "needs a line"),
        ("fuzzy-ga", book(), ["weighted_tardiness"], "Set Job order to same"),
        ("fuzzy-ga", case_book("fuzzy-line"), ["makespan"], "cannot optimise makespan"),
    ],
)
def test_a_method_declines_what_it_cannot_honour(method, plan, objectives, reason):
    with pytest.raises(Declined, match=reason):
        solve(method, sound(plan).problem, objectives)


@pytest.mark.parametrize("buffer", [0, 1, 2, None])
def test_the_fuzzy_simulation_is_the_reference_where_nothing_is_uncertain(buffer):
    plant = sound(fuzzy_line(jobs=8, machines=4, seed=2)).problem
    plant = replace(plant, stages=tuple(replace(stage, buffer=buffer) for stage in plant.stages), now=3.0)
    line, order = FuzzyLine(plant, ["earliness_tardiness"]), np.random.default_rng(0).permutation(8)
    line.runs[:] = line.runs[1]
    routes = evaluate(plant, line.point(order).solution).likely.by_job
    assert line.completions(order[None])[1, :, 0] == pytest.approx([routes[job][-1].end for job in order])


def test_the_ranking_takes_one_whole_triangle_even_where_the_other_reaches_further():
    narrow, wide = np.array([[9.0], [10], [11]]), np.array([[2.0], [7], [13]])
    assert later(narrow, wide).tolist() == later(wide, narrow).tolist() == narrow.tolist()


def test_generated_plants_follow_the_papers_and_their_seed():
    plant = sound(springs(jobs=25, seed=3)).problem
    assert [sorted(machine.skips) for machine in plant.machines[:12]] == [[]] * 6 + [[1]] * 3 + [[2]] * 3
    assert (len(plant.machines), plant.job_order) == (16, JobOrder.FIRST_COME)
    assert all(8 <= job.release <= 35 and 45 <= job.options[13].run[0] <= 65 for job in plant.jobs)
    for job in sound(fuzzy_line(jobs=20, machines=3, seed=3)).problem.jobs:
        assert 0.999 <= job.due[2] / sum(option.run[0] for option in job.options.values()) <= 3.001
    assert all(0.02 <= machine.repair <= 0.2 for machine in sound(parallel(30, 5, seed=3)).problem.machines)
    assert parallel(30, 5, seed=3) == parallel(30, 5, seed=3) != parallel(30, 5, seed=4)
