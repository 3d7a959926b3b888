"""The planner's day: adjusting a plan by hand, pinning, releasing, replanning and starting a new day."""

from collections.abc import Callable
from datetime import datetime
from typing import cast

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand
from PySide6.QtWidgets import QWidget

from planner_gui.plans.days import Day
from planner_gui.project.run import Move, Run
from planner_gui.sheets.book import Book
from planner_gui.sheets.edits import setting
from planner_gui.window import dialogs
from planner_gui.window.day_dialogs import MomentDialog, ReplanDialog
from planner_gui.window.workspace import Workspace
from planner_gui.words import _
from solvers import Point


class DayActions(QObject):
    said = Signal(str)

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self.window, self.workspace, details = window, workspace, workspace.result_page.details
        details.moved.connect(self._move)
        details.edit_wanted.connect(self._pin)
        details.replan_wanted.connect(self.replan)
        workspace.result_page.release_wanted.connect(self.release)

    @property
    def is_possible(self) -> bool:
        run = self.workspace.run
        return bool(run and run.finished and run.points and run.plan_type.has_days)

    def release(self) -> None:
        if not (day := self._day()) or not self._is_on_the_same_clock():
            return
        if day.is_released_in(book := self.workspace.document.book):
            self.said.emit(_("This plan is already released."))
        else:
            self.workspace.document.edit(_("releasing the plan"), "", day.released(book))
            self.said.emit(_("Released: Baseline holds this plan, and changes count from it."))

    def replan(self, moment: float | None = None) -> None:
        if not (day := self._day()) or not self._is_on_the_same_clock():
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
        document, run = self.workspace.document, self.workspace.run
        words = _(
            "Start moves there and finished jobs go. Running work, last families and service counts carry over."
        )
        if run and not run.is_for(document.book):
            dialogs.tell(self.window, _("The sheets have changed since this run."), _("Solve again first."))
        elif day := self._day():
            clock, now, end = day.span()
            dialog = MomentDialog(
                self.window, _("Start a new day"), clock, now, clock.present(now, end, datetime.now())
            )
            dialog.lay_out(words)
            if dialog.is_agreed():
                document.edit(_("starting a new day"), "Jobs", day.new_day(document.book, dialog.moment()))

    def _day(self) -> Day | None:
        run = self.workspace.run
        return cast(Day, run.case.report(run.plan.solution)) if run and self.is_possible else None

    def _is_on_the_same_clock(self) -> bool:
        """After a new day, the run's moments would mean others in the sheets."""
        run, book = self.workspace.run, self.workspace.document.book
        if run and any(setting(run.book, name) != setting(book, name) for name in ("Start", "Time unit")):
            dialogs.tell(
                self.window, _("Start or Time unit has changed since this run."), _("Solve again first.")
            )
            return False
        return True

    def _pin(self, title: str, edit: Callable[[Book], Book]) -> None:
        document = self.workspace.document
        if (book := edit(document.book)) == document.book:
            self.said.emit(_("{}: Pins already says so.").format(title))
            return
        document.edit(_("pinning"), "", book)
        self.said.emit(_("{}: noted in Pins. Solve again to plan around it.").format(title))

    def _move(self, point: Point[object], move: Move) -> None:
        if run := self.workspace.run:
            self.workspace.document.undo_stack.push(_Move(self.workspace, run, point, move))


class _Move(QUndoCommand):
    """A move that brings the solver's plan back is that plan again."""

    def __init__(self, workspace: Workspace, run: Run, point: Point[object], move: Move) -> None:
        super().__init__(_("moving an operation"))
        is_own = point.solution is not run.base.solution
        self._workspace, self._run = workspace, run
        self._before = (run.pick, run.offer, run.own, run.own_shown, run.moves)
        moves = (*run.moves, move) if run.own_shown else (move,)
        self._after = (
            run.pick if run.offer else run.picked,
            run.offer,
            point if is_own else None,
            is_own,
            moves,
        )

    def redo(self) -> None:
        run = self._run
        run.pick, run.offer, run.own, run.own_shown, run.moves = self._after
        self._show()

    def undo(self) -> None:
        run = self._run
        run.pick, run.offer, run.own, run.own_shown, run.moves = self._before
        self._show()

    def _show(self) -> None:
        if self._run in self._workspace.runs:
            self._workspace.view(self._run)
