"""Opening, saving, importing and exporting. Reading and writing happen off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import TypeVar, cast

from PySide6.QtCore import QEventLoop, QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from planner_gui.plans import exchange
from planner_gui.plans.plan_type import Checked, Example, PlanType
from planner_gui.plans.project import SUFFIX, Project
from planner_gui.plans.registry import plan_type_of
from planner_gui.runs.pool import Background
from planner_gui.sheets.problems import BadFile, Problem
from planner_gui.window import dialogs
from planner_gui.window.generate_dialog import GenerateDialog
from planner_gui.window.workspace import Workspace
from planner_gui.words import _
from solvers.method import Declined

T = TypeVar("T")
Loaded = tuple[Project, list[Problem]]

MOST_RECENT = 6


class Files(QObject):
    """`name` is empty while no plan is open. `path` is its project file, and `source` what it was imported from."""

    changed = Signal()
    said = Signal(str)

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self.window, self.workspace, self.background = window, workspace, Background(self)
        self.name, self._runs_unsaved = "", False
        self.path: Path | None = None
        self.source: Path | None = None
        workspace.runs_changed.connect(self._note_runs)
        workspace.document.undo_stack.cleanChanged.connect(self.changed)

    @property
    def unsaved(self) -> bool:
        return self._runs_unsaved or not self.workspace.document.undo_stack.isClean()

    def recent(self) -> list[Path]:
        return [
            path
            for text in cast(list[str], QSettings().value("recent", [], list))
            if (path := Path(text)).exists()
        ]

    def new(self, plan_type: PlanType) -> None:
        self._open(lambda: (Project(exchange.blank(plan_type)), []), _("New plan"))

    def open_example(self, example: Example) -> None:
        if self._open(lambda: (Project(exchange.example(example)), []), example.title):
            self.workspace.solve()

    def generate(self) -> None:
        dialog = GenerateDialog(self.window)
        if dialog.exec():
            make, name = dialog.wish()
            self._open(lambda: (Project(make()), []), name)
        dialog.deleteLater()

    def open(self) -> None:
        kinds = (
            _("Plans and workbooks")
            + f" (*{SUFFIX} *.xlsx *.xlsm *.xls *.ods *.csv);;"
            + _("All files")
            + " (*)"
        )
        if path := dialogs.choose_file(self.window, _("Open or import"), self.folder(), kinds):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        if self._open(
            partial(exchange.load, path), path.parent.name if path.suffix.lower() == ".csv" else path.stem
        ):
            self.path, self.source = (path, None) if path.suffix.lower() == SUFFIX else (None, path)
            self._remember(path)

    def close_plan(self) -> None:
        if self.may_drop():
            self.workspace.queue.stop()
            self.workspace.runs.clear()
            self.workspace.document.undo_stack.clear()
            self.name, self._runs_unsaved = "", False
            self.changed.emit()

    def save(self) -> bool:
        return self._save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        path = dialogs.choose_target(
            self.window, _("Save the plan"), self.suggest(SUFFIX), {SUFFIX: _("Shopfront plan")}
        )
        return self._save_to(path) if path else False

    def may_drop(self) -> bool:
        """Whether the open plan may go, after offering to save it. A mere look at an example is not asked about."""
        self.workspace.sheet_page.grid.finish_typing()
        is_own = self.path or self.source
        if not self.name or not self.unsaved or (not is_own and self.workspace.document.undo_stack.isClean()):
            return True
        answer = dialogs.ask_to_save(self.window, self.name)
        return self.save() if answer == dialogs.Answer.Save else answer == dialogs.Answer.Discard

    def _open(self, read: Callable[[], Loaded], name: str) -> bool:
        """The open plan is dropped only once the new one has been read."""

        def read_and_check() -> tuple[Project, list[Problem], Checked]:
            project, notes = read()
            return project, notes, plan_type_of(project.book).check(project.book)

        if not self.may_drop():
            return False
        try:
            loaded = self.wait_for(read_and_check, _("Opening {}…").format(name))
        except BadFile as fault:
            dialogs.tell(self.window, _("The file could not be opened."), str(fault))
            return False
        self.name, self.path, self.source, self._runs_unsaved = name, None, None, False
        self.workspace.load(*loaded)
        self.changed.emit()
        return True

    def _save_to(self, path: Path) -> bool:
        project = self.workspace.project()
        finished = [run.number for run in project.runs]
        if not self.write(path, lambda path: exchange.store(path, project)):
            return False
        self.name, self.path = path.stem, path
        self._runs_unsaved = finished != [run.number for run in self.workspace.runs if run.finished]
        self.workspace.document.undo_stack.setClean()
        self._remember(path)
        return True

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

        def done(outcome: Future[T]) -> None:
            outcomes.append(outcome)
            loop.quit()

        self.said.emit(doing)
        self.background.start(work, done)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        self.said.emit("")
        return outcomes[0].result()

    def folder(self) -> Path:
        return next((path.parent for path in self.recent()), Path.home())

    def suggest(self, ending: str) -> Path:
        return self.folder() / f"{self.name or 'Shopfront'}{ending}"

    def _remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent()])
        QSettings().setValue("recent", [str(each) for each in paths][:MOST_RECENT])
        self.changed.emit()

    def _note_runs(self) -> None:
        self._runs_unsaved = True
        self.changed.emit()
