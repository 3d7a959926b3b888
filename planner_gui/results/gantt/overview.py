"""A strip with the whole plan, on which the part in view is a frame to drag."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from planner_gui.look.theme import theme
from planner_gui.plans.views import Activity
from planner_gui.results.gantt.canvas import GanttCanvas
from planner_gui.results.gantt.frame import Frame, Moments
from planner_gui.words import _

HEIGHT, STEP = 20, 3


class Overview(QWidget):
    """Its columns show how much is running; that of late jobs is red."""

    def __init__(self, canvas: GanttCanvas) -> None:
        super().__init__()
        self.canvas = canvas
        self.setFixedHeight(HEIGHT)
        self.setAccessibleName(_("Overview"))
        self.setToolTip(
            _("The whole plan: how much is running, with late jobs in red. Click or drag to go there.")
        )
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        canvas.time.changed.connect(self.update)

    def frame(self) -> Frame:
        area = self.canvas.frame().area
        time = self.canvas.time
        return Frame(
            QRectF(area.left(), 1, area.width() - 1, HEIGHT - 2), 0.0, time.last, HEIGHT, 0, time.folds
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.canvas.drawing:
            self.canvas.time.centre(self.frame().moment(event.position().x()))

    def paintEvent(self, _event: QPaintEvent) -> None:
        if not (drawing := self.canvas.drawing):
            return
        frame, colours, runs = self.frame(), theme(), drawing.kinds == Activity.RUN
        area, edges = frame.area, np.arange(frame.area.left(), frame.area.right(), STEP)
        work, late = (
            np.diff(
                _passed(frame.xs(drawing.starts[some]), edges) - _passed(frame.xs(drawing.ends[some]), edges)
            )
            for some in (runs, runs & drawing.late)
        )
        scale = (area.height() - 2) / max(work.max(initial=0), 1e-9)
        left, right = map(frame.x, self.canvas.time.in_view)
        seen = QRectF(left, area.top(), max(right - left, 3), area.height())
        with QPainter(self) as painter:
            painter.fillRect(area, QColor(colours.window))
            painter.fillRect(seen, QColor(colours.tint))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setOpacity(0.6)
            for colour, feet, heights in (
                (colours.faint, late, work - late),
                (colours.error, 0 * late, late),
            ):
                painter.setBrush(QColor(colour))
                columns = zip(
                    edges.tolist(), (scale * feet).tolist(), (scale * heights).tolist(), strict=False
                )
                painter.drawRects([QRectF(x, area.bottom() - foot - up, STEP, up) for x, foot, up in columns])
            painter.setOpacity(1.0)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(QColor(colours.accent), 2))
            painter.drawRect(seen)
            if now := drawing.chart.now:
                painter.drawLine(QLineF(frame.x(now), area.top(), frame.x(now), area.bottom()))


def _passed(xs: Moments, edges: Moments) -> Moments:
    """For each edge, the sum of its distances from the xs that lie before it."""
    counts = np.searchsorted(xs := np.sort(xs), edges)
    return np.asarray(counts * edges - np.append(0.0, xs.cumsum())[counts])
