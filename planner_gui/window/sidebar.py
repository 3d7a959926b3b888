"""The list on the left: the sheets, and below them the runs."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from planner_gui.look.theme import theme
from planner_gui.look.widgets import wrapped
from planner_gui.window.entries import Entry
from planner_gui.words import _

Index = QModelIndex | QPersistentModelIndex
Align = Qt.AlignmentFlag


class Sidebar(QListWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        self.setFixedWidth(216)
        self.setAccessibleName(_("Sheets and runs"))
        self.setMouseTracking(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_EntryDelegate(self))
        self.currentRowChanged.connect(self._choose)

    def show_entries(self, entries: Sequence[Entry], current: object) -> None:
        self.blockSignals(True)
        while self.count() > len(entries):
            self.takeItem(self.count() - 1)
        self.entries = entries
        for row, entry in enumerate(entries):
            item = self.item(row) or QListWidgetItem(self)
            item.setText(entry.title)
            item.setToolTip(
                wrapped(f"{entry.title}: {entry.detail}") if entry.detail and entry.target else ""
            )
            item.setFlags(
                Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
                if entry.target
                else Qt.ItemFlag.NoItemFlags
            )
            item.setSizeHint(
                QSize(
                    0, self.fontMetrics().height() * (2 if entry.detail else 1) + (12 if entry.target else 18)
                )
            )
            if entry.target and entry.target == current and self.currentRow() != row:
                self.setCurrentRow(row)
        self.blockSignals(False)
        self.viewport().update()

    def _choose(self, row: int) -> None:
        if row >= 0 and self.entries[row].target:
            self.chosen.emit(self.entries[row].target)


class _EntryDelegate(QStyledItemDelegate):
    def __init__(self, sidebar: Sidebar) -> None:
        super().__init__(sidebar)
        self._sidebar = sidebar

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        entry, colours, state = self._sidebar.entries[index.row()], theme(), option.state
        selected, box = bool(state & QStyle.StateFlag.State_Selected), option.rect.adjusted(8, 6, -8, -6)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if selected or (entry.target and state & QStyle.StateFlag.State_MouseOver):
            painter.setPen(
                QColor(colours.accent) if state & QStyle.StateFlag.State_HasFocus else Qt.PenStyle.NoPen
            )
            painter.setBrush(QColor(colours.tint if selected else colours.surface))
            painter.drawRoundedRect(option.rect.adjusted(1, 1, -1, -1), 6, 6)
        metrics = option.fontMetrics
        if entry.errors or entry.rows:
            text = f"{entry.errors or entry.rows:,}"
            width = metrics.horizontalAdvance(text) + 12
            badge = QRect(box.right() - width + 3, box.top(), width, metrics.height())
            if entry.errors:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(colours.error))
                painter.drawRoundedRect(badge, badge.height() / 2, badge.height() / 2)
            painter.setPen(QColor(colours.surface if entry.errors else colours.muted))
            painter.drawText(badge, Align.AlignCenter, text)
            box.setRight(badge.left() - 4)
        painter.setPen(QColor(colours.muted))
        painter.drawText(
            box, Align.AlignBottom, metrics.elidedText(entry.detail, Qt.TextElideMode.ElideRight, box.width())
        )
        font = QFont(option.font)
        font.setWeight(QFont.Weight.Normal if entry.target else QFont.Weight.DemiBold)
        painter.setFont(font)
        painter.setPen(QColor(colours.text if entry.target else colours.muted))
        title = QFontMetrics(font).elidedText(entry.title, Qt.TextElideMode.ElideRight, box.width())
        painter.drawText(box, Align.AlignTop if entry.detail else Align.AlignBottom, title)
        painter.restore()
