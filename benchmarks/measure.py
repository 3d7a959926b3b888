"""What every benchmark does: run the `auto` that users get, and verify what it returns."""

from collections.abc import Callable, Sequence
from math import inf
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple, TypeVar

import numpy as np

from planner_gui.plans.methods import AUTO
from planner_gui.plans.registry import plan_type_of
from planner_gui.plans.shop import SHOP
from planner_gui.project import exchange
from planner_gui.project.run import Run
from planner_gui.sheets.book import Book
from planner_gui.words import RESOURCES
from solvers import Budget, Control, Progress
from solvers.front.choose import Values
from solvers.shop import Plant, auto, evaluate

T = TypeVar("T")

THREADS = 2


class Row(NamedTuple):
    work: str
    seconds: float
    measured: str
    peer: str = ""

    def __str__(self) -> str:
        return f"| {self.work} | {self.seconds:g} s | {self.measured} | {self.peer} |"


HEADER = "| Work | Time | Measured | Peer |\n|---|---|---|---|"


class Setting(NamedTuple):
    """The folders, and whether to run the long searches. A peer gets every nth instance; 0 is for no peers."""

    instances: Path
    workbooks: Path
    peer_every: int
    long_runs: bool


class Arrivals:
    """The seconds from its making until a search under its `control` shows a schedule, and until it has its kernels."""

    def __init__(self) -> None:
        self.began, self.control = perf_counter(), Control(report=self._note)
        self.first_schedule, self.prepared = inf, 0.0

    def _note(self, progress: Progress[Any]) -> None:
        seconds = perf_counter() - self.began
        if progress.points:
            self.first_schedule = min(self.first_schedule, seconds)
        if progress.preparing:
            self.prepared = seconds


def verified_front(
    plant: Plant, objectives: Sequence[str], seconds: float, seed: int = 0, control: Control | None = None
) -> Values:
    """The values are those of the reference timing, which also verifies each schedule."""
    result = auto.solve(plant, objectives, Budget(seconds=seconds, threads=THREADS, seed=seed), control)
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


def example(name: str) -> Book:
    return exchange.load(RESOURCES / "examples" / name)[0].book


def plant_of(book: Book) -> tuple[Plant, tuple[str, ...]]:
    """With its objectives."""
    checked = SHOP.check(book)
    if checked.case is None:
        raise SystemExit(str(checked.errors[0]))
    return checked.case.problem, checked.case.objectives


def apart(function: Callable[..., T], *arguments: Any, patience: float | None = None) -> T:
    """Run in a new process: a peer's libraries may clash with ours, and its memory is its own."""
    with get_context("spawn").Pool(1) as pool:
        return pool.apply_async(function, arguments).get(patience)
