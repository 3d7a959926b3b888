"""Sheets of a plan in the making, whose cells know the cells of the file that they stem from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from planner_gui.importing.orders.reading.lines import Cell
from planner_gui.importing.tables.table import Origin
from planner_gui.sheets.book import Sheet

Cells = Mapping[str, Cell | None]
"""A row, by heading. Its first cell is never None."""


@dataclass
class Draft:
    """Beside its first `headings`, it has those under which a row has a cell."""

    name: str
    headings: Sequence[str]
    rows: list[Cells] = field(default_factory=list)

    def finished(self) -> tuple[Sheet, Origin]:
        filled = (heading for row in self.rows for heading, cell in row.items() if cell)
        headings = [*dict.fromkeys((*self.headings, *filled))]

        def origin(row: int, column: int) -> tuple[str, int, int]:
            cells = self.rows[max(0, min(row, len(self.rows)) - 1)]
            own = (cells.get(heading) for heading in headings[column : column + 1])
            cell = next(filter(None, (*own, *cells.values())))
            return cell.table.origin(cell.row if row else 0, cell.place)

        texts = (
            [f"{cell.text}" if (cell := row.get(each)) else "" for each in headings] for row in self.rows
        )
        return Sheet.of(self.name, [headings, *texts]), origin
