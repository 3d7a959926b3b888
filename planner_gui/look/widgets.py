"""Small widgets and layouts. A `role` picks a look from resources/style.qss."""

from collections.abc import Callable, Sequence
from html import escape
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent, QShortcut
from PySide6.QtWidgets import (
    QBoxLayout,
    QDialog,
    QDoubleSpinBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from planner_gui.words import _

Widget = TypeVar("Widget", bound=QWidget)
Part = QWidget | QLayout | None
"""None is stretching space."""


def with_role(widget: Widget, role: str) -> Widget:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
    return widget


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Plain text, since names may hold anything."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    return with_role(made, role)


class ElidedLabel(QLabel):
    """One line that takes the room it is given. What does not fit is in its tooltip."""

    def __init__(self, role: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        policy.setHorizontalStretch(1)
        with_role(self, role).setSizePolicy(policy)

    def paintEvent(self, _event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        self.setToolTip(wrapped(self.text()) if text != self.text() else "")
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), text)


def search_field(placeholder: str, width: int = 190) -> QLineEdit:
    """Esc clears it."""
    field = QLineEdit(placeholderText=placeholder, clearButtonEnabled=True)
    field.setAccessibleName(placeholder)
    field.setFixedWidth(width)
    QShortcut(QKeySequence("Esc"), field, field.clear).setContext(Qt.ShortcutContext.WidgetShortcut)
    return field


def switch(text: str, toggled: Callable[[], object], tip: str = "") -> QPushButton:
    """A quiet button that stays down."""
    made = button(text, toggled, "quiet", tip)
    made.setCheckable(True)
    return made


def button(text: str, clicked: Callable[[], object], role: str = "", tip: str = "") -> QPushButton:
    made = with_role(QPushButton(text), role)
    made.setToolTip(tip)
    made.clicked.connect(lambda: clicked())
    return made


def action(
    parent: QWidget, text: str, triggered: Callable[[], object], keys: str | QKeySequence.StandardKey = ""
) -> QAction:
    made = QAction(text, parent)
    made.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys))
    made.triggered.connect(lambda: triggered())
    parent.addAction(made)
    return made


def row(*parts: Part, spacing: int = 8, margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, spacing, margin)


def column(*parts: Part, spacing: int = 8, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, spacing, margin)


def framed(layout: QLayout, role: str = "card") -> QFrame:
    frame = with_role(QFrame(), role)
    frame.setLayout(layout)
    return frame


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def tooltip(lines: Sequence[str]) -> str:
    """The first line is the title."""
    title, *rest = map(escape, lines)
    return f"<p style='white-space:pre'><b>{title}</b>{''.join(f'<br>{line}' for line in rest)}</p>"


def wrapped(text: str) -> str:
    """A tooltip of plain text that breaks into lines."""
    return f"<p>{escape(text)}</p>" if text else ""


def _filled(layout: QBoxLayout, parts: Sequence[Part], spacing: int, margin: int) -> QBoxLayout:
    layout.setSpacing(spacing)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if isinstance(part, QWidget):
            layout.addWidget(part)
        elif part is None:
            layout.addStretch(1)
        else:
            layout.addLayout(part)
    return layout


def split(name: str, direction: Qt.Orientation, first: QWidget, second: QWidget, share: float) -> QSplitter:
    """Where the planner drags the divider to is kept under its name."""
    splitter = QSplitter(direction, childrenCollapsible=False, handleWidth=8)
    splitter.setObjectName(name)
    splitter.addWidget(first)
    splitter.addWidget(second)
    splitter.setSizes([round(10_000 * share), round(10_000 * (1 - share))])
    return splitter


def number_box(value: float, least: float, most: float, decimals: int = 0) -> QDoubleSpinBox:
    box = QDoubleSpinBox(decimals=decimals, minimum=least, maximum=most, singleStep=0.01 if decimals else 1)
    box.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
    box.setValue(value)
    return box


def verdict_buttons(dialog: QDialog, text: str) -> QBoxLayout:
    """Cancel, and a default button with this text."""
    agree = button(text, dialog.accept, "primary")
    agree.setDefault(True)
    return row(None, button(_("Cancel"), dialog.reject), agree)
