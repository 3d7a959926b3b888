"""The picked plan's charts and tables, a tab for each. They are made off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QStackedWidget

from planner_gui.look.widgets import column, label, row, with_role
from planner_gui.plans.views import Charts, Gantt, HeatMaps, Levels, Table, View, Work
from planner_gui.project.plan_on_view import CHANGES, PlanOnView, Reference
from planner_gui.results.charts import LevelsView
from planner_gui.results.details_bar import DetailsBar
from planner_gui.results.gantt.view import GanttView
from planner_gui.results.load.view import LoadView
from planner_gui.results.search import Search
from planner_gui.results.series_view import ChartsView
from planner_gui.results.table_view import TableView
from planner_gui.runs.pool import Background
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _

WIDGETS: dict[type, Callable[[], Any]] = {
    Gantt: GanttView,
    Table: TableView,
    HeatMaps: LoadView,
    Levels: LevelsView,
    Charts: ChartsView,
}


class Details(QFrame):
    """Only the latest wish is worked on, so holding down an arrow key builds no backlog.

    `shown` carries the `PlanOnView` on view, and `refused` why there is none. The last two are a Gantt chart's.
    """

    shown = Signal(object)
    refused = Signal(str)
    reference_chosen = Signal(object)
    dropped = Signal(object)
    menu_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        with_role(self, "card")
        self.bar, self.stack, self.remark = DetailsBar(), QStackedWidget(), label(wrap=True)
        self.tabs, self.references = self.bar.tabs, with_role(QComboBox(), "small")
        self.references.setAccessibleName(_("Compare with"))
        self.references.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.references.setMaximumWidth(320)
        self.references.hide()
        self.remark.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.remark.setContentsMargins(6, 0, 6, 0)
        self.widgets: dict[str, Any] = {}
        self.background, self.traced = Background(self), -1
        self.view: View | None = None
        self._wanted: PlanOnView | None = None
        self._work: Work | None = None
        self._search, self._references = Search(), list[Reference]()
        self.busy = label(_("Checking and drawing the plan…"), "muted")
        self.busy.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.stack.addWidget(self.busy)
        foot = row(self.references, self.remark)
        foot.setStretch(1, 1)
        self.setLayout(column(self.bar, self.stack, foot, spacing=2, margin=8))
        self.tabs.currentChanged.connect(self._build)
        self.bar.finder.textChanged.connect(self._find)
        self.bar.finder.returnPressed.connect(self.find_next)
        self.references.activated.connect(lambda place: self.reference_chosen.emit(self._references[place]))

    def show_plan(self, shown: PlanOnView) -> None:
        if self._wanted and self._wanted.is_like(shown):
            return
        if not self._wanted or self._wanted.case is not shown.case:
            if not (self._wanted and self._wanted.is_akin(shown)):
                self._drop_views()
            self._search = Search.of(self.bar.finder.text(), shown.item_words)
        if self._wanted and self._wanted.plan_type is not shown.plan_type:
            self.bar.set_tabs([], "")
        self._wanted = shown
        self._build()

    def forget(self) -> None:
        """Whatever is still being made for the last plan is dropped when it arrives."""
        self._wanted = None
        self.bar.finder.clear()
        self.bar.set_tabs([], "")
        self._drop_views()

    def find_next(self) -> None:
        if self._search.items:
            self._trace(self._search.after(self.traced))

    def follow(self, item: int) -> None:
        """Trace an item in the plan that is about to be shown, and bring it into view there."""
        self._trace(-1)
        self.traced = item

    def complain(self, text: str) -> None:
        self._say(text, "error")

    @property
    def title(self) -> str:
        return self.tabs.tabText(self.tabs.currentIndex())

    def _drop_views(self) -> None:
        self.traced, self.view = -1, None
        for widget in self.widgets.values():
            self.stack.removeWidget(widget)
            widget.deleteLater()
        self.widgets.clear()
        self.references.hide()
        self._say("", "")

    def _build(self) -> None:
        if not (wanted := self._wanted) or self.background.pending:
            return
        title = self.title

        def work() -> tuple[str, View]:
            chosen = title if title in wanted.views else next(iter(wanted.views))
            wanted.prepare()
            view = wanted.views[chosen]()
            return chosen, view.with_lengths(wanted.clock) if isinstance(
                view, Table
            ) and wanted.clock.start else view

        self.background.start(work, partial(self._present, wanted, title))

    def _present(self, wanted: PlanOnView, asked: str, outcome: Future[tuple[str, View]]) -> None:
        if wanted is not self._wanted or asked != self.title:
            self._build()
            return
        try:
            title, self.view = outcome.result()
        except (ValueError, TypeError, AttributeError, LookupError, BadFile) as fault:
            self._wanted = None
            self.refused.emit(str(fault))
            return
        self.bar.set_tabs(list(wanted.views), title)
        self._offer_references(wanted)
        widget = self.widgets.get(title) or self._add(title, self.view)
        if isinstance(widget, GanttView):
            widget.canvas.movable = wanted.is_final
        self.stack.setCurrentWidget(widget)
        widget.show_view(self.view)
        self._trace(self.traced)
        if self._work and isinstance(widget, GanttView):
            widget.show_work(self._work)
            self._say(_("{}: its work and its queue stand out. Esc shows all.").format(self._work.title), "")
        self._work = None
        self.shown.emit(wanted)

    def _add(self, title: str, view: View) -> Any:
        widget = self.widgets[title] = WIDGETS[type(view)]()
        self.stack.addWidget(widget)
        if isinstance(view, Gantt | Table | HeatMaps):
            widget.item_clicked.connect(self._trace)
        if isinstance(view, HeatMaps):
            widget.changed.connect(lambda: self._trace(self.traced))
            widget.chart_wanted.connect(self._show_in_chart)
        if isinstance(view, Gantt):
            widget.canvas.dropped.connect(self.dropped)
            widget.canvas.menu_wanted.connect(self.menu_wanted)
        return widget

    def _offer_references(self, shown: PlanOnView) -> None:
        self.references.setVisible(self.title == CHANGES)
        self.references.clear()
        self._references = shown.references
        for each in shown.references:
            self.references.addItem(_("Compare with {}").format(each.name))
            if each is shown.reference:
                self.references.setCurrentIndex(self.references.count() - 1)

    def _show_in_chart(self, work: Work) -> None:
        self._work, self.traced = work, -1
        self.tabs.setCurrentIndex(0)

    def _find(self) -> None:
        """A job is traced as soon as it is the only one found."""
        if self._wanted:
            self._search = Search.of(self.bar.finder.text(), self._wanted.item_words)
            self._trace(self._search.after(-1) if len(self._search.items) == 1 else -1)

    def _trace(self, item: int) -> None:
        self.traced, widget = item, self.stack.currentWidget()
        if isinstance(widget, TableView):
            widget.rows.filter(self._search)
            widget.trace(item)
            count = _("{:,} of {:,} rows.").format(len(widget.rows.order), len(widget.rows.table.rows))
            self._say(f"{count if self._search.text else ''} {widget.rows.table.remark}".strip(), "strong")
        elif isinstance(widget, GanttView):
            lanes = widget.show_found(self._search)
            widget.trace(item)
            self._explain(widget, bool(lanes))
        elif isinstance(widget, LoadView):
            widget.show_found(self._search, item)
            self._say(widget.remark, "")
        else:
            self._say("", "")

    def _explain(self, gantt: GanttView, has_lanes: bool) -> None:
        drawing, search = gantt.canvas.drawing, self._search
        assert drawing
        if self.traced >= 0 and drawing.chart.story:
            told = drawing.story(self.traced)
            if self.traced in search.items and told.whereabouts:
                why = told.text * (self.traced in drawing.chart.late)
                self._say(f"{told.whereabouts} {search.place_of(self.traced)}\n{why}".strip(), "")
            else:
                self._say(told.text, "")
        elif search.items:
            self._say(_("{:,} found. Enter goes from one to the next.").format(len(search.items)), "")
        elif search.text and not has_lanes:
            self._say(_("“{}” is not in this plan.").format(self.bar.finder.text()), "error")
        else:
            hint = _("Click a job to see where its time goes.") if drawing.chart.story else ""
            if drawing.chart.hands:
                hint += " " + _("Drag a bar to move it; right-click to pin it, or to replan from there.")
            self._say(hint, "muted")

    def _say(self, text: str, role: str) -> None:
        """Always two lines high, so that a click does not move the chart under the pointer."""
        with_role(self.remark, role).setText(text)
        self.remark.setMinimumHeight(2 * self.fontMetrics().height() + 2)
        self.remark.setVisible(bool(text))
