"""What every method of every plan type has to do."""

from dataclasses import fields

import numpy as np
import pytest

from benchmarks import planning_plants
from planner_gui.plans.methods import LABELS
from planner_gui.plans.registry import FAMILIES, PLAN_TYPES
from planner_gui.project.run import Run
from solvers import Budget, Control, Ending, NoSolution

QUICK = Budget(seconds=None, iterations=8, threads=2, points=5)
EVERY_METHOD = [(name, method) for name, plan_type in PLAN_TYPES.items() for method in plan_type.methods]
pytestmark = pytest.mark.parametrize(("plan_type", "method"), EVERY_METHOD)


def plan_for(plan_type, method, size):
    if plan_type == "cyclic":
        return planning_plants.cyclic(size + 1, 2 + size // 10, seed=1, load=0.6)
    if plan_type == "aggregate":
        return planning_plants.aggregate(size, 2 + size, seed=1)
    if method == "fuzzy-ga":
        return FAMILIES["fuzzy-line"].make(jobs=size, machines=3, seed=1)
    if method in ("ga", "sa"):
        return FAMILIES["parallel"].make(jobs=size, machines=3, seed=1)
    return FAMILIES["springs"].make(jobs=size, seed=1)


def run_of(plan_type, method, size, budget):
    book = plan_for(plan_type, method, size)
    case = PLAN_TYPES[plan_type].check(book).case
    return Run(number=1, book=book, objectives=case.objectives, method=method, budget=budget)


def test_points_are_verified_true_non_dominated_above_the_bounds_and_repeatable(plan_type, method):
    run = run_of(plan_type, method, 3, QUICK)
    run.finish(run.solve(Control()))
    for point in run.points:
        values = run.case.report(point.solution).values
        assert point.values == pytest.approx([values[name] for name in run.objectives])
    assert 1 <= len(run.points) <= QUICK.points
    assert ((run.values[:, None] <= run.values).all(axis=2).sum(axis=0) == 1).all()
    assert (np.diff(run.values[:, 0]) > 0).all()
    assert (run.values >= np.array(run.bounds) - 1e-6).all()
    assert run.solve(Control()).result.points == run.points


def test_progress_is_reported_and_stop_keeps_the_best_so_far(plan_type, method):
    run, reports = run_of(plan_type, method, 14, Budget(seconds=3600, iterations=10**9)), []

    def report(progress):
        reports.append(progress)
        if progress.points:
            control.stop.set()

    control = Control(report=report)
    result = run.solve(control).result
    assert result.ending is Ending.STOPPED
    assert all(0 <= progress.fraction <= 1 for progress in reports)
    assert result.points[0].values[0] <= reports[-1].points[0].values[0]


def test_the_time_ends_it(plan_type, method):
    run = run_of(plan_type, method, 14, Budget(seconds=0.05, iterations=10**9))
    try:
        assert run.solve(Control()).result.ending in (Ending.TIME, Ending.PROVEN)
    except NoSolution as reason:
        assert str(reason).startswith("None found in the time")


def test_each_parameter_has_a_label_and_is_held_to_its_range(plan_type, method):
    offered = PLAN_TYPES[plan_type].methods[method]
    with pytest.raises(ValueError, match="no parameter “luck”"):
        offered.tuned({"luck": 1})
    for each in fields(offered.parameters) if offered.parameters else ():
        assert LABELS[each.name]
        with pytest.raises(ValueError, match=f"{each.name} must be"):
            offered.tuned({each.name: -1})
        run = run_of(plan_type, method, 3, QUICK)
        run.parameters = {each.name: each.metadata["range"][0]}
        assert run.solve(Control()).result.points
