"""The picked plan's charts and tables, a tab for each. They are made off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QStackedWidget, QTabBar

from planner_gui.look.widgets import button, column, label, row, with_role
from planner_gui.plans.views import Charts, Gantt, Stacks, Steps, Table, View
from planner_gui.project.plan_on_view import PlanOnView
from planner_gui.results.charts import StacksView, StepsView
from planner_gui.results.gantt.view import GanttView
from planner_gui.results.series_view import ChartsView
from planner_gui.results.table_view import TableView
from planner_gui.runs.pool import Background
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _

WIDGETS: dict[type, Callable[[], Any]] = {
    Gantt: GanttView,
    Table: TableView,
    Stacks: StacksView,
    Steps: StepsView,
    Charts: ChartsView,
}


class Details(QFrame):
    """Only the latest wish is worked on, so holding down an arrow key builds no backlog.

    `shown` carries the `PlanOnView` on view, and `refused` why there is none. The last three are a Gantt chart's.
    """

    shown = Signal(object)
    refused = Signal(str)
    enlarge_wanted = Signal()
    moved = Signal(object)
    edit_wanted = Signal(str, object)
    replan_wanted = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        with_role(self, "card")
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.stack = QStackedWidget()
        self.remark = label(wrap=True)
        self.remark.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.remark.setContentsMargins(6, 0, 6, 0)
        self.widgets: dict[str, Any] = {}
        self.background, self.traced = Background(self), -1
        self.view: View | None = None
        self._wanted: PlanOnView | None = None
        self.enlarge = button(
            _("Enlarge"), self.enlarge_wanted.emit, "quiet", _("Hide or show the trade-offs (F11)")
        )
        self.busy = label(_("Checking and drawing the plan…"), "muted")
        self.busy.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.stack.addWidget(self.busy)
        self.setLayout(
            column(row(self.tabs, None, self.enlarge), self.stack, self.remark, spacing=2, margin=8)
        )
        self.tabs.currentChanged.connect(self._build)

    def show_plan(self, shown: PlanOnView) -> None:
        if self._wanted and self._wanted.is_like(shown):
            return
        if self._wanted and self._wanted.case is not shown.case:
            self.traced = -1
            for widget in self.widgets.values():
                self.stack.removeWidget(widget)
                widget.deleteLater()
            self.widgets.clear()
            self._say("", "")
        if self._wanted and self._wanted.plan_type is not shown.plan_type:
            self._set_tabs([], "")
        self._wanted = shown
        self._build()

    @property
    def title(self) -> str:
        return self.tabs.tabText(self.tabs.currentIndex())

    def _build(self) -> None:
        if not (wanted := self._wanted) or self.background.pending:
            return
        title = self.title

        def work() -> tuple[str, View]:
            chosen = title if title in wanted.views else next(iter(wanted.views))
            wanted.prepare()
            return chosen, wanted.views[chosen]()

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
        self._set_tabs(list(wanted.views), title)
        widget = self.widgets.get(title) or self._add(title, self.view)
        if isinstance(widget, GanttView):
            widget.canvas.movable = wanted.is_final
        widget.show_view(self.view)
        self.stack.setCurrentWidget(widget)
        self._trace(self.traced)
        self.shown.emit(wanted)

    def _add(self, title: str, view: View) -> Any:
        widget = self.widgets[title] = WIDGETS[type(view)]()
        self.stack.addWidget(widget)
        if isinstance(view, Gantt | Table):
            widget.item_clicked.connect(self._trace)
        if isinstance(view, Gantt):
            widget.canvas.moved.connect(self.moved)
            widget.canvas.edit_wanted.connect(self.edit_wanted)
            widget.canvas.replan_wanted.connect(self.replan_wanted)
            widget.canvas.refused.connect(
                lambda reason: self._say(_("Not moved. {}").format(reason), "error")
            )
        return widget

    def _set_tabs(self, titles: list[str], current: str) -> None:
        if titles != [self.tabs.tabText(tab) for tab in range(self.tabs.count())]:
            self.tabs.blockSignals(True)
            while self.tabs.count():
                self.tabs.removeTab(0)
            for title in titles:
                self.tabs.addTab(title)
                if title == current:
                    self.tabs.setCurrentIndex(self.tabs.count() - 1)
            self.tabs.blockSignals(False)

    def _trace(self, item: int) -> None:
        self.traced = item
        if isinstance(widget := self.stack.currentWidget(), GanttView | TableView):
            widget.trace(item)
        self._say(self.view.remark if isinstance(self.view, Table) else "", "strong")
        if isinstance(widget, GanttView) and (drawing := widget.canvas.drawing) and drawing.chart.story:
            hint = _("Click a job to see where its time goes.")
            if drawing.chart.hands:
                hint += " " + _("Drag a bar to move it; right-click to pin it, or to replan from there.")
            self._say(*(drawing.story(item).text, "") if item >= 0 else (hint, "muted"))

    def _say(self, text: str, role: str) -> None:
        """Always two lines high, so that a click does not move the chart under the pointer."""
        with_role(self.remark, role).setText(text)
        self.remark.setMinimumHeight(2 * self.fontMetrics().height() + 2)
        self.remark.setVisible(bool(text))
