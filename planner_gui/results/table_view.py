"""A table of results, to read, sort and copy."""

from datetime import datetime
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QTableView

from planner_gui.look.theme import theme
from planner_gui.look.widgets import action, with_role
from planner_gui.plans.views import Cell, Table
from planner_gui.sheets.clock import common_decimals, fixed, show
from planner_gui.sheets.values import as_text
from planner_gui.words import _

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
MEASURED_ROWS = 500


class TableModel(QAbstractTableModel):
    """`order` has the table's rows in the order shown."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table, self.order, self._decimals = Table([], []), list[int](), list[int]()

    def show_table(self, table: Table, column: int, order: Qt.SortOrder) -> None:
        self.beginResetModel()
        self.table, self.order = table, list(range(len(table.rows)))
        self._decimals = [
            common_decimals(cell for cell in cells if isinstance(cell, float))
            for cells in zip(*table.rows[:MEASURED_ROWS], strict=True)
        ]
        if 0 <= column < len(table.headings):
            cells: list[Any] = [row[column] for row in table.rows]
            filled = [row for row in self.order if cells[row] is not None]
            filled.sort(
                key=lambda row: (isinstance(cells[row], datetime), cells[row]), reverse=bool(order.value)
            )
            self.order = filled + [row for row in self.order if cells[row] is None]
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.show_table(self.table, column, order)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row = self.order[index.row()]
        cell = self.table.rows[row][index.column()]
        if role == Role.DisplayRole:
            return _text(cell, self._decimals[index.column()])
        if role == Role.TextAlignmentRole:
            return _alignment(cell)
        return QColor(theme().error) if role == Role.ForegroundRole and row in self.table.flagged else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= self.columnCount():
            return None
        if role == Role.TextAlignmentRole:
            return _alignment(next((row[section] for row in self.table.rows if row[section] is not None), ""))
        return self.table.headings[section] if role == Role.DisplayRole else None


def _text(cell: Cell, decimals: int) -> str:
    """With the column's decimals, unless the cell needs more."""
    return fixed(cell, max(decimals, common_decimals([cell]))) if isinstance(cell, float) else show(cell)


def _alignment(cell: Cell) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if isinstance(cell, float | int) else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


def as_report(table: QTableView) -> None:
    with_role(table, "report").setAlternatingRowColors(True)
    table.setShowGrid(False)
    table.setTabKeyNavigation(False)
    table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 8)
    table.horizontalHeader().setResizeContentsPrecision(50)
    table.horizontalHeader().setHighlightSections(False)


def fit_columns(table: QTableView) -> None:
    """Without the room that Qt keeps in every heading for the sorting arrow."""
    model, measure = table.model(), table.fontMetrics().horizontalAdvance
    for column in range(model.columnCount()):
        heading = measure(model.headerData(column, Qt.Orientation.Horizontal))
        table.setColumnWidth(column, max(heading + 22, table.sizeHintForColumn(column) + 4))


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
        header = self.horizontalHeader()
        self.rows.show_table(table, header.sortIndicatorSection(), header.sortIndicatorOrder())
        fit_columns(self)

    def trace(self, item: int) -> None:
        items = self.rows.table.items
        chosen = [
            items[self.rows.order[index.row()]] for index in self.selectionModel().selectedRows() if items
        ]
        if item in items and item not in chosen:
            self.selectRow(self.rows.order.index(items.index(item)))

    def _choose(self, index: QModelIndex) -> None:
        if items := self.rows.table.items:
            self.item_clicked.emit(items[self.rows.order[index.row()]])

    def _copy(self) -> None:
        table, chosen = self.rows.table, sorted(index.row() for index in self.selectionModel().selectedRows())
        rows = [table.headings, *(table.rows[self.rows.order[row]] for row in chosen)]
        QGuiApplication.clipboard().setText("".join("\t".join(map(as_text, row)) + "\n" for row in rows))
