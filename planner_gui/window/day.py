"""The planner's day: adjusting a plan by hand, pinning, replanning and starting a new day."""

from collections.abc import Callable
from datetime import datetime
from typing import cast

from PySide6.QtCore import QDateTime, QObject, QTimeZone, Signal
from PySide6.QtGui import QUndoCommand
from PySide6.QtWidgets import QDateTimeEdit, QDialog, QWidget

from planner_gui.look.widgets import column, label, number_box, row, verdict_buttons
from planner_gui.plans.plan_type import Day
from planner_gui.project.run import Move, Run
from planner_gui.sheets.book import Book
from planner_gui.sheets.clock import Clock
from planner_gui.window import dialogs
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

    @property
    def is_possible(self) -> bool:
        run = self.workspace.run
        return bool(run and run.finished and run.points and run.plan_type.has_days)

    def replan(self, moment: float | None = None) -> None:
        words = _("What this plan has finished or begun by then is pinned, and nothing else starts earlier.")
        if (day := self._day()) and (now := self._ask(day, _("Replan from now"), words, moment)) is not None:
            self.workspace.document.edit(
                _("replanning"), "Pins", day.replanned(self.workspace.document.book, now)
            )
            self.said.emit(
                _("Correct the pins where the floor differs, add any new orders or stops, and solve again.")
            )

    def new_day(self) -> None:
        document, run = self.workspace.document, self.workspace.run
        words = _(
            "Start moves there and finished jobs go. Running work, last families and service counts carry over."
        )
        if run and run.book != document.book:
            dialogs.tell(self.window, _("The sheets have changed since this run."), _("Solve again first."))
        elif (day := self._day()) and (moment := self._ask(day, _("Start a new day"), words)) is not None:
            document.edit(_("starting a new day"), "Jobs", day.new_day(document.book, moment))

    def _day(self) -> Day | None:
        run = self.workspace.run
        return cast(Day, run.case.report(run.plan.solution)) if run and self.is_possible else None

    def _ask(self, day: Day, title: str, words: str, moment: float | None = None) -> float | None:
        """It suggests the time by the wall clock, if that lies within the plan."""
        clock, now, end = day.span()
        if moment is None:
            moment = clock.present(now, end, datetime.now())
        dialog = MomentDialog(self.window, title, words, clock, now, max(moment, now))
        agreed = dialog.exec()
        dialog.deleteLater()
        return dialog.moment() if agreed else None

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
        is_own = point.solution is not run.points[run.picked].solution
        self._workspace, self._run = workspace, run
        self._before = (run.pick, run.own, run.own_shown, run.moves)
        moves = (*run.moves, move) if run.own_shown else (move,)
        self._after = (run.picked, point if is_own else None, is_own, moves)

    def redo(self) -> None:
        self._run.pick, self._run.own, self._run.own_shown, self._run.moves = self._after
        self._show()

    def undo(self) -> None:
        self._run.pick, self._run.own, self._run.own_shown, self._run.moves = self._before
        self._show()

    def _show(self) -> None:
        if self._run in self._workspace.runs:
            self._workspace.view(self._run)


class MomentDialog(QDialog):
    """Dates are held as UTC, which like the plan knows no daylight saving."""

    def __init__(
        self, parent: QWidget, title: str, words: str, clock: Clock, least: float, moment: float
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.clock, self.least = clock, least
        self.number, self.date = number_box(moment, least, 1e9, decimals=2), QDateTimeEdit(calendarPopup=True)
        self.number.setSuffix(f" {clock.symbol}")
        if clock.start:
            self._zero = QDateTime(clock.start.date(), clock.start.time(), QTimeZone.utc())  # type: ignore[call-overload]
            self.date.setTimeZone(QTimeZone.utc())
            self.date.setDisplayFormat("ddd d MMM yyyy  HH:mm")
            self.date.setMinimumDateTime(self._zero.addSecs(round(least * clock.seconds)))
            self.date.setDateTime(self._zero.addSecs(round(moment * clock.seconds / 60) * 60))
        field = self.date if clock.start else self.number
        field.setAccessibleName(title)
        asking = row(label(_("The moment"), "strong"), field, None)
        self.setLayout(
            column(
                asking, label(words, "muted", wrap=True), verdict_buttons(self, title), spacing=14, margin=16
            )
        )
        self.setMinimumWidth(420)

    def moment(self) -> float:
        if not self.clock.start:
            return self.number.value()
        return max(self.least, float(self._zero.secsTo(self.date.dateTime())) / self.clock.seconds)
