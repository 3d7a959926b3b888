"""Edits that write a schedule's operations into the Pins sheet."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import pairwise
from math import floor

from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.moments import PINS
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.edits import completed, with_setting
from planner_gui.words import _
from solvers.shop.calendar import EPS
from solvers.shop.rules.station import Visit

Step = tuple[str, str]
"""The names of a job and a stage."""
Cells = Mapping[str, str]


def with_pins(book: Book, pins: Mapping[Step, Cells | None]) -> Book:
    """Replace these operations' rows, or for None delete them. The planner's own columns stay."""
    sheet, rows, jobs = completed(book, SCHEMA, PINS.name), pin_rows(book), SCHEMA.names(book)["job"]
    places, cells, gone, end = PINS.places(sheet), dict[tuple[int, int], str](), [], len(sheet.rows)
    for (job, stage), pin in pins.items():
        row = rows.get((key(job), key(stage)))
        if pin is None:
            gone += [row] if row else []
        elif key(job) in jobs:
            row, end = row or end, end + (not row)
            texts = {"Job": job, "Stage": stage, **pin}
            cells |= {(row, place): texts.get(name, "") for name, place in places.items()}
    return book.with_sheet(sheet.with_cells(cells).without(gone)) if cells or gone else book


def pin_rows(book: Book) -> dict[Step, int]:
    """By the keys of the names."""
    sheet = book.sheet(PINS.name)
    job, stage = (PINS.places(sheet).get(name, sheet.width) for name in ("Job", "Stage"))
    return {
        (key(sheet.cell(row, job)), key(sheet.cell(row, stage))): row for row in range(1, len(sheet.rows))
    }


def pin_edits(timed: Timed, visit: Visit) -> dict[str, Callable[[Book], Book]]:
    """By their words in a menu."""
    (job, stage, machine), text = timed.names(visit), timed.clock.text
    pins: dict[str, Cells | None] = {
        _("Keep on this machine"): {"Machine": machine},
        _("Keep at this time"): {"Machine": machine, "Start": text(visit.start)},
        _("Mark as done"): {"Machine": machine, "Start": text(visit.start), "End": text(visit.end)},
        _("Remove the pin"): None,
    }
    return {words: partial(with_pins, pins={(job, stage): pin}) for words, pin in pins.items()}


def replanned(timed: Timed, book: Book, now: float) -> Book:
    """Pin what has begun by then, and set Now. What the planner has reported as done stays as it is."""
    sheet, rows = book.sheet(PINS.name), pin_rows(book)
    end_place, pins = PINS.places(sheet).get("End", sheet.width), {}
    for visit, cells in _begun(timed, now):
        job, stage, _machine = timed.names(visit)
        row = rows.get((key(job), key(stage)))
        running_on = visit.machine in timed.plant.jobs[visit.job].pins and "End" not in cells
        if not (row and (running_on or sheet.cell(row, end_place))):
            pins[job, stage] = cells
    return with_setting(with_pins(book, pins), SCHEMA, "Now", timed.clock.text(now))


def _begun(timed: Timed, now: float) -> Iterator[tuple[Visit, Cells]]:
    """Done work is written to the second, rounded down so that it holds nothing up. Blocking has no such slack."""
    plant, clock, text = timed.plant, timed.clock, timed.clock.text
    exact = clock.start is None or any(stage.buffer is not None for stage in plant.stages[:-1])
    last_reported = [0.0] * len(plant.machines)

    def tidy(moment: float, least: float) -> float:
        return (
            moment if exact else min(moment, max(least, floor(moment * clock.seconds + 1e-5) / clock.seconds))
        )

    earlier = {id(b): a for route in timed.likely.by_job for a, b in pairwise(route)}
    for visit in sorted(
        (visit for visits in timed.likely.visits for visit in visits), key=lambda visit: visit.start
    ):
        job = plant.jobs[visit.job]
        upstream = earlier.get(id(visit))
        cells = {"Machine": timed.names(visit)[2]}
        if visit.end <= now + EPS and visit.start < now:
            reported = upstream.end if upstream and job.is_done(upstream.machine) else job.release
            start = tidy(visit.start, max(reported, last_reported[visit.machine]))
            last_reported[visit.machine] = visit.end if job.is_done(visit.machine) else tidy(visit.end, start)
            yield visit, cells | {"Start": text(start), "End": text(tidy(visit.end, start))}
        elif visit.setup_start < now - EPS:
            # A setup ahead may have begun for a job whose earlier work is still free to move.
            yield (
                visit,
                cells
                | ({"Start": text(visit.start)} if not upstream or upstream.setup_start < now - EPS else {}),
            )
