"""A study's figure for each variant: a dot for each run, and a mark for their mean."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent

from planner_gui.look.theme import theme
from planner_gui.project.what_if.findings import Finding, Verdict
from planner_gui.project.what_if.series import number
from planner_gui.project.what_if.study import Question
from planner_gui.project.what_if.summary import Summary
from planner_gui.results.plot import Plot
from planner_gui.words import _

T = TypeVar("T")
LONGEST_NAME = 250
"""In pixels, beside the chart."""


class StudyPlot(Plot):
    """A sweep runs from left to right, and a ranking from the top down. `picked` carries a row."""

    picked = Signal(int)

    def __init__(self) -> None:
        self.summary: Summary | None = None
        self.chosen, self._is_sweep = -1, False
        self.spots: dict[int, tuple[float, float]] = {}
        super().__init__()
        self.setAccessibleName(_("The variants in a chart"))

    @property
    def keys(self) -> list[tuple[str, str, str]]:
        """For a legend: the colour, the character and the meaning of each kind of mark that is drawn."""
        rows, colours = [self.summary.rows[at] for at in self.spots] if self.summary else [], theme()
        repeated = any(row.sample and len(row.sample.values) > 1 for row in rows)
        drawn = {
            (colours.faint, "•", _("A run")): repeated,
            (colours.faint, "◆", _("Mean")): repeated,
            (colours.faint, "┅", _("As it is")): rows and self.summary and self.summary.base,
            (colours.error, "✕", _("No plan")): not all(row.sample for row in rows),
        }
        return [key for key, is_drawn in drawn.items() if is_drawn]

    def redraw(self) -> None:
        self.plotItem.clear()
        self.spots = {}
        summary = self.summary
        levels = [v for row in summary.rows if row.sample for v in row.sample.values] if summary else []
        for side in ("left", "bottom"):
            self.plotItem.getAxis(side).setTicks(None if levels else [])
        if not (summary and levels):
            self.label_axes("", "")
            return
        self._is_sweep = summary.study.question is Question.SWEEP
        low, high = min(levels), max(levels)
        margin = 0.12 * (high - low) or 0.05 * abs(high) or 1.0
        places = self._sweep_places(summary) if self._is_sweep else self._ranking_places(summary)
        self._draw_axes(summary, places, (low - margin, high + margin))
        self._draw_control(summary)
        for row, place in places.items():
            self._draw(row, summary.rows[row], place, low - margin / 2)
        if self.chosen in self.spots:
            self.draw_ring(np.array(self.spots[self.chosen]), 20)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.spots and (at := self.nearest(np.array([*self.spots.values()]), event)) is not None:
            self.picked.emit([*self.spots][at])

    def _sweep_places(self, summary: Summary) -> dict[int, float]:
        """To scale if they are numbers. A control that is none is only the dashed line then."""
        numbers = {at: number(row.trial.variant.name) for at, row in enumerate(summary.rows)}
        scaled = {at: value for at, value in numbers.items() if value is not None}
        if scaled and all(at in scaled or row.trial.is_control for at, row in enumerate(summary.rows)):
            return scaled
        return {at: float(at) for at in numbers}

    def _ranking_places(self, summary: Summary) -> dict[int, float]:
        rows = (at for at, row in enumerate(summary.rows) if row.sample)
        return {at: -float(rank) for rank, at in enumerate(rows)}

    def _draw_axes(self, summary: Summary, places: dict[int, float], levels: tuple[float, float]) -> None:
        figure, metrics = summary.axis(levels[1]), self.fontMetrics()
        self.label_axes(*((summary.study.subject, figure) if self._is_sweep else (figure, "")))
        names = {at: summary.rows[at].trial.variant.name for at in places}
        ticks = [
            (places[at], metrics.elidedText(name, Qt.TextElideMode.ElideLeft, LONGEST_NAME))
            for at, name in names.items()
        ]
        # As the second level, where labels that would overlap are left out.
        self.plotItem.getAxis("bottom" if self._is_sweep else "left").setTicks([[], ticks])
        first, last = min(places.values()), max(places.values())
        room = 0.5 * (last - first) / (len(places) - 1) if last > first else 0.5
        across, up = self._turned((first - room, last + room), levels)
        self.plotItem.vb.setRange(xRange=across, yRange=up, padding=0)
        if self._is_sweep:
            means = [row.sample.mean if (row := summary.rows[at]).sample else np.nan for at in places]
            line = pg.mkPen(theme().faint, width=1.5)
            self.plotItem.addItem(
                pg.PlotCurveItem([*places.values()], means, pen=line, connect="finite", antialias=True)
            )

    def _draw_control(self, summary: Summary) -> None:
        if summary.base:
            dashes = pg.mkPen(theme().muted, width=1.2, style=Qt.PenStyle.DashLine)
            self.plotItem.addItem(pg.InfiniteLine(summary.base.mean, 0 if self._is_sweep else 90, dashes))

    def _draw(self, at: int, row: Finding, place: float, foot: float) -> None:
        colours = theme()
        if row.sample:
            colour = {
                Verdict.BETTER: colours.accent,
                Verdict.WORSE: colours.warning,
                Verdict.CONTROL: colours.text,
            }
            pale = QColor(own := colour.get(row.verdict, colours.faint))
            pale.setAlphaF(0.45)
            self._scatter([self._turned(place, level) for level in row.sample.values], "o", 6, pale)
            self.spots[at] = self._turned(place, row.sample.mean)
            self._scatter([self.spots[at]], "d", 13, own)
        elif row.verdict is not Verdict.NOT_TRIED:
            self.spots[at] = self._turned(place, foot)
            self._scatter([self.spots[at]], "x", 12, colours.error)

    def _scatter(
        self, spots: Sequence[tuple[float, float]], symbol: str, size: int, colour: QColor | str
    ) -> None:
        self.plotItem.addItem(pg.ScatterPlotItem(pos=spots, symbol=symbol, size=size, brush=colour, pen=None))

    def _turned(self, place: T, level: T) -> tuple[T, T]:
        return (place, level) if self._is_sweep else (level, place)
