"""The open plan: its book, the edits that can be undone, and its problems."""

from concurrent.futures import Future
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from planner_gui.plans.plan_type import Checked
from planner_gui.plans.registry import plan_type_of
from planner_gui.runs.pool import Background
from planner_gui.sheets.book import Book
from planner_gui.sheets.problems import Problem, Severity


class Document(QObject):
    """`edited` names the sheet on which the edit, or its undoing, is best seen. `checked` follows a moment later."""

    edited = Signal(str)
    checked = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self._background = Background(self)
        self._timer = QTimer(self, singleShot=True, interval=60)
        self._timer.timeout.connect(self._check_later)
        self.reset(Book())

    def reset(self, book: Book, notes: list[Problem] | None = None, check: Checked | None = None) -> None:
        """`notes` are from the import, and stay until the first edit."""
        self.undo_stack.clear()
        self.book, self.plan_type, self._notes = book, plan_type_of(book), notes or []
        lists = self.plan_type.schema.sheets
        self._is_draft = not any(book.sheet(layout.name).rows[1:] for layout in lists)
        self.last_check, self._checked_book = check or self.plan_type.check(book), book
        self.edited.emit("")
        self.checked.emit()

    @property
    def problems(self) -> list[Problem]:
        return [
            problem for problem in (*self.last_check.problems, *self._notes) if not self._can_wait(problem)
        ]

    @property
    def to_do(self) -> list[Problem]:
        """In a plan that began blank, a cell that is still empty is no error until the planner asks for a result."""
        return [
            replace(each, severity=Severity.NOTE) for each in self.last_check.errors if self._can_wait(each)
        ]

    def insist(self) -> Checked:
        """Check it as a finished plan."""
        self._is_draft = False
        self._take(self.book, self.check_now())
        return self.last_check

    def edit(self, title: str, sheet: str, book: Book) -> None:
        if book != self.book:
            self.undo_stack.push(_Edit(self, title, sheet, book))

    def check_now(self) -> Checked:
        if self._checked_book is not self.book:
            self._take(self.book, self.plan_type.check(self.book))
        return self.last_check

    def close(self) -> None:
        self._timer.stop()
        self._background.close()

    def become(self, book: Book, sheet: str) -> None:
        """For the undo stack alone."""
        self.book, self._notes = book, []
        self._timer.start()
        self.edited.emit(sheet)

    def _can_wait(self, problem: Problem) -> bool:
        is_missing = self._is_draft and problem.severity is Severity.ERROR
        return is_missing and not self._checked_book.sheet(problem.sheet).cell(problem.row, problem.column)

    def _check_later(self) -> None:
        def arrived(book: Book, outcome: Future[Checked]) -> None:
            self._take(book, outcome.result())

        if self._background.pending:
            self._timer.start()
        elif self._checked_book is not self.book:
            self._background.start(partial(self.plan_type.check, self.book), partial(arrived, self.book))

    def _take(self, book: Book, check: Checked) -> None:
        if book is self.book:
            self.last_check, self._checked_book = check, book
            self.checked.emit()


class _Edit(QUndoCommand):
    """Books share all that an edit leaves alone, so keeping both costs little."""

    def __init__(self, document: Document, title: str, sheet: str, after: Book) -> None:
        super().__init__(title)
        self._document, self._sheet, self._before, self._after = document, sheet, document.book, after

    def redo(self) -> None:
        self._document.become(self._after, self._sheet)

    def undo(self) -> None:
        self._document.become(self._before, self._sheet)
