"""An operation on its way to another place in the Gantt chart."""

from typing import NamedTuple

from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from planner_gui.look.theme import INK, theme
from planner_gui.plans.views import Activity, Bar, Gantt, Hands
from planner_gui.results import activities
from planner_gui.results.gantt.frame import Frame


class Gesture(NamedTuple):
    """A drop or a right-click: the bar that it is about, and where it is in the chart and on the screen."""

    chart: Gantt
    bar: Bar | None
    lane: int
    moment: float
    at: QPoint


class Drag:
    """`at` is where the pointer is."""

    def __init__(self, hands: Hands, bar: Bar, at: QPointF) -> None:
        self.hands, self.bar, self.at = hands, bar, at
        self.refusals = hands.refusals(bar)

    def target(self, frame: Frame) -> tuple[int, float] | None:
        """The lane and the moment under the pointer."""
        lane = frame.lane(self.at.y())
        return (
            (lane, frame.moment(self.at.x()))
            if frame.area.contains(self.at) and lane < len(self.refusals)
            else None
        )

    def paint(self, painter: QPainter, frame: Frame) -> None:
        """Lanes that may take it light up, and the others fade."""
        colours, lit, faded = theme(), QColor(theme().accent), QColor(theme().surface)
        lit.setAlphaF(0.16)
        faded.setAlphaF(0.7)
        painter.setClipRect(QRectF(0, frame.area.top(), frame.area.right(), frame.area.height()))
        for lane, refusal in enumerate(self.refusals):
            painter.fillRect(
                QRectF(0, frame.y(lane), frame.area.right(), frame.lane_height), faded if refusal else lit
            )
        if (target := self.target(frame)) and not self.refusals[target[0]]:
            x, top = max(frame.x(self.hands.slot(self.bar, *target)), frame.area.left()), frame.y(target[0])
            painter.setPen(QPen(QColor(colours.text), 3))
            painter.drawLine(QLineF(x, top + 1, x, top + frame.lane_height - 1))
        width = max(
            (self.bar.end - self.bar.start) * frame.scale,
            painter.fontMetrics().horizontalAdvance(self.bar.label) + 10,
        )
        ghost = QRectF(0, 0, min(width, 240), activities.USUAL_HEIGHT * frame.lane_height)
        ghost.moveCenter(self.at)
        painter.setOpacity(0.85)
        activities.draw(painter, Activity.RUN, [ghost], self.bar.colour)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QColor(INK))
        painter.drawRect(ghost)
        painter.drawText(ghost, Qt.AlignmentFlag.AlignCenter, self.bar.label)
