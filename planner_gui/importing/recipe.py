"""How a file is imported. It is kept with the plan, so that the import can be repeated."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, get_type_hints

from planner_gui.importing.json_shapes import conforms

ORDER_LIST, OWN, LEFT_OUT = "<order list>", "<own>", "<left out>"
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
    `alone` takes a CSV file without the others in its folder.
    """

    path: str = ""
    alone: bool = False
    uses: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    date_order: str = ""
    decimal: str = ""
    encoding: str = ""
    into: str = Into.NEW

    def chosen(self, sheet: str) -> Mapping[str, str]:
        return {**self.columns.get(EVERY_SHEET, {}), **self.columns.get(sheet, {})}


def recipe_from(saved: Any) -> Recipe | None:
    """From JSON. One that is damaged is none, since the plan is whole without it."""
    shapes = get_type_hints(Recipe)
    sound = isinstance(saved, dict) and all(
        name in shapes and conforms(value, shapes[name]) for name, value in saved.items()
    )
    return Recipe(**saved) if sound else None
