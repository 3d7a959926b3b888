"""A table of results as Qt sees it: sorted, filtered and put in words."""

from datetime import datetime
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from planner_gui.look.theme import theme
from planner_gui.look.widgets import wrapped
from planner_gui.plans.views import Cell, Table, Typed
from planner_gui.results.search import Search
from planner_gui.sheets.book import key, natural
from planner_gui.sheets.clock import common_decimals, fixed, show

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
MEASURED_ROWS = 500
LONG_TEXT = 30
"""The characters that any column has room for. A longer text may be cut, and has a tooltip."""


class TableModel(QAbstractTableModel):
    """`order` has the table's rows that pass the filter, in the order shown."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table, self.order, self._decimals = Table([], []), list[int](), list[int]()
        self._sorting, self._search = (-1, Qt.SortOrder.AscendingOrder), Search()
        self._words: list[str] = []

    def show_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self._words = table, []
        self._decimals = [
            common_decimals(cell for cell in cells if isinstance(cell, float))
            for cells in zip(*table.rows[:MEASURED_ROWS], strict=True)
        ]
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self._sorting = column, order
        self._arrange()

    def filter(self, search: Search) -> None:
        if search != self._search:
            self.beginResetModel()
            self._search = search
            self._arrange()

    def _arrange(self) -> None:
        """Ends a reset."""
        table, (column, order) = self.table, self._sorting
        self.order = list(filter(self._passes, range(len(table.rows))))
        if 0 <= column < len(table.headings):
            cells = [row[column] for row in table.rows]
            filled = [row for row in self.order if cells[row] is not None]
            filled.sort(key=lambda row: _rank(cells[row]), reverse=bool(order.value))
            self.order = filled + [row for row in self.order if cells[row] is None]
        self.endResetModel()

    def _passes(self, row: int) -> bool:
        table, search = self.table, self._search
        if not search.text or (table.items and table.items[row] in search.items):
            return True
        self._words = self._words or [
            "\t".join(key(show(cell)) for cell in cells if isinstance(cell, str | datetime))
            for cells in table.rows
        ]
        return search.text in self._words[row]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row = self.order[index.row()]
        cell = self.table.rows[row][index.column()]
        if role == Role.ToolTipRole:
            return wrapped(cell) if isinstance(cell, str) and len(cell) > LONG_TEXT else None
        if role == Role.DisplayRole:
            if (clock := self.table.lengths.get(index.column())) and isinstance(cell, float | int):
                return clock.show_length(cell)
            return _text(cell, self._decimals[index.column()])
        if role == Role.TextAlignmentRole:
            return _alignment(cell)
        return QColor(theme().error) if role == Role.ForegroundRole and row in self.table.flagged else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= self.columnCount():
            return None
        if role == Role.TextAlignmentRole:
            return _alignment(next((row[section] for row in self.table.rows if row[section] is not None), ""))
        heading, clock = self.table.headings[section], self.table.lengths.get(section)
        heading = heading.removesuffix(f" ({clock.symbol})") if clock else heading
        return heading if role == Role.DisplayRole else None


def _rank(cell: Cell) -> tuple[int, Any]:
    """Numbers, then dates, then texts with J2 before J10."""
    value = cell.value if isinstance(cell, Typed) else cell
    if isinstance(value, float | int):
        return 0, value
    return (2, natural(cell)) if isinstance(cell, str) else (1, cell)


def _text(cell: Cell, decimals: int) -> str:
    """With the column's decimals, unless the cell needs more."""
    return fixed(cell, max(decimals, common_decimals([cell]))) if isinstance(cell, float) else show(cell)


def _alignment(cell: Cell) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if isinstance(cell, float | int) else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
