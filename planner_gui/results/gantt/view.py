"""A Gantt chart with its overview, its legend and its buttons."""

from PySide6.QtCore import QSettings
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from planner_gui.look.widgets import button, column, row, switch
from planner_gui.plans.views import Gantt
from planner_gui.results.activities import Legend
from planner_gui.results.gantt.canvas import ZOOM_STEP, GanttCanvas
from planner_gui.results.gantt.overview import Overview
from planner_gui.results.search import Search
from planner_gui.words import _

FOLDED = "gantt/folded"


class GanttView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.canvas, self.legend = GanttCanvas(), Legend()
        self.overview, self.item_clicked, time = (
            Overview(self.canvas),
            self.canvas.item_clicked,
            self.canvas.time,
        )
        self._search = Search()
        self.fold = switch(
            _("Hide closed time"),
            self._fold,
            _("Leave out the nights and weekends in which nothing runs"),
        )
        self.days = [
            button(_("Today"), time.today, "quiet", _("Go to the day of Now")),
            button(_("Day"), lambda: time.days(1), "quiet", _("Show one day")),
            button(_("Week"), lambda: time.days(7), "quiet", _("Show seven days")),
        ]
        fit = button(_("Fit"), time.fit, "quiet", _("Show the whole plan (0)"))
        zoom_out = button("−", lambda: time.zoom(1 / ZOOM_STEP), "quiet", _("Zoom out (−)"))
        zoom_in = button("+", lambda: time.zoom(ZOOM_STEP), "quiet", _("Zoom in (+, or Ctrl and the wheel)"))
        self.legend.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        foot = row(self.legend, self.fold, *self.days, fit, zoom_out, zoom_in, spacing=0)
        foot.setStretch(0, 1)
        self.setLayout(column(self.canvas, self.overview, foot, spacing=2))

    def showEvent(self, _event: QShowEvent) -> None:
        """The choice holds for every chart, and for the next start."""
        self.fold.setChecked(bool(QSettings().value(FOLDED, False, bool)))
        self.canvas.time.fold(self.fold.isChecked())

    def _fold(self) -> None:
        QSettings().setValue(FOLDED, self.fold.isChecked())
        self.canvas.time.fold(self.fold.isChecked())

    def show_view(self, chart: Gantt) -> None:
        self.canvas.show_chart(chart)
        self._activities, self._late = {bar.activity for bar in chart.bars}, bool(chart.late)
        self.fold.setVisible(self.canvas.time.can_fold)
        for each in self.days:
            each.setVisible(bool(chart.clock.start))

    def trace(self, item: int) -> None:
        self.canvas.trace(item)
        told = self.canvas.drawing.story(item).activities if self.canvas.drawing else []
        self.legend.show_only([*self._activities, *told], self._late)

    def show_found(self, search: Search) -> list[int]:
        """Returns the lanes that it finds, and scrolls to them if the search is new."""
        assert self.canvas.drawing
        self.canvas.drawing.search = search
        if (lanes := self.canvas.drawing.found_lanes()) and search != self._search:
            self.canvas.reveal(lanes)
        self._search = search
        self.canvas.viewport().update()
        return lanes
