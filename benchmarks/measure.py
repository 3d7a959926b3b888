"""What every benchmark does: run the `auto` that users get, and verify what it returns."""

from collections.abc import Callable, Sequence
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from planner_gui.plans.methods import AUTO
from planner_gui.plans.registry import plan_type_of
from planner_gui.project import exchange
from planner_gui.project.run import Run
from planner_gui.sheets.book import Book
from solvers import Budget, Control
from solvers.front.choose import Values
from solvers.shop import Plant, auto, evaluate

T = TypeVar("T")

THREADS = 2


class Row(NamedTuple):
    work: str
    seconds: float
    target: str
    measured: str
    met: bool
    peer: str = ""

    def __str__(self) -> str:
        cells = (
            self.work,
            f"{self.seconds:g} s",
            self.target,
            self.measured,
            "yes" if self.met else "**no**",
            self.peer,
        )
        return f"| {' | '.join(cells)} |"


HEADER = "| Work | Time | Target | Measured | Met | Peer |\n|---|---|---|---|---|---|"


def verified_front(plant: Plant, objectives: Sequence[str], seconds: float) -> Values:
    """The values are those of the reference timing, which also verifies each schedule."""
    result = auto.solve(plant, objectives, Budget(seconds=seconds, threads=THREADS))
    timetables = (evaluate(plant, point.solution) for point in result.points)
    return np.array([[timetable.values[name] for name in objectives] for timetable in timetables])


def verified_run(book: Book, method: str = AUTO, seconds: float | None = None, seed: int = 0) -> Run:
    """For any type of plan. Without `seconds`, the method has its default budget."""
    plan_type = plan_type_of(book)
    case, seconds = plan_type.check(book).case, seconds or plan_type.methods[method].seconds
    assert case
    budget = Budget(seconds=seconds, threads=THREADS, seed=seed, points=plan_type.points)
    run = Run(number=1, book=book, objectives=case.objectives, method=method, budget=budget)
    run.finish(run.solve(Control()))
    for point in run.points:
        values = case.report(point.solution).values
        assert np.allclose(point.values, [values[name] for name in run.objectives])
    return run


def book_in(folder: Path, name: str) -> Book:
    return exchange.load(folder / f"{name}.xlsx")[0].book


def apart(function: Callable[..., T], *arguments: Any, patience: float | None = None) -> T:
    """Run in a new process: a peer's libraries may clash with ours, and its memory is its own."""
    with get_context("spawn").Pool(1) as pool:
        return pool.apply_async(function, arguments).get(patience)
