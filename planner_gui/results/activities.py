"""How each activity looks. No two differ by colour alone."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from planner_gui.look.theme import SERIES, theme
from planner_gui.plans.views import Activity
from planner_gui.words import _

NAMES = {
    Activity.RUN: _("Run"),
    Activity.SETUP: _("Setup"),
    Activity.BLOCKED: _("Blocked"),
    Activity.MAINTENANCE: _("Maintenance"),
    Activity.CLOSED: _("Closed"),
    Activity.IDLE: _("Idle"),
    Activity.RANGE: _("Earliest to latest end"),
    Activity.DUE: _("Due"),
}

HEIGHTS = {Activity.CLOSED: 1.0, Activity.SETUP: 0.42, Activity.BLOCKED: 0.42, Activity.RANGE: 0.9}
"""As shares of a lane; the others take `USUAL_HEIGHT`."""

USUAL_HEIGHT = 0.72


def draw(
    painter: QPainter, activity: Activity, boxes: Sequence[QRectF], colour: int = 0, late: bool = False
) -> None:
    """Draw a batch of bars that look alike."""
    colours, style = theme(), Qt.BrushStyle
    painter.setPen(Qt.PenStyle.NoPen)
    if activity is Activity.RANGE:
        painter.setPen(QPen(QColor(SERIES[colour % len(SERIES)]).darker(125), 2))
        painter.drawLines([QLineF(box.bottomLeft(), box.bottomRight()) for box in boxes])
        painter.drawLines(
            [QLineF(x, b.bottom() - 4, x, b.bottom()) for b in boxes for x in (b.left(), b.right())]
        )
    elif activity is Activity.DUE:
        painter.setPen(QPen(QColor(colours.surface), 1.5))
        painter.setBrush(QColor(colours.error if late else colours.text))
        for centre in (box.center() for box in boxes):
            painter.drawConvexPolygon(
                [centre + QPointF(*corner) for corner in ((0, -6), (4.5, 0), (0, 6), (-4.5, 0))]
            )
    else:
        fill, hatch = {
            Activity.RUN: (SERIES[colour % len(SERIES)], None),
            Activity.SETUP: (colours.faint, None),
            Activity.BLOCKED: (colours.warning_tint, QBrush(QColor(colours.warning), style.DiagCrossPattern)),
            Activity.MAINTENANCE: (colours.line, QBrush(QColor(colours.muted), style.BDiagPattern)),
            Activity.CLOSED: (colours.closed, None),
            Activity.IDLE: (colours.line, None),
        }[activity]
        painter.setBrush(QColor(fill))
        painter.drawRects(boxes)
        if hatch:
            painter.setBrush(hatch)
            painter.setPen(QPen(hatch.color(), 0))
            painter.drawRects(boxes)
        if late and activity is Activity.RUN:
            painter.setBrush(QColor(colours.error))
            painter.drawRects(
                [QRectF(box.left(), box.top(), box.width(), min(4.0, box.height() / 3)) for box in boxes]
            )


class Legend(QWidget):
    SWATCH = 20

    def __init__(self) -> None:
        super().__init__()
        self._entries: list[tuple[str, Activity, bool]] = []

    def show_only(self, activities: Iterable[Activity], late: bool = False) -> None:
        present = set(activities)
        self._entries = [(name, activity, False) for activity, name in NAMES.items() if activity in present]
        if late:
            self._entries.insert(1, (_("Late job"), Activity.RUN, True))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(
            sum(self._width(name) for name, *_look in self._entries), self.fontMetrics().height() + 6
        )

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            left = 1.0
            for name, activity, late in self._entries:
                height = min(14.0, 17 * HEIGHTS.get(activity, USUAL_HEIGHT))
                draw(
                    painter,
                    activity,
                    [QRectF(left, (self.height() - height) // 2, self.SWATCH, height)],
                    late=late,
                )
                painter.setPen(QColor(theme().muted))
                painter.drawText(
                    QRectF(left + self.SWATCH + 5, 0, 400, self.height()), Qt.AlignmentFlag.AlignVCenter, name
                )
                left += self._width(name)

    def _width(self, name: str) -> int:
        return self.SWATCH + self.fontMetrics().horizontalAdvance(name) + 19
