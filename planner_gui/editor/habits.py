"""The user's own way of writing numbers and dates, for what they type, paste and copy."""

import re
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QLocale

from planner_gui.importing.tables.columns import Habits, respelt
from planner_gui.sheets.edits import Cells
from planner_gui.sheets.schema import Column


def own_habits() -> Habits:
    locale = QLocale()
    month_first = locale.dateFormat(QLocale.FormatType.ShortFormat).lstrip().startswith("M")
    return Habits("mdy" if month_first else "dmy", "comma" if locale.decimalPoint() == "," else "point")


def understood(cells: Cells, column_at: Callable[[int, int], Column | None], typed: bool) -> Cells:
    """By the rules of an import. A point that is typed is a decimal point, since that is what the grid shows."""
    groups, habits, result = dict[Column, list[tuple[int, int]]](), own_habits(), dict(cells)
    if typed and not any("," in text for text in cells.values()):
        habits = replace(habits, decimal="point")
    for at in cells:
        if at[0] and (column := column_at(*at)):
            groups.setdefault(column, []).append(at)
    for column, places in groups.items():
        changes = respelt(column.kind, {cells[at] for at in places}, habits)
        result |= {at: new for at in places if isinstance(new := changes.get(cells[at]), str)}
    return result


def for_excel(text: str, column: Column | None) -> str:
    is_number = column and column.kind.numeric and re.fullmatch(r"-?\d+\.\d+%?", text)
    return text.replace(".", ",") if is_number and own_habits().decimal == "comma" else text
