"""The front with its controls: which objective is on which axis, and a limit for each."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QSlider

from planner_gui.look.widgets import button, column, label, row, with_role
from planner_gui.project.run import Run
from planner_gui.results.front.plot import SHADES, FrontPlot
from planner_gui.words import _
from solvers.front.choose import compromise

NOTCHES = 200
MOST_OBJECTIVES = 3


class FrontPanel(QFrame):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        with_role(self, "card")
        self.run: Run | None = None
        self.axes: list[int] = []
        self.plot, self.title, self.colour_key = FrontPlot(), label(role="strong"), label(role="muted")
        self.shades = QLabel()
        self.shades.setFixedSize(56, 9)
        stops = ", ".join(f"stop:{n / (len(SHADES) - 1)} {shade}" for n, shade in enumerate(SHADES))
        self.shades.setStyleSheet(f"border-radius: 3px; background: qlineargradient(x1:0, x2:1, {stops})")
        self.colour_end = label(role="muted")
        self.swap = button(_("Swap axes"), lambda: self._arrange([1, 0, 2]), "quiet")
        self.rotate = button(
            _("Rotate"), lambda: self._arrange([1, 2, 0]), "quiet", _("Show another objective as the colour")
        )
        self.sliders = [QSlider(Qt.Orientation.Horizontal) for _each in range(MOST_OBJECTIVES)]
        self.limits = [label(role="muted") for _each in self.sliders]
        limits = QGridLayout()
        limits.setHorizontalSpacing(16)
        limits.setVerticalSpacing(0)
        for place, (slider, limit) in enumerate(zip(self.sliders, self.limits, strict=True)):
            slider.setMaximum(NOTCHES)
            limit.setMinimumWidth(1)
            limits.addWidget(limit, 0, place)
            limits.addWidget(slider, 1, place)
            slider.valueChanged.connect(self._limit)
        self._limits = limits
        top = row(
            self.title, None, self.colour_key, self.shades, self.colour_end, self.swap, self.rotate, spacing=5
        )
        self.setLayout(column(top, self.plot, limits, spacing=2, margin=10))
        self.plot.picked.connect(self.picked)

    def show_run(self, run: Run) -> None:
        count = len(run.objectives)
        if run is not self.run:
            self.run, self.axes = None, list(range(count))
            for place, slider in enumerate(self.sliders):
                slider.setValue(NOTCHES)
                self._limits.setColumnStretch(place, place < count)
        self.run, values = run, run.values
        self.title.setText(_title(run))
        self.swap.setVisible(count > 1)
        for part in (self.rotate, self.colour_key, self.shades, self.colour_end):
            part.setVisible(count > 2)
        for place in range(MOST_OBJECTIVES):
            for control in (self.sliders[place], self.limits[place]):
                control.setVisible(place < count and len(values) > 1)
        for name, most, slider, limit in zip(
            run.objectives, self._most(run), self.sliders, self.limits, strict=False
        ):
            limit.setText(
                f"{run.plan_type.objectives[name].label} ≤ {run.plan_type.amount(name, most, run.case.units)}"
            )
            slider.setAccessibleName(limit.text())
        for axis in self.axes[2:]:
            name = run.objectives[axis]
            best, worst = (
                run.plan_type.amount(name, end(values[:, axis]), run.case.units) for end in (min, max)
            )
            self.colour_key.setText(f"{run.plan_type.objectives[name].label}: {best}")
            self.colour_end.setText(worst)
        self.plot.show_front(run, self.axes, self._allowed(run))

    def _most(self, run: Run) -> NDArray[np.float64]:
        values, shares = run.values, np.array([slider.value() / NOTCHES for slider in self.sliders])
        most: NDArray[np.float64] = values.max(axis=0) - (1 - shares[: values.shape[1]]) * np.ptp(
            values, axis=0
        )
        return most

    def _allowed(self, run: Run) -> NDArray[np.bool_]:
        return np.asarray((run.values <= self._most(run) * (1 + 1e-12) + 1e-9).all(axis=1))

    def _limit(self) -> None:
        if not (run := self.run):
            return
        self.show_run(run)
        allowed = np.flatnonzero(self._allowed(run))
        if not len(allowed):
            self.title.setText(_("No plan keeps all the limits"))
        elif run.picked not in allowed:
            self.picked.emit(int(allowed[compromise(run.values[allowed])]))

    def _arrange(self, order: list[int]) -> None:
        if self.run:
            self.axes = [self.axes[place] for place in order[: len(self.axes)]]
            self.show_run(self.run)


def _title(run: Run) -> str:
    if len(run.objectives) == 1:
        return _("The best plan over time")
    if len(run.points) > 1:
        return _("Click a plan")
    return _("One plan beats all others found") if run.finished else _("The first plan")
