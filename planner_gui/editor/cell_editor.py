"""The field that a cell is typed in, and its drop-down."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QMoveEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from planner_gui.look.widgets import with_role

Key = Qt.Key
MOST_IN_VIEW, MOST_OFFERED = 10, 500


class CellEditor(QLineEdit):
    """The drop-down lies inside the window, and never has the keyboard.

    A pop-up window would take it, and the keys already on their way there would be lost when it closed.
    """

    chosen = Signal()

    def __init__(self, parent: QWidget, choices: Sequence[str]) -> None:
        super().__init__(parent)
        self._choices = choices
        self.drop_down = with_role(QListWidget(parent.window()), "drop-down")
        self.drop_down.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.drop_down.setFocusProxy(self)
        self.drop_down.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.drop_down.hide()
        self.drop_down.itemClicked.connect(self._choose)
        self.textEdited.connect(self._suggest)
        self.destroyed.connect(self.drop_down.deleteLater)

    def offer(self, choices: Sequence[str] | None = None) -> None:
        """All of them, unless told which."""
        box, is_whole = self.drop_down, choices is None
        choices = self._choices if choices is None else choices
        box.clear()
        box.addItems(choices[:MOST_OFFERED])
        box.setCurrentRow(choices.index(self.text()) if is_whole and self.text() in choices else -1)
        box.setVisible(bool(choices))
        width = min(max(self.width(), box.sizeHintForColumn(0) + 24), 400)
        height = min(len(choices), MOST_IN_VIEW) * box.sizeHintForRow(0) + 2 * box.frameWidth()
        window, corner = self.window(), self.mapTo(self.window(), QPoint())
        below = corner.y() + self.height()
        top = below if below + height <= window.height() else max(corner.y() - height, 0)
        box.setGeometry(min(corner.x(), window.width() - width), top, width, height)
        box.raise_()

    def steers_list(self, event: QKeyEvent) -> bool:
        """Whether the drop-down has used this key up."""
        box, pressed = self.drop_down, event.key()
        if pressed == Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.offer()
        elif box.isHidden() or pressed not in (Key.Key_Down, Key.Key_Up, Key.Key_Escape):
            return False
        elif pressed == Key.Key_Escape:
            box.hide()
        else:
            row = box.currentRow() + 1 if pressed == Key.Key_Down else max(box.currentRow(), 0) - 1
            box.setCurrentRow(row % box.count())
            self.setText(box.currentItem().text())
        return True

    def moveEvent(self, _event: QMoveEvent) -> None:
        self.drop_down.hide()

    def hideEvent(self, _event: QHideEvent) -> None:
        self.drop_down.hide()

    def _suggest(self, typed: str) -> None:
        like = [choice for choice in self._choices if typed and typed.casefold() in choice.casefold()]
        self.offer([] if like == [typed] else like)

    def _choose(self) -> None:
        self.setText(self.drop_down.currentItem().text())
        self.chosen.emit()
