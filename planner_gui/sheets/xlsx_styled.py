"""Writing pages through openpyxl, so that they are pleasant to read."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from planner_gui.sheets.files import replacing
from planner_gui.sheets.names import cut, titles
from planner_gui.sheets.pages import LONGEST_TEXT, Page, escaped, is_too_long
from planner_gui.sheets.problems import column_letters
from planner_gui.sheets.progress import tracked
from planner_gui.sheets.values import Value, as_text
from planner_gui.words import _

_DATE_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", timedelta: "[hh]:mm"}


def write_pages(path: Path, parts: Sequence[Page]) -> None:
    with replacing(path) as file:
        workbook = Workbook(write_only=True)
        for part, title in zip(parts, titles([part.title for part in parts]), strict=True):
            _write_page(workbook.create_sheet(title), part if title == part.title else _renamed(part))
        workbook.save(file)


def _renamed(page: Page) -> Page:
    note = _("This is “{}”. Excel needs another name for it here.").format(page.title)
    notes = page.notes | {(0, 0): f"{note} {page.notes.get((0, 0), '')}".strip()}
    return replace(page, notes=notes)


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
        ending = _("… (cut: Excel holds no more)") if is_too_long(value) else ""
        value = cut(escaped(value), LONGEST_TEXT - len(ending)) + ending if ending else escaped(value)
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
