"""The open plan's file: beginning, opening, saving and closing. Reading and writing are off the window's thread."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QObject, Signal
from PySide6.QtWidgets import QWidget

from planner_gui.importing.recipe import Recipe
from planner_gui.plans.plan_type import Checked, Example, PlanType
from planner_gui.plans.registry import plan_type_of
from planner_gui.project import exchange
from planner_gui.project.file import SUFFIX, Project, open_project
from planner_gui.runs.pool import Background
from planner_gui.sheets.files import Stamp, stamp
from planner_gui.sheets.problems import BadFile, Problem
from planner_gui.sheets.progress import listening
from planner_gui.window import dialogs
from planner_gui.window.generate_dialog import GenerateDialog
from planner_gui.window.recent import Recent
from planner_gui.window.workspace import Workspace
from planner_gui.words import _
from solvers.method import Declined

T = TypeVar("T")


class Files(QObject):
    """`name` is empty while no plan is open. `path` is its project file, and `recipe` its last import.

    `stamp` is that of the file when it was last read or written here.
    `working` carries how far some work has come, or less than 0 when there is none.
    """

    changed = Signal()
    said = Signal(str)
    working = Signal(float)

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self.window, self.workspace, self.background = window, workspace, Background(self)
        self.name, self._runs_unsaved, self._is_own = "", False, False
        self.path: Path | None = None
        self.recipe: Recipe | None = None
        self.stamp: Stamp = None
        self.recent_files = Recent(self)
        self.recent_files.changed.connect(self.changed)
        workspace.runs_changed.connect(self._note_runs)
        workspace.document.undo_stack.cleanChanged.connect(self.changed)

    @property
    def unsaved(self) -> bool:
        return self._runs_unsaved or not self.workspace.document.undo_stack.isClean()

    @property
    def is_at_risk(self) -> bool:
        return self._matters and self.unsaved

    @property
    def _matters(self) -> bool:
        """A mere look at an example is nothing to lose."""
        return bool(self.name) and (self._is_own or not self.workspace.document.undo_stack.isClean())

    def project(self) -> Project:
        return replace(self.workspace.project(), recipe=self.recipe)

    def recent(self) -> list[Path]:
        return self.recent_files.paths()

    def new(self, plan_type: PlanType) -> None:
        self.begin(lambda: Project(exchange.blank(plan_type)), _("New plan"))

    def open_example(self, example: Example) -> None:
        if self.begin(lambda: Project(exchange.example(example)), example.title):
            self.workspace.solve()

    def generate(self) -> None:
        dialog = GenerateDialog(self.window)
        if dialog.exec():
            make, name = dialog.wish()
            self.begin(lambda: Project(make()), name)
        dialog.deleteLater()

    def open_project(self, path: Path) -> None:
        stamps: list[Stamp] = []

        def read() -> Project:
            stamps.append(stamp(path))
            return open_project(path)

        if self.begin(read, path.stem):
            self.path, self.stamp = path, stamps[0]
            self.remember(path)

    def begin(
        self, read: Callable[[], Project], name: str, notes: Sequence[Problem] = (), unsaved: bool = False
    ) -> bool:
        """The open plan is dropped only once the new one has been read."""

        def read_and_check() -> tuple[Project, Checked]:
            project = read()
            return project, plan_type_of(project.book).check(project.book)

        if not self.may_drop():
            return False
        try:
            project, checked = self.wait_for(read_and_check, _("Opening {}…").format(name))
        except BadFile as fault:
            dialogs.tell(self.window, _("The file could not be opened."), str(fault))
            return False
        self.name, self.path, self.recipe = name, None, project.recipe
        self._runs_unsaved = self._is_own = unsaved
        self.workspace.load(project, list(notes), checked)
        self.changed.emit()
        return True

    def close_plan(self) -> None:
        if self.may_drop():
            self.workspace.queue.stop()
            self.workspace.runs.clear()
            self.workspace.document.undo_stack.clear()
            self.name, self._runs_unsaved = "", False
            self.recent_files.look()
            self.changed.emit()

    def save(self) -> bool:
        if self.path and self._stamp_of(self.path) not in (None, self.stamp):
            answer = dialogs.ask_to_overwrite(self.window, self.path.name)
            if answer != dialogs.Answer.Yes:
                return answer == dialogs.Answer.Save and self.save_as()
        return self._save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        path = dialogs.choose_target(
            self.window, _("Save the plan"), self.suggest(SUFFIX), {SUFFIX: _("Shopfront plan")}
        )
        return self._save_to(path) if path else False

    def may_drop(self) -> bool:
        """Whether the open plan may go, after offering to save it."""
        self.workspace.sheet_page.grid.finish_typing()
        solving = self._matters and not all(run.finished for run in self.workspace.runs)
        if not (solving or self.is_at_risk):
            return True
        answer = (dialogs.ask_to_stop if solving else dialogs.ask_to_save)(self.window, self.name)
        if answer == dialogs.Answer.Save:
            self._stop_solving()
            return self.save()
        return answer == dialogs.Answer.Discard

    def write(self, path: Path, write: Callable[[Path], None]) -> bool:
        try:
            self.wait_for(partial(write, path), _("Writing {}…").format(path.name))
        except (BadFile, Declined) as fault:
            dialogs.tell(self.window, _("The file could not be written."), str(fault))
            return False
        self.said.emit(_("Wrote {}").format(path))
        return True

    def wait_for(self, work: Callable[[], T], doing: str) -> T:
        """The window goes on painting meanwhile, but takes no input."""
        loop, outcomes = QEventLoop(), list[Future[T]]()

        def watched() -> T:
            with listening(lambda *progress: self.background.post(partial(self._show_progress, *progress))):
                return work()

        def done(outcome: Future[T]) -> None:
            outcomes.append(outcome)
            loop.quit()

        self._show_progress(doing, 0.0)
        self.background.start(watched, done)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        self._show_progress("", -1.0)
        return outcomes[0].result()

    def folder(self) -> Path:
        return self.recent_files.folder()

    def suggest(self, ending: str) -> Path:
        return self.folder() / f"{self.name or 'Shopfront'}{ending}"

    def remember(self, path: Path) -> None:
        """The open plan is the planner's own, from this file."""
        self._is_own = True
        self.recent_files.add(path)

    def _save_to(self, path: Path) -> bool:
        self.workspace.sheet_page.grid.finish_typing()
        project, stamps = self.project(), list[Stamp]()

        def store(path: Path) -> None:
            exchange.store(path, project)
            stamps.append(stamp(path))

        if not self.write(path, store):
            return False
        self.name, self.path, self.stamp = path.stem, path, stamps[0]
        self._runs_unsaved = len(project.runs) != sum(run.finished for run in self.workspace.runs)
        self.workspace.document.undo_stack.setClean()
        self.remember(path)
        return True

    def _stamp_of(self, path: Path) -> Stamp:
        return self.wait_for(partial(stamp, path), _("Writing {}…").format(path.name))

    def _stop_solving(self) -> None:
        """Returns when the run has its best plans so far."""
        queue, loop = self.workspace.queue, QEventLoop()
        queue.changed.connect(loop.quit)
        queue.stop()
        while queue.active:
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    def _show_progress(self, doing: str, share: float) -> None:
        self.said.emit(doing)
        self.working.emit(share)

    def _note_runs(self) -> None:
        self._runs_unsaved = True
        self.changed.emit()
