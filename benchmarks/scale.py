"""What the first start takes, and what a very large plant does."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

from benchmarks.measure import THREADS, Row, apart
from planner_gui.plans.shop import SHOP
from planner_gui.sheets.book import Book, Sheet
from solvers import Budget, Control, Progress
from solvers.shop import auto

SECONDS = 10


def compiling(folder: Path, _peers: bool) -> Iterator[Row]:
    """The command on a tiny plant with an empty cache, less the same with a full one."""
    command, times = [sys.executable, "-m", "planner_gui", "solve", str(folder / "springs-4.xlsx")], []
    with TemporaryDirectory() as cache:
        for _ in range(2):
            began = perf_counter()
            subprocess.run(
                command, env=os.environ | {"NUMBA_CACHE_DIR": cache}, capture_output=True, check=True
            )
            times.append(perf_counter() - began)
    extra = times[0] - times[1]
    yield Row("the first start", 20, "kernels compiled in that time", f"{extra:.0f} s", extra <= 20.5)


def large_book(jobs: int = 3000, stages: int = 10, machines: int = 60, families: int = 40) -> Book:
    dice, kinds, names = Random(1), [f"F{n}" for n in range(families)], [f"M{n}" for n in range(machines)]
    sheets: dict[str, list[list[Any]]] = {
        "Settings": [
            ["Setting", "Value"],
            ["Start", "2027-03-01 06:00"],
            ["Objectives", "weighted_tardiness, energy"],
        ],
        "Stages": [["Stage"], *([f"S{n}"] for n in range(stages))],
        "Machines": [["Machine", "Stage", "Run power", "Idle power"]]
        + [[name, f"S{n % stages}", dice.randint(5, 50), dice.randint(0, 3)] for n, name in enumerate(names)],
        "Jobs": [["Job", "Family", "Quantity", "Due"]]
        + [
            [f"J{n}", dice.choice(kinds), dice.randint(5, 40), dice.randint(1000, 14 * jobs)]
            for n in range(jobs)
        ],
        "Times": [["Job", *names], *([kind, *(dice.randint(5, 25) / 10 for _ in names)] for kind in kinds)],
        "Setups": [["Machine", "From", *kinds]]
        + [
            [f"S{n}", a, *("" if a == b else dice.randint(5, 30) for b in kinds)]
            for n in range(stages)
            for a in kinds
        ],
        "Shifts": [["Days", "From", "To"], ["Mon-Fri", "06:00", "22:00"]],
    }
    return Book(tuple(Sheet.of(name, ([*map(str, row)] for row in rows)) for name, rows in sheets.items()))


def large(_folder: Path, _peers: bool) -> Iterator[Row]:
    first, seconds, megabytes = apart(_solve_large)
    work = "3,000 jobs, 10 stages, 60 machines"
    yield Row(work, SECONDS, "first schedule in 3 s", f"{first:.1f} s", first <= 3)
    yield Row(work, SECONDS, "under 1 GB", f"{megabytes:.0f} MB", megabytes < 1000)
    yield Row(work, SECONDS, "time limit kept to 10%", f"{seconds:.1f} s", seconds <= 1.1 * SECONDS)


def _solve_large() -> tuple[float, float, float]:
    """The seconds to the first schedule and to the end, from the call; and the peak memory, as Linux counts it."""
    case, arrivals = SHOP.check(large_book()).case, []
    assert case

    def note(progress: Progress[Any]) -> None:
        if progress.points:
            arrivals.append(perf_counter() - began)

    began = perf_counter()
    result = auto.solve(
        case.problem, case.objectives, Budget(seconds=SECONDS, threads=THREADS), Control(report=note)
    )
    seconds = perf_counter() - began
    for point in (result.points[0], result.points[-1]):
        case.report(point.solution)
    (kilobytes,) = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return arrivals[0], seconds, int(kilobytes) / 1024
