"""The front, to point at and pick from; with one objective, the progress toward its bound."""

from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QToolTip

from planner_gui.look.theme import theme
from planner_gui.look.widgets import tooltip
from planner_gui.plans.views import Axis
from planner_gui.project import wording
from planner_gui.project.run import Offer, Run
from planner_gui.results.plot import Plot
from planner_gui.words import _
from solvers import Point
from solvers.front.choose import Mask, Values, normalised

OWN, OFFERS = -1, {-2: Offer.REPAIRED, -3: Offer.BARGAIN}
"""In the place of a point's number: the planner's own plan, and those that are offered beside the front."""
MARKS = {OWN: (_("Yours"), "d", 1.3), -2: (_("Released"), "s", -0.25), -3: (_("Bargain"), "star", 1.25)}
"""Each one's label, its symbol, and the side that the label is on."""
SHADES = ("#f4d03f", "#4ac16d", "#21918c", "#3b528b", "#5b2a86")
"""From best to worst in the third objective; after viridis."""

WIDEST_STEP = 0.12
"""As a share of the plot. Any wider is a gap."""

_STEPS = {Qt.Key.Key_Right: (0, 1), Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Up: (1, 1), Qt.Key.Key_Down: (1, -1)}


class FrontPlot(Plot):
    """`axes` has the objectives that run across, up, and as colour. Points that are not `allowed` are faint.

    The plot is fitted to those `in_view`, and to the pick.
    """

    picked = Signal(int)

    def __init__(self) -> None:
        self.run: Run | None = None
        self.axes, self.allowed, self.in_view = [0], np.ones(0, bool), np.ones(0, bool)
        super().__init__()
        self.setAccessibleName(_("The trade-offs. Arrow keys pick a plan."))
        shades = pg.ColorMap(None, SHADES).getLookupTable(nPts=48, mode="qcolor")
        self._shades = [pg.mkBrush(shade) for shade in shades]

    def show_front(self, run: Run, axes: list[int], in_view: Mask) -> None:
        self.run, self.axes, self.allowed, self.in_view = run, axes, run.allowed, in_view
        self.redraw()

    def redraw(self) -> None:
        self.plotItem.clear()
        if self.run and len(self.axes) > 1:
            self._draw_front(self.run)
        elif self.run:
            self._draw_progress(self.run)

    def place_of(self, point: int) -> QPoint:
        assert self.run
        return self.pixel(self._spots(self.run)[_row(self.run, point)])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (point := self._point_near(event)) is not None:
            self.picked.emit(point)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        run, point = self.run, self._point_near(event)
        self.viewport().setCursor(
            Qt.CursorShape.ArrowCursor if point is None else Qt.CursorShape.PointingHandCursor
        )
        if run is None or point is None:
            QToolTip.hideText()
            return
        lines = [
            f"{run.plan_type.objectives[name].label}: {run.plan_type.amount(name, value, run.case.units)}"
            for name, value in zip(run.objectives, _values(run)[_row(run, point)], strict=True)
        ]
        if point >= 0 and (merit := wording.hidden_merit(run, point, self.axes)):
            lines.append(merit)
        names = {OWN: _("Your plan")} | {mark: wording.OFFER_NAMES[offer] for mark, offer in OFFERS.items()}
        title = names.get(point) or _("Plan {}").format(point + 1)
        QToolTip.showText(event.globalPosition().toPoint(), tooltip([title, *lines]), self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.run is None or len(self.axes) < 2 or event.key() not in _STEPS:
            event.ignore()
            return
        axis, step = _STEPS[Qt.Key(event.key())]
        order = [
            point
            for point in np.argsort(self.run.values[:, self.axes[axis]], kind="stable")
            if self.allowed[point]
        ]
        if self.run.picked in order and 0 <= (place := order.index(self.run.picked) + step) < len(order):
            self.picked.emit(int(order[place]))

    def _spots(self, run: Run) -> Values:
        values = _values(run)
        return values[:, self.axes[:2]] if len(self.axes) > 1 else np.insert(values, 0, run.seconds, axis=1)

    def _point_near(self, event: QMouseEvent) -> int | None:
        if self.run is None:
            return None
        spots = self._spots(self.run).copy()
        spots[np.flatnonzero(~self.allowed)] = np.inf
        row = self.nearest(spots, event)
        return None if row is None else [*range(len(self.run.points)), *_marked(self.run)][row]

    def _draw_pick(self, run: Run, size: int) -> None:
        spots = self._spots(run)
        for mark in _marked(run):
            (text, symbol, side), spot = MARKS[mark], spots[_row(run, mark)]
            colour = theme().warning if mark == OWN else theme().text
            self.plotItem.addItem(
                pg.ScatterPlotItem(pos=[spot], symbol=symbol, size=12, brush=colour, pen=None)
            )
            self.plotItem.addItem(name := pg.TextItem(text, colour, anchor=(side, 0.5)))
            name.setPos(*spot)
        offered = next((mark for mark, offer in OFFERS.items() if offer is run.offer), run.picked)
        if len(spots) > 1 or len(self.axes) > 1:
            self.draw_ring(spots[_row(run, OWN if run.own_shown else offered)], size + 10)

    def _draw_front(self, run: Run) -> None:
        colours, values, allowed = theme(), run.values[:, self.axes], self.allowed
        spots = self._spots(run)
        seen = spots[[*np.flatnonzero(self.in_view), run.picked, *range(len(values), len(spots))]]
        self.label_axes(*map(partial(_axis, run), self.axes, seen.max(axis=0)))
        x, y = values[:, 0], values[:, 1]
        size = 11 if len(seen) < 40 else 8
        brushes = pg.mkBrush(colours.accent)
        if len(self.axes) > 2:
            brushes = [
                self._shades[round(share * (len(self._shades) - 1))]
                for share in normalised(values)[allowed, 2]
            ]
        else:
            line = QColor(colours.accent)
            line.setAlphaF(0.35)
            pen, links = pg.mkPen(line, width=1.5), joined(values, seen)
            self.plotItem.addItem(pg.PlotCurveItem(x, y, pen=pen, connect=links, antialias=True))
        outline = pg.mkPen(colours.surface, width=0.6)
        self.plotItem.addItem(
            pg.ScatterPlotItem(x[~allowed], y[~allowed], size=size - 2, brush=colours.line, pen=None)
        )
        self.plotItem.addItem(
            pg.ScatterPlotItem(x[allowed], y[allowed], size=size, brush=brushes, pen=outline)
        )
        self._draw_pick(run, size)
        self.fit(seen, 0.04, 0.09)

    def _draw_progress(self, run: Run) -> None:
        colours = theme()
        spots = self.draw_steps(np.array([*run.history, (run.seconds, run.values[0, 0])]), colours.accent)
        self.label_axes(_("Seconds of search"), _axis(run, 0, spots[:, 1].max()))
        self.plotItem.addItem(pg.ScatterPlotItem(pos=spots[-1:], size=10, brush=colours.accent, pen=None))
        if run.bounds and (bound := run.bounds[0]) > 0:
            words = {"color": colours.muted, "position": 0.5, "anchors": [(0.5, 0), (0.5, 0)]}
            dashes = pg.mkPen(colours.muted, style=Qt.PenStyle.DashLine)
            self.plotItem.addItem(
                pg.InfiniteLine(bound, 0, dashes, label=_("No plan can be better"), labelOpts=words)
            )
            spots = np.vstack([spots, (0.0, bound)])
        self._draw_pick(run, 10)
        self.fit(np.vstack([spots, self._spots(run), (0.0, spots[-1, 1]), (0.1, spots[-1, 1])]), 0.015, 0.16)


def _marked(run: Run) -> dict[int, Point[Any]]:
    points = {OWN: run.own} | {mark: run.offers.get(offer) for mark, offer in OFFERS.items()}
    return {mark: point for mark, point in points.items() if point}


def _values(run: Run) -> Values:
    """Of each point, and then of each marked plan."""
    return np.vstack([run.values, *(point.values for point in _marked(run).values())])


def _row(run: Run, point: int) -> int:
    return point if point >= 0 else len(run.points) + [*_marked(run)].index(point)


def joined(spots: Values, seen: Values) -> Mask:
    """Whether each point is near enough to the next for a line, which suggests plans in between."""
    steps = np.diff(spots, axis=0) / np.maximum(np.ptp(seen, axis=0), 1e-9)
    return np.append(np.hypot(*steps.T) <= WIDEST_STEP, False)


def _axis(run: Run, place: int, largest: float) -> Axis:
    return run.plan_type.axis(run.objectives[place], largest, run.case.units)
