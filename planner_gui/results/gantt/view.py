"""A Gantt chart to zoom, pan, point at and click."""

from functools import partial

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
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QMenu, QToolTip, QWidget

from planner_gui.look.theme import theme
from planner_gui.look.widgets import button, column, row, tooltip
from planner_gui.plans.views import Bar, Gantt, Hands
from planner_gui.results.activities import Legend
from planner_gui.results.gantt.drag import Drag
from planner_gui.results.gantt.drawing import AXIS, GanttDrawing
from planner_gui.results.gantt.frame import Frame
from planner_gui.words import _

ZOOM_STEP, MOST_ZOOM = 1.4, 1e4
SCROLL_STEPS = 1_000_000


class GanttCanvas(QAbstractScrollArea):
    """`stretch` is the stretch of time in view; None is all of it. `traced` is the item that stands out, or -1.

    A bar is dragged, if the chart has hands and `movable` is set; anywhere else a drag pans.
    """

    item_clicked = Signal(int)
    moved = Signal(object)
    refused = Signal(str)
    edit_wanted = Signal(str, object)
    replan_wanted = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.drawing: GanttDrawing | None = None
        self.stretch: tuple[float, float] | None = None
        self.traced = -1
        self._grip: tuple[QPointF, Frame] | None = None
        self._dragged = self.movable = False
        self.drag: Drag | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(_("Gantt chart"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.viewport().setMouseTracking(True)
        self.horizontalScrollBar().actionTriggered.connect(self._scrolled)

    @property
    def whole(self) -> float:
        return 1.02 * self.drawing.chart.end if self.drawing else 1.0

    def frame(self) -> Frame:
        assert self.drawing
        size, margin, text = self.viewport().size(), self.drawing.margin, self.fontMetrics().height()
        area = QRectF(margin, AXIS, max(1, size.width() - margin), max(1, size.height() - AXIS))
        lane_height = min(max(int(area.height() / len(self.drawing.chart.lanes)), text + 2), 3 * text)
        return Frame(
            area, *(self.stretch or (0.0, self.whole)), lane_height, self.verticalScrollBar().value()
        )

    def show_chart(self, chart: Gantt) -> None:
        self.drawing = GanttDrawing(chart, self.font())
        if self.drag:
            self._let_go()
        self._look_at(*(self.stretch or (0.0, self.whole)))

    def trace(self, item: int) -> None:
        self.traced = item
        self.viewport().update()

    def fit(self) -> None:
        self._look_at(0.0, self.whole)

    def zoom(self, factor: float, x: float | None = None) -> None:
        frame = self.frame()
        fixed = frame.moment(frame.area.center().x() if x is None else max(x, frame.area.left()))
        factor = min(factor, (frame.end - frame.start) * MOST_ZOOM / self.whole)
        self._look_at(fixed - (fixed - frame.start) / factor, fixed + (frame.end - fixed) / factor)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(theme().surface))
            if self.drawing:
                self.drawing.paint(painter, self.frame(), -1 if self.drag else self.traced)
            if self.drag:
                self.drag.paint(painter, self.frame())

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._look_at(*(self.stretch or (0.0, self.whole)))

    def scrollContentsBy(self, _dx: int, _dy: int) -> None:
        self.viewport().update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls where there are lanes out of view, and otherwise zooms. With Ctrl it always zooms."""
        turn, held = event.angleDelta(), event.modifiers()
        if abs(turn.x()) > abs(turn.y()) or held & Qt.KeyboardModifier.ShiftModifier:
            self._pan(-(turn.x() or turn.y()) / 1200)
        elif held & Qt.KeyboardModifier.ControlModifier or not self.verticalScrollBar().maximum():
            self.zoom(ZOOM_STEP ** (turn.y() / 120), event.position().x())
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        match event.key():
            case Qt.Key.Key_Plus | Qt.Key.Key_Equal:
                self.zoom(ZOOM_STEP)
            case Qt.Key.Key_Minus:
                self.zoom(1 / ZOOM_STEP)
            case Qt.Key.Key_0 | Qt.Key.Key_Home:
                self.fit()
            case Qt.Key.Key_Left | Qt.Key.Key_Right:
                self._pan(0.1 if event.key() == Qt.Key.Key_Right else -0.1)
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
            if bar and bar.item >= 0 and (hands := self._hands):
                self.drag = Drag(hands, bar, origin)
        if self.drag:
            self.drag.at, down = event.position(), self.verticalScrollBar()
            down.setValue(
                down.value()
                + 6 * ((self.drag.at.y() > frame.area.bottom()) - (self.drag.at.y() < frame.area.top()))
            )
            self.viewport().update()
        elif self._dragged:
            self._look_at(frame.start - moved.x() / frame.scale, frame.end - moved.x() / frame.scale)
            self.verticalScrollBar().setValue(frame.top - round(moved.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, clicked = self.drag, self._grip and not self._dragged
        self._let_go()
        if clicked:
            bar = self._bar_at(event.position())
            self.item_clicked.emit(bar.item if bar and bar.item != self.traced else -1)
        elif drag and (target := drag.target(self.frame())):
            try:
                if point := drag.hands.drop(drag.bar, *target):
                    self.moved.emit(point)
            except ValueError as refusal:
                self.refused.emit(str(refusal))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not (hands := self._hands):
            return
        menu, bar = QMenu(self), self._bar_at(QPointF(event.pos()))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for words, edit in hands.edits(bar).items() if bar and bar.item >= 0 else ():
            menu.addAction(words, partial(self.edit_wanted.emit, words, edit))
        menu.addSeparator()
        menu.addAction(
            _("Replan from here…"), partial(self.replan_wanted.emit, self.frame().moment(event.pos().x()))
        )
        menu.popup(event.globalPos())

    @property
    def _hands(self) -> Hands | None:
        return self.drawing.chart.hands if self.drawing and self.movable else None

    def _let_go(self) -> None:
        self._grip = self.drag = None
        self.viewport().unsetCursor()
        self.viewport().update()

    def _bar_at(self, at: QPointF) -> Bar | None:
        return self.drawing.bar_at(self.frame(), at.x(), at.y()) if self.drawing else None

    def _pan(self, share: float) -> None:
        frame = self.frame()
        self._look_at(
            frame.start + share * (frame.end - frame.start), frame.end + share * (frame.end - frame.start)
        )

    def _scrolled(self) -> None:
        frame, start = self.frame(), self.horizontalScrollBar().sliderPosition() * self.whole / SCROLL_STEPS
        self._look_at(start, start + frame.end - frame.start)

    def _look_at(self, start: float, end: float) -> None:
        if not self.drawing:
            return
        length = min(end - start, self.whole)
        start = min(max(start, 0.0), self.whole - length)
        self.stretch = (start, start + length) if length < self.whole * (1 - 1e-9) else None
        across, down, frame = self.horizontalScrollBar(), self.verticalScrollBar(), self.frame()
        across.setPageStep(round(SCROLL_STEPS * length / self.whole))
        across.setRange(0, SCROLL_STEPS - across.pageStep())
        across.setValue(round(SCROLL_STEPS * start / self.whole))
        down.setPageStep(int(frame.area.height()))
        down.setSingleStep(frame.lane_height)
        down.setRange(0, max(0, len(self.drawing.chart.lanes) * frame.lane_height - down.pageStep()))
        self.viewport().update()


class GanttView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.canvas, self.legend = GanttCanvas(), Legend()
        self.item_clicked = self.canvas.item_clicked
        zoom_out = button("−", lambda: self.canvas.zoom(1 / ZOOM_STEP), "quiet", _("Zoom out (−)"))
        zoom_in = button(
            "+", lambda: self.canvas.zoom(ZOOM_STEP), "quiet", _("Zoom in (+, or Ctrl and the wheel)")
        )
        fit = button(_("Fit"), self.canvas.fit, "quiet", _("Show the whole plan (0)"))
        self.setLayout(
            column(self.canvas, row(self.legend, None, zoom_out, zoom_in, fit, spacing=0), spacing=0)
        )

    def show_view(self, chart: Gantt) -> None:
        self.canvas.show_chart(chart)
        self._activities, self._late = {bar.activity for bar in chart.bars}, bool(chart.late)

    def trace(self, item: int) -> None:
        self.canvas.trace(item)
        told = self.canvas.drawing.story(item).activities if self.canvas.drawing else []
        self.legend.show_only([*self._activities, *told], self._late)
