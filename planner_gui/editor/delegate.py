"""How cells are drawn and typed in: tick boxes, drop-downs, and defaults in grey."""

from typing import cast

from PySide6.QtCore import QEvent, QObject, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from planner_gui.editor.cell_editor import CellEditor
from planner_gui.editor.model import Index, SheetModel
from planner_gui.look.theme import theme
from planner_gui.sheets.book import key
from planner_gui.sheets.cells import CROSSES, TICKS
from planner_gui.sheets.schema import SETTINGS

ARROW = 22
"""The width of the drop-down arrow at the right of the current cell."""

_LEAVING = {
    Qt.Key.Key_Return: (1, 0),
    Qt.Key.Key_Enter: (1, 0),
    Qt.Key.Key_Down: (1, 0),
    Qt.Key.Key_Up: (-1, 0),
}
_LEAVING_IF_TYPED = {Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1)}


def tick_box(cell: QRect) -> QRect:
    return QRect(cell.center().x() - 7, cell.center().y() - 7, 16, 16)


class CellDelegate(QStyledItemDelegate):
    """`typed` is whether editing began by typing over the cell: as in Excel, arrow keys then leave it."""

    left = Signal(int, int)
    entered_everywhere = Signal(str)

    def __init__(self, model: SheetModel, parent: QObject) -> None:
        super().__init__(parent)
        self._model, self.typed = model, False

    def has_list(self, index: Index) -> bool:
        column = self._model.column_at(index)
        return bool(column and (column.refers or column.kind.choices)) and not self._model.is_tick_box(index)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = CellEditor(parent, self._model.choices(index))
        editor.chosen.connect(lambda: self._finish(editor))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Only once: a check that arrives meanwhile must not undo what is being typed."""
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            cast(QLineEdit, editor).setText(self._model.text(index))

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and isinstance(editor, CellEditor)
        ):
            if editor.steers_list(event):
                return True
            is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            if is_enter and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                self.closeEditor.emit(editor)
                self.entered_everywhere.emit(editor.text())
                return True
            steps = _LEAVING | (_LEAVING_IF_TYPED if self.typed else {})
            if step := steps.get(Qt.Key(event.key())):
                self._finish(editor)
                self.left.emit(*step)
                return True
        return super().eventFilter(editor, event)

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        model = self._model
        if self._ticked(index) is not None:
            option.text = ""
        elif (
            not option.text and index.row() + 1 < len(model.sheet.rows) and (column := model.column_at(index))
        ):
            meaning = model.meaning(index) if model.layout.hints else None
            option.text = column.default if meaning is None else meaning
            for role in (option.palette.ColorRole.Text, option.palette.ColorRole.HighlightedText):
                option.palette.setColor(role, QColor(theme().faint))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        current, cell, colours = bool(option.state & QStyle.StateFlag.State_HasFocus), option.rect, theme()
        option.state &= ~QStyle.StateFlag.State_HasFocus
        if current:
            option.state &= ~QStyle.StateFlag.State_Selected
        super().paint(painter, option, index)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if (ticked := self._ticked(index)) is not None:
            _paint_tick_box(painter, tick_box(cell), ticked, spelt_out=bool(self._model.text(index)))
        if current:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(QColor(colours.accent), 2))
            painter.drawRect(cell.adjusted(1, 1, -1, -1))
            if self.has_list(index):
                x, y = cell.right() - ARROW / 2, cell.center().y() + 1
                painter.drawPolyline([QPointF(x - 4, y - 2), QPointF(x, y + 2), QPointF(x + 4, y - 2)])
        painter.restore()

    def _ticked(self, index: Index) -> bool | None:
        """None where there is no tick box, or text that it could not show. A blank allows."""
        if self._model.layout is SETTINGS or not self._model.is_tick_box(index):
            return None
        text = key(self._model.text(index))
        return False if text in CROSSES else True if not text or text in TICKS else None

    def _finish(self, editor: QLineEdit) -> None:
        if editor.isVisible():
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)


def _paint_tick_box(painter: QPainter, box: QRect, ticked: bool, spelt_out: bool) -> None:
    colours, filled = theme(), ticked and spelt_out
    painter.setPen(QPen(QColor(colours.accent if filled else colours.line if ticked else colours.muted), 1.2))
    painter.setBrush(QColor(colours.accent if filled else colours.surface))
    painter.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
    if ticked:
        painter.setPen(QPen(QColor(colours.on_accent if filled else colours.faint), 1.8))
        corner = QPointF(box.topLeft())
        painter.drawPolyline([corner + QPointF(4, 8.5), corner + QPointF(7, 11.5), corner + QPointF(12, 5)])
