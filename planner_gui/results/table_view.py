"""A table of results, to read, sort, filter and copy."""

from datetime import datetime
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView

from planner_gui.look.theme import theme
from planner_gui.look.widgets import action, with_role, wrapped
from planner_gui.plans.views import Cell, Table
from planner_gui.results.search import Search
from planner_gui.sheets.book import key
from planner_gui.sheets.clock import common_decimals, fixed, show
from planner_gui.sheets.values import as_text
from planner_gui.words import _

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
            cells: list[Any] = [row[column] for row in table.rows]
            filled = [row for row in self.order if cells[row] is not None]
            filled.sort(
                key=lambda row: (isinstance(cells[row], datetime), cells[row]), reverse=bool(order.value)
            )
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
                return clock.show_length(round(cell) if clock.unit == "minutes" and abs(cell) > 5 else cell)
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


def _text(cell: Cell, decimals: int) -> str:
    """With the column's decimals, unless the cell needs more."""
    return fixed(cell, max(decimals, common_decimals([cell]))) if isinstance(cell, float) else show(cell)


def _alignment(cell: Cell) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if isinstance(cell, float | int) else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


def as_report(table: QTableView) -> None:
    with_role(table, "report").setAlternatingRowColors(True)
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
    table.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
    table.setTabKeyNavigation(False)
    table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 8)
    table.horizontalHeader().setResizeContentsPrecision(50)
    table.horizontalHeader().setHighlightSections(False)


def fit_columns(table: QTableView) -> None:
    """Without the room that Qt keeps in every heading for the sorting arrow. Only the last may be very wide."""
    model, measure = table.model(), table.fontMetrics().horizontalAdvance
    for column in range(model.columnCount()):
        heading = measure(model.headerData(column, Qt.Orientation.Horizontal))
        width = max(heading + 22, table.sizeHintForColumn(column) + 4)
        is_last = column == model.columnCount() - 1
        table.setColumnWidth(column, min(width, measure("0" * LONG_TEXT) * (3 if is_last else 1) + 22))


class TableView(QTableView):
    item_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.rows = TableModel(self)
        self.setModel(self.rows)
        as_report(self)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.clicked.connect(self._choose)
        self.activated.connect(self._choose)
        action(self, _("Copy"), self._copy, QKeySequence.StandardKey.Copy).setShortcutContext(
            Qt.ShortcutContext.WidgetShortcut
        )

    def show_view(self, table: Table) -> None:
        self.rows.show_table(table)
        fit_columns(self)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.order:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme().muted))
                words = (
                    _("No row has that. Esc shows them all.")
                    if self.rows.table.rows
                    else _("Nothing to list.")
                )
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, words)

    def item_at(self, index: QModelIndex) -> int:
        return self.rows.table.items[self.rows.order[index.row()]]

    def trace(self, item: int) -> None:
        items = self.rows.table.items
        rows = [shown for shown, row in enumerate(self.rows.order) if items and items[row] == item]
        if rows and not any(index.row() in rows for index in self.selectionModel().selectedRows()):
            self.selectRow(rows[0])

    def _choose(self, index: QModelIndex) -> None:
        if self.rows.table.items:
            self.item_clicked.emit(self.item_at(index))

    def _copy(self) -> None:
        table, chosen = self.rows.table, sorted(index.row() for index in self.selectionModel().selectedRows())
        plain = table.plain_rows()
        rows = [table.headings, *(plain[self.rows.order[row]] for row in chosen)]
        QGuiApplication.clipboard().setText("".join("\t".join(map(as_text, row)) + "\n" for row in rows))
