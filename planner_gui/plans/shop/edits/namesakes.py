"""A workbook's own sheets and columns that have the name of one of ours, and must not be planned with."""

from dataclasses import replace

from planner_gui.plans.shop.edits.eligibility import read_ticks
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.crews import CREW, NEEDS, TOOLS
from planner_gui.plans.shop.schema.matrices import SKIPS
from planner_gui.plans.shop.schema.moments import BASELINE, PINS
from planner_gui.plans.shop.schema.routes import LINKS, ROUTES, has_routes
from planner_gui.plans.shop.schema.tariff import TARIFF, WAITING
from planner_gui.sheets.book import Book, key, own_name
from planner_gui.sheets.edits import setting
from planner_gui.sheets.problems import Problem, Severity, nearest
from planner_gui.sheets.schema import SETTINGS
from planner_gui.words import _

REQUIRED_HEADINGS = {
    each.name: [column.name for column in each.columns if column.required]
    for each in (ROUTES, LINKS, CREW, TOOLS, NEEDS, BASELINE, TARIFF, SKIPS)
}
"""The sheets whose names a workbook may have used before Shopfront had a use for them."""


def as_imported(book: Book, known: Book) -> tuple[Book, list[Problem]]:
    """`known` is the open plan with what was imported."""
    book, notes = _with_own_sheets_renamed(book, known)
    book, more = _with_own_waiting_renamed(book)
    notes += more
    if not has_routes(book) and not (has_routes(known) and _lacks(known, ROUTES.name) == []):
        book, more = _with_own_steps_renamed(book)
        notes += more
    book, more = read_ticks(book, known)
    return book, notes + more


def _lacks(book: Book, name: str) -> list[str]:
    headings = set(map(key, book.sheet(name).header))
    return [each for each in REQUIRED_HEADINGS[name] if key(each) not in headings]


def _lacks_machines(book: Book, known: Book) -> list[str]:
    """Of a sheet Skips that has something to say of its jobs."""
    sheet, names = book.sheet(SKIPS.name), SCHEMA.names(known)
    headings = {key(heading) for heading in sheet.header}
    is_ours = sheet.width < 2 or any(headings & names[domain].keys() for domain in ("machine", "stage"))
    return [] if is_ours or not names["machine"] else [_("for a machine or a stage")]


def _with_own_waiting_renamed(book: Book) -> tuple[Book, list[Problem]]:
    """A value that is nearly one of ours is a slip, which checking points out."""
    value, sheet = setting(book, WAITING.name), book.sheet(SETTINGS.name)
    if not value or nearest(value.replace("_", " "), WAITING.kind.choices):
        return book, []
    names, places = SETTINGS.cells(book, "Setting"), SETTINGS.places(sheet)
    row, own = [*map(key, names)].index(key(WAITING.name)) + 1, own_name(WAITING.name, names)
    message = _("“{}” is not planned with, and is kept as “{}”. For Waiting, enter {}.")
    message = message.format(value, own, WAITING.kind.expects)
    note = Problem(sheet.name, row, places["Value"], message, Severity.WARNING)
    return book.with_sheet(sheet.with_cells({(row, places["Setting"]): own})), [note]


def _with_own_sheets_renamed(book: Book, known: Book) -> tuple[Book, list[Problem]]:
    notes = []
    for name in REQUIRED_HEADINGS:
        missing = _lacks(book, name) or (_lacks_machines(book, known) if name == SKIPS.name else [])
        if (sheet := book.sheet(name)).rows and missing:
            own = replace(sheet, name=own_name(sheet.name, [each.name for each in book.sheets]))
            book = Book(tuple(own if each is sheet else each for each in book.sheets))
            message = _("This sheet has no column {}, so it is not planned with. It is kept as “{}”.")
            notes.append(Problem(sheet.name, 0, 0, message.format(missing[0], own.name), Severity.NOTE))
    return book, notes


def _with_own_steps_renamed(book: Book) -> tuple[Book, list[Problem]]:
    """Without routes a step is a stage. So where each pin has its Stage, any other Step is the planner's own."""
    sheet = book.sheet(PINS.name)
    pairs = [
        pair for pair in zip(PINS.cells(book, "Step"), PINS.cells(book, "Stage"), strict=True) if pair[0]
    ]
    if not all(stage for _step, stage in pairs) or all(key(step) == key(stage) for step, stage in pairs):
        return book, []
    place = PINS.places(sheet)["Step"]
    heading = f"# {sheet.header[place]}"
    message = _("The plan has no Routes, so this column is not planned with. It is kept as “{}”.")
    note = Problem(sheet.name, 0, place, message.format(heading), Severity.NOTE)
    return book.with_sheet(sheet.with_cells({(0, place): heading})), [note]
