"""A Gantt chart's time axis, with its grid and its named moments."""

from collections.abc import Mapping

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from planner_gui.look.theme import theme
from planner_gui.plans.plan_type import with_unit
from planner_gui.results.gantt.frame import Frame
from planner_gui.results.time_axis import Tick, ticks
from planner_gui.sheets.clock import Clock
from planner_gui.words import _

AXIS = 26
"""Its height."""


def paint_axis(
    painter: QPainter, frame: Frame, clock: Clock, marks: Mapping[str, float], bottom: float
) -> None:
    """Where labels would collide, a mark wins, then a day, and of the days in one fold the last."""
    colours, grid, metrics = theme(), QColor(theme().faint), painter.fontMetrics()
    if clock.start is None:
        title = with_unit(_("Time"), clock.symbol)
        fits = metrics.horizontalAdvance(title) + 8 < frame.area.left()
        painter.setPen(QColor(colours.muted))
        painter.drawText(
            QRectF(6, 0, 200, AXIS), Qt.AlignmentFlag.AlignVCenter, title if fits else clock.symbol
        )
    taken = [*_flags(painter, frame, marks).values()]
    found = ticks(clock, frame.start, frame.end, (frame.end - frame.start) * frame.scale / 80)
    found = [tick for tick in found if tick.is_day or not frame.folds.hides(tick.moment)]
    if clock.start and found and not found[0].is_day:
        found[0] = Tick(found[0].moment, clock.show(found[0].moment))
    for tick in sorted(
        found, key=lambda tick: (tick.is_day, tick.moment * (1 if tick.is_day else -1)), reverse=True
    ):
        x = round(frame.x(tick.moment))
        grid.setAlphaF(0.6 if tick.is_day else 0.22)
        painter.setPen(grid)
        painter.drawLine(QLineF(x, 6, x, bottom))
        box = QRectF(x + 4, 0, metrics.horizontalAdvance(tick.label) + 6, AXIS)
        if box.right() - 6 < frame.area.right() and not any(map(box.intersects, taken)):
            painter.setPen(QColor(colours.text if tick.is_day else colours.muted))
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, tick.label)
            taken.append(box)


def paint_marks(painter: QPainter, frame: Frame, marks: Mapping[str, float], bottom: float) -> None:
    """Each is a line with a flag in the axis."""
    colours = theme()
    for name, flag in _flags(painter, frame, marks).items():
        painter.fillRect(flag, QColor(colours.accent))
        painter.setPen(QColor(colours.on_accent))
        painter.drawText(flag, Qt.AlignmentFlag.AlignCenter, name)
        painter.setPen(QPen(QColor(colours.accent), 1.5, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(frame.x(marks[name]), flag.top(), frame.x(marks[name]), bottom))


def _flags(painter: QPainter, frame: Frame, marks: Mapping[str, float]) -> dict[str, QRectF]:
    widths = {name: painter.fontMetrics().horizontalAdvance(name) + 10 for name in marks}
    return {
        name: QRectF(max(frame.x(moment) - widths[name], 0), 4, widths[name], AXIS - 8)
        for name, moment in marks.items()
        if frame.start <= moment <= frame.end
    }
