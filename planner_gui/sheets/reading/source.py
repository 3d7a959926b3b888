"""A file's sheets as they stand in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.problems import Problem

Area = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of its first cell and of its last."""


class Typed(str):
    """The text of a cell that the file holds as a number or a date. It is never read by a locale."""

    __slots__ = ()


class Misdated(Typed):
    """A number that has a date's format, but is far too small to be one."""

    __slots__ = ()


@dataclass
class Overlooked:
    """What calamine does not tell of a sheet: the cells to put right, and the rows that are hidden."""

    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Source:
    """`local` names the sheets that may well have decimal commas, and `encoding` is set if it had to be guessed.

    `lengths` has, for a sheet from a text file, each row's number of cells, blank ones included.
    """

    book: Book
    merges: Mapping[str, Sequence[Area]] = field(default_factory=dict)
    notes: Sequence[Problem] = ()
    local: frozenset[str] = frozenset()
    encoding: str = ""
    hidden_sheets: frozenset[str] = frozenset()
    hidden_rows: Mapping[str, Sequence[int]] = field(default_factory=dict)
    lengths: Mapping[str, Sequence[int]] = field(default_factory=dict)

    def joined(self, other: "Source", names: Mapping[str, str]) -> "Source":
        """With the sheets of another file, each under its name in `names`."""
        sheets = (replace(sheet, name=names[sheet.name]) for sheet in other.book.sheets)
        return Source(
            Book((*self.book.sheets, *sheets)),
            {**self.merges, **{names[name]: each for name, each in other.merges.items()}},
            [*self.notes, *(replace(note, sheet=names[note.sheet]) for note in other.notes)],
            self.local | {new for name, new in names.items() if name in other.local},
            self.encoding or other.encoding,
            self.hidden_sheets | {names[name] for name in other.hidden_sheets},
            {**self.hidden_rows, **{names[name]: each for name, each in other.hidden_rows.items()}},
            {**self.lengths, **{names[name]: each for name, each in other.lengths.items()}},
        )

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
