"""The user's own way of writing numbers and dates, for what they type, paste and copy."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from statistics import median_low

from PySide6.QtCore import QLocale

from planner_gui.importing.tables.columns import DATED, Habits, is_number, respelt
from planner_gui.importing.tables.spellings import yearless_readings
from planner_gui.sheets.book import Sheet
from planner_gui.sheets.dates import read_date
from planner_gui.sheets.edits import Cells
from planner_gui.sheets.schema import Column


def own_habits() -> Habits:
    locale = QLocale()
    month_first = locale.dateFormat(QLocale.FormatType.ShortFormat).lstrip().startswith("M")
    return Habits("mdy" if month_first else "dmy", "comma" if locale.decimalPoint() == "," else "point")


def understood(
    cells: Cells, column_at: Callable[[int, int], Column | None], typed: bool, sheet: Sheet | None = None
) -> Cells:
    """By the rules of an import. A point that is typed is a decimal point, since that is what the grid shows.

    The dates that the `sheet` has in a column tell the year of one that is entered without it.
    """
    groups, habits, result = dict[Column, list[tuple[int, int]]](), own_habits(), dict(cells)
    if typed and not any("," in text for text in cells.values()):
        habits = replace(habits, decimal="point")
    for at in cells:
        if at[0] and (column := column_at(*at)):
            groups.setdefault(column, []).append(at)
    for column, places in groups.items():
        texts = {cells[at] for at in places}
        changes = dict(respelt(column.kind, texts, habits))
        if column.kind in DATED:
            changes |= _with_years(texts, sheet.column(places[0][1]) if sheet else [], habits)
        result |= {at: new for at in places if isinstance(new := changes.get(cells[at]), str)}
    return result


def _with_years(texts: set[str], others: list[str], habits: Habits) -> dict[str, str]:
    """11.3 is a date among dates, and a number anywhere else. With a point, the day comes first if it can."""
    dates = [found[0].date() for found in map(read_date, others) if found]
    near, dated = median_low(dates) if dates else date.today(), {}
    for text in texts:
        if (dates or not is_number(text)) and (readings := yearless_readings(text, near)):
            order = "dmy" if "." in text else habits.date_order
            dated[text] = readings.get(order) or min(readings.values())
    return dated


def for_excel(text: str, column: Column | None) -> str:
    is_number = column and column.kind.numeric and re.fullmatch(r"-?\d+\.\d+%?", text)
    return text.replace(".", ",") if is_number and own_habits().decimal == "comma" else text
