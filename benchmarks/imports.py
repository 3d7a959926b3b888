"""How long an ERP's export takes to read, and how soon one that is too large is refused."""

import csv
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from datetime import date, timedelta
from io import StringIO
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter

from openpyxl import Workbook

from benchmarks.measure import Row, Setting, apart
from planner_gui.__main__ import collect_seldom
from planner_gui.cli import main
from planner_gui.cli.outcome import Exit
from planner_gui.project import exchange

HEADINGS = (
    "Order",
    "Item",
    "Qty",
    "Due date",
    "Op",
    "Work center",
    "Setup (min)",
    "Run time (min/pc)",
    "Customer",
)


def sizes(_setting: Setting) -> Iterator[Row]:
    """Each in a process of its own, whose start is not counted but whose memory is."""
    stray = _list(10_000, 1, 40)
    stray[5000] += [*[""] * (16_000 - len(HEADINGS) - 1), "x"]
    with TemporaryDirectory() as folder:
        for suffix in (".csv", ".xlsx"):
            path = _written(Path(folder) / f"list{suffix}", _list(6000, 5, 40))
            seconds, megabytes = apart(_read, path)
            checking, _megabytes = apart(_check, path, Exit.DONE)
            measured = f"read in {megabytes:.0f} MB; read and checked in {checking:.1f} s"
            yield Row(f"an export of 30,000 rows, as {suffix}", round(seconds, 1), measured)
        for work, suffix, rows in (
            ("50,001 orders, as .csv", ".csv", _list(50_001, 1, 40)),
            ("50,001 orders, as .xlsx", ".xlsx", _list(50_001, 1, 40)),
            ("20,000 machines", ".csv", _list(20_000, 1, 20_000)),
            ("a stray cell in column 16,000", ".csv", stray),
        ):
            seconds, megabytes = apart(_check, _written(Path(folder) / f"list{suffix}", rows), Exit.BAD_INPUT)
            yield Row(f"an export with {work}", round(seconds, 1), f"refused in {megabytes:.0f} MB")


def _list(orders: int, steps: int, machines: int) -> list[list[object]]:
    chance, rows = Random(0), [list[object](HEADINGS)]
    for order in range(orders):
        due = date(2027, 3, 1) + timedelta(days=chance.randrange(200))
        head = [f"WO-{order}", f"P-{chance.randrange(900)}", chance.randrange(1, 500), f"{due:%d.%m.%Y}"]
        for step in range(steps):
            machine = f"M{(order + step * chance.randrange(machines)) % machines}"
            rows.append(
                [*head, 10 * step + 10, machine, chance.randrange(60), chance.randrange(1, 900) / 100, "Acme"]
            )
    return rows


def _written(path: Path, rows: list[list[object]]) -> Path:
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    else:
        workbook = Workbook(write_only=True)
        sheet = workbook.create_sheet("List")
        for row in rows:
            sheet.append(row)
        workbook.save(path)
    return path


def _read(path: Path) -> tuple[float, float]:
    collect_seldom()
    began = perf_counter()
    result = exchange.load(path)[1]
    assert result and not result.errors
    return perf_counter() - began, _peak_megabytes()


def _check(path: Path, expected: Exit) -> tuple[float, float]:
    collect_seldom()
    began = perf_counter()
    with redirect_stdout(said := StringIO()), redirect_stderr(said):
        code = main(["check", str(path)])
    assert code == expected, said.getvalue()
    return perf_counter() - began, _peak_megabytes()


def _peak_megabytes() -> float:
    """On Linux. Unlike ru_maxrss, this does not inherit the parent's peak."""
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text("utf-8").splitlines())
    return int(status["VmHWM"].split()[0]) / 1000
