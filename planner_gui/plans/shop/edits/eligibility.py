"""Eligibility in workbooks, where some planners tick only what is allowed."""

from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.matrices import ELIGIBILITY
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.cells import TICKS
from planner_gui.sheets.problems import Problem, Severity
from planner_gui.sheets.schema import resolve
from planner_gui.words import _


def read_ticks(book: Book, known: Book) -> tuple[Book, list[Problem]]:
    """`known` has the machines and stages, which an import of one sheet lacks."""
    blanks = _blanks_among_ticks(known.with_sheet(book.sheet(ELIGIBILITY.name)))
    sheet = book.sheet(ELIGIBILITY.name)
    if not blanks:
        return book, []
    message = _("The sheet holds only ticks and blanks, so the blanks were read as no.")
    note = Problem(sheet.name, *blanks[0], message, Severity.WARNING)
    return book.with_sheet(sheet.with_cells(dict.fromkeys(blanks, "no"))), [note]


def spell_out(book: Book) -> Book:
    """Write yes into blanks that an import would read as no."""
    blanks, sheet = _blanks_among_ticks(book), book.sheet(ELIGIBILITY.name)
    return book.with_sheet(sheet.with_cells(dict.fromkeys(blanks, "yes"))) if blanks else book


def _blanks_among_ticks(book: Book) -> list[tuple[int, int]]:
    sheet, names, matrix = book.sheet(ELIGIBILITY.name), SCHEMA.names(book), ELIGIBILITY.matrix
    assert matrix
    places = [p for p in ELIGIBILITY.matrix_places(sheet) if resolve(matrix.heading, names, sheet.header[p])]
    cells = {
        (row, p): sheet.cell(row, p) for row in range(1, len(sheet.rows)) if sheet.rows[row] for p in places
    }
    filled = {key(text) for text in set(cells.values()) if text}
    return [at for at, text in cells.items() if not text] if filled and filled <= TICKS else []
