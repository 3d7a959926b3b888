"""The menus, and when each of their entries can be chosen."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from planner_gui import __version__
from planner_gui.look.widgets import action
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.plans.views import Table
from planner_gui.window.day import DayActions
from planner_gui.window.exports import Exports
from planner_gui.window.imports import Imports
from planner_gui.window.manual import FIRST_PAGE, show_manual
from planner_gui.window.what_if_actions import WhatIfActions
from planner_gui.words import _

Keys = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: QMainWindow, imports: Imports, exports: Exports, day: DayActions) -> None:
        self.window, self.imports, self.exports, self.day = window, imports, exports, day
        self.files, self.workspace = imports.files, imports.files.workspace
        self._conditions: dict[QAction, Callable[[], object]] = {}
        self.what_if = WhatIfActions(exports)
        self._add_file_menu()
        self._add_edit_menu()
        self._add_plan_menu()
        about = _("Shopfront {}\nA production planner for the shop floor.").format(__version__)
        self._menu(
            _("&Help"),
            [
                action(self.window, _("&Help on this page"), self._help, "F1"),
                action(self.window, _("A &first plan"), partial(show_manual, self.window, FIRST_PAGE)),
            ],
            [action(self.window, _("&About"), lambda: QMessageBox.about(self.window, "Shopfront", about))],
        )

    def refresh(self) -> None:
        for each, condition in self._conditions.items():
            each.setEnabled(bool(self.files.name and condition()))

    def _add_file_menu(self) -> None:
        files, exports, results, entry = self.files, self.exports, self.workspace.result_page, self._entry
        new = [
            action(self.window, _("New {}").format(kind.title), partial(files.new, kind))
            for kind in PLAN_TYPES.values()
        ]
        new[0].setShortcuts(Keys.New)
        self.recent = QMenu(_("Open rece&nt"), self.window)
        self.recent.aboutToShow.connect(self._list_recent)

        def shows_chart() -> bool:
            return results.details.isVisible() and not isinstance(results.details.view, Table | None)

        self._menu(
            _("&File"),
            [*new, action(self.window, _("&Generate a test plant…"), files.generate)],
            [
                action(self.window, _("&Open…"), self.imports.open, Keys.Open),
                self.recent.menuAction(),
                action(self.window, _("&Import…"), self.imports.import_, "Ctrl+I"),
                entry(
                    _("Reloa&d the last import"), self.imports.reload, "Ctrl+Shift+R", lambda: files.recipe
                ),
            ],
            [entry(_("&Save"), files.save, Keys.Save), entry(_("Save &as…"), files.save_as, "Ctrl+Shift+S")],
            [
                entry(_("&Print or PDF hand-outs…"), exports.handouts, Keys.Print, self._has_plans),
                entry(_("&Export the result…"), exports.result, "Ctrl+E", self._has_plans),
                entry(
                    _("E&xport the comparison…"),
                    self.what_if.export_comparison,
                    "",
                    lambda: self.what_if.compared,
                ),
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
                entry(_("Export the model as &LP…"), partial(exports.model, ".lp")),
                entry(_("Export the model as &MPS…"), partial(exports.model, ".mps")),
                action(self.window, _("Save a &template…"), exports.template),
            ],
            [
                entry(_("&Close the plan"), files.close_plan, "Ctrl+W"),
                action(self.window, _("&Quit"), self.window.close, "Ctrl+Q"),
            ],
        )

    def _add_edit_menu(self) -> None:
        stack, page = self.workspace.document.undo_stack, self.workspace.sheet_page
        undo, redo = (
            stack.createUndoAction(self.window, _("&Undo")),
            stack.createRedoAction(self.window, _("&Redo")),
        )
        undo.setShortcuts(Keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        workspace, on_sheets = self.workspace, page.grid.commands.groups

        def can_find() -> bool:
            return workspace.current not in (workspace.compare_page, workspace.what_if)

        finding = [
            self._entry(_("&Find"), workspace.start_finding, Keys.Find, can_find),
            self._entry(_("Find ne&xt"), workspace.find_next, "F3", can_find),
            self._entry(
                _("Replace…"), page.start_replacing, "Ctrl+H", lambda: isinstance(workspace.current, str)
            ),
        ]
        self._menu(_("&Edit"), [undo, redo], *on_sheets, finding)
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
                entry(_("When can I &promise this?…"), day.promise, "Ctrl+K", lambda: day.is_possible),
                entry(_("Do this order &first"), day.chart.traced_first, "Ctrl+1", lambda: day.is_possible),
            ],
            [
                entry(_("Rele&ase this plan"), day.release, "", lambda: day.is_possible),
                entry(_("Replan from &now…"), day.replan, "Ctrl+R", lambda: day.is_possible),
                entry(_("Start a new &day…"), day.new_day, "", lambda: day.is_possible),
            ],
            [
                entry(_("&What if…"), self.what_if.open, "F7"),
                entry(
                    _("&Compare runs"),
                    lambda: workspace.view(workspace.compare_page),
                    "",
                    lambda: workspace.comparable,
                ),
                workspace.rename_run,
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
        self._conditions[made := action(self.window, text, do, keys)] = when
        return made

    def _menu(self, title: str, *groups: Iterable[QAction]) -> None:
        menu = self.window.menuBar().addMenu(title)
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
        show_manual(self.window, self.workspace.help_page() if self.files.name else FIRST_PAGE)

    def _has_plans(self) -> bool:
        return bool(self.workspace.run and self.workspace.run.points)
