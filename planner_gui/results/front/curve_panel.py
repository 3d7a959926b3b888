"""A curve of plans around a run's own, to click on in the place of a front."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QToolTip

from planner_gui.look.theme import theme
from planner_gui.look.widgets import column, label, row, tooltip, with_role
from planner_gui.plans.views import Curve
from planner_gui.project.run import Run
from planner_gui.results.plot import Plot
from planner_gui.sheets.clock import show


class CurvePanel(QFrame):
    def __init__(self) -> None:
        super().__init__()
        with_role(self, "card")
        self.plot, self.title, self.key = CurvePlot(), label(role="strong"), label(role="muted")
        self.setLayout(column(row(self.title, None, self.key), self.plot, spacing=2, margin=10))

    def show_curve(self, run: Run, curve: Curve) -> None:
        self.plot.shown = run, curve
        self.title.setText(curve.title)
        self.key.setText(f"┅ {curve.floor_name}")
        self.plot.setAccessibleName(curve.title)
        self.plot.redraw()


class CurvePlot(Plot):
    """`picked` carries a point."""

    picked = Signal(object)

    def __init__(self) -> None:
        self.shown: tuple[Run, Curve] | None = None
        super().__init__()

    def redraw(self) -> None:
        self.plotItem.clear()
        if not self.shown:
            return
        (run, curve), colours = self.shown, theme()
        self.label_axes(
            *(run.plan_type.heading(name, run.case.units) for name in (curve.across, run.objectives[0]))
        )
        self.spots = np.array([(x, point.values[0]) for x, point in curve.points.items()])
        floor, dashes = np.array(curve.floor), pg.mkPen(colours.muted, style=Qt.PenStyle.DashLine)
        self.plotItem.addItem(pg.PlotCurveItem(*floor.T, pen=dashes, antialias=True))
        self.plotItem.addItem(
            pg.PlotCurveItem(*self.spots.T, pen=pg.mkPen(colours.accent, width=1.5), antialias=True)
        )
        self.plotItem.addItem(pg.ScatterPlotItem(pos=self.spots, size=6, brush=colours.accent, pen=None))
        self.draw_ring(self.spots[self._current()], 17)
        self.fit(np.vstack([self.spots, floor[floor[:, 1] <= self.spots[:, 1].max()]]), 0.03, 0.1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pick(self._under(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.shown:
            (run, curve), spot = self.shown, self.spots[self._under(event)].tolist()
            names = curve.across, run.objectives[0]
            lines = [
                f"{run.plan_type.term(name).label}: {show(value)}"
                for name, value in zip(names, spot, strict=True)
            ]
            QToolTip.showText(event.globalPosition().toPoint(), tooltip(lines), self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key())):
            self._pick(self._current() + step)
        else:
            event.ignore()

    def _under(self, event: QMouseEvent) -> int:
        x = self.plotItem.vb.mapSceneToView(self.mapToScene(event.position().toPoint())).x()
        return int(np.abs(self.spots[:, 0] - x).argmin())

    def _current(self) -> int:
        assert self.shown
        return int(np.abs(self.spots[:, 1] - self.shown[0].plan.values[0]).argmin())

    def _pick(self, place: int) -> None:
        if self.shown and 0 <= place < len(self.spots):
            self.picked.emit([*self.shown[1].points.values()][place])
