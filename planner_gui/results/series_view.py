"""Charts of bars, lines and limits, with a choice among several."""

from html import escape
from math import ceil

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QMouseEvent
from PySide6.QtWidgets import QComboBox, QLabel, QToolTip, QWidget

from planner_gui.look.theme import SERIES, theme
from planner_gui.look.widgets import column, row, tooltip
from planner_gui.plans.views import Chart, Charts, Series, Style
from planner_gui.results.plot import Plot
from planner_gui.sheets.clock import show
from planner_gui.words import _

_COLOURS = [SERIES[place] for place in (0, 1, 6, 2, 3, 5, 7, 4)]
_KEYS = {Style.BARS: "■", Style.AREA: "■", Style.LINE: "●", Style.LIMIT: "┅", Style.STRIP: "▬"}
FEW = 16
WIDTH = 0.72
"""Of a bar, as a share of its category."""


class ChartsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.charts, self.plot = Charts({}), SeriesPlot()
        self.choice = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.setAccessibleName(_("What the chart shows"))
        self.choice.activated.connect(self._show_chosen)
        foot = row(self.choice, self.plot.key, spacing=14)
        foot.setStretch(1, 1)
        self.setLayout(column(self.plot, foot, spacing=2))

    def show_view(self, charts: Charts) -> None:
        if list(charts.by_name) != list(self.charts.by_name):
            self.choice.clear()
            self.choice.addItems(list(charts.by_name))
            self.choice.setVisible(len(charts.by_name) > 1)
        self.charts = charts
        self._show_chosen()

    def _show_chosen(self) -> None:
        self.plot.chart = self.charts.by_name[self.choice.currentText()]()
        self.plot.redraw()


class SeriesPlot(Plot):
    """`key` is its legend, for the caller to place."""

    def __init__(self) -> None:
        self.chart, self.key = Chart([], "", ""), QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        super().__init__()
        self.plotItem.getAxis("bottom").setStyle(textFillLimits=[])
        self.plotItem.vb.sigResized.connect(self._name_categories)

    def redraw(self) -> None:
        chart, colours = self.chart, theme()
        self.plotItem.clear()
        self.label_axes(chart.across, chart.up)
        self.plotItem.showGrid(x=not chart.categories, y=True)
        self._name_categories()
        fixed = {Style.LINE: colours.text, Style.LIMIT: colours.error, Style.STRIP: colours.accent}
        self._piles, self._reach, keys = np.zeros((2, len(chart.categories))), [0.0, 1e-9], []
        for place, series in enumerate(chart.series):
            colour = fixed.get(series.style, _COLOURS[place % len(_COLOURS)])
            self._draw(series, colour)
            name = escape(series.name).replace(" ", "&nbsp;")
            keys.append(f"<span style='color:{colour}'>{_KEYS[series.style]}</span>&nbsp;{name}")
        self.key.setText(
            f"<span style='color:{colours.muted}'>{'&nbsp;&nbsp;&nbsp;&nbsp; '.join(keys)}</span>"
        )
        across = (
            (-0.55, len(chart.categories) - 0.45) if chart.categories else (0, chart.series[0].moments[-1])
        )
        low, high = min(self._reach), max(self._reach)
        self.plotItem.vb.setRange(
            xRange=across, yRange=(low - 0.02 * (high - low), high + 0.06 * (high - low)), padding=0
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = round(self.plotItem.vb.mapSceneToView(self.mapToScene(event.position().toPoint())).x())
        if not 0 <= place < len(self.chart.categories):
            QToolTip.hideText()
            return
        lines = [
            series.name if series.style is Style.STRIP else f"{series.name}: {show(level)}"
            for series in self.chart.series
            if 0 < (level := abs(series.levels[place])) < np.inf
        ]
        QToolTip.showText(
            event.globalPosition().toPoint(), tooltip([self.chart.categories[place], *lines]), self
        )

    def _name_categories(self) -> None:
        """A few are all named, if need be in short. Of many, every so many are."""
        names, metrics, axis = self.chart.categories, self.fontMetrics(), self.plotItem.getAxis("bottom")
        if not names:
            axis.setTicks(None)
            return
        room = max(self.plotItem.vb.width() / len(names), 1.0)
        every = 1 if len(names) <= FEW else ceil((max(map(metrics.horizontalAdvance, names)) + 8) / room)
        shown = (
            metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, int(every * room) - 3) for name in names
        )
        axis.setTicks([[], [*enumerate(shown)][::every]])

    def _draw(self, series: Series, colour: str) -> None:
        levels, add = np.array(series.levels), self.plotItem.addItem
        places = np.array(series.moments or range(len(levels)), float)
        if series.style is Style.BARS:
            pile = self._piles[int(levels.min() < 0)]
            add(
                pg.BarGraphItem(
                    x=places, y0=pile.copy(), height=levels, width=WIDTH, brush=colour, pen=pg.mkPen(None)
                )
            )
            pile += levels
            levels = pile
        elif series.style is Style.AREA:
            fill = QColor(colour)
            fill.setAlphaF(0.3)
            add(
                pg.PlotCurveItem(
                    places, levels, pen=pg.mkPen(QColor(colour).darker(120), width=2), fillLevel=0, brush=fill
                )
            )
        elif series.style is Style.LINE:
            add(
                pg.PlotDataItem(
                    places,
                    levels,
                    pen=pg.mkPen(colour, width=1.5),
                    symbolSize=7,
                    symbolBrush=colour,
                    symbolPen=None,
                )
            )
        elif series.style is Style.LIMIT:
            edges = np.add.outer(places, [-0.5, 0.5]).ravel()
            dashes = pg.mkPen(colour, width=1.5, style=Qt.PenStyle.DashLine)
            add(pg.PlotCurveItem(edges, levels.repeat(2), pen=dashes, connect="finite"))
        else:
            low, thickness = min(self._reach), 0.035 * float(np.ptp(self._reach))
            brushes = [colour if level else theme().line for level in levels]
            levels = np.array([low - 2 * thickness])
            add(
                pg.BarGraphItem(
                    x=places, y0=levels[0], height=thickness, width=WIDTH, brushes=brushes, pen=pg.mkPen(None)
                )
            )
        self._reach += levels[np.isfinite(levels)].tolist()
