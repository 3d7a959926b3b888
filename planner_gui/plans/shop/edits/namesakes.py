"""A workbook's own sheets and columns that have the name of one of ours, and must not be planned with."""

from dataclasses import replace

from planner_gui.plans.shop.edits.eligibility import read_ticks
from planner_gui.plans.shop.schema.crews import CREW, NEEDS, TOOLS
from planner_gui.plans.shop.schema.moments import BASELINE, PINS
from planner_gui.plans.shop.schema.routes import LINKS, ROUTES, has_routes
from planner_gui.sheets.book import Book, key, own_name
from planner_gui.sheets.problems import Problem, Severity
from planner_gui.words import _

REQUIRED_HEADINGS = {
    each.name: [column.name for column in each.columns if column.required]
    for each in (ROUTES, LINKS, CREW, TOOLS, NEEDS, BASELINE)
} | {"Tariff": ["Days", "From", "To"]}
"""The sheets whose names a workbook may have used before the project's format 2 reserved them."""


def as_imported(book: Book, known: Book) -> tuple[Book, list[Problem]]:
    """`known` is the open plan with what was imported."""
    book, notes = _with_own_sheets_renamed(book)
    if not has_routes(book) and not (has_routes(known) and _lacks(known, ROUTES.name) == []):
        book, more = _with_own_steps_renamed(book)
        notes += more
    book, more = read_ticks(book, known)
    return book, notes + more


def _lacks(book: Book, name: str) -> list[str]:
    headings = set(map(key, book.sheet(name).header))
    return [each for each in REQUIRED_HEADINGS[name] if key(each) not in headings]


def _with_own_sheets_renamed(book: Book) -> tuple[Book, list[Problem]]:
    notes = []
    for name in REQUIRED_HEADINGS:
        if (sheet := book.sheet(name)).rows and (missing := _lacks(book, name)):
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
