"""The error cells and the formulas with no value of an .ods file, which calamine gives as blank; and hidden rows."""

from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from planner_gui.sheets import limits
from planner_gui.sheets.reading.source import Overlooked

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def look_into(name: str, archive: ZipFile) -> dict[str, Overlooked]:
    sheets, found, row, height, width, cells = {}, Overlooked(), 0, 0, 0, 0
    with archive.open("content.xml") as content:
        for _event, element in iterparse(content):
            if element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")], cells = found, cells + height * width
                found, row, height, width = Overlooked(), 0, 0, 0
            elif element.tag == f"{_TABLE}table-row":
                rows = range(row, row := row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                column = 0
                for cell in element:
                    columns = range(
                        column, column := column + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                    )
                    kinds = {value for attribute, value in cell.items() if attribute.endswith("}value-type")}
                    if (text := _fault(cell, kinds)) or kinds:
                        height, width = row, max(width, column)
                        limits.check_cells(name, cells + height * width)
                        found.cells |= dict.fromkeys(product(rows, columns) if text else (), text)
                if height == row and element.get(f"{_TABLE}visibility", "visible") != "visible":
                    found.hidden_rows += rows
                element.clear()
    return sheets


def _fault(cell: Element, kinds: set[str]) -> str:
    formula, shown = cell.get(f"{_TABLE}formula"), "".join(cell.itertext()).strip()
    if "error" in kinds or (formula and shown.startswith(("#", "Err:"))):
        return shown if shown.startswith("#") else f"#VALUE! {shown}".strip()
    return f"#UNCALCULATED {formula.removeprefix('of:')}" if formula and not kinds and not len(cell) else ""
