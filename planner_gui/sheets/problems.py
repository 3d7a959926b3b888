"""What is wrong with a plan or a file, and where."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from enum import IntEnum

from planner_gui.words import _


class Severity(IntEnum):
    """Only an error keeps a plan from being solved."""

    ERROR = 0
    WARNING = 1
    NOTE = 2

    @property
    def label(self) -> str:
        return (_("error"), _("warning"), _("note"))[self]


@dataclass(frozen=True)
class Problem:
    """Rows and columns count from 0, the header being row 0. `asks` is the import choice that would settle it.

    `offers` names a setting and the value that would.
    """

    sheet: str
    row: int
    column: int
    message: str
    severity: Severity = Severity.ERROR
    asks: str = ""
    offers: tuple[str, str] | None = None

    @property
    def cell(self) -> tuple[str, int, int]:
        return self.sheet, self.row, self.column

    @property
    def place(self) -> str:
        return f"{self.sheet}!{column_letters(self.column)}{self.row + 1}"

    def __str__(self) -> str:
        return f"{self.place}: {self.severity.label}: {self.message}"


class BadFile(Exception):
    """A file that cannot be read or written. The message names it and says what to do."""

    def __init__(self, message: str, asks: str = "") -> None:
        super().__init__(message)
        self.asks = asks


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def nearest(name: str, known: Iterable[str], likeness: float = 0.7) -> str | None:
    by_lower = {each.casefold(): each for each in known}
    matches = get_close_matches(name.casefold(), by_lower, n=1, cutoff=likeness)
    return by_lower[matches[0]] if matches else None
