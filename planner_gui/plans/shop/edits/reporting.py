"""What has happened: an operation's real times and quantity, written into Pins."""

from collections.abc import Sequence
from dataclasses import replace

from planner_gui.plans.days import Progress, Work
from planner_gui.plans.shop.edits.pinning import Cells, PinRows, as_done, named, with_pins
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.lists import JOBS
from planner_gui.plans.shop.schema.moments import PINS
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.clock import number_text
from planner_gui.sheets.edits import completed
from planner_gui.words import _, counted, listed
from solvers.shop.analysis.rushing import awaited
from solvers.shop.plant import LIKELY
from solvers.shop.rules.station import Visit

ROUNDING = 60
"""In seconds. Times are shown and entered to the minute."""


def work(timed: Timed, visit: Visit) -> Work:
    job, _stage, machine = timed.names(visit)
    earlier = in_words(
        timed, [v for v in awaited(timed.likely, visit) if not timed.step(v).is_done], visit.job
    )
    return Work(
        _("{}, {} on {}").format(job, timed.step_label(visit), machine),
        visit.start,
        visit.end,
        timed.quantities[visit.job],
        earlier and _("This also marks {} as done, at the planned times.").format(earlier),
    )


def reported(timed: Timed, book: Book, visit: Visit, progress: Progress) -> Book:
    """What it waits for must have been done too. What the planner has reported of that stays as it is."""
    rounding = ROUNDING / timed.clock.seconds if timed.clock.start else 0.0
    if progress.start < visit.arrival < progress.start + rounding:
        progress = progress._replace(start=visit.arrival)
    rows, ends = PinRows(book), ["", *PINS.cells(book, "End")]
    earlier = [
        each
        for each in awaited(timed.likely, visit)
        if not (timed.step(each).is_done or ends[rows.of(named(timed, each))])
    ]
    is_whole = progress.is_scrap or progress.quantity >= timed.quantities[visit.job]
    if is_whole and progress.end < progress.start:
        raise ValueError(_("It cannot end before it starts."))
    begun = progress.start if is_whole else progress.end
    if late := [each for each in earlier if min(each.onward, each.end) > begun]:
        message = _("{} in {} is planned until {}. Mark that as done first, with its real times.")
        job, until = timed.names(late[0])[0], timed.clock.show(late[0].end)
        raise ValueError(message.format(job, timed.step_label(late[0]), until))
    pins = {named(timed, each): as_done(timed, each, each.start, each.end) for each in earlier}
    pins[named(timed, visit)] = (
        _done(timed, book, visit, progress) if is_whole else _rest(timed, visit, progress)
    )
    book = with_pins(book, pins)
    return _with_quantity(book, timed.names(visit)[0], progress.quantity) if progress.is_scrap else book


def in_words(timed: Timed, visits: Sequence[Visit], job: int) -> str:
    """Work that a job waits for, to follow a verb."""
    own = [visit for visit in visits if visit.job == job]
    parts = [*dict.fromkeys(timed.names(visit)[0] for visit in visits if visit.job != job)]
    steps = counted(len(own), _("its earlier step"), _("its {} earlier steps")) if own else ""
    components = counted(len(parts), _("its component"), _("its components")) if parts else ""
    return _(" and ").join(filter(None, [steps, components and f"{components} {listed(parts, 3)}"]))


def _done(timed: Timed, book: Book, visit: Visit, progress: Progress) -> Cells:
    """A longer or shorter time goes to its run. Done work has no crew any more, so its row has to tell their cost."""
    worked, row = timed.run_calendar(visit).worked, PinRows(book).of(named(timed, visit))
    longer = worked(progress.end) - worked(progress.start) - worked(visit.end) + worked(visit.start)
    run = max(0.0, visit.run + longer)
    share = (visit.setup + run) / (visit.setup + visit.run) if visit.setup + visit.run else 1.0
    uses = tuple(use._replace(cost=use.cost * share) for use in visit.uses)
    real = replace(visit, start=progress.start, end=progress.end, run=run, uses=uses)
    kept = ("Setup took", "Crew cost") if row and timed.step(visit).is_done else ()
    return {
        **as_done(timed, real, real.start, real.end),
        **{column: PINS.cells(book, column)[row - 1] for column in kept},
    }


def _rest(timed: Timed, visit: Visit, progress: Progress) -> Cells:
    """A run that takes the same time for any quantity has to be done again in full."""
    option, share = timed.option(visit), 1 - progress.quantity / timed.quantities[visit.job]
    return {
        "Machine": timed.names(visit)[2],
        "Start": timed.clock.text(timed.run_calendar(visit).first_open(progress.end)),
        "Left": number_text(option.time_for(share, LIKELY) or option.run[LIKELY]),
    }


def _with_quantity(book: Book, job: str, quantity: float) -> Book:
    sheet, names = completed(book, SCHEMA, JOBS.name), enumerate(JOBS.cells(book, "Job"), 1)
    place = JOBS.places(sheet)["Quantity"]
    cells = {(row, place): number_text(quantity) for row, name in names if key(name) == key(job)}
    return book.with_sheet(sheet.with_cells(cells))
