"""A workbook that is pleasant to fill in, within what Excel can hold."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.pages import LONGEST_TEXT, Page, is_too_long
from planner_gui.sheets.problems import BadFile, column_letters
from planner_gui.sheets.schema import SETTINGS, Column, Schema
from planner_gui.sheets.values import as_value
from planner_gui.words import _

LAST_ROW = 10_000
"""How far down drop-downs reach."""
MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
"""What Excel can hold."""


class TooLarge(BadFile):
    """No workbook can hold it, whatever its name."""

    def __init__(self, what: str) -> None:
        super().__init__(f"{what} {_('Save the plan as a project, or export it as CSV files.')}")


def write_workbook(path: Path, pages: Sequence[Page]) -> None:
    from planner_gui.sheets.xlsx_styled import write_pages  # The window opens without waiting for openpyxl.

    write_pages(path, [part for page in pages for part in _fitted(page)])


def input_pages(book: Book, schema: Schema) -> list[Page]:
    """The book as it is, with help on the headings and drop-downs in the cells."""
    value_of, pages = cache(as_value), []
    for sheet in book.sheets:
        layout = schema.layout(sheet.name)
        page, places = Page(sheet.name, [[*map(value_of, row)] for row in sheet.rows]), layout.places(sheet)
        columns = {places[column.name]: column for column in layout.columns if column.name in places}
        for place, column in columns.items():
            page.notes[0, place] = _note(column)
            _add_list(
                page, f"{column_letters(place)}2:{column_letters(place)}{LAST_ROW}", column, book, schema
            )
        if layout.matrix and places:
            first = max(places.values()) + 1
            page.notes[0, first - 1] += f"\n\n{layout.matrix.heading.help} {_note(layout.matrix.cell)}"
            area = f"{column_letters(first)}2:{column_letters(sheet.width + 20)}{LAST_ROW}"
            _add_list(page, area, layout.matrix.cell, book, schema)
        if layout is SETTINGS and len(places) == 2:
            for row, name in enumerate(sheet.column(places["Setting"]), 1):
                if setting := schema.setting(name):
                    page.notes[row, places["Setting"]] = _note(setting)
                    _add_list(page, f"{column_letters(places['Value'])}{row + 1}", setting, book, schema)
        pages.append(page)
    return pages


def _note(column: Column) -> str:
    note = column.advice
    return f"{note} {_('Blank means {}.').format(column.default)}" if column.default else note


def _add_list(page: Page, area: str, column: Column, book: Book, schema: Schema) -> None:
    if column.kind.choices:
        page.lists[area] = f'"{",".join(column.kind.choices)}"'
    for layout in schema.sheets if column.refers else ():
        sheet: Sheet = book.sheet(layout.name)
        for name, place in layout.places(sheet).items():
            if (source := layout.column(name)) and source.defines == column.refers[0]:
                letters = column_letters(place)
                page.lists[area] = f"'{sheet.name}'!${letters}$2:${letters}${LAST_ROW}"


def _fitted(page: Page) -> Iterator[Page]:
    """A result goes on over further sheets. An input has to come back as it was, so it fits or is refused."""
    if (width := max(map(len, page.rows), default=0)) > MOST_COLUMNS:
        raise TooLarge(
            _("{} has {:,} columns, and Excel holds {:,}.").format(page.title, width, MOST_COLUMNS)
        )
    if page.is_result:
        for first in range(1, max(2, len(page.rows)), MOST_ROWS - 1):
            yield replace(page, rows=[*page.rows[:1], *page.rows[first : first + MOST_ROWS - 1]])
        return
    if len(page.rows) > MOST_ROWS:
        raise TooLarge(
            _("{} has {:,} rows, and Excel holds {:,}.").format(page.title, len(page.rows), MOST_ROWS)
        )
    for row, values in enumerate(page.rows, 1):
        for place, value in enumerate(values):
            if isinstance(value, str) and is_too_long(value):
                message = _("{}!{}{} has more than the {:,} characters that Excel holds in a cell.")
                raise TooLarge(message.format(page.title, column_letters(place), row, LONGEST_TEXT))
    yield page
