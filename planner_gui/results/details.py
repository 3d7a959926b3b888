"""The picked plan's charts and tables, a tab for each. They are made off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QStackedWidget, QTabBar

from planner_gui.look.widgets import column, with_role
from planner_gui.plans.plan_type import Case, Report
from planner_gui.plans.views import Charts, Gantt, Stacks, Steps, Table, View
from planner_gui.results.charts import StacksView, StepsView
from planner_gui.results.gantt_view import GanttView
from planner_gui.results.series_view import ChartsView
from planner_gui.results.table_view import TableView
from planner_gui.runs.pool import Background

WIDGETS: dict[type, Callable[[], Any]] = {
    Gantt: GanttView,
    Table: TableView,
    Stacks: StacksView,
    Steps: StepsView,
    Charts: ChartsView,
}


class Details(QFrame):
    """Only the latest wish is worked on, so holding down an arrow key builds no backlog.

    `shown` carries the report of the solution on view, and `refused` why there is none.
    """

    shown = Signal(object)
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        with_role(self, "card")
        self.tabs, self.stack = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        self.widgets: dict[str, Any] = {}
        self.background, self.traced = Background(self), -1
        self._wanted: tuple[Case, Any] | None = None
        self._report: Report | None = None
        self.setLayout(column(self.tabs, self.stack, spacing=2, margin=8))
        self.tabs.currentChanged.connect(self._build)

    def show_solution(self, case: Case, solution: Any) -> None:
        if self._wanted and self._wanted[0] is case and self._wanted[1] is solution:
            return
        if self._wanted and self._wanted[0] is not case:
            self.traced = -1
            for widget in self.widgets.values():
                self.stack.removeWidget(widget)
                widget.deleteLater()
            self.widgets.clear()
        self._wanted, self._report = (case, solution), None
        self._build()

    def _title(self) -> str:
        return self.tabs.tabText(self.tabs.currentIndex())

    def _build(self) -> None:
        if not self._wanted or self.background.pending:
            return
        (case, solution), known, title = self._wanted, self._report, self._title()

        def work() -> tuple[Report, str, View]:
            report = known or case.report(solution)
            views = report.views()
            chosen = title if title in views else next(iter(views))
            return report, chosen, views[chosen]()

        self.background.start(work, partial(self._present, self._wanted, title))

    def _present(
        self, wanted: tuple[Case, Any], asked: str, outcome: Future[tuple[Report, str, View]]
    ) -> None:
        if wanted is not self._wanted or asked != self._title():
            self._build()
            return
        try:
            self._report, title, view = outcome.result()
        except (ValueError, TypeError, AttributeError, LookupError) as fault:
            self._wanted = None
            self.refused.emit(str(fault))
            return
        self._set_tabs(list(self._report.views()), title)
        if title not in self.widgets:
            self.widgets[title] = WIDGETS[type(view)]()
            self.stack.addWidget(self.widgets[title])
            if isinstance(view, Gantt | Table):
                self.widgets[title].item_clicked.connect(self._trace)
        self.widgets[title].show_view(view)
        self.stack.setCurrentWidget(self.widgets[title])
        self._trace(self.traced)
        self.shown.emit(self._report)

    def _set_tabs(self, titles: list[str], current: str) -> None:
        if titles != [self.tabs.tabText(tab) for tab in range(self.tabs.count())]:
            self.tabs.blockSignals(True)
            while self.tabs.count():
                self.tabs.removeTab(0)
            for title in titles:
                self.tabs.addTab(title)
            self.tabs.setCurrentIndex(titles.index(current))
            self.tabs.blockSignals(False)

    def _trace(self, item: int) -> None:
        self.traced = item
        if isinstance(widget := self.stack.currentWidget(), GanttView | TableView):
            widget.trace(item)
