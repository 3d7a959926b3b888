"""What a Gantt chart's colours stand for, and the planner's choice of colours and labels."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF, QSettings, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QWidget

from planner_gui.look.theme import theme
from planner_gui.look.widgets import with_role
from planner_gui.plans.views import Activity, Gantt
from planner_gui.plans.views.traits import COLOURS, Marking
from planner_gui.results import activities

SWATCH, GAP, WIDEST_NAME = 14, 12, 150


def as_chosen(chart: Gantt) -> Gantt:
    """Marked as the planner last chose for such a chart, as far as this plan has those traits."""
    chosen = (str(QSettings().value(_setting(chart, part), "")) for part in Marking._fields)
    names = (
        name if name in chart.traits else usual for name, usual in zip(chosen, chart.marking, strict=True)
    )
    return replace(chart, marking=Marking(*names))


def _setting(chart: Gantt, part: str) -> str:
    """Charts that are usually labelled alike share a choice."""
    return f"gantt/{chart.marking.label}/{part}"


class TraitChoice(QPushButton):
    """For one `part` of a marking."""

    chosen = Signal()

    def __init__(self, part: str, words: str, tip: str) -> None:
        super().__init__()
        self.setToolTip(tip)
        self._part, self._words, self._setting = part, words, ""
        with_role(self, "quiet").setMenu(QMenu(self))
        self.menu().triggered.connect(lambda entry: self._choose(entry.data()))

    def offer(self, usual: Gantt, marking: Marking) -> None:
        current, menu = getattr(marking, self._part), self.menu()
        self._setting = _setting(usual, self._part)
        name = self.fontMetrics().elidedText(current, Qt.TextElideMode.ElideRight, WIDEST_NAME)
        self.setText(self._words.format(name.replace("&", "&&")) + " ▾")
        if [entry.data() for entry in menu.actions()] != [*usual.traits]:
            menu.clear()
            for name in usual.traits:
                menu.addAction(name.replace("&", "&&")).setData(name)
        for entry in menu.actions():
            entry.setCheckable(True)
            entry.setChecked(entry.data() == current)

    def _choose(self, name: str) -> None:
        QSettings().setValue(self._setting, name)
        self.chosen.emit()


class ColourKey(QWidget):
    """It takes as many lines as it needs. `clicked` has the value that was clicked."""

    clicked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[tuple[str, int | None]] = ()
        self.chosen = ""
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def explain(self, chart: Gantt) -> None:
        self.entries = trait.key if (trait := chart.traits.get(chart.marking.colour)) else ()
        self.updateGeometry()
        self.update()

    def choose(self, value: str) -> None:
        """The others fade."""
        self.chosen = value
        self.update()

    def boxes(self, room: float) -> Iterator[tuple[QRectF, str]]:
        """Each entry's place, and as much of its name as is shown."""
        left, top, metrics = 1.0, 0.0, self.fontMetrics()
        for name, colour in self.entries:
            if colour is not None:
                name = metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideMiddle, WIDEST_NAME)
            width = SWATCH + 5 + metrics.horizontalAdvance(name)
            if left > 1 and left + width > room:
                left, top = 1.0, top + metrics.height() + 4
            yield QRectF(left, top, width, metrics.height() + 4), name
            left += width + GAP

    def heightForWidth(self, width: int) -> int:
        return max((round(box.bottom()) for box, _name in self.boxes(width)), default=0)

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 4)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.translate(0, self._top())
            self.paint(painter, self.width())

    def paint(self, painter: QPainter, room: float) -> None:
        painter.setFont(self.font())
        for (box, name), (value, colour) in zip(self.boxes(room), self.entries, strict=True):
            painter.setOpacity(1.0 if self.chosen in ("", value) else 0.35)
            if colour is not None:
                swatch = QRectF(box.left(), round(box.center().y()) - 6, SWATCH, 12)
                activities.draw(painter, Activity.RUN, [swatch], colour)
                box.setLeft(swatch.right() + 5)
            painter.setPen(QColor(theme().muted if colour is None else theme().text))
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, name)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for (box, _name), (value, colour) in zip(self.boxes(self.width()), self.entries, strict=True):
            if colour not in (None, COLOURS) and box.translated(0, self._top()).contains(event.position()):
                self.clicked.emit(value)

    def _top(self) -> int:
        return (self.height() - self.heightForWidth(self.width())) // 2
