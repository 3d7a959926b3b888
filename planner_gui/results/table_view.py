"""A table of results, to read, sort, filter and copy."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView

from planner_gui.look.theme import theme
from planner_gui.look.widgets import action, with_role
from planner_gui.plans.views import Table
from planner_gui.results.table_model import LONG_TEXT, TableModel
from planner_gui.sheets.values import as_text
from planner_gui.words import _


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
