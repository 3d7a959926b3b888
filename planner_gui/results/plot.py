"""A pyqtgraph plot that follows the theme."""

from collections.abc import Sequence
from html import escape
from math import ceil, log10
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent
from PySide6.QtGui import QColor

from planner_gui.look.theme import theme


class NumberAxis(pg.AxisItem):  # type: ignore[misc]
    """Plain numbers with separators, never powers of ten, and one level of ticks."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickTextOffset=6)
        self.setTickDensity(1.6)

    def tickStrings(self, values: Sequence[float], _scale: float, spacing: float) -> list[str]:
        decimals = max(0, ceil(-log10(spacing) - 1e-9)) + (spacing % 1 > 0 and spacing > 1)
        return [f"{value + 0.0:,.{decimals}f}" for value in values]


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

    def label_axes(self, bottom: str, left: str) -> None:
        colours = theme()
        self.setBackground(QColor(colours.surface))
        for side, text in (("bottom", bottom), ("left", left)):
            axis = self.plotItem.getAxis(side)
            axis.setPen(colours.line)
            axis.setTextPen(colours.muted)
            axis.setLabel(escape(text), color=colours.muted)
            axis.setZValue(-1000)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.redraw()
