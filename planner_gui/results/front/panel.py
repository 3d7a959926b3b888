"""The front as a plot or as a table, with its controls."""

import numpy as np
from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QStackedWidget

from planner_gui.look.widgets import ElidedLabel, button, column, label, row, switch, with_role
from planner_gui.plans.plan_type import CLOCKS
from planner_gui.plans.views import Table
from planner_gui.project import wording
from planner_gui.project.run import Run
from planner_gui.results.front.limits import Limits
from planner_gui.results.front.plot import SHADES, FrontPlot
from planner_gui.results.table_view import TableView
from planner_gui.words import _
from solvers.front.choose import sensible


class FrontPanel(QFrame):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        with_role(self, "card")
        self.run: Run | None = None
        self.axes: list[int] = []
        self.plot, self.table, self.limits = FrontPlot(), TableView(), Limits()
        self.title, self.merit = ElidedLabel("strong"), ElidedLabel("muted")
        self.colour_key, self.shades, self.colour_end = label(role="muted"), QLabel(), label(role="muted")
        self.merit.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.shades.setFixedSize(44, 9)
        stops = ", ".join(f"stop:{n / (len(SHADES) - 1)} {shade}" for n, shade in enumerate(SHADES))
        self.shades.setStyleSheet(f"border-radius: 3px; background: qlineargradient(x1:0, x2:1, {stops})")
        self.swap = button(_("Swap axes"), lambda: self._arrange([1, 0, 2]), "quiet")
        self.rotate = button(
            _("Rotate"), lambda: self._arrange([1, 2, 0]), "quiet", _("Show another objective as the colour")
        )
        self.everything = switch(
            _("All plans"), self._redraw, _("Also those that give up much to gain little")
        )
        self.as_table = switch(_("Table"), self._redraw, _("List the plans"))
        self.pages = QStackedWidget()
        self.pages.addWidget(self.plot)
        self.pages.addWidget(self.table)
        self.pages.setMinimumHeight(110)
        top = row(self.title, self.everything, self.swap, self.rotate, self.as_table, spacing=2)
        key = row(self.colour_key, self.shades, self.colour_end, self.merit, spacing=5)
        self.setLayout(column(top, key, self.pages, self.limits, spacing=2, margin=10))
        self.plot.picked.connect(self.picked)
        self.table.selectionModel().currentRowChanged.connect(self._pick_row)
        self.table.setAccessibleName(_("The plans"))

    def show_run(self, run: Run) -> None:
        count, values = len(run.objectives), run.values
        if not self.run or self.run.objectives != run.objectives:
            self.axes = list(range(count))
        self.run, is_listed = run, self.as_table.isChecked() and count > 1
        near = sensible(values, run.objectives)
        self.title.setText(_title(run))
        self.limits.show_run(run)
        self.as_table.setVisible(count > 1)
        self.swap.setVisible(count > 1 and not is_listed)
        self.everything.setVisible(not near.all() and not is_listed)
        for part in (self.rotate, self.colour_key, self.shades, self.colour_end, self.merit):
            part.setVisible(count > 2 and not is_listed)
        for axis in self.axes[2:]:
            name = run.objectives[axis]
            best, worst = (
                run.plan_type.amount(name, end(values[:, axis]), run.case.units) for end in (min, max)
            )
            self.colour_key.setText(f"{run.plan_type.objectives[name].label}: {best}")
            self.colour_end.setText(worst)
            usual = _("Dots that look beaten win on this.")
            self.merit.setText(wording.hidden_merit(run, run.picked, self.axes) or usual)
        self.pages.setCurrentWidget(self.table if is_listed else self.plot)
        self.plot.show_front(run, self.axes, near | self.everything.isChecked())
        if is_listed:
            if (plans := _plans(run)) != self.table.rows.table:
                self.table.show_view(plans)
            self.table.trace(run.picked)

    def _pick_row(self, index: QModelIndex) -> None:
        if self.run and index.isValid() and (point := self.table.item_at(index)) != self.run.picked:
            self.picked.emit(point)

    def _arrange(self, order: list[int]) -> None:
        self.axes = [self.axes[place] for place in order[: len(self.axes)]]
        self._redraw()

    def _redraw(self) -> None:
        if self.run:
            self.show_run(self.run)


def _title(run: Run) -> str:
    if len(run.objectives) == 1:
        return _("The best plan over time")
    if not run.allowed.any():
        return _("No plan keeps all the limits")
    if len(run.points) > 1:
        return _("Click a plan")
    return _("One plan beats all others found") if run.finished else _("The first plan")


def _plans(run: Run) -> Table:
    """Those that keep the limits."""
    points, suggested = np.flatnonzero(run.allowed).tolist(), run.suggested
    headings = [run.plan_type.heading(name, run.case.units) for name in run.objectives]
    rows = [(n + 1, *run.points[n].values, _("suggested") if n == suggested else None) for n in points]
    return Table([_("Plan"), *headings, ""], rows, points).with_lengths(*CLOCKS.values())
