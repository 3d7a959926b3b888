"""Edits that make a schedule the one that the floor works to, and keep the next plan close to it."""

from planner_gui.plans.shop.edits.pinning import replanned
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.moments import BASELINE, PINS
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.cells import split_list
from planner_gui.sheets.edits import completed, setting, with_setting
from planner_gui.sheets.schema import SETTINGS

MOST_OBJECTIVES = 3


def released(timed: Timed, book: Book) -> Book:
    """Baseline lists what is not done, machine by machine. The planner's own columns stay with their operations."""
    sheet, clock = completed(book, SCHEMA, BASELINE.name), timed.clock
    operations = zip(*(map(key, BASELINE.cells(book, name)) for name in ("Job", "Step")), strict=True)
    old, places = dict(zip(operations, sheet.rows[1:], strict=True)), BASELINE.places(sheet)
    rows, cells = [sheet.header], dict[tuple[int, int], str]()
    for visit in (visit for visit in timed.visits if not timed.step(visit).is_done):
        job, step = timed.operation(visit)
        start = round(visit.start * clock.seconds) / clock.seconds if clock.start else visit.start
        texts = {"Job": job, "Step": step, "Machine": timed.names(visit)[2], "Start": clock.text(start)}
        cells |= {(len(rows), places[column]): text for column, text in texts.items()}
        rows.append(old.get((key(job), key(step)), ()))
    return book.with_sheet(Sheet(sheet.name, tuple(rows)).with_cells(cells))


def steadied(timed: Timed, book: Book, frozen_until: float | None) -> Book:
    """Set or clear the frozen stretch, and count changes if there is room for another objective."""
    text = "" if frozen_until is None else timed.clock.text(frozen_until)
    if text != setting(book, "Frozen until"):
        book = with_setting(book, SCHEMA, "Frozen until", text)
    if len(aims := _aims(book)) < MOST_OBJECTIVES and "changes" not in map(key, aims):
        book = with_setting(book, SCHEMA, "Objectives", ", ".join([*aims, "changes"]))
    return book


def is_released(timed: Timed, book: Book) -> bool:
    return released(timed, book) == book


def is_merely_replanned(timed: Timed, old: Book, new: Book, now: float) -> bool:
    """Whether the new sheets differ in nothing but what releasing this schedule, and replanning it, write."""

    def rest(book: Book) -> object:
        written = {key(layout.name) for layout in (SETTINGS, PINS, BASELINE)}
        others = (
            each.name for each in SCHEMA.settings if each.name not in ("Objectives", "Now", "Frozen until")
        )
        return (
            {sheet for sheet in book.sheets if key(sheet.name) not in written},
            [setting(book, name) for name in others],
            set(map(key, _aims(book))) - {"changes"},
        )

    if rest(old) != rest(new) or not is_released(timed, new):
        return False
    pins = new.sheet(PINS.name)
    if now == timed.plant.now and pins == old.sheet(PINS.name):
        return True
    return pins == replanned(timed, old, now).sheet(PINS.name)


def _aims(book: Book) -> list[str]:
    return [*split_list(setting(book, "Objectives") or "makespan")]
