"""What the planner has tied to steps, once an export has changed the routes."""

from contextlib import suppress
from typing import NamedTuple

from planner_gui.plans.shop.schema.lists import JOBS, MACHINES
from planner_gui.plans.shop.schema.moments import PINS
from planner_gui.plans.shop.schema.routes import LINKS, ROUTES
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.cells import AMOUNT, UNCERTAIN_DURATION, BadCell
from planner_gui.sheets.clock import SECONDS, Clock, number_text
from planner_gui.sheets.edits import setting
from planner_gui.sheets.schema import Layout


class _Row(NamedTuple):
    """Of a job's route. `names` are the keys that a pin's Stage may have for it, and `times` are as written."""

    step: str
    names: set[str]
    times: tuple[str, str, str]


def with_pins_mended(book: Book, old: Book) -> Book:
    """Pins and links of steps that are done and gone are dropped. A run under way has what the file says is left."""
    if len(book.sheet(PINS.name).rows) < 2 and not any(LINKS.cells(book, "Step")):
        return book
    routes, before, clock = _routes(book), _routes(old), Clock(key(setting(book, "Time unit")) or "minutes")
    for layout in (PINS, LINKS):
        sheet, gone, lefts = book.sheet(layout.name), set[int](), dict[tuple[int, int], str]()
        for row, (job, step, stage, machine, left) in enumerate(
            _cells(book, layout, "Job Step Stage Machine Left"), 1
        ):
            if job not in routes or not (step or stage):
                continue
            if not (now := _named(routes[job], step, stage, machine)):
                gone.add(row)
            elif left and [
                each.times for each in _named(before.get(job, []), step, stage, machine)[:1]
            ] not in ([], [now[0].times]):
                with suppress(BadCell):
                    lefts[row, PINS.places(sheet)["Left"]] = number_text(_run_time(now[0], clock))
        book = book.with_sheet(sheet.with_cells(lefts).without(gone)) if gone or lefts else book
    return book


def _cells(book: Book, layout: Layout, columns: str) -> list[tuple[str, ...]]:
    return [
        *zip(
            *([*map(key, layout.cells(book, name.replace("_", " ")))] for name in columns.split()),
            strict=True,
        )
    ]


def _named(route: list[_Row], step: str, stage: str, machine: str) -> list[_Row]:
    """The rows of the step, with that of the machine first."""
    rows = [row for row in route if (row.step == step if step else stage in row.names)]
    return sorted(rows, key=lambda row: machine not in row.names)


def _routes(book: Book) -> dict[str, list[_Row]]:
    """By job, for those that have one."""
    stages = {row[0]: row[1] for row in _cells(book, MACHINES, "Machine Stage")}
    rows: dict[str, list[tuple[str, ...]]] = {}
    for product, *row in _cells(book, ROUTES, "Product Step Machine Time Fixed_time"):
        rows.setdefault(product, []).append(tuple(row))
    return {
        job: [
            _Row(step, {machine, stages.get(machine, "")}, (each, fixed, quantity))
            for step, machine, each, fixed in own
        ]
        for job, product, family, quantity in _cells(book, JOBS, "Job Product Family Quantity")
        if (own := rows.get(job) or rows.get(product) or rows.get(family))
    }


def _run_time(row: _Row, clock: Clock) -> float:
    if clock.unit not in SECONDS:
        raise BadCell(clock.unit)
    each, fixed = (UNCERTAIN_DURATION.parse(text or "0", clock)[1] for text in row.times[:2])
    return float(fixed + each * AMOUNT.parse(row.times[2] or "1", clock))
