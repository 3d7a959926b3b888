"""Stacked bars, and a level over time."""

from collections.abc import Sequence
from html import escape

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QFrame, QScrollArea, QWidget

from planner_gui.look.theme import theme
from planner_gui.look.widgets import column, label, row
from planner_gui.plans.views import Activity, Levels, Stacks, Steps
from planner_gui.results import activities
from planner_gui.results.legend import Legend
from planner_gui.results.plot import Plot
from planner_gui.results.time_axis import ticks
from planner_gui.sheets.clock import Clock, show
from planner_gui.words import _

FEW = 10
"""Up to this many people or tools, an axis has a tick for each."""


class StacksView(QScrollArea):
    """`legend` is for the caller to place."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.bars, self.legend = _Bars(), Legend()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidget(self.bars)

    def show_view(self, stacks: Stacks) -> None:
        self.bars.stacks = stacks
        self.bars.setMinimumHeight(len(stacks.labels) * (self.fontMetrics().height() + 2) + 8)
        self.bars.update()
        self.legend.show_only(activity for activity, amounts in stacks.parts.items() if any(amounts))


class _Bars(QWidget):
    """Drawn with the Gantt chart's own looks, so that one legend teaches both."""

    stacks = Stacks([], {}, Clock())

    def paintEvent(self, _event: QPaintEvent) -> None:
        stacks, metrics, colours = self.stacks, self.fontMetrics(), theme()
        totals = [sum(amounts) for amounts in zip(*stacks.parts.values(), strict=True)]
        remarks = [
            _("{:.0%} running, of {}").format(run / total, stacks.clock.show_length(round(total, 1)))
            if total
            else _("not used")
            for run, total in zip(stacks.parts.get(Activity.RUN, ()), totals, strict=True)
        ]
        before, after = (
            min(max(map(metrics.horizontalAdvance, texts), default=0), 240) + 20
            for texts in (stacks.labels, remarks)
        )
        scale = (self.width() - before - after) / (max(totals, default=0) or 1)
        height = min((self.height() - 8) // max(1, len(totals)), 40)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.surface))
            for number, (name, remark) in enumerate(zip(stacks.labels, remarks, strict=True)):
                top, left = 6 + number * height, float(before)
                for activity, amounts in stacks.parts.items():
                    if amounts[number]:
                        box = QRectF(left, top + 0.14 * height, amounts[number] * scale, 0.72 * height)
                        activities.draw(painter, activity, [box])
                        left = box.right()
                painter.setPen(QColor(colours.text))
                painter.drawText(QRectF(6, top, before - 12, height), Qt.AlignmentFlag.AlignVCenter, name)
                painter.setPen(QColor(colours.muted))
                painter.drawText(QRectF(left + 8, top, after, height), Qt.AlignmentFlag.AlignVCenter, remark)


class StepsView(Plot):
    def __init__(self) -> None:
        self.steps, self.time_axis = Steps([], [], "", Clock()), _TimeAxis("bottom")
        self.peak = ""
        super().__init__(self.time_axis)
        self.plotItem.vb.setMouseEnabled(x=True, y=False)

    def show_view(self, steps: Steps) -> None:
        self.steps, self.time_axis.clock = steps, steps.clock
        self.redraw()

    def redraw(self) -> None:
        steps, fill = self.steps, QColor(theme().accent)
        fill.setAlphaF(0.25)
        self.plotItem.clear()
        self.plotItem.getAxis("left").setTicks(None)
        peak = max(steps.levels, default=0.0)
        time = "" if steps.clock.start else _("Time ({})").format(steps.clock.symbol)
        self.label_axes(time, steps.unit)
        top = 1.16 * max([peak, *steps.limits]) or 1.0
        self.plotItem.showAxis("right", bool(steps.behind))
        if steps.behind:
            self._draw_behind(steps.behind, top)
            fill.setAlphaF(0.55)
        if steps.limits:
            grey = theme().line
            self.plotItem.plot(
                steps.moments, steps.limits, stepMode="center", fillLevel=0, brush=grey, pen=grey
            )
            fill.setAlphaF(0.7)
            if (most := max(steps.limits)) <= FEW:
                self.plotItem.getAxis("left").setTicks([[(n, str(n)) for n in range(int(most) + 1)]])
        if steps.levels:
            self.plotItem.plot(
                steps.moments, steps.levels, stepMode="center", fillLevel=0, brush=fill, pen=theme().accent
            )
            self.plotItem.vb.setLimits(
                xMin=0, xMax=1.02 * steps.moments[-1], minXRange=1e-4 * steps.moments[-1]
            )
            self.plotItem.vb.setRange(xRange=(0, 1.02 * steps.moments[-1]), yRange=(0, top), padding=0)
            if not steps.limits:
                self._draw_peak(peak, steps.moments[steps.levels.index(peak)])

    def _draw_peak(self, peak: float, moment: float) -> None:
        self.peak = _("Peak: {} {}, {}").format(show(peak), self.steps.unit, self.steps.clock.at(moment))
        words = {"color": theme().text, "position": 0.995, "anchors": [(1, 1), (1, 1)]}
        dashes = pg.mkPen(theme().muted, style=Qt.PenStyle.DashLine)
        self.plotItem.addItem(pg.InfiniteLine(peak, 0, dashes, label=self.peak, labelOpts=words))

    def _draw_behind(self, behind: Steps, top: float) -> None:
        """Scaled to the height of the plot, with its own ticks on the right."""
        low, high = min(0.0, *behind.levels), max(0.0, *behind.levels)
        scale, ink = 0.84 * top / (high - low or 1.0), theme().warning
        levels, pen = scale * (np.array(behind.levels) - low), pg.mkPen(ink, width=1)
        self.plotItem.plot(
            behind.moments,
            levels,
            stepMode="center",
            fillLevel=-low * scale,
            brush=theme().warning_tint,
            pen=pen,
        )
        axis = self.plotItem.getAxis("right")
        marks = ticks(Clock(), low, high if high > low else 1.0, 6)
        axis.setTicks([[(scale * (mark.moment - low), mark.label) for mark in marks]])
        axis.setGrid(False)
        axis.setPen(theme().line)
        axis.setTextPen(ink)
        axis.setLabel(escape(behind.unit), color=ink)


class LevelsView(QWidget):
    """The choice stays from one plan to the next by its name, which ends at a colon."""

    def __init__(self) -> None:
        super().__init__()
        self.levels, self.plot = Levels({}), StepsView()
        self.choice = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.setAccessibleName(_("What the chart shows"))
        self.choice.activated.connect(self._show_chosen)
        self.key = label(role="muted")
        self.setLayout(column(self.plot, row(self.choice, self.key, None, spacing=14), spacing=2))

    def show_view(self, levels: Levels) -> None:
        last, names = self.choice.currentText().rpartition(":")[0], [*levels.by_name]
        self.levels = levels
        self.key.setText(f"{levels.remark} {_('The wheel zooms.')}")
        self.choice.setVisible(":" in names[0])
        self.choice.clear()
        self.choice.addItems(names)
        self.choice.setCurrentText(
            next((name for name in names if name.rpartition(":")[0] == last), names[0])
        )
        self._show_chosen()

    def _show_chosen(self) -> None:
        self.plot.show_view(self.levels.by_name[self.choice.currentText()]())


class _TimeAxis(pg.AxisItem):  # type: ignore[misc]
    clock = Clock()

    def tickValues(self, start: float, end: float, pixels: float) -> list[tuple[float, list[float]]]:
        self._labels = {tick.moment: tick.label for tick in ticks(self.clock, start, end, pixels / 90)}
        return [(1.0, list(self._labels))]

    def tickStrings(self, values: Sequence[float], _scale: float, _spacing: float) -> list[str]:
        return [self._labels[value] for value in values]
