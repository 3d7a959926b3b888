"""Cyclic and aggregate plans, against their known answers and their bounds."""

import json
from collections.abc import Iterator

from benchmarks import planning_plants
from benchmarks.measure import Row, Setting, book_in, verified_run
from planner_gui.project.comparison import MEASURES
from planner_gui.project.run import Run
from solvers import Budget, Control, Ending
from solvers.aggregate.model import AggregateModel
from solvers.front.measures import measure
from solvers.milp.highs import Highs
from solvers.watch import Watch

SEEDS = range(5)


def cyclic(setting: Setting) -> Iterator[Row]:
    folder = setting.workbooks
    answers = {
        k: v["cost"] for k, v in json.loads((folder / "answers.json").read_text()).items() if "cost" in v
    }
    runs = {name: verified_run(book_in(folder, name)) for name in answers}
    worst = max(abs(100 * (run.values[0, 0] / answers[name] - 1)) for name, run in runs.items())
    slowest = max(run.seconds for run in runs.values())
    measured = f"within {worst:.4f}% of the known cost, the slowest in {slowest:.1f} s"
    yield Row("the cyclic workbooks", 10, measured)
    large = [verified_run(planning_plants.cyclic(30, 6, seed)) for seed in SEEDS]
    gaps = [100 * (run.values[0, 0] / run.bounds[0] - 1) for run in large]
    measured = f"{min(gaps):.2f}% to {max(gaps):.2f}% above the bound, on {len(gaps)} plants"
    yield Row("30 products, 6 stages, 70% load", 10, measured)


def aggregate(setting: Setting) -> Iterator[Row]:
    folder = setting.workbooks
    book = book_in(folder, "aggregate-8")
    costs = json.loads((folder / "answers.json").read_text())["aggregate-8"]["least_cost_by_most_change"]
    exact = verified_run(book)
    right = exact.ending is Ending.PROVEN and exact.values[[0, -1], 0].tolist() == [
        min(costs.values()),
        costs["0"],
    ]
    measured = f"{len(exact.points)} points, {'proven, with the known ends' if right else 'not all right'}"
    yield Row("aggregate-8", 10, measured)
    for method in ("nsga2", "moica"):
        runs = [verified_run(book, method, seed=seed) for seed in SEEDS]
        gaps = [100 * (run.values[0, 0] / exact.values[0, 0] - 1) for run in runs]
        own, best = measure([runs[0].values, exact.values], exact.values)
        measured = (
            f"{gaps[0]:.2f}% above the least cost ({min(gaps):.2f}% to {max(gaps):.2f}% on {len(gaps)} seeds)"
        )
        against = ", ".join(f"{title} {getattr(own, name):.3f}" for name, (title, _) in MEASURES.items())
        against += f". The exact front's hypervolume is {best.hypervolume:.3f}"
        yield Row(f"aggregate-8 by `{method}`", round(runs[0].seconds, 1), measured, against)
    large = verified_run(planning_plants.aggregate(50, 24, seed=0), seconds=30)
    gaps = [
        100 * (cost / _least_cost(large, change) - 1)
        for cost, change in ((large.values[0, 0], 1e9), large.values[-1])
    ]
    measured = f"the ends {gaps[0]:.3f}% and {gaps[1]:.3f}% above their bounds; {len(large.points)} points"
    steadiest = large.values[-1, 1] <= large.bounds[1] + 1e-6
    yield Row(
        "50 products, 24 periods", 30, measured + ("" if steadiest else "; the steadiest plan is missing")
    )


def _least_cost(run: Run, change: float) -> float:
    """A bound, from a model with fractional units."""
    model = AggregateModel(run.case.problem, run.objectives)
    with Highs(Watch(1, Budget(seconds=30), Control())) as highs, model.fractional_units():
        return highs.minimise(
            model.problem, model.objectives[0], [model.objectives[1] <= change], gap=1e-4
        ).bound
