"""The way of a clicked item through the Gantt chart."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from planner_gui.look.theme import theme
from planner_gui.plans.views import Activity, Bar, Link, Story
from planner_gui.results import activities
from planner_gui.results.gantt.frame import Frame


def hand_overs(runs: Sequence[Bar]) -> Iterator[Link]:
    """From each operation to the next. One that begins before the last has ended takes over at its own start."""
    operations = [list(pieces) for _same, pieces in groupby(runs, key=lambda bar: (bar.lane, bar.subject))]
    operations.sort(key=lambda pieces: (pieces[0].start, pieces[-1].end))
    for earlier, (first, *_later) in pairwise(operations):
        left = max(min(piece.end, first.start) for piece in earlier if piece.start <= first.start)
        yield Link(earlier[0].lane, left, first.lane, first.start)


def paint_trace(painter: QPainter, frame: Frame, runs: Sequence[Bar], story: Story) -> None:
    """Its bars are outlined and joined, its waits and rests are underlined, and its links are arrows."""

    def box(lane: int, start: float, end: float, share: float) -> QRectF:
        left, right = (min(max(frame.x(moment), -9), frame.area.right() + 9) for moment in (start, end))
        top = frame.y(lane) + frame.lane_height * (1 - share) / 2
        return QRectF(left, top, right - left, frame.lane_height * share)

    def line(link: Link, inset: float = 0.0) -> QLineF:
        """From edge to edge, so that it crosses no label. Within a lane it runs along the top."""
        half = frame.lane_height / 2
        edge = half * activities.USUAL_HEIGHT - inset
        leaving = edge if link.to_lane > link.from_lane else -edge
        entering = edge if link.to_lane < link.from_lane else -edge
        return QLineF(
            QPointF(frame.x(link.from_moment), frame.y(link.from_lane) + half + leaving),
            QPointF(frame.x(link.to_moment), frame.y(link.to_lane) + half + entering),
        )

    for activity, spans in ((Activity.WAIT, story.waits), (Activity.REST, story.rests)):
        activities.draw(painter, activity, [box(*span, activities.HEIGHTS[activity]) for span in spans])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(theme().text), 1.3))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRects([box(*bar[:3], activities.USUAL_HEIGHT) for bar in runs])
    painter.drawLines([*map(line, hand_overs(runs))])
    activities.draw_arrows(painter, [line(link, frame.lane_height / 5) for link in story.links])
