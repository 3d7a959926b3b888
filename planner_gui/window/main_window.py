"""The window: its menus, and either the start page or an open plan."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox, QProgressBar, QStackedWidget

from planner_gui import __version__
from planner_gui.look.widgets import action, label
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.plans.views import Table
from planner_gui.runs.warm_up import WarmUp
from planner_gui.window import layout_memory
from planner_gui.window.autosave import Autosave
from planner_gui.window.day import DayActions
from planner_gui.window.exports import Exports
from planner_gui.window.files import Files
from planner_gui.window.imports import Imports
from planner_gui.window.manual import FIRST_PAGE, show_manual
from planner_gui.window.start_page import StartPage
from planner_gui.window.workspace import Workspace
from planner_gui.words import _

Keys = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace, self.warm_up = Workspace(), WarmUp(self)
        self.files = Files(self, self.workspace)
        self.imports, self.autosave = Imports(self.files), Autosave(self.files)
        self.exports, self.day = Exports(self.files), DayActions(self, self.workspace)
        self.start_page, self.pages = StartPage(self.files, self.imports, self.exports), QStackedWidget()
        self.pages.addWidget(self.start_page)
        self.pages.addWidget(self.workspace)
        self.setCentralWidget(self.pages)
        self.preparing = label(_("Preparing the solver. This happens once; you can work meanwhile."), "muted")
        self.statusBar().addPermanentWidget(self.preparing)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(160, 6)
        self.progress.hide()
        self.statusBar().addPermanentWidget(self.progress)
        self.files.working.connect(self._show_progress)
        self.statusBar().setSizeGripEnabled(False)
        self.preparing.hide()
        self._add_menus()
        self.warm_up.busy.connect(self.preparing.setVisible)
        for speaker in (self.files, self.day):
            speaker.said.connect(lambda text: self.statusBar().showMessage(text, 10_000))
        self.files.changed.connect(self._refresh)
        self.workspace.view_changed.connect(self._refresh)
        self.workspace.result_page.export_wanted.connect(self.exports.result)
        self.workspace.result_page.details.shown.connect(self._refresh)
        self.setAcceptDrops(True)
        layout_memory.restore(self)
        self._refresh()
        self.start_page.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.files.background.pending or not self.files.may_drop():
            event.ignore()
            return
        layout_memory.keep(self)
        self.workspace.shut_down()
        self.autosave.close()
        self.files.background.close()
        self.warm_up.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _one_file(event.mimeData()) and not self.files.background.pending:
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        """Opened afterwards, since the program that it came from waits until the drop is over."""
        if path := _one_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            QTimer.singleShot(0, self, partial(self.imports.open_path, path))

    def _add_menus(self) -> None:
        self._conditions: dict[QAction, Callable[[], object]] = {}
        self._add_file_menu()
        self._add_edit_menu()
        self._add_plan_menu()
        about = _("Shopfront {}\nA production planner for the shop floor.").format(__version__)
        self._menu(
            _("&Help"),
            [
                action(self, _("&Help on this page"), self._help, "F1"),
                action(self, _("A &first plan"), partial(show_manual, self, FIRST_PAGE)),
            ],
            [action(self, _("&About"), lambda: QMessageBox.about(self, "Shopfront", about))],
        )

    def _add_file_menu(self) -> None:
        files, exports, results, entry = self.files, self.exports, self.workspace.result_page, self._entry
        new = [
            action(self, _("New {}").format(kind.title), partial(files.new, kind))
            for kind in PLAN_TYPES.values()
        ]
        new[0].setShortcuts(Keys.New)
        self.recent = QMenu(_("Open rece&nt"), self)
        self.recent.aboutToShow.connect(self._list_recent)

        def has_model() -> object:
            return self.workspace.document.plan_type.milp

        def shows_chart() -> bool:
            return results.details.isVisible() and not isinstance(results.details.view, Table | None)

        self._menu(
            _("&File"),
            [*new, action(self, _("&Generate a test plant…"), files.generate)],
            [
                action(self, _("&Open…"), self.imports.open, Keys.Open),
                self.recent.menuAction(),
                action(self, _("&Import…"), self.imports.import_, "Ctrl+I"),
                entry(
                    _("Reloa&d the last import"), self.imports.reload, "Ctrl+Shift+R", lambda: files.recipe
                ),
            ],
            [entry(_("&Save"), files.save, Keys.Save), entry(_("Save &as…"), files.save_as, "Ctrl+Shift+S")],
            [
                entry(_("&Print or PDF hand-outs…"), exports.handouts, Keys.Print, self._has_plans),
                entry(_("&Export the result…"), exports.result, "Ctrl+E", self._has_plans),
                entry(
                    _("Save the chart as a pict&ure…"),
                    lambda: exports.picture(results.details.stack.currentWidget() or results),
                    "",
                    shows_chart,
                ),
                entry(
                    _("Save the t&rade-offs as a picture…"),
                    lambda: exports.picture(results.plot),
                    "",
                    results.details.isVisible,
                ),
            ],
            [
                entry(_("Export the s&heets…"), exports.sheets),
                entry(_("Export the sheets as CS&V…"), exports.csv_folder),
                entry(_("Export the model as &LP…"), partial(exports.model, ".lp"), "", has_model),
                entry(_("Export the model as &MPS…"), partial(exports.model, ".mps"), "", has_model),
                action(self, _("Save a &template…"), exports.template),
            ],
            [
                entry(_("&Close the plan"), files.close_plan, "Ctrl+W"),
                action(self, _("&Quit"), self.close, "Ctrl+Q"),
            ],
        )

    def _add_edit_menu(self) -> None:
        stack, page = self.workspace.document.undo_stack, self.workspace.sheet_page
        undo, redo = stack.createUndoAction(self, _("&Undo")), stack.createRedoAction(self, _("&Redo"))
        undo.setShortcuts(Keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        on_sheets = [*page.grid.commands.groups, [page.find_action, page.find_next_action]]
        self._menu(_("&Edit"), [undo, redo], *on_sheets)
        for each in (each for group in on_sheets for each in group):
            self._conditions[each] = lambda: isinstance(self.workspace.current, str)

    def _add_plan_menu(self) -> None:
        workspace, results, day, entry = self.workspace, self.workspace.result_page, self.day, self._entry
        self._menu(
            _("&Plan"),
            [
                entry(_("&Solve"), workspace.solve, "F5"),
                entry(_("S&top"), workspace.queue.stop, "Shift+F5", lambda: workspace.queue.active),
                entry(
                    _("Search &longer"),
                    workspace.search_longer,
                    "Ctrl+L",
                    lambda: self._has_plans() and workspace.run and workspace.run.finished,
                ),
            ],
            [
                entry(_("Replan from &now…"), day.replan, "Ctrl+R", lambda: day.is_possible),
                entry(_("Start a new &day…"), day.new_day, "", lambda: day.is_possible),
            ],
            [
                entry(
                    _("&Compare runs"),
                    lambda: workspace.view(workspace.compare_page),
                    "",
                    lambda: workspace.comparable,
                ),
                workspace.remove_run,
            ],
            [
                entry(_("&Enlarge the chart"), results.enlarge, "F11", results.details.isVisible),
                entry(_("&Go to the sheets and runs"), workspace.sidebar.setFocus, "F6"),
            ],
        )

    def _entry(
        self,
        text: str,
        do: Callable[[], object],
        keys: str | Keys = "",
        when: Callable[[], object] = lambda: True,
    ) -> QAction:
        """An action that needs an open plan, and perhaps more."""
        self._conditions[made := action(self, text, do, keys)] = when
        return made

    def _menu(self, title: str, *groups: Iterable[QAction]) -> None:
        menu = self.menuBar().addMenu(title)
        for group in groups:
            menu.addActions(list(group))
            menu.addSeparator()

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self.files.recent():
            self.recent.addAction(str(path).replace("&", "&&"), partial(self.imports.open_path, path))
        if self.recent.isEmpty():
            self.recent.addAction(_("No files yet")).setEnabled(False)

    def _help(self) -> None:
        show_manual(self, self.workspace.help_page() if self.files.name else FIRST_PAGE)

    def _show_progress(self, share: float) -> None:
        self.progress.setVisible(share >= 0)
        self.progress.setValue(round(100 * share))

    def _has_plans(self) -> bool:
        return bool(self.workspace.run and self.workspace.run.points)

    def _refresh(self) -> None:
        name = self.files.name
        self.pages.setCurrentWidget(self.workspace if name else self.start_page)
        self.setWindowTitle(f"{name}[*] – Shopfront" if name else "Shopfront[*]")
        self.setWindowModified(self.files.unsaved)
        for each, condition in self._conditions.items():
            each.setEnabled(bool(name and condition()))


def _one_file(dragged: QMimeData) -> Path | None:
    urls = dragged.urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None
