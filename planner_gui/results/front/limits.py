"""A slider for each objective, to rule out the plans above a value."""

from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QSlider, QWidget

from planner_gui.look.widgets import ElidedLabel
from planner_gui.project.run import Run
from solvers.front.choose import as_good

MOST_OBJECTIVES = 3


class Limits(QWidget):
    """Each notch is a plan, so that a slider is finest where the plans are closest. The last is no limit."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.run: Run | None = None
        self.sliders = [QSlider(Qt.Orientation.Horizontal) for _each in range(MOST_OBJECTIVES)]
        self.labels = [ElidedLabel("muted") for _each in self.sliders]
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(12)
        self._grid.setVerticalSpacing(0)
        for place, (slider, text) in enumerate(zip(self.sliders, self.labels, strict=True)):
            self._grid.addWidget(text, 0, place)
            self._grid.addWidget(slider, 1, place)
            slider.valueChanged.connect(partial(self._limit, place))

    def show_run(self, run: Run) -> None:
        self.run, limits = run, run.preference.limits
        self.setVisible(len(run.points) > 1)
        for place, (slider, text) in enumerate(zip(self.sliders, self.labels, strict=True)):
            self._grid.setColumnStretch(place, place < len(run.objectives))
            for part in (slider, text):
                part.setVisible(place < len(run.objectives))
        for name, values, slider, text in zip(
            run.objectives, run.values.T, self.sliders, self.labels, strict=False
        ):
            notches = np.unique(values)
            most = limits.get(name, notches[-1])
            with QSignalBlocker(slider):
                slider.setMaximum(len(notches) - 1)
                slider.setValue(int(as_good(notches[:, None], np.array([most])).sum()) - 1)
            amount = run.plan_type.amount(name, most, run.case.units)
            text.setText(f"{run.plan_type.objectives[name].label} ≤ {amount}")
            slider.setAccessibleName(text.text())

    def _limit(self, place: int, notch: int) -> None:
        if run := self.run:
            notches = np.unique(run.values[:, place]).tolist()
            run.limit(run.objectives[place], notches[notch] if notch < len(notches) - 1 else None)
            self.changed.emit()
