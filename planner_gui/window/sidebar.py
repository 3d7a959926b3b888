"""The list on the left: the sheets, and below them the runs."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from planner_gui.look.theme import theme
from planner_gui.look.widgets import wrapped
from planner_gui.window.entries import Entry
from planner_gui.words import _

Index = QModelIndex | QPersistentModelIndex
Align = Qt.AlignmentFlag
WIDTH, TEXT_WIDTH = 216, 188
TIGHTEST, LOOSEST, HEADING, DETAIL = 3, 12, 6, 4
"""The pixels around an entry, and those that a heading and an entry with a detail have more."""
WRAPPED = Qt.TextFlag.TextWordWrap


def _heights(entry: Entry, metrics: QFontMetrics) -> tuple[int, int]:
    """Of the title and the detail. An entry that has a detail takes two lines for either, if it needs them."""
    if not entry.detail:
        return metrics.height(), 0
    title, detail = (
        min(
            metrics.boundingRect(0, 0, TEXT_WIDTH, 0, WRAPPED, text).height(),
            metrics.lineSpacing() + metrics.height(),
        )
        for text in (entry.title, entry.detail)
    )
    return title, detail


class Sidebar(QListWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        self.setFixedWidth(WIDTH)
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
        self._fit()
        # Last, since scrolling to it may resize the list, which then fits every entry again.
        for row, entry in enumerate(entries):
            if entry.target and entry.target == current and self.currentRow() != row:
                self.setCurrentRow(row)
        self.blockSignals(False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """The entries move closer together before the list has to scroll."""
        heights = [sum(_heights(entry, self.fontMetrics())) for entry in self.entries]
        extras = [HEADING * (not entry.target) + DETAIL * bool(entry.detail) for entry in self.entries]
        spare = (self.viewport().height() - sum(heights) - sum(extras)) // max(len(heights), 1)
        for row, height, extra in zip(range(self.count()), heights, extras, strict=False):
            self.item(row).setSizeHint(QSize(0, height + extra + min(max(spare, TIGHTEST), LOOSEST)))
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
        selected, (above, below) = (
            bool(state & QStyle.StateFlag.State_Selected),
            _heights(entry, option.fontMetrics),
        )
        top = (option.rect.height() - above - below + HEADING * (not entry.target)) // 2
        box = option.rect.adjusted(8, top, -8, top + above - option.rect.height())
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
        painter.drawText(QRect(box.left(), box.top() + above, TEXT_WIDTH, below), WRAPPED, entry.detail)
        font = QFont(option.font)
        font.setWeight(QFont.Weight.Normal if entry.target else QFont.Weight.DemiBold)
        painter.setFont(font)
        painter.setPen(QColor(colours.text if entry.target else colours.muted))
        if entry.detail:
            painter.drawText(QRect(box.left(), box.top(), TEXT_WIDTH, above), WRAPPED, entry.title)
        else:
            painter.drawText(
                box, 0, QFontMetrics(font).elidedText(entry.title, Qt.TextElideMode.ElideRight, box.width())
            )
        painter.restore()
