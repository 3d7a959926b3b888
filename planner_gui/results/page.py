"""A run's page: the front and the key figures above, the picked plan's views below."""

from collections.abc import Sequence
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from time import monotonic
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedLayout, QStackedWidget, QWidget

from planner_gui.look.widgets import ElidedLabel, button, column, framed, label, row, split
from planner_gui.plans.views import Curve
from planner_gui.project.plan_on_view import PlanOnView, Reference
from planner_gui.project.run import Offer, Run
from planner_gui.results.details import Details
from planner_gui.results.figures import FiguresPanel
from planner_gui.results.front.curve_panel import CurvePanel
from planner_gui.results.front.panel import FrontPanel
from planner_gui.results.front.plot import OFFERS, OWN
from planner_gui.runs.pool import Background
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _
from solvers import Ending, Point

LIVE_EVERY = 1.0
"""The seconds between new Gantt charts while the search runs, since making one takes time from it."""


class ResultPage(QWidget):
    """`runs` are all that the plan has, for Changes to compare with."""

    pick_changed = Signal()
    longer_wanted = Signal()
    export_wanted = Signal()
    release_wanted = Signal()
    promise_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.run: Run | None = None
        self.shown: PlanOnView | None = None
        self.runs: Sequence[Run] = ()
        self._against: dict[Run, Reference] = {}
        self._detailed_at = 0.0
        self.front, self.figures, self.details = FrontPanel(), FiguresPanel(), Details()
        self.banner = label(
            _("The sheets have changed since this run. Solve again to plan with the changes."),
            "banner",
            wrap=True,
        )
        self.longer = button(
            _("Search longer"),
            self.longer_wanted.emit,
            "quiet",
            _("Go on from these plans. None gets worse."),
        )
        self.export = button(
            _("Export…"), self.export_wanted.emit, "quiet", _("Write the front and this plan to a workbook.")
        )
        self.release = button(
            _("Release"), self.release_wanted.emit, "quiet", _("Make this the plan that the floor works to.")
        )
        self.promise = button(
            _("Promise…"), self.promise_wanted.emit, "quiet", _("Find the earliest date for a new order.")
        )
        for each in (self.longer, self.promise, self.release, self.export):
            self.figures.buttons.addWidget(each)
        self.curve, self.choosers, self.background = CurvePanel(), QStackedWidget(), Background(self)
        self.choosers.addWidget(self.front)
        self.choosers.addWidget(self.curve)
        self._curve: tuple[Run | None, Curve | None] = None, None
        self.top = split("front", Qt.Orientation.Horizontal, self.choosers, self.figures, share=0.5)
        self.results = split("result", Qt.Orientation.Vertical, self.top, self.details, share=0.4)
        self.headline, self.message = label(role="heading"), label(role="muted", wrap=True)
        for text in (self.headline, self.message):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setFixedWidth(480)
        self.empty = framed(column(None, self.headline, row(None, self.message, None), None))
        self.in_brief = ElidedLabel("strong")
        self.in_brief.hide()
        self.pages = QStackedLayout()
        self.pages.addWidget(self.results)
        self.pages.addWidget(self.empty)
        self.setLayout(column(self.banner, self.in_brief, self.pages))
        self.front.picked.connect(self._pick)
        self.figures.offer_taken.connect(self._take_offer)
        self.curve.plot.picked.connect(self._pick_own)
        self.details.shown.connect(self._show_figures)
        self.details.refused.connect(self._refuse)
        self.details.bar.enlarge_wanted.connect(self.enlarge)
        self.details.reference_chosen.connect(self._compare_with)
        self.front.limits.changed.connect(self._show_pick)

    @property
    def plot(self) -> QWidget:
        return self.curve.plot if self.choosers.currentWidget() is self.curve else self.front.plot

    def show_run(self, run: Run, waiting: str = "") -> None:
        """`waiting` says why a run has nothing to show yet."""
        is_new, self.run = run is not self.run, run
        if run.failure or not run.points:
            self._say(_("No plan") if run.failure else _("No plan yet"), run.failure or waiting)
            return
        try:
            shown = PlanOnView(run, self.shown, self.runs, self._against.get(run))
        except BadFile as fault:
            self._refuse(str(fault))
            return
        self.pages.setCurrentWidget(self.results)
        self._show_chooser(run)
        if self.shown and self.shown.case is not shown.case:
            self.figures.clear()
        self.longer.setEnabled(run.finished and run.ending is not Ending.PROVEN)
        for each in (self.promise, self.release):
            each.setVisible(run.plan_type.has_days)
            each.setEnabled(run.finished)
        if is_new or run.finished or monotonic() > self._detailed_at + LIVE_EVERY:
            self._detailed_at = monotonic()
            self.figures.show_words(run)
            self.details.show_plan(shown)

    def forget(self) -> None:
        """Before another plan is opened."""
        self.run = self.shown = None
        self._against.clear()
        self.details.forget()
        self.figures.clear()

    def enlarge(self) -> None:
        """Give the charts and tables the whole page, or take it back."""
        self.top.setVisible(self.top.isHidden())
        self.in_brief.setVisible(self.top.isHidden())
        self.details.bar.enlarge.setText(_("Show the trade-offs") if self.top.isHidden() else _("Enlarge"))

    def _say(self, headline: str, message: str) -> None:
        self._detailed_at = 0.0
        self.headline.setText(headline)
        self.message.setText(message)
        self.pages.setCurrentWidget(self.empty)

    def _refuse(self, reason: str) -> None:
        self._say(_("This plan cannot be shown"), _("{} Solve again for a new one.").format(reason))

    def _pick(self, point: int) -> None:
        if self.run:
            self.run.own_shown = point == OWN
            if point != OWN:
                self.run.offer = OFFERS.get(point)
            if point >= 0:
                self.run.pick = point
            self._show_pick()

    def _take_offer(self, offer: Offer) -> None:
        """Or go back from it."""
        if run := self.run:
            run.offer, run.own_shown = (offer if run.own_shown or run.offer is not offer else None), False
            self._show_pick()

    def _pick_own(self, point: Point[Any]) -> None:
        if run := self.run:
            run.own_shown = point is not run.points[run.picked]
            run.own = point if run.own_shown else None
            self._show_pick()

    def _show_pick(self) -> None:
        if self.run:
            self._detailed_at = 0.0
            self.show_run(self.run)
            self.pick_changed.emit()

    def _compare_with(self, other: Reference) -> None:
        if self.run:
            self._against[self.run], self._detailed_at = other, 0.0
            self.show_run(self.run)

    def _show_chooser(self, run: Run) -> None:
        """The front, until the run has ended and its curve, if it has one, is worked out."""

        def arrived(outcome: Future[Curve]) -> None:
            if self._curve[0] is run is self.run:
                with suppress(
                    ValueError, LookupError, TypeError
                ):  # The details say what is wrong with the plan.
                    self._curve = run, outcome.result()
                    self._show_chooser(run)

        if self._curve[0] is not run:
            self._curve = run if run.finished else None, None
            if run.finished and (make := run.plan_type.curve):
                self.background.start(partial(make, run.case, run.points[0]), arrived)
        had_focus = self.choosers.isAncestorOf(self.focusWidget() or self)
        if curve := self._curve[1]:
            self.curve.show_curve(run, curve)
        else:
            self.front.show_run(run)
        if self.choosers.currentWidget() is not (chooser := self.curve if curve else self.front):
            self.choosers.setCurrentWidget(chooser)
            if had_focus:
                chooser.plot.setFocus()

    def _show_figures(self, shown: PlanOnView) -> None:
        self.shown = shown
        self.figures.show_figures(shown)
        self.in_brief.setText(shown.in_brief())
