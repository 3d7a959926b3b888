"""What goes on a worksheet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from planner_gui.sheets.names import length
from planner_gui.sheets.values import Value

LONGEST_TEXT = 32_767
"""What a cell of Excel can hold."""

_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


@dataclass
class Page:
    """A worksheet. `notes` are by row and column; `lists` has the source of the drop-down for a range."""

    title: str
    rows: Sequence[Sequence[Value]]
    notes: dict[tuple[int, int], str] = field(default_factory=dict)
    lists: dict[str, str] = field(default_factory=dict)
    is_result: bool = False


def escaped(text: str) -> str:
    return _LIKE_AN_ESCAPE.sub("_x005F_", text)


def is_too_long(text: str) -> bool:
    """Escapes count, because openpyxl cuts by them."""
    return len(text) > LONGEST_TEXT // 2 and length(escaped(text)) > LONGEST_TEXT
