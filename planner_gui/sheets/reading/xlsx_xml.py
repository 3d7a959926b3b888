"""What calamine does not tell of an .xlsx file: errors, formulas with no value, number formats and hidden rows."""

import re
from collections.abc import Iterator
from io import BytesIO
from xml.etree.ElementTree import fromstring, iterparse
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import column_index_from_string, coordinate_to_tuple

from planner_gui.sheets import limits
from planner_gui.sheets.reading.source import Misdated, Overlooked, Typed

_MAY_HIDE = re.compile(rb"""t=["']e["']|<(\w+:)?f[\s>/]""")
_FILLED = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>(?!</)""")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s(?=[^>]*\bhidden=["'](?:1|true))[^>]*?\br=["'](\d+)""")
_SMALL = r"[1-9]\d{0,3}(?:\.\d+)?|0\.\d+"
"""As a date, such a number lies before 1928."""
LONG_TAIL = 1_000_000
"""So many bytes of rows that hold nothing but formatting are worth cutting off."""


def look_into(name: str, archive: ZipFile, content: bytes) -> tuple[bytes, dict[str, Overlooked]]:
    """The content without long empty tails, and what is overlooked in each sheet."""
    links = {
        link.get("Id"): link.get("Target", "")
        for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    formats, overlooked, shortened, cells = _formats(archive), {}, {}, 0
    digits = {style: len(code) for style, code in formats.items() if re.fullmatch("00+", code)}
    dated = {style for style, code in formats.items() if _is_date(code)}
    misdated = re.compile(rf"""\ss=["'](?:{"|".join(dated)})["'][^>]*><(?:\w+:)?v>(?:{_SMALL})<""".encode())
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = links[next((value for name, value in sheet.items() if name.endswith("}id")), None)]
        xml = archive.read(member := target[1:] if target.startswith("/") else f"xl/{target}")
        if short := _without_tail(xml):
            xml = shortened[member] = short
        limits.check_cells(name, cells + xml.count(b"v>") // 2)
        limits.check_cells(name, cells := cells + _extent(xml))
        suspect = digits or _MAY_HIDE.search(xml) or (dated and misdated.search(xml))
        overlooked[sheet.get("name", "")] = Overlooked(
            dict(_wrong_cells(xml, digits, dated)) if suspect else {},
            [int(row) - 1 for row in _HIDDEN_ROW.findall(xml)] if b"hidden=" in xml else [],
        )
    if not shortened:
        return content, overlooked
    with ZipFile(repacked := BytesIO(), "w") as copy:
        for member in dict.fromkeys(archive.namelist()):
            copy.writestr(member, shortened.get(member) or archive.read(member))
    return repacked.getvalue(), overlooked


def _without_tail(xml: bytes) -> bytes | None:
    end, last = xml.rfind(b"</sheetData>"), max(xml.rfind(mark) for mark in (b"</v>", b"</is>", b"</f>"))
    cut = (
        xml.find(b"</row>", last) + len(b"</row>")
        if last > 0
        else xml.find(b"<sheetData>") + len(b"<sheetData>")
    )
    return xml[:cut] + xml[end:] if end - cut > LONG_TAIL else None


def _extent(xml: bytes) -> int:
    columns, last_row = set[bytes](), b"0"
    for match in _FILLED.finditer(xml):
        columns.add(match[1])
        last_row = match[2]
    return int(last_row) * max((column_index_from_string(letters.decode()) for letters in columns), default=0)


def _formats(archive: ZipFile) -> dict[str, str]:
    """Each style's number format."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = fromstring(archive.read("xl/styles.xml"))
    codes = {str(number): code for number, code in BUILTIN_FORMATS.items()} | {
        each.get("numFmtId", ""): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (style.get("numFmtId", "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(style): codes.get(number, "") for style, number in enumerate(used)}


def _is_date(code: str) -> bool:
    """Days with hours, and no year, show a length of time."""
    letters = re.sub(r'"[^"]*"|\[[^]]*]|\\.', "", code).lower()
    return "y" in letters or ("d" in letters and "m" in letters and "h" not in letters)


def _wrong_cells(
    xml: bytes, digits: dict[str, int], dated: set[str]
) -> Iterator[tuple[tuple[int, int], str]]:
    row = 0
    for _event, element in iterparse(BytesIO(xml)):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 1)), 0
            for cell in element.iterfind("{*}c"):
                column = coordinate_to_tuple(place)[1] if (place := cell.get("r")) else column + 1
                value, formula, kind = cell.findtext("{*}v"), cell.findtext("{*}f"), cell.get("t", "n")
                if kind == "e":
                    yield (row - 1, column - 1), value or "#VALUE!"
                elif formula is not None and not value and (value is None or kind != "str"):
                    yield (row - 1, column - 1), f"#UNCALCULATED ={formula}"
                elif kind == "n" and value and value.isdecimal() and (width := digits.get(cell.get("s", ""))):
                    yield (row - 1, column - 1), Typed(value.zfill(width))
                elif kind == "n" and value and cell.get("s") in dated and re.fullmatch(_SMALL, value):
                    yield (row - 1, column - 1), Misdated(f"{float(value):.15g}")
            element.clear()
