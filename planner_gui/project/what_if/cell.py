"""The cell or the setting that a sweep varies."""

import re
from dataclasses import dataclass

from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.edits import completed, with_typed
from planner_gui.sheets.problems import column_letters, nearest
from planner_gui.sheets.schema import SETTINGS, Column, Schema
from planner_gui.words import _

_ADDRESS = re.compile(r"'?(.+?)'?\s*!\s*\$?([A-Za-z]{1,3})\$?(\d{1,7})")


@dataclass(frozen=True)
class Cell:
    """Its `sheet` is as the grid shows it, with the columns and settings that are not filled in."""

    book: Book
    schema: Schema
    sheet: Sheet
    row: int
    place: int
    column: Column
    name: str

    @property
    def text(self) -> str:
        return self.sheet.cell(self.row, self.place)

    def typed(self, text: str) -> Book:
        return with_typed(self.book, self.schema, self.sheet, self.row, self.place, text)


def address(sheet: Sheet, row: int, place: int) -> str:
    """A setting goes by its name."""
    if key(sheet.name) == key(SETTINGS.name):
        return sheet.cell(row, SETTINGS.places(sheet)["Setting"])
    return f"{sheet.name}!{column_letters(place)}{row + 1}"


def find_cell(book: Book, schema: Schema, wanted: str) -> Cell:
    """By a setting's name, or an address such as Crew!B2. Raises ValueError, with words for the user."""
    if not (match := _ADDRESS.fullmatch(wanted.strip())):
        return _setting(book, schema, wanted.strip())
    layout, row = schema.of(book).layout(match[1]), int(match[3]) - 1
    if not layout.columns:
        raise ValueError(_("Shopfront plans with no sheet called “{}”.").format(match[1]))
    sheet = completed(book, schema, layout.name)
    letters = [column_letters(place) for place in range(sheet.width)]
    if not (0 < row < len(sheet.rows) and sheet.rows[row] and match[2].upper() in letters):
        raise ValueError(_("{} is not in a filled row of {}, under a heading.").format(wanted, layout.name))
    if layout is SETTINGS:
        return _setting(book, schema, address(sheet, row, 0))
    place = letters.index(match[2].upper())
    heading, places = sheet.cell(0, place), layout.places(sheet)
    column = layout.matrix.cell if layout.matrix and place in layout.matrix_places(sheet) else None
    if not (own := column or layout.column(heading)):
        raise ValueError(
            _("Shopfront does not plan with the column “{}” of {}.").format(heading, layout.name)
        )
    keys = layout.unique or [each.name for each in layout.columns if each.required][:2]
    whose = ", ".join(filter(None, (sheet.cell(row, places[each]) for each in keys)))
    name = _("{} of {}").format(own.name, f"{whose}, {heading}" if column else whose)
    return Cell(book, schema, sheet, row, place, own, name)


def _setting(book: Book, schema: Schema, name: str) -> Cell:
    if not (setting := schema.setting(name)):
        meant = nearest(name, (each.name for each in schema.settings))
        hint = _("Did you mean “{}”?").format(meant) if meant else _("A cell is written like Jobs!B2.")
        raise ValueError(f"{_('There is no setting “{}”.').format(name)} {hint}")
    sheet = completed(book, schema, SETTINGS.name)
    places = SETTINGS.places(sheet)
    row = next(row for row, text in enumerate(sheet.column(places["Setting"]), 1) if setting.is_called(text))
    return Cell(book, schema, sheet, row, places["Value"], setting, setting.name)
