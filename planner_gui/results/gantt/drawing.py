"""Draws the part of a Gantt chart that is in view. Bars that look alike are drawn in one call."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetrics, QPainter, QPen

from planner_gui.look.theme import INK, SERIES, theme
from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.views import Activity, Bar, Gantt, Story
from planner_gui.results import activities
from planner_gui.results.gantt.frame import Frame
from planner_gui.results.gantt.trace import paint_trace
from planner_gui.results.time_axis import ticks
from planner_gui.words import _

AXIS = 26
"""The height of the time axis."""

DIMMED = 0.22
Align = Qt.AlignmentFlag


def short_names(names: set[str]) -> dict[str, str]:
    """The word that tells each from the others, if one does: 2104 for WO-2104, or Oven for Oven 1 beside Saw 1."""
    words = {name: name.replace("-", " ").split() for name in names}
    uses = Counter(word for each in words.values() for word in each)
    return {name: next((w for w in reversed(each) if uses[w] == 1), name) for name, each in words.items()}


class GanttDrawing:
    def __init__(self, chart: Gantt, font: QFont) -> None:
        self.chart, self.font, self.metrics = chart, font, QFontMetrics(font)
        self.small = QFont(font)
        self.small.setPixelSize(round(QFontInfo(font).pixelSize() * 0.9))
        self._story: tuple[int, Story] | None = None
        numbers = np.array([(*bar[:5], bar.colour % len(SERIES)) for bar in chart.bars], float)
        self.starts, self.ends = numbers[:, 1], numbers[:, 2]
        self.lanes, self.kinds, self.items, self.colours = numbers[:, [0, 3, 4, 5]].astype(int).T
        self.late = np.isin(self.items, list(chart.late))
        self.heights = np.array([activities.HEIGHTS.get(kind, activities.USUAL_HEIGHT) for kind in Activity])[
            self.kinds
        ]
        self.short = short_names({bar.label for bar in chart.bars})
        self.group_width = self._width({lane.group for lane in chart.lanes}, 130)
        self.margin = self.group_width + self._width({lane.label for lane in chart.lanes}, 170)

    def story(self, item: int) -> Story:
        if not self._story or self._story[0] != item:
            self._story = item, self.chart.story(item) if self.chart.story and item >= 0 else Story("")
        return self._story[1]

    def runs_of(self, item: int) -> list[Bar]:
        rows = np.flatnonzero((self.items == item) & (self.kinds == Activity.RUN))
        return [bar for bar in map(self.chart.bars.__getitem__, rows.tolist()) if bar.linked]

    def bar_at(self, frame: Frame, x: float, y: float) -> Bar | None:
        """The bar under a point, or one within a few pixels of it."""
        moment = frame.moment(x)
        away = np.maximum(np.maximum(self.starts - moment, moment - self.ends), 0) * frame.scale
        near = np.flatnonzero((self.lanes == frame.lane(y)) & (away <= 3))
        if not len(near) or not frame.area.contains(x, y):
            return None
        backdrop = np.isin(self.kinds[near], [Activity.CLOSED, Activity.RANGE])
        return self.chart.bars[int(near[(away[near] + 4 * backdrop - 0.1 * self.kinds[near]).argmin()])]

    def paint(self, painter: QPainter, frame: Frame, traced: int) -> None:
        first = frame.lane(frame.area.top())
        last = min(frame.lane(frame.area.bottom()), len(self.chart.lanes) - 1)
        seen = (
            (self.lanes >= first)
            & (self.lanes <= last)
            & (self.ends >= frame.start)
            & (self.starts <= frame.end)
        )
        painter.save()
        painter.setClipRect(frame.area)
        self._paint_bars(painter, frame, np.flatnonzero(seen & (self.kinds == Activity.CLOSED)), -1)
        painter.setClipRect(QRectF(0, frame.area.top(), frame.area.right(), frame.area.height()))
        self._paint_lanes(painter, frame, first, last)
        painter.setClipping(False)
        self._paint_axis(painter, frame, min(frame.area.bottom(), frame.y(last + 1)))
        painter.setClipRect(frame.area)
        self._paint_bars(painter, frame, np.flatnonzero(seen & (self.kinds != Activity.CLOSED)), traced)
        self._paint_marks(painter, frame)
        if traced >= 0:
            paint_trace(painter, frame, self.runs_of(traced), self.story(traced))
        painter.restore()

    def _width(self, texts: set[str], most: int) -> int:
        widest = max(map(self.metrics.horizontalAdvance, sorted(texts, key=len)[-50:]), default=0)
        return min(widest, most) + 18 if widest else 0

    def _paint_lanes(self, painter: QPainter, frame: Frame, first: int, last: int) -> None:
        colours, lanes, elide = theme(), self.chart.lanes, Qt.TextElideMode.ElideMiddle
        painter.setFont(self.font)
        for number in range(first, last + 1):
            lane, top = lanes[number], frame.y(number)
            ends_group = number + 1 == len(lanes) or lanes[number + 1].group != lane.group
            painter.setPen(QColor(colours.line))
            if ends_group or not lane.group:
                painter.drawLine(
                    QLineF(0, top + frame.lane_height - 1, frame.area.right(), top + frame.lane_height - 1)
                )
            if number == first or lanes[number - 1].group != lane.group:
                painter.setPen(QColor(colours.muted))
                box = QRectF(6, top, self.group_width - 12, frame.lane_height)
                painter.drawText(
                    box, Align.AlignVCenter, self.metrics.elidedText(lane.group, elide, int(box.width()))
                )
            painter.setPen(QColor(colours.text))
            box = QRectF(self.group_width + 6, top, self.margin - self.group_width - 12, frame.lane_height)
            painter.drawText(
                box, Align.AlignVCenter, self.metrics.elidedText(lane.label, elide, int(box.width()))
            )

    def _paint_axis(self, painter: QPainter, frame: Frame, bottom: float) -> None:
        colours, clock, grid = theme(), self.chart.clock, QColor(theme().faint)
        painter.setFont(self.small)
        if clock.start is None:
            painter.setPen(QColor(colours.muted))
            painter.drawText(
                QRectF(6, 0, self.margin - 8, AXIS), Align.AlignVCenter, with_unit(_("Time"), clock.symbol)
            )
        for tick in ticks(clock, frame.start, frame.end, frame.area.width() / 80):
            x = round(frame.x(tick.moment))
            grid.setAlphaF(0.6 if tick.is_day else 0.22)
            painter.setPen(grid)
            painter.drawLine(QLineF(x, 6, x, bottom))
            painter.setPen(QColor(colours.text if tick.is_day else colours.muted))
            if x + 4 + painter.fontMetrics().horizontalAdvance(tick.label) < frame.area.right():
                painter.drawText(QRectF(x + 4, 0, 200, AXIS), Align.AlignVCenter, tick.label)

    def _paint_bars(self, painter: QPainter, frame: Frame, rows: NDArray[np.intp], traced: int) -> None:
        area, ratio = frame.area, painter.device().devicePixelRatioF()
        left, right = (
            np.round(
                np.clip(
                    area.left() + (at[rows] - frame.start) * frame.scale, area.left() - 9, area.right() + 9
                )
                * ratio
            )
            / ratio
            for at in (self.starts, self.ends)
        )
        # A gap of a pixel tells neighbours apart, where they are wide enough to spare it.
        width = np.maximum(right - left - ((self.kinds[rows] == Activity.RUN) & (right - left > 3)), 1)
        height = np.round(self.heights[rows] * frame.lane_height / 2) * 2
        top = (
            area.top() - frame.top + self.lanes[rows] * frame.lane_height + (frame.lane_height - height) // 2
        )
        lit = (self.items[rows] == traced) | (traced < 0)
        if traced >= 0 and (others := self.story(traced).others):
            lanes = len(self.chart.lanes)
            lit |= np.isin(
                self.items[rows] * lanes + self.lanes[rows], [item * lanes + lane for item, lane in others]
            )
        looks = ((self.kinds[rows] * 2 + lit) * 2 + self.late[rows]) * len(SERIES) + self.colours[rows]
        boxes = np.column_stack([left, top, width, height])
        for look in np.unique(looks):
            batch = np.flatnonzero(looks == look)
            row = rows[batch[0]]
            painter.setOpacity(1.0 if lit[batch[0]] else DIMMED)
            shapes = [QRectF(*box) for box in boxes[batch].tolist()]
            activities.draw(painter, Activity(self.kinds[row]), shapes, self.colours[row], self.late[row])
        painter.setFont(self.small)
        painter.setPen(QColor(INK))
        metrics = painter.fontMetrics()
        for index in np.flatnonzero(
            (self.kinds[rows] == Activity.RUN) & (width > 16) & (height >= metrics.ascent())
        ):
            box = (
                QRectF(*boxes[index].tolist())
                .intersected(area)
                .adjusted(0, 2 * int(self.late[rows[index]]), 0, 0)
            )
            name = self.chart.bars[rows[index]].label
            for text in (name, self.short[name]):
                if metrics.horizontalAdvance(text) + 3 <= box.width():
                    painter.setOpacity(1.0 if lit[index] else DIMMED * 2)
                    painter.drawText(box, Align.AlignCenter | Qt.TextFlag.TextDontClip, text)
                    break
        painter.setOpacity(1.0)

    def _paint_marks(self, painter: QPainter, frame: Frame) -> None:
        """Each has a flag in the time axis."""
        colours, bottom = theme(), min(frame.area.bottom(), frame.y(len(self.chart.lanes)))
        painter.setClipping(False)
        for name, moment in self.chart.marks.items():
            if frame.start <= moment <= frame.end:
                x, width = frame.x(moment), painter.fontMetrics().horizontalAdvance(name) + 10
                flag = QRectF(x - width if x - width > frame.area.left() else x, 4, width, AXIS - 8)
                painter.fillRect(flag, QColor(colours.accent))
                painter.setPen(QColor(colours.on_accent))
                painter.drawText(flag, Align.AlignCenter, name)
                painter.setPen(QPen(QColor(colours.accent), 1.5, Qt.PenStyle.DashLine))
                painter.drawLine(QLineF(x, flag.top(), x, bottom))
        painter.setClipRect(frame.area)
