"""Writing a workbook that is pleasant to read and to fill in."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import cache
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.files import replacing
from planner_gui.sheets.names import cut, length, titles
from planner_gui.sheets.problems import BadFile, column_letters
from planner_gui.sheets.progress import tracked
from planner_gui.sheets.schema import SETTINGS, Column, Schema
from planner_gui.sheets.values import Value, as_text, as_value
from planner_gui.words import _

LAST_ROW = 10_000
"""How far down drop-downs reach."""
MOST_ROWS, MOST_COLUMNS, LONGEST_TEXT = 1_048_576, 16_384, 32_767
"""What Excel can hold."""

_DATE_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", timedelta: "[hh]:mm"}
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


class TooLarge(BadFile):
    """No workbook can hold it, whatever its name."""

    def __init__(self, what: str) -> None:
        super().__init__(f"{what} {_('Save the plan as a project, or export it as CSV files.')}")


@dataclass
class Page:
    """A worksheet. `notes` are by row and column; `lists` has the source of the drop-down for a range."""

    title: str
    rows: Sequence[Sequence[Value]]
    notes: dict[tuple[int, int], str] = field(default_factory=dict)
    lists: dict[str, str] = field(default_factory=dict)
    is_result: bool = False


def write_workbook(path: Path, pages: Sequence[Page]) -> None:
    parts = [part for page in pages for part in _fitted(page)]
    with replacing(path) as file:
        workbook = Workbook(write_only=True)
        for part, title in zip(parts, titles([part.title for part in parts]), strict=True):
            _write_page(workbook.create_sheet(title), part if title == part.title else _renamed(part))
        workbook.save(file)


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
            if isinstance(value, str) and _is_too_long(value):
                message = _("{}!{}{} has more than the {:,} characters that Excel holds in a cell.")
                raise TooLarge(message.format(page.title, column_letters(place), row, LONGEST_TEXT))
    yield page


def _renamed(page: Page) -> Page:
    note = _("This is “{}”. Excel needs another name for it here.").format(page.title)
    notes = page.notes | {(0, 0): f"{note} {page.notes.get((0, 0), '')}".strip()}
    return replace(page, notes=notes)


def _escaped(text: str) -> str:
    return _LIKE_AN_ESCAPE.sub("_x005F_", text)


def _is_too_long(text: str) -> bool:
    """Escapes count, because openpyxl cuts by them."""
    return len(text) > LONGEST_TEXT // 2 and length(_escaped(text)) > LONGEST_TEXT


def _write_page(worksheet: Any, page: Page) -> None:
    widths: dict[int, int] = {}
    for row in page.rows[:200]:
        for place, value in enumerate(row):
            text = f"{value:,.2f}" if page.is_result and isinstance(value, float) else as_text(value)
            widths[place] = max(widths.get(place, 8), len(text))
    for place, width in widths.items():
        worksheet.column_dimensions[column_letters(place)].width = min(width + 4, 70)
    worksheet.freeze_panes = "B2"
    worksheet.sheet_properties.tabColor = "0F766E" if page.is_result else None
    for area, source in page.lists.items():
        # Never refusing: a family, a list or `*` may be right where the drop-down does not offer it.
        worksheet.data_validations.append(
            DataValidation("list", formula1=source, sqref=area, allow_blank=True)
        )
    for index, row in enumerate(tracked(page.rows, _("Writing {}").format(page.title))):
        worksheet.append([_cell(worksheet, page, index, place, value) for place, value in enumerate(row)])


def _cell(worksheet: Any, page: Page, row: int, place: int, value: Value) -> Any:
    note = page.notes.get((row, place))
    if row and not note and (value is None or (isinstance(value, float) and not page.is_result)):
        return value
    if isinstance(value, str):
        ending = _("… (cut: Excel holds no more)") if _is_too_long(value) else ""
        value = cut(_escaped(value), LONGEST_TEXT - len(ending)) + ending if ending else _escaped(value)
    cell: Any = WriteOnlyCell(worksheet, value)  # type: ignore[arg-type]
    if isinstance(value, str):
        cell.data_type = "s"  # Or text that begins with = would become a formula.
    elif isinstance(value, float) and page.is_result:
        cell.number_format = "#,##0.00"
    elif isinstance(value, date | timedelta):
        cell.number_format = next(form for kind, form in _DATE_FORMATS.items() if isinstance(value, kind))
    if note:
        cell.comment = Comment(note, "Shopfront", height=60 + len(note) // 2, width=340)
    if not row:
        cell.font, cell.fill = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="134E4A")
        cell.alignment = Alignment(vertical="center", horizontal="center")
    return cell
