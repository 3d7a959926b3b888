"""Several runs' fronts in one plot; with one objective, their progress over time."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent

from planner_gui.look.theme import SERIES, theme
from planner_gui.plans.views import Axis
from planner_gui.project.comparison import Comparison
from planner_gui.project.run import Run
from planner_gui.results.plot import Plot
from planner_gui.words import _
from solvers.front.choose import Values

SYMBOLS = {"o": "●", "t1": "▲", "s": "■", "d": "◆", "t": "▼"}
"""pyqtgraph's name for each, and the character that looks like it."""
_CONTRASTING = (0, 6, 2, 3, 5, 7)


def look_of(run: Run) -> tuple[str, QColor]:
    """A symbol and a colour."""
    colour = QColor(SERIES[_CONTRASTING[(run.number - 1) % len(_CONTRASTING)]]).darker(112)
    return list(SYMBOLS)[(run.number - 1) % len(SYMBOLS)], colour


class OverlayPlot(Plot):
    """`picked` carries the side, the run and the point. `sides` has the run and the point of A and of B."""

    picked = Signal(int, object, int)

    def __init__(self) -> None:
        self.comparison, self.sides = Comparison([]), list[tuple[Run, int]]()
        super().__init__()
        self.setAccessibleName(_("The runs' plans, overlaid"))

    def spots(self, run: Run) -> Values:
        values = self.comparison.values(run)
        return values[:, :2] if values.shape[1] > 1 else np.insert(values, 0, run.seconds, axis=1)

    def redraw(self) -> None:
        self.plotItem.clear()
        runs, objectives = self.comparison.runs, self.comparison.objectives
        if not objectives:
            self.label_axes("", "")
            return
        first, largest = runs[0], np.vstack([*map(self.comparison.values, runs)]).max(axis=0)
        axes = [
            first.plan_type.axis(*each, first.case.units) for each in zip(objectives, largest, strict=True)
        ]
        self.label_axes(*axes[:2] if len(axes) > 1 else (Axis(_("Seconds of search")), *axes))
        everything = [self.spots(run) for run in runs]
        for place, (run, spots) in enumerate(zip(runs, everything.copy(), strict=True)):
            symbol, colour = look_of(run)
            if list(run.objectives) == objectives[:1]:
                everything.append(self.draw_steps(np.vstack([*run.history, spots]), colour))
            # Later runs are smaller, so that a point that several have shows them all.
            size = max(6, (15 if len(spots) < 40 else 10) - 3 * place)
            outline = pg.mkPen(theme().surface, width=0.6)
            self.plotItem.addItem(
                pg.ScatterPlotItem(pos=spots, symbol=symbol, size=size, brush=colour, pen=outline)
            )
        for (run, point), letter, anchor in zip(self.sides, "AB", ((1.6, 1.2), (-0.6, 1.2)), strict=False):
            if run in runs:
                self.draw_ring(self.spots(run)[point], 22, letter, anchor)
        self.fit(np.vstack(everything), 0.06, 0.16)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        runs = self.comparison.runs if self.comparison.objectives else []
        owners = [(run, point) for run in runs for point in range(len(run.points))]
        if owners and (row := self.nearest(np.vstack([self.spots(run) for run in runs]), event)) is not None:
            shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.picked.emit(int(bool(shifted) or event.button() == Qt.MouseButton.RightButton), *owners[row])
