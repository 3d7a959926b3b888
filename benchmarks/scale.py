"""What a very large plant does."""

import re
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

from benchmarks.measure import THREADS, Arrivals, Row, Setting, apart
from planner_gui.plans.shop import SHOP
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.sheets.book import Book, Sheet
from solvers import Budget
from solvers.shop import auto

SECONDS = 10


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


def large(_setting: Setting) -> Iterator[Row]:
    first, seconds, megabytes = apart(_solve_large)
    measured = f"first schedule in {first:.1f} s, done in {seconds:.1f} s, {megabytes:.0f} MB"
    yield Row("3,000 jobs, 10 stages, 60 machines", SECONDS, measured)


def _solve_large() -> tuple[float, float, float]:
    """The seconds to the first schedule and to the end, from the call; and the peak memory, as Linux counts it."""
    case = SHOP.check(large_book()).case
    assert case
    arrivals = Arrivals()
    result = auto.solve(
        case.problem, case.objectives, Budget(seconds=SECONDS, threads=THREADS), arrivals.control
    )
    seconds = perf_counter() - arrivals.began
    for point in (result.points[0], result.points[-1]):
        case.report(point.solution)
    (kilobytes,) = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return arrivals.first_schedule, seconds, int(kilobytes) / 1024


def files(_setting: Setting) -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        few, many = (
            _handle(large_book(jobs, machines=30, families=jobs // 4, with_setups=False), Path(folder))
            for jobs in (1000, 10_000)
        )
        for name, seconds in many.items():
            yield Row(
                f"{name}, 10,000 jobs", round(seconds, 1), f"{seconds / few[name]:.0f} times as long as 1,000"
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
        yield Row("a sheet formatted down to row 1,048,576", round(seconds, 1), "until it is open")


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
