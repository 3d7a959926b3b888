"""Blocks of cells: as the clipboard holds them, moved, and in sorted order."""

import csv
import re
from collections.abc import Iterable, Sequence
from io import StringIO

from planner_gui.sheets.book import Sheet, clean, natural


def as_clipboard(block: Iterable[Iterable[str]]) -> str:
    text = StringIO()
    csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(block)
    return re.sub('^""$', "", text.getvalue(), flags=re.MULTILINE)


def from_clipboard(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(StringIO(text, newline=""), dialect="excel-tab", strict=True))
    except csv.Error:  # Not quoted as Excel quotes, so its quotation marks are just text.
        rows = [line.split("\t") for line in text.splitlines()]
    return [[clean(cell) for cell in row] or [""] for row in rows]


def moved(rows: Sequence[int], chosen: Sequence[int], step: int) -> dict[int, int]:
    """For each of the rows, which one takes its place when the chosen go a step. Nothing if they are at the end."""
    first, others = rows.index(chosen[0]) + step, sorted({*rows} - {*chosen})
    if not 0 <= first <= len(others):
        return {}
    return dict(zip(rows, [*others[:first], *chosen, *others[first:]], strict=True))


def sorted_by(sheet: Sheet, place: int, descending: bool) -> Sheet:
    """Numbers by value, names with their digits in order (J2 before J10), and blanks last."""

    def text(row: Sequence[str]) -> str:
        return row[place] if place < len(row) else ""

    def rank(row: Sequence[str]) -> tuple[int, float, list[str]]:
        if re.fullmatch(r"-?\d+(\.\d+)?", text(row)):
            return 0, float(text(row)), []
        return 1, 0.0, natural(text(row))

    filled = sorted(filter(text, sheet.rows[1:]), key=rank, reverse=descending)
    return Sheet.of(sheet.name, [sheet.header, *filled, *(row for row in sheet.rows[1:] if not text(row))])
