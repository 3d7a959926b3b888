"""A file's sheets as they stand in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.problems import Problem

Area = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of its first cell and of its last."""


class Typed(str):
    """The text of a cell that the file holds as a number or a date. It is never read by a locale."""

    __slots__ = ()


@dataclass(frozen=True)
class Source:
    """`local` names the sheets that may well have decimal commas, and `encoding` is set if it had to be guessed."""

    book: Book
    merges: Mapping[str, Sequence[Area]] = field(default_factory=dict)
    notes: Sequence[Problem] = ()
    local: frozenset[str] = frozenset()
    encoding: str = ""

    def unmerged(self, sheet: Sheet) -> Sheet:
        """Each cell of a merged area gets its value."""
        cells = {
            (row, column): text
            for (top, left), (bottom, right) in self.merges.get(sheet.name, ())
            if (text := sheet.cell(top, left))
            for row in range(top, min(bottom + 1, len(sheet.rows)))
            for column in range(left, min(right + 1, sheet.width))
        }
        return sheet.with_cells(cells) if cells else sheet
