"""What the first start takes, and what a very large plant does."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter
from timeit import repeat
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from benchmarks.measure import THREADS, Row, apart
from planner_gui.plans.shop import SHOP
from planner_gui.project import exchange
from planner_gui.project.file import Project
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


def large_book(
    jobs: int = 3000, stages: int = 10, machines: int = 60, families: int = 40, with_setups: bool = True
) -> Book:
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
        "Setups": [["Machine", "From", *kinds[: families * with_setups]]]
        + [
            [f"S{n}", a, *("" if a == b else dice.randint(5, 30) for b in kinds)]
            for n in range(stages)
            for a in kinds[: families * with_setups]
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


def files(_folder: Path, _peers: bool) -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        few, many = (
            _handle(large_book(jobs, machines=30, families=jobs // 4, with_setups=False), Path(folder))
            for jobs in (1000, 10_000)
        )
        for name, seconds in many.items():
            ratio = seconds / few[name]
            yield Row(
                f"{name}, 10,000 jobs against 1,000",
                round(seconds, 1),
                "about ten times as long",
                f"{ratio:.0f} times",
                ratio <= 15,
            )
        workbook = Workbook(write_only=True)
        sheet = workbook.create_sheet("Jobs")
        sheet.append(["Job"])
        workbook.save(short := Path(folder) / "short.xlsx")
        rows = "".join(
            f'<row r="{n}"><c r="A{n}" s="0"/><c r="B{n}" s="0"/></row>' for n in range(2, 1_048_577)
        ).encode()
        with (
            ZipFile(short) as source,
            ZipFile(long := Path(folder) / "long.xlsx", "w", ZIP_DEFLATED) as target,
        ):
            for name in source.namelist():
                target.writestr(name, source.read(name).replace(b"</sheetData>", rows + b"</sheetData>"))
        seconds = _timed(partial(exchange.load, long))
        yield Row(
            "a sheet formatted down to row 1,048,576",
            1,
            "opens in that time",
            f"{seconds:.1f} s",
            seconds <= 1,
        )


def _handle(book: Book, folder: Path) -> dict[str, float]:
    exchange.store(workbook := folder / "plan.xlsx", Project(book))
    return {
        "import": _timed(partial(exchange.load, workbook)),
        "check": _timed(partial(SHOP.check, book)),
        "save": _timed(partial(exchange.store, folder / "plan.shopfront", Project(book))),
    }


def _timed(work: Callable[[], object]) -> float:
    """The best of three."""
    return min(repeat(work, "gc.enable()", number=1, repeat=3))
