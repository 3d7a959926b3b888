"""What the activities in a chart are called."""

from collections.abc import Iterable, Mapping
from math import inf

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from planner_gui.look.theme import theme
from planner_gui.plans.views import Activity, Gantt
from planner_gui.results.activities import HEIGHTS, USUAL_HEIGHT, draw
from planner_gui.words import _

NAMES = {
    Activity.RUN: _("Run"),
    Activity.SETUP: _("Setup"),
    Activity.BLOCKED: _("Blocked"),
    Activity.MAINTENANCE: _("Maintenance"),
    Activity.CLOSED: _("Closed"),
    Activity.IDLE: _("Idle"),
    Activity.RANGE: _("Earliest to latest end"),
    Activity.COMPLETION: _("Uncertain completion"),
    Activity.DUE: _("Due"),
    Activity.WINDOW: _("Due window"),
    Activity.PINNED: _("Pinned"),
    Activity.DONE: _("Done"),
    Activity.HELD: _("Held, as it pays"),
    Activity.PUT_OFF: _("Held to keep a Max wait"),
    Activity.WAIT: _("Waits"),
    Activity.REST: _("Route's wait"),
    Activity.LINK: _("Link"),
}

_THIN_SWATCHES = {Activity.PINNED: 6, Activity.DONE: 6, Activity.WAIT: 0, Activity.REST: 0, Activity.LINK: 0}


class Legend(QWidget):
    SWATCH, GAP = 20, 14

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._entries: list[tuple[str, Activity, bool]] = []

    def explain(self, chart: Gantt, more: Iterable[Activity] = ()) -> None:
        """With traits, the key of colours shows what a run looks like."""
        present = {*(bar.activity for bar in chart.bars), *more} - ({Activity.RUN} if chart.traits else set())
        self.show_only(present, NAMES | {**chart.names})
        if chart.late:
            self._entries.insert(int(not chart.traits), (_("Late job"), Activity.RUN, True))

    def show_only(self, activities: Iterable[Activity], names: Mapping[Activity, str] = NAMES) -> None:
        present = set(activities)
        self._entries = [(name, activity, False) for activity, name in names.items() if activity in present]
        self.updateGeometry()
        self.update()

    @property
    def names(self) -> list[str]:
        return [name for name, *_look in self._entries]

    def sizeHint(self) -> QSize:
        return QSize(sum(map(self._width, self.names)), self.fontMetrics().height() + 6)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint(painter, self.width())

    def paint(self, painter: QPainter, room: float = inf) -> None:
        """An entry is there whole or not at all."""
        left, whole = 1.0, self.sizeHint().height()
        painter.setFont(self.font())
        for name, activity, late in self._entries:
            if left + self._width(name) - self.GAP > room:
                break
            height = _THIN_SWATCHES.get(activity, min(14.0, 17 * HEIGHTS.get(activity, USUAL_HEIGHT)))
            draw(painter, activity, [QRectF(left, (whole - height) // 2, self.SWATCH, height)], late=late)
            painter.setPen(QColor(theme().muted))
            painter.drawText(
                QRectF(left + self.SWATCH + 5, 0, 400, whole), Qt.AlignmentFlag.AlignVCenter, name
            )
            left += self._width(name)

    def _width(self, name: str) -> int:
        return self.SWATCH + self.fontMetrics().horizontalAdvance(name) + 5 + self.GAP
