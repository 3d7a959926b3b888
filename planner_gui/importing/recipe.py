"""How a file is imported. It is kept with the plan, so that the import can be repeated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, get_type_hints

from planner_gui.importing.json_shapes import conforms
from planner_gui.sheets.book import key

ORDER_LIST, PRICES, OWN, LEFT_OUT = "<order list>", "<prices>", "<own>", "<left out>"
"""What a file's sheet can be read as, beside one of the plan's sheets."""
EVERY_SHEET = ""


class Into(StrEnum):
    NEW = "new"
    REPLACE = "replace"
    UPDATE = "update"


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Whatever it leaves open is worked out from the file.

    By the name of a sheet in the file, `uses` has what it is read as, and `columns` their heading for our column.
    Under `EVERY_SHEET`, our column may have the name of a sheet in front, as in `Routes.Time`.
    `alone` takes a CSV file without the others in its folder, and `others` are further files to read with it.
    `filled` has the sheets that an export last gave, by which a reload tells the planner's edits from the file's.
    The rest answer what a file leaves open; docs/command-line.md has their values.
    """

    path: str = ""
    alone: bool = False
    uses: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    date_order: str = ""
    decimal: str = ""
    encoding: str = ""
    into: str = Into.NEW
    others: Sequence[str] = ()
    unit: str = ""
    setup_unit: str = ""
    start: str = ""
    rows: str = ""
    priority: str = ""
    hidden_rows: str = ""
    tools: str = ""
    price_unit: str = ""
    outside: Sequence[str] = ()
    labour: Sequence[str] = ()
    filled: Mapping[str, Sequence[Sequence[str]]] = field(default_factory=dict)

    def chosen(self, sheet: str, *read_as: str) -> Mapping[str, str]:
        """Their heading for our column, in a sheet that is read as one of these."""
        names, wishes = {*map(key, (sheet, *read_as))}, self.columns.get(EVERY_SHEET, {})
        parts = [(*sheet_and_column(wish), theirs) for wish, theirs in wishes.items()]
        general = {ours: theirs for where, ours, theirs in parts if not where}
        own = {ours: theirs for where, ours, theirs in parts if key(where) in names}
        return {**general, **own, **self.columns.get(sheet, {})}


def sheet_and_column(wish: str) -> tuple[str, str]:
    """Of `Routes.Time`. The sheet is blank for `Time`, and for `Order no.`."""
    sheet, _dot, column = wish.rstrip(". ").rpartition(".")
    return (sheet, column) if sheet else ("", wish)


def recipe_from(saved: Any) -> Recipe | None:
    """From JSON. One that is damaged is none, since the plan is whole without it."""
    shapes = get_type_hints(Recipe)
    sound = isinstance(saved, dict) and all(
        name in shapes and conforms(value, shapes[name]) for name, value in saved.items()
    )
    return Recipe(**{name: each for name, each in saved.items() if each != []}) if sound else None
