"""A heat map as a table, so that it scrolls, takes the arrow keys and can be read aloud."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from planner_gui.look.theme import theme
from planner_gui.look.widgets import tooltip, with_role
from planner_gui.plans.views import Heat, HeatMap
from planner_gui.results.table_model import ROOT, Index, Role
from planner_gui.words import _

WIDEST_CELL, WIDEST_NAME, SCROLL_BAR = 200, 170, 12


def paint_heat(painter: QPainter, box: QRectF, heat: Heat) -> None:
    """The fuller the stronger. An overload is a badge: hollow, or solid if late jobs wait."""
    colours, align, font = theme(), Qt.AlignmentFlag, QFont(painter.font())
    fill = QColor(colours.closed if heat.share is None else colours.accent)
    if heat.share is not None:
        fill.setAlphaF(0.04 + 0.52 * min(heat.share, 1.0) ** 2)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(fill)
    painter.drawRoundedRect(box, 3, 3)
    painter.setPen(QColor(colours.text if heat.share or heat.queue else colours.faint))
    share = _("off") if heat.share is None else f"{heat.share:.0%}"
    painter.drawText(box.adjusted(6, 0, 0, 0), align.AlignVCenter, share)
    if heat.queue:
        font.setBold(heat.is_over)
        painter.setFont(font)
        metrics = painter.fontMetrics()
        badge = QRectF(0, 0, metrics.horizontalAdvance(f"+{heat.queue}") + 10, metrics.height())
        badge.moveCenter(box.center())
        badge.moveRight(box.right() - 3)
        if heat.is_over:
            painter.setPen(QColor(colours.error if heat.is_late else colours.warning))
            painter.setBrush(QColor(colours.error if heat.is_late else colours.warning_tint))
            painter.drawRoundedRect(badge, badge.height() / 2, badge.height() / 2)
            painter.setPen(QColor(colours.surface if heat.is_late else colours.warning))
        painter.drawText(badge, align.AlignCenter, f"+{heat.queue}")
    painter.restore()


class HeatGrid(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.cells = _Cells(self)
        self.setModel(self.cells)
        self.setItemDelegate(_CellDelegate(self))
        with_role(self, "heat").setShowGrid(False)
        self.setAccessibleName(_("Load"))
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.verticalHeader().setMaximumWidth(WIDEST_NAME)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            header.setTextElideMode(Qt.TextElideMode.ElideMiddle)
            header.setMinimumSectionSize(1)
        self._narrowest = 0

    def show_map(self, heat_map: HeatMap) -> None:
        self.cells.beginResetModel()
        self.cells.map = heat_map
        self.cells.endResetModel()
        measure = self.fontMetrics().horizontalAdvance
        queue = max((heat.queue for row in heat_map.cells for heat in row), key=len)
        widths = [measure(f"100%  +{queue}") + 26, *(measure(each.name) + 26 for each in heat_map.periods)]
        self._narrowest = min(max(widths), WIDEST_CELL)

    def show_rows(self, shown: Sequence[bool]) -> None:
        for place, is_shown in enumerate(shown):
            self.setRowHidden(place, not is_shown)
        self._fit()

    def whole_size(self) -> QSize:
        across, down = self.horizontalHeader(), self.verticalHeader()
        return QSize(down.width() + across.length(), across.height() + down.length())

    def paint_whole(self, painter: QPainter) -> None:
        """For a picture, with all that is scrolled out of view."""
        across, down, heat_map = self.horizontalHeader(), self.verticalHeader(), self.cells.map
        assert heat_map
        width, height = across.defaultSectionSize(), down.defaultSectionSize()
        lefts = [down.width() + width * place for place in range(across.count())]
        painter.setFont(self.font())
        painter.setPen(QColor(theme().text))
        for left, period in zip(lefts, heat_map.periods, strict=True):
            painter.drawText(
                QRectF(left, 0, width, across.height()), Qt.AlignmentFlag.AlignCenter, period.name
            )
        for row in (row for row in range(down.count()) if not self.isRowHidden(row)):
            top, name = (
                across.height() + down.sectionPosition(row),
                self.cells.headerData(row, down.orientation()),
            )
            painter.drawText(QRectF(6, top, down.width() - 8, height), Qt.AlignmentFlag.AlignVCenter, name)
            for left, heat in zip(lefts, heat_map.cells[row], strict=True):
                paint_heat(painter, QRectF(left + 1, top + 1, width - 2, height - 2), heat)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """The cells grow into spare room. It is measured without scroll bars, which they would make come and go."""
        across, down, text = self.horizontalHeader(), self.verticalHeader(), self.fontMetrics().height()
        width = (self.width() - down.sizeHint().width() - SCROLL_BAR) // max(across.count(), 1)
        height = (self.height() - across.sizeHint().height() - SCROLL_BAR) // max(
            down.count() - down.hiddenSectionCount(), 1
        )
        across.setDefaultSectionSize(min(max(width, self._narrowest), WIDEST_CELL))
        down.setDefaultSectionSize(min(max(height, text + 6), 2 * text + 6))


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.map: HeatMap | None = None

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.map.rows) if self.map and not parent.isValid() else 0

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.map.periods) if self.map and not parent.isValid() else 0

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not (self.map and index.isValid()) or role not in (Role.ToolTipRole, Role.AccessibleTextRole):
            return None
        lines = self.map.describe(index.row(), index.column())
        return tooltip(lines) if role == Role.ToolTipRole else ". ".join(lines)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if not self.map or role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.map.periods[section].name
        return "    " * bool(self.map.rows[section].group) + self.map.rows[section].label


class _CellDelegate(QStyledItemDelegate):
    def __init__(self, grid: HeatGrid) -> None:
        super().__init__(grid)
        self._cells = grid.cells

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        assert self._cells.map
        box = QRectF(option.rect).adjusted(1, 1, -1, -1)
        paint_heat(painter, box, self._cells.map.cells[index.row()][index.column()])
        if option.state & QStyle.StateFlag.State_Selected:
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme().text), 2))
            painter.drawRoundedRect(box, 3, 3)
            painter.restore()
