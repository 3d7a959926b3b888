"""Sheets of text, as typed, valid or not. They never change: an edit makes a new one that shares the rest."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any
from unicodedata import normalize

Row = tuple[str, ...]

_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
DIGITS: dict[int, Any] = {zero + digit: str(digit) for zero in (0x660, 0x6F0) for digit in range(10)}
"""Arabic and Persian digits, for `str.translate`."""
_ALIKE = DIGITS | str.maketrans("يك", "یک")
_IGNORED = re.compile("[\\s\u200b-\u200f\ufeff]+")


def key(name: str) -> str:
    """A name as it is matched: whatever its case or spacing, and whichever keyboard typed it."""
    name = name if name.isascii() else normalize("NFKC", name).translate(_ALIKE)
    return _IGNORED.sub("", name).casefold()


def own_name(name: str, taken: Iterable[str]) -> str:
    """For a sheet of the planner's own that has the name of one of ours."""
    keys = set(map(key, taken))
    return next(each for n in count(1) if key(each := f"{name} (own{f' {n}' * (n > 1)})") not in keys)


def natural(name: str) -> list[str]:
    """For sorting, with J2 before J10."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", name.casefold())]


def clean(text: str) -> str:
    """Text as a cell holds it: trimmed, and without the characters that a workbook cannot store."""
    return _UNWRITABLE.sub("", text).strip()


def trimmed(cells: Sequence[str]) -> Row:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return tuple(cells[:end])


@dataclass(frozen=True)
class Sheet:
    """Row 0 is the header. Blank cells at the end of a row, and blank rows at the end, are left off."""

    name: str
    rows: tuple[Row, ...] = ()

    @classmethod
    def of(cls, name: str, rows: Iterable[Sequence[str]]) -> "Sheet":
        kept = [trimmed(row) for row in rows]
        while kept and not kept[-1]:
            kept.pop()
        return cls(name, tuple(kept))

    @property
    def header(self) -> Row:
        return self.rows[0] if self.rows else ()

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def cell(self, row: int, column: int) -> str:
        return self.rows[row][column] if row < len(self.rows) and column < len(self.rows[row]) else ""

    def column(self, column: int) -> list[str]:
        """The cells below the header."""
        return [row[column] if column < len(row) else "" for row in self.rows[1:]]

    def with_cells(self, cells: Mapping[tuple[int, int], str]) -> "Sheet":
        changed: dict[int, list[str]] = {}
        rows: list[Sequence[str]] = [*self.rows]
        for (row, column), text in cells.items():
            if row not in changed:
                rows += [()] * (row + 1 - len(rows))
                rows[row] = changed[row] = list(rows[row])
            changed[row] += [""] * (column + 1 - len(changed[row]))
            changed[row][column] = text
        return Sheet.of(self.name, rows)

    def without(self, rows: Iterable[int] = (), columns: Iterable[int] = ()) -> "Sheet":
        rows, columns = set(rows), set(columns)
        kept: list[Sequence[str]] = [row for index, row in enumerate(self.rows) if index not in rows]
        if columns:
            kept = [[cell for index, cell in enumerate(row) if index not in columns] for row in kept]
        return Sheet.of(self.name, kept)


@dataclass(frozen=True)
class Book:
    sheets: tuple[Sheet, ...] = ()

    def find(self, name: str) -> Sheet | None:
        return next((sheet for sheet in self.sheets if key(sheet.name) == key(name)), None)

    def sheet(self, name: str) -> Sheet:
        return self.find(name) or Sheet(name)

    def with_sheet(self, sheet: Sheet) -> "Book":
        old = self.find(sheet.name)
        if old is None:
            return Book((*self.sheets, sheet))
        return Book(tuple(sheet if each is old else each for each in self.sheets))
