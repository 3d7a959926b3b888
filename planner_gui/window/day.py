"""The planner's day: promising, releasing, replanning and starting a new day."""

from datetime import datetime

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from planner_gui.plans.days import Day
from planner_gui.project.carrying import day_of
from planner_gui.window import dialogs
from planner_gui.window.day_chart import ChartActions
from planner_gui.window.day_commands import CarryOver
from planner_gui.window.day_dialogs import NewDayDialog, ReplanDialog
from planner_gui.window.day_promise import PromiseDialog
from planner_gui.window.workspace import Workspace
from planner_gui.words import _


class DayActions(QObject):
    said = Signal(str)

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self.window, self.workspace, self.chart = window, workspace, ChartActions(workspace)
        self.chart.said.connect(self.said)
        self.chart.replan_wanted.connect(self.replan)
        workspace.result_page.release_wanted.connect(self.release)
        workspace.result_page.promise_wanted.connect(self.promise)

    @property
    def is_possible(self) -> bool:
        run = self.workspace.run
        return bool(run and run.finished and run.points and run.plan_type.has_days)

    def promise(self) -> None:
        workspace = self.workspace
        if not ((run := workspace.run) and self.is_possible and self._is_up_to_date()):
            return
        dialog = PromiseDialog(self.window, run, workspace.document.book)
        if dialog.is_agreed() and (chosen := dialog.chosen) and dialog.enquiry:
            job, carried = dialog.enquiry.order.job, dialog.enquiry.accepted(run, chosen)
            workspace.document.undo_stack.push(CarryOver(_("adding {}").format(job), workspace, run, carried))
            workspace.result_page.details.follow(dialog.enquiry.item)
            self.said.emit(
                _("{} is in Jobs and in the plan, due {}.").format(job, dialog.clock.show_due(chosen.due))
            )

    def release(self) -> None:
        if not (day := self._day()) or not self.chart.is_on_the_same_clock():
            return
        if day.is_released_in(book := self.workspace.document.book):
            self.said.emit(_("This plan is already released."))
        else:
            self.workspace.document.edit(_("releasing the plan"), "", day.released(book))
            self.said.emit(_("Released: Baseline holds this plan, and changes count from it."))

    def replan(self, moment: float | None = None) -> None:
        if not (day := self._day()) or not self.chart.is_on_the_same_clock():
            return
        book, (clock, now, end) = self.workspace.document.book, day.span()
        replaces = len(book.sheet("Baseline").rows) > 1 and not day.is_released_in(book)
        moment = clock.present(now, end, datetime.now()) if moment is None else max(moment, now)
        dialog = ReplanDialog(self.window, clock, now, moment, replaces)
        if dialog.is_agreed():
            book = day.released(book) if dialog.release.isChecked() else book
            book = day.steadied(day.replanned(book, dialog.moment()), dialog.frozen_until())
            self.workspace.document.edit(_("replanning"), "Pins", book)
            self.said.emit(
                _("Correct the pins where the floor differs, add any new orders or stops, and solve again.")
            )

    def new_day(self) -> None:
        if not ((day := self._day()) and self._is_up_to_date()):
            return
        book, (clock, now, end) = self.workspace.document.book, day.span()
        present = clock.present(now, end, datetime.now())
        dialog = NewDayDialog(
            self.window, clock, now, present, lambda at: day.removed(book, day.new_day(book, at))
        )
        if dialog.is_agreed():
            self.workspace.document.edit(_("starting a new day"), "Jobs", day.new_day(book, dialog.moment()))

    def _day(self) -> Day | None:
        run = self.workspace.run
        return day_of(run) if run and self.is_possible else None

    def _is_up_to_date(self) -> bool:
        if (run := self.workspace.run) and not run.is_for(self.workspace.document.book):
            dialogs.tell(self.window, _("The sheets have changed since this run."), _("Solve again first."))
            return False
        return True
