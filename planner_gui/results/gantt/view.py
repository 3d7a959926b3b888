"""A Gantt chart with its overview, its legend and its buttons."""

from PySide6.QtCore import QSettings
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from planner_gui.look.widgets import button, column, row, switch
from planner_gui.plans.views import Gantt, Work
from planner_gui.results.gantt.canvas import ZOOM_STEP, GanttCanvas
from planner_gui.results.gantt.colour_key import ColourKey, TraitChoice, as_chosen
from planner_gui.results.gantt.overview import Overview
from planner_gui.results.legend import Legend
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
        self._usual: Gantt | None = None
        self.colours = TraitChoice("colour", _("Colour: {}"), _("What the bars' colours stand for"))
        self.labels = TraitChoice("label", _("Label: {}"), _("What is written on the bars"))
        self.key = ColourKey()
        self.key.setToolTip(_("Click one to single it out, and again to see all"))
        self.key.clicked.connect(self._single_out)
        for choice in (self.colours, self.labels):
            choice.chosen.connect(self._mark)
        marking = row(self.key, self.colours, self.labels, spacing=0)
        marking.setStretch(0, 1)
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
        layout = column(self.canvas, self.overview, marking, foot, spacing=1)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def showEvent(self, _event: QShowEvent) -> None:
        """The choice holds for every chart, and for the next start."""
        self.fold.setChecked(bool(QSettings().value(FOLDED, False, bool)))
        self.canvas.time.fold(self.fold.isChecked())

    def _fold(self) -> None:
        QSettings().setValue(FOLDED, self.fold.isChecked())
        self.canvas.time.fold(self.fold.isChecked())

    def show_view(self, chart: Gantt) -> None:
        self._usual = chart
        self._mark()
        for part in (self.key, self.colours, self.labels):
            part.setVisible(bool(chart.traits))
        self.fold.setVisible(self.canvas.time.can_fold)
        for each in self.days:
            each.setVisible(bool(chart.clock.start))

    def _mark(self) -> None:
        assert self._usual
        self.canvas.show_chart(chart := as_chosen(self._usual))
        self.show_found(self._search)
        self.key.explain(chart)
        for choice in (self.colours, self.labels):
            choice.offer(self._usual, chart.marking)

    def _single_out(self, value: str) -> None:
        assert self.canvas.drawing
        chart, is_again = self.canvas.drawing.chart, value == self.key.chosen
        self.item_clicked.emit(-1)
        if not is_again:
            self.key.choose(value)
            of = chart.traits[chart.marking.colour].of
            self.canvas.drawing.single_out(lambda bar: bool(bar.subject) and of(bar) == value)

    def show_work(self, work: Work) -> None:
        assert self.canvas.drawing
        self.canvas.drawing.single_out(work.has)
        (_name, start, end), bars = work.period, [*filter(work.has, self.canvas.drawing.chart.bars)]
        if within := [bar for bar in bars if bar.end > start and bar.start < end]:
            start, end = (
                max(start, min(bar.start for bar in within)),
                min(end, max(bar.end for bar in within)),
            )
        self.canvas.time.look_at(start, end, margin=0.04)
        if bars:
            self.canvas.reveal([bar.lane for bar in bars])
        self.canvas.setFocus()

    def trace(self, item: int) -> None:
        self.canvas.trace(item)
        if drawing := self.canvas.drawing:
            self.legend.explain(drawing.chart, drawing.story(item).activities)

    def show_found(self, search: Search) -> list[int]:
        """Returns the lanes that it finds, and scrolls to them if the search is new."""
        assert self.canvas.drawing
        self.canvas.drawing.search = search
        self.canvas.drawing.single_out(None)
        self.key.choose("")
        if (lanes := self.canvas.drawing.found_lanes()) and search != self._search:
            self.canvas.reveal(lanes)
        self._search = search
        self.canvas.viewport().update()
        return lanes
