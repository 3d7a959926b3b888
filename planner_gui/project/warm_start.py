"""The plans that a new run starts from."""

from collections.abc import Sequence
from typing import Any, cast

from planner_gui.plans.days import DayCase
from planner_gui.plans.plan_type import Case
from planner_gui.project.run import Run
from solvers.front.choose import thin

STARTING_POINTS = 24
"""How many of the last run's plans. Each has to be fitted to the edited sheets."""


def starting_plans(runs: Sequence[Run], on_view: Run | None, case: Case) -> list[Any]:
    """For that case: the plan that was on view, with any moves by hand, and a spread of the latest front."""
    done = [run for run in runs if run.finished and run.points]
    plans = [(run, run.plan) for run in done if run in (on_view, done[-1])]
    for run in done[-1:]:
        plans += [(run, run.points[row]) for row in thin(run.values, STARTING_POINTS, [run.picked])]
    return [_inherited(run, plan.solution, case) for run, plan in plans]


def _inherited(run: Run, solution: Any, case: Case) -> Any:
    return cast(DayCase, case).inherited(solution, lambda: run.clock) if run.plan_type.has_days else solution
