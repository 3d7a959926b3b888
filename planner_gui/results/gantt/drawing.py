"""Draws the part of a Gantt chart that is in view. Bars that look alike are drawn in one call."""

from collections import Counter
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetrics, QPainter

from planner_gui.look.theme import INK, theme
from planner_gui.plans.views import Activity, Bar, Gantt, Story
from planner_gui.plans.views.traits import COLOURS
from planner_gui.results import activities
from planner_gui.results.gantt.axis import paint_axis, paint_marks
from planner_gui.results.gantt.frame import Frame
from planner_gui.results.gantt.trace import paint_trace
from planner_gui.results.search import Search
from planner_gui.sheets.book import key
from planner_gui.words import _

DIMMED = 0.22
Align = Qt.AlignmentFlag


def short_names(names: set[str]) -> dict[str, str]:
    """The word that tells each from the others, if one does: 2104 for WO-2104, or Oven for Oven 1 beside Saw 1."""
    words = {name: name.replace("-", " ").split() for name in names}
    uses = Counter(word for each in words.values() for word in each)
    return {name: next((w for w in reversed(each) if uses[w] == 1), name) for name, each in words.items()}


class GanttDrawing:
    """While no item is traced, all is dimmed but what is singled out, or what the `search` finds."""

    def __init__(self, chart: Gantt, font: QFont) -> None:
        self.chart, self.font, self.metrics = chart, font, QFontMetrics(font)
        self.small = QFont(font)
        self.small.setPixelSize(round(QFontInfo(font).pixelSize() * 0.9))
        self.search = Search()
        self._singled_out: NDArray[np.bool_] | None = None
        self.marks = {_("Now"): chart.now, **chart.marks} if chart.clock.start else chart.marks
        self._story: tuple[int, Story] | None = None
        numbers = np.array([(*bar[:5], chart.colour_of(bar)) for bar in chart.bars], float)
        self.starts, self.ends = numbers[:, 1], numbers[:, 2]
        self.lanes, self.kinds, self.items, self.colours = numbers[:, [0, 3, 4, 5]].astype(int).T
        self.late = np.isin(self.items, list(chart.late))
        self.heights = np.array([activities.HEIGHTS.get(kind, activities.USUAL_HEIGHT) for kind in Activity])[
            self.kinds
        ]
        self.short = short_names({chart.label_of(bar) for bar in chart.bars if bar.activity is Activity.RUN})
        self.group_width = self._width({lane.group for lane in chart.lanes}, 130)
        self.margin = self.group_width + self._width({lane.label for lane in chart.lanes}, 170)

    def story(self, item: int) -> Story:
        if not self._story or self._story[0] != item:
            self._story = item, self.chart.story(item) if self.chart.story and item >= 0 else Story("")
        return self._story[1]

    def single_out(self, has: Callable[[Bar], bool] | None) -> None:
        self._singled_out = np.array([*map(has, self.chart.bars)], bool) if has else None

    def found_lanes(self) -> list[int]:
        text = self.search.text
        lanes = enumerate(self.chart.lanes if text else ())
        return [number for number, lane in lanes if text in key(lane.label) or text in key(lane.group)]

    def runs_of(self, item: int) -> list[Bar]:
        rows = np.flatnonzero((self.items == item) & (self.kinds == Activity.RUN))
        return [bar for bar in map(self.chart.bars.__getitem__, rows.tolist()) if bar.linked]

    def bar_at(self, frame: Frame, x: float, y: float) -> Bar | None:
        """The bar under a point, or one within a few pixels of it."""
        away = np.maximum(np.maximum(frame.xs(self.starts) - x, x - frame.xs(self.ends)), 0)
        near = np.flatnonzero((self.lanes == frame.lane(y)) & (away <= 3))
        if not len(near) or not frame.area.contains(x, y):
            return None
        backdrop = np.isin(
            self.kinds[near], [Activity.CLOSED, Activity.RANGE, Activity.WINDOW, Activity.COMPLETION]
        )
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
        self._paint_bars(painter, frame, np.flatnonzero(seen & (self.kinds == Activity.CLOSED)), traced)
        painter.setClipRect(QRectF(0, frame.area.top(), frame.area.right(), frame.area.height()))
        self._paint_lanes(painter, frame, first, last)
        painter.setClipping(False)
        painter.setFont(self.small)
        bottom = min(frame.area.bottom(), frame.y(last + 1))
        paint_axis(painter, frame, self.chart.clock, self.marks, bottom)
        painter.setClipRect(frame.area)
        self._paint_bars(painter, frame, np.flatnonzero(seen & (self.kinds != Activity.CLOSED)), traced)
        if traced >= 0:
            paint_trace(painter, frame, self.runs_of(traced), self.story(traced))
        painter.setClipping(False)
        paint_marks(painter, frame, self.marks, bottom)
        painter.restore()

    def _width(self, texts: set[str], most: int) -> int:
        widest = max(map(self.metrics.horizontalAdvance, sorted(texts, key=len)[-50:]), default=0)
        return min(widest, most) + 18 if widest else 0

    def lit(self, rows: NDArray[np.intp], traced: int) -> NDArray[np.bool_]:
        items, lanes, count = self.items[rows], self.lanes[rows], len(self.chart.lanes)
        if traced >= 0:
            others = [item * count + lane for item, lane in self.story(traced).others]
            lit = (items == traced) | np.isin(items * count + lanes, others)
        elif self._singled_out is not None:
            lit = self._singled_out[rows]
        elif self.search.text:
            lit = np.isin(items, [*self.search.items]) | np.isin(lanes, self.found_lanes())
        else:
            lit = np.ones(len(rows), bool)
        return np.asarray(lit | (self.kinds[rows] == Activity.CLOSED))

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

    def _paint_bars(self, painter: QPainter, frame: Frame, rows: NDArray[np.intp], traced: int) -> None:
        area, ratio = frame.area, painter.device().devicePixelRatioF()
        left, right = (
            np.round(np.clip(frame.xs(at[rows]), area.left() - 9, area.right() + 9) * ratio) / ratio
            for at in (self.starts, self.ends)
        )
        # A gap of a pixel tells neighbours apart, where they are wide enough to spare it.
        width = np.maximum(right - left - ((self.kinds[rows] == Activity.RUN) & (right - left > 3)), 1)
        height = np.round(self.heights[rows] * frame.lane_height / 2) * 2
        top = (
            area.top() - frame.top + self.lanes[rows] * frame.lane_height + (frame.lane_height - height) // 2
        )
        lit = self.lit(rows, traced)
        looks = ((self.kinds[rows] * 2 + lit) * 2 + self.late[rows]) * (COLOURS + 1) + self.colours[rows]
        boxes = np.column_stack([left, top, width, height])
        for look in np.unique(looks):
            batch = np.flatnonzero(looks == look)
            row = rows[batch[0]]
            painter.setOpacity(1.0 if lit[batch[0]] else DIMMED)
            shapes = [QRectF(*box) for box in boxes[batch].tolist()]
            if self.chart.bars[row].top:
                bars = map(self.chart.bars.__getitem__, rows[batch].tolist())
                corners = [frame.xs([bar.start, *(bar.top or ()), bar.end]).tolist() for bar in bars]
                activities.draw_trapezoids(painter, Activity(self.kinds[row]), shapes, corners)
            else:
                activities.draw(painter, Activity(self.kinds[row]), shapes, self.colours[row], self.late[row])
        painter.setOpacity(1.0)
        painter.setFont(self.small)
        metrics = painter.fontMetrics()
        for index in np.flatnonzero(
            (self.kinds[rows] == Activity.RUN) & (width > 16) & (height >= metrics.ascent())
        ):
            box = (
                QRectF(*boxes[index].tolist())
                .intersected(area)
                .adjusted(0, 2 * int(self.late[rows[index]]), 0, 0)
            )
            name = self.chart.label_of(self.chart.bars[rows[index]])
            for text in (name, self.short[name]):
                if metrics.horizontalAdvance(text) + 3 <= box.width():
                    painter.setPen(QColor(INK if lit[index] else theme().faint))
                    painter.drawText(box, Align.AlignCenter | Qt.TextFlag.TextDontClip, text)
                    break
