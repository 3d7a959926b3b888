"""Edits that write a schedule's operations into the Pins sheet."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import pairwise
from math import floor
from typing import NamedTuple

from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.moments import PINS
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Bar
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.clock import number_text
from planner_gui.sheets.edits import completed, with_setting
from planner_gui.words import _
from solvers.shop.calendar import EPS
from solvers.shop.plant import ON_TIME
from solvers.shop.rules.station import Visit

Cells = Mapping[str, str]


class Named(NamedTuple):
    """An operation as Pins knows it. `step` is blank on a line, and `stage` where the job passes it again."""

    job: str
    step: str
    stage: str


def named(timed: Timed, visit: Visit) -> Named:
    job, stage, _machine = timed.names(visit)
    machines = timed.plant.machines
    passes = sum(
        any(machines[each].stage == machines[visit.machine].stage for each in step.options)
        for step in timed.plant.routes[visit.job]
    )
    return Named(job, timed.own_step(visit), stage if passes == 1 else "")


class PinRows:
    """Finds an operation's row, be it by Step or by Stage."""

    def __init__(self, book: Book) -> None:
        columns = (map(key, PINS.cells(book, name)) for name in ("Job", "Step", "Stage"))
        self._by_step, self._by_stage = dict[tuple[str, str], int](), dict[tuple[str, str], tuple[int, str]]()
        for row, (job, step, stage) in enumerate(zip(*columns, strict=True), 1):
            if step:
                self._by_step[job, step] = row
            if stage:
                self._by_stage[job, stage] = row, step

    def of(self, operation: Named) -> int:
        """0 if it has none."""
        job, step, stage = map(key, operation)
        row, its_step = self._by_stage.get((job, stage), (0, ""))
        return row if row and not (step and its_step) else self._by_step.get((job, step or stage), 0)


def with_pins(book: Book, pins: Mapping[Named, Cells | None]) -> Book:
    """Replace these operations' rows, or for None delete them. The planner's own columns stay."""
    sheet, rows, jobs = completed(book, SCHEMA, PINS.name), PinRows(book), SCHEMA.names(book)["job"]
    places, cells, gone, end = PINS.places(sheet), dict[tuple[int, int], str](), [], len(sheet.rows)
    for operation, pin in pins.items():
        row = rows.of(operation)
        if pin is None:
            gone += [row] if row else []
        elif key(operation.job) in jobs:
            row, end = row or end, end + (not row)
            name = {"Step": operation.step} if operation.step else {"Stage": operation.stage}
            texts = {"Job": operation.job, **name, **pin}
            cells |= {(row, place): texts.get(column, "") for column, place in places.items()}
    return book.with_sheet(sheet.with_cells(cells).without(gone)) if cells or gone else book


def visit_of(bar: Bar) -> Visit:
    assert isinstance(bar.subject, Visit)
    return bar.subject


def pin_edits(timed: Timed, visit: Visit) -> dict[str, Callable[[Book], Book]]:
    """By their words in a menu. Work that has begun is kept already, and a new pin would wipe out its report."""
    machine, pin, pins = timed.names(visit)[2], timed.step(visit).pin, dict[str, Cells | None]()
    if not pin or pin.has_setup:
        pins[_("Keep on this machine")] = {"Machine": machine}
        pins[_("Keep at this time")] = {"Machine": machine, "Start": timed.clock.text(visit.start)}
    pins[_("Remove the pin")] = None
    return {words: partial(with_pins, pins={named(timed, visit): pin}) for words, pin in pins.items()}


def replanned(timed: Timed, book: Book, now: float) -> Book:
    """Pin what has begun by then, and set Now. What the planner has reported as done stays as it is."""
    sheet, rows = book.sheet(PINS.name), PinRows(book)
    end_place, pins = PINS.places(sheet).get("End", sheet.width), {}
    for visit, cells in _begun(timed, now):
        row = rows.of(operation := named(timed, visit))
        running_on = timed.step(visit).pin and "End" not in cells
        if not (row and (running_on or sheet.cell(row, end_place))):
            pins[operation] = cells
    return with_setting(with_pins(book, pins), SCHEMA, "Now", timed.clock.text(now))


def as_done(timed: Timed, visit: Visit, start: float, end: float) -> Cells:
    """With what Start and End do not tell: its setup, its crews' cost, and its run if it also stood."""
    worked, text = timed.plant.machines[visit.machine].calendar.worked, timed.clock.text
    stood = worked(visit.end) - worked(visit.start) - visit.run > ON_TIME
    return {
        "Machine": timed.names(visit)[2],
        "Start": text(start),
        "End": text(end),
        "Setup took": number_text(visit.setup) if visit.setup else "",
        "Run took": number_text(visit.run) if stood else "",
        "Crew cost": number_text(wages) if (wages := sum(use.cost for use in visit.uses)) else "",
    }


def _begun(timed: Timed, now: float) -> Iterator[tuple[Visit, Cells]]:
    """Done work is written to the second, rounded down so that it holds nothing up. Blocking has no such slack."""
    plant, clock, text = timed.plant, timed.clock, timed.clock.text
    exact = clock.start is None or any(stage.buffer is not None for stage in plant.stages[:-1])
    last_reported = [0.0] * len(plant.machines)

    def tidy(moment: float, least: float) -> float:
        return (
            moment if exact else min(moment, max(least, floor(moment * clock.seconds + 1e-5) / clock.seconds))
        )

    prepared = dict(_serviced_for(timed))
    earlier = {id(b): a for route in timed.likely.by_job for a, b in pairwise(route)}
    for visit in sorted(
        (visit for visits in timed.likely.visits for visit in visits), key=lambda visit: visit.start
    ):
        upstream = earlier.get(id(visit))
        cells = {"Machine": timed.names(visit)[2]}
        if visit.end <= now + EPS and visit.start < now:
            option = timed.option(upstream) if upstream else None
            # Only an arrival that is the very end of a run that is rounded too moves down with it.
            moves_down = (
                upstream
                and option
                and not (
                    timed.step(upstream).is_done or timed.step(visit).links or option.wait or option.batch < 1
                )
            )
            reported = plant.jobs[visit.job].release if moves_down else visit.arrival
            start = tidy(visit.start, max(reported, last_reported[visit.machine]))
            last_reported[visit.machine] = visit.end if timed.step(visit).is_done else tidy(visit.end, start)
            yield visit, as_done(timed, visit, start, tidy(visit.end, start))
        elif prepared.get(visit.step, visit.setup_start) < now - EPS:
            # A setup ahead may have begun for a job whose earlier work is still free to move.
            awaited = [upstream, *(timed.likely.by_job[link.job][-1] for link in timed.step(visit).links)]
            is_sure = all(each.setup_start < now - EPS for each in awaited if each)
            yield visit, cells | ({"Start": text(visit.start)} if is_sure else {})


def _serviced_for(timed: Timed) -> Iterator[tuple[int, float]]:
    """Where a run may not pause, a service is brought forward for it, and the work for that step begins there."""
    plant = timed.plant
    for machine, visits, stops in zip(plant.machines, timed.likely.visits, timed.likely.stops, strict=True):
        for start, _end in reversed(stops) if not plant.stages[machine.stage].interruptible else ():
            place = bisect_left(visits, start, key=lambda visit: visit.setup_start)
            yield from ((visit.step, start) for visit in visits[place : place + 1])
