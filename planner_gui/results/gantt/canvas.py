"""A Gantt chart to zoom, pan, point at and click."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from planner_gui.look.theme import theme
from planner_gui.look.widgets import tooltip
from planner_gui.plans.views import Bar, Gantt, Hands
from planner_gui.results.gantt.axis import AXIS
from planner_gui.results.gantt.drag import Drag, Gesture
from planner_gui.results.gantt.drawing import GanttDrawing
from planner_gui.results.gantt.frame import Frame
from planner_gui.results.gantt.time_scale import TimeScale
from planner_gui.words import _

ZOOM_STEP = 1.4


class GanttCanvas(QAbstractScrollArea):
    """`traced` is the item that stands out, or -1.

    A bar is dragged, if the chart has hands and `movable` is set; anywhere else a drag pans.
    """

    item_clicked = Signal(int)
    dropped = Signal(object)
    menu_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.drawing: GanttDrawing | None = None
        self.time, self.traced = TimeScale(self), -1
        self._grip: tuple[QPointF, Frame] | None = None
        self._dragged = self.movable = False
        self.drag: Drag | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(_("Gantt chart"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setMouseTracking(True)
        self.time.changed.connect(self.viewport().update)

    def frame(self) -> Frame:
        assert self.drawing
        size, margin, text = self.viewport().size(), self.drawing.margin, self.fontMetrics().height()
        area = QRectF(margin, AXIS, max(1, size.width() - margin), max(1, size.height() - AXIS))
        lane_height = min(max(int(area.height() / len(self.drawing.chart.lanes)), text + 5), 3 * text)
        return Frame(area, *self.time.in_view, lane_height, self.verticalScrollBar().value(), self.time.folds)

    def show_chart(self, chart: Gantt) -> None:
        self.drawing = GanttDrawing(chart, self.font())
        if self.drag:
            self._let_go()
        self.time.take(self.drawing)
        self._rescale()

    def trace(self, item: int) -> None:
        """An item that was picked elsewhere is brought into view."""
        if item != self.traced and self.drawing and (runs := self.drawing.runs_of(item)):
            self.time.look_at(min(bar.start for bar in runs), max(bar.end for bar in runs), margin=0.12)
            self.reveal([bar.lane for bar in runs])
        self.traced = item
        self.viewport().update()

    def reveal(self, lanes: list[int]) -> None:
        """Centre these lanes, or begin with the first if they do not fit."""
        frame = self.frame()
        spare = frame.area.height() - (max(lanes) + 1 - min(lanes)) * frame.lane_height
        self.verticalScrollBar().setValue(round(min(lanes) * frame.lane_height - max(spare, 0) / 2))

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(theme().surface))
            if self.drawing:
                self.drawing.paint(painter, self.frame(), -1 if self.drag else self.traced)
            if self.drag:
                self.drag.paint(painter, self.frame())

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._rescale()

    def scrollContentsBy(self, _dx: int, _dy: int) -> None:
        self.viewport().update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls where there are lanes out of view, and otherwise zooms. With Ctrl it always zooms."""
        turn, held = event.angleDelta(), event.modifiers()
        if abs(turn.x()) > abs(turn.y()) or held & Qt.KeyboardModifier.ShiftModifier:
            self.time.pan(-(turn.x() or turn.y()) / 1200)
        elif held & Qt.KeyboardModifier.ControlModifier or not self.verticalScrollBar().maximum():
            area = self.frame().area
            self.time.zoom(
                ZOOM_STEP ** (turn.y() / 120), max(event.position().x() - area.left(), 0) / area.width()
            )
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        match event.key():
            case Qt.Key.Key_Plus | Qt.Key.Key_Equal:
                self.time.zoom(ZOOM_STEP)
            case Qt.Key.Key_Minus:
                self.time.zoom(1 / ZOOM_STEP)
            case Qt.Key.Key_0 | Qt.Key.Key_Home:
                self.time.fit()
            case Qt.Key.Key_Left | Qt.Key.Key_Right:
                self.time.pan(0.1 if event.key() == Qt.Key.Key_Right else -0.1)
            case Qt.Key.Key_Escape:
                self._let_go()
                self.item_clicked.emit(-1)
            case _:
                super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._grip, self._dragged = (event.position(), self.frame()), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._grip:
            bar = self._bar_at(event.position())
            text = tooltip(self.drawing.chart.describe(bar)) if bar and self.drawing else ""
            QToolTip.showText(event.globalPosition().toPoint(), text, self)
            return
        moved, (origin, frame) = event.position() - self._grip[0], self._grip
        if not self._dragged and moved.manhattanLength() > 4:
            self._dragged, bar = True, self._bar_at(origin)
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            if bar and bar.item >= 0 and self.drawing and (hands := self._hands):
                self.drag = Drag(hands, bar._replace(colour=self.drawing.chart.colour_of(bar)), origin)
        if self.drag:
            self.drag.at, down = event.position(), self.verticalScrollBar()
            down.setValue(
                down.value()
                + 6 * ((self.drag.at.y() > frame.area.bottom()) - (self.drag.at.y() < frame.area.top()))
            )
            self.viewport().update()
        elif self._dragged:
            self.time.centre(frame.moment(frame.area.center().x() - moved.x()))
            self.verticalScrollBar().setValue(frame.top - round(moved.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, clicked = self.drag, self._grip and not self._dragged
        self._let_go()
        if clicked:
            bar = self._bar_at(event.position())
            self.traced = bar.item if bar and bar.item != self.traced else -1
            self.item_clicked.emit(self.traced)
        elif drag and self.drawing and (target := drag.target(self.frame())):
            self.dropped.emit(
                Gesture(self.drawing.chart, drag.bar, *target, event.globalPosition().toPoint())
            )

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._hands and self.drawing:
            at, frame = QPointF(event.pos()), self.frame()
            place = frame.lane(at.y()), frame.moment(at.x())
            self.menu_wanted.emit(Gesture(self.drawing.chart, self._bar_at(at), *place, event.globalPos()))

    @property
    def _hands(self) -> Hands | None:
        return self.drawing.chart.hands if self.drawing and self.movable else None

    def _let_go(self) -> None:
        self._grip = self.drag = None
        self.viewport().unsetCursor()
        self.viewport().update()

    def _bar_at(self, at: QPointF) -> Bar | None:
        return self.drawing.bar_at(self.frame(), at.x(), at.y()) if self.drawing else None

    def _rescale(self) -> None:
        if self.drawing:
            down, frame = self.verticalScrollBar(), self.frame()
            down.setPageStep(int(frame.area.height()))
            down.setSingleStep(frame.lane_height)
            down.setRange(0, max(0, len(self.drawing.chart.lanes) * frame.lane_height - down.pageStep()))
            self.time.open(frame.area.width())
