"""A pyqtgraph plot that follows the theme."""

from collections.abc import Iterable, Sequence
from html import escape
from math import ceil, floor, log10
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF
from PySide6.QtGui import QColor, QFontMetrics, QMouseEvent

from planner_gui.look.theme import theme
from planner_gui.plans.views import Axis
from solvers.front.choose import Values

REACH = 24
"""How many pixels from a point a click still means it."""


class NumberAxis(pg.AxisItem):  # type: ignore[misc]
    """Plain numbers with separators, never powers of ten, and one level of ticks."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickTextOffset=6)

    def tickSpacing(self, low: float, high: float, pixels: float) -> list[tuple[float, float]]:
        """Round steps, as close as the labels allow."""
        metrics = QFontMetrics(self.font())
        room = (
            2.2 * metrics.height()
            if self.orientation == "left"
            else metrics.horizontalAdvance(f"{high:,.0f}") + 34
        )
        least = abs(high - low) * room / max(pixels, room) or 1.0
        size = 10.0 ** floor(log10(least))
        return [(next(size * factor for factor in (1, 2, 5, 10) if size * factor >= least), 0.0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        decimals = max(0, ceil(-log10(spacing * scale) - 1e-9))
        return [f"{value * scale + 0.0:,.{decimals}f}" for value in values]


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """Subclasses draw everything in `redraw`, which is called again when the theme changes."""

    def __init__(self, bottom: Any = None) -> None:
        axes = {"left": NumberAxis("left"), "bottom": bottom or NumberAxis("bottom")}
        super().__init__(background=None, enableMenu=False, axisItems=axes)
        self.setAntialiasing(True)
        self.plotItem.hideButtons()
        self.plotItem.setContentsMargins(2, 6, 12, 0)
        self.plotItem.showGrid(x=True, y=True, alpha=0.7)
        self.plotItem.vb.setMouseEnabled(x=False, y=False)

    def redraw(self) -> None:
        raise NotImplementedError

    def label_axes(self, bottom: str | Axis, left: str | Axis) -> None:
        colours = theme()
        self.setBackground(QColor(colours.surface))
        for side, given in (("bottom", bottom), ("left", left)):
            axis = self.plotItem.getAxis(side)
            (text, scale) = Axis(given) if isinstance(given, str) else given
            axis.setScale(scale)
            axis.setPen(colours.line)
            axis.setTextPen(colours.muted)
            axis.setLabel(escape(text), color=colours.muted)
            axis.setZValue(-1000)

    def pixel(self, spot: Iterable[float]) -> QPoint:
        place: QPoint = self.mapFromScene(self.plotItem.vb.mapViewToScene(QPointF(*spot)))
        return place

    def nearest(self, spots: Values, event: QMouseEvent) -> int | None:
        """The row of x and y that the mouse means, if any."""
        box = self.plotItem.vb
        at = box.mapSceneToView(self.mapToScene(event.position().toPoint()))
        away = np.hypot(*((spots - (at.x(), at.y())) / box.viewPixelSize()).T)
        return int(away.argmin()) if away.min(initial=np.inf) <= REACH else None

    def fit(self, spots: Values, across: float, up: float) -> None:
        """Show these rows of x and y, with margins that are shares of their range."""
        low, high = spots.min(axis=0), spots.max(axis=0)
        high = np.where(high == 0, 1.0, high)  # so that a lone 0 has no negative values beside it
        margin = [
            share * (b - a) or 0.05 * abs(b) for share, a, b in zip((across, up), low, high, strict=True)
        ]
        (left, bottom), (right, top) = (low - margin).tolist(), (high + margin).tolist()
        self.plotItem.vb.setRange(xRange=(left, right), yRange=(bottom, top), padding=0)

    def draw_steps(self, spots: Values, colour: QColor | str) -> Values:
        """A level that holds from each x until the next."""
        x, y = np.repeat(spots, 2, axis=0).T
        self.plotItem.addItem(pg.PlotCurveItem(x[1:], y[:-1], pen=pg.mkPen(colour, width=2)))
        return spots

    def draw_ring(
        self, spot: Values, size: int, text: str = "", anchor: tuple[float, float] = (-0.2, 1.3)
    ) -> None:
        pen = pg.mkPen(theme().text, width=2.2)
        self.plotItem.addItem(pg.ScatterPlotItem(pos=[spot], size=size, brush=None, pen=pen, antialias=True))
        if text:
            self.plotItem.addItem(words := pg.TextItem(text, theme().text, anchor=anchor))
            words.setPos(*spot)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """Only a plot that can be panned lets pyqtgraph see the mouse."""
        if any(self.plotItem.vb.mouseEnabled()):
            super().mouseReleaseEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if any(self.plotItem.vb.mouseEnabled()):
            super().mousePressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.redraw()
