"""Reading a workbook."""

import re
from collections.abc import Iterator
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from xml.etree.ElementTree import ParseError, fromstring, iterparse
from zipfile import BadZipFile, ZipFile, is_zipfile

from openpyxl.utils.cell import coordinate_to_tuple
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.files import unreadable
from planner_gui.sheets.problems import BadFile
from planner_gui.sheets.values import as_text
from planner_gui.words import _

_MAY_HIDE = re.compile(rb"""t=["']e["']|<(\w+:)?f[\s>/]""")


def read_workbook(path: Path) -> Book:
    try:
        content = path.read_bytes()
    except OSError as fault:
        raise unreadable(path, fault) from fault
    text_of = lru_cache(maxsize=None, typed=True)(as_text)
    try:
        workbook, hidden = CalamineWorkbook.from_filelike(BytesIO(content)), dict(_hidden_cells(content))
        sheets = []
        for name in [each.name for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]:
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            sheet = Sheet.of(name, ([*map(text_of, row)] for row in rows))
            sheets.append(sheet.with_cells(hidden[name]) if hidden.get(name) else sheet)
    except (CalamineError, BadZipFile, ParseError, KeyError, ValueError, OverflowError, OSError) as fault:
        message = _(
            "{} is not a workbook, or is damaged or locked by a password. Save it from Excel as .xlsx."
        )
        raise BadFile(message.format(path.name)) from fault
    return Book(tuple(sheets))


def _hidden_cells(content: bytes) -> Iterator[tuple[str, dict[tuple[int, int], str]]]:
    """By sheet, the error cells and the formulas with no stored value, both of which calamine gives as blank."""
    if not is_zipfile(BytesIO(content)):
        return
    with ZipFile(BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return
        links = {
            link.get("Id"): link.get("Target", "")
            for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        }
        for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            target = links[next((value for name, value in sheet.items() if name.endswith("}id")), None)]
            xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
            if _MAY_HIDE.search(xml):
                yield sheet.get("name", ""), dict(_cells_without_value(xml))


def _cells_without_value(xml: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    row = 0
    for _event, element in iterparse(BytesIO(xml)):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 1)), 0
            for cell in element.iterfind("{*}c"):
                column = coordinate_to_tuple(place)[1] if (place := cell.get("r")) else column + 1
                value, formula = cell.findtext("{*}v"), cell.findtext("{*}f")
                if cell.get("t") == "e":
                    yield (row - 1, column - 1), value or "#VALUE!"
                elif formula is not None and not value and (value is None or cell.get("t") != "str"):
                    yield (row - 1, column - 1), f"#UNCALCULATED ={formula}"
            element.clear()
