"""The window: its menus, and either the start page or an open plan."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMessageBox, QStackedWidget

from planner_gui import __version__
from planner_gui.look.widgets import action, label
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.runs.warm_up import WarmUp
from planner_gui.window.files import Files
from planner_gui.window.start_page import StartPage
from planner_gui.window.workspace import Workspace
from planner_gui.words import _

Keys = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace, self.warm_up = Workspace(), WarmUp(self)
        self.files = Files(self, self.workspace)
        self.start_page, self.pages = StartPage(self.files), QStackedWidget()
        self.pages.addWidget(self.start_page)
        self.pages.addWidget(self.workspace)
        self.setCentralWidget(self.pages)
        self.preparing = label(_("Preparing the solver. This happens once; you can work meanwhile."), "muted")
        self.statusBar().addPermanentWidget(self.preparing)
        self.statusBar().setSizeGripEnabled(False)
        self.preparing.hide()
        self._add_menus()
        self.warm_up.busy.connect(self.preparing.setVisible)
        self.files.said.connect(lambda text: self.statusBar().showMessage(text, 10_000))
        self.files.changed.connect(self._refresh)
        self.workspace.view_changed.connect(self._refresh)
        self.workspace.result_page.export_wanted.connect(self.files.export_result)
        self.resize(self.screen().availableSize().boundedTo(QSize(1440, 900)))
        self._refresh()
        self.start_page.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.files.background.pending or not self.files.may_drop():
            event.ignore()
            return
        self.workspace.shut_down()
        self.files.background.close()
        self.warm_up.close()

    def _add_menus(self) -> None:
        files, workspace, make = self.files, self.workspace, partial(action, self)
        new = [make(_("New {}").format(kind.title), partial(files.new, kind)) for kind in PLAN_TYPES.values()]
        new[0].setShortcuts(Keys.New)
        save = [make(_("&Save"), files.save, Keys.Save), make(_("Save &as…"), files.save_as, "Ctrl+Shift+S")]
        self._export_result = make(_("&Export the result…"), files.export_result, "Ctrl+E")
        exports = [
            make(_("Export the s&heets…"), files.export_sheets),
            make(_("Export the sheets as CS&V…"), files.export_csv),
            make(_("Export the &model as LP…"), partial(files.export_model, ".lp")),
            make(_("Export the model as M&PS…"), partial(files.export_model, ".mps")),
        ]
        close = make(_("&Close the plan"), files.close_plan, "Ctrl+W")
        self._menu(
            _("&File"),
            [
                *new,
                make(_("&Generate a test plant…"), files.generate),
                make(_("&Open or import…"), files.open, Keys.Open),
            ],
            save,
            [self._export_result, *exports, make(_("Save a &template…"), files.export_template)],
            [close, make(_("&Quit"), self.close, "Ctrl+Q")],
        )

        stack, page = workspace.document.undo_stack, workspace.sheet_page
        undo, redo = stack.createUndoAction(self, _("&Undo")), stack.createRedoAction(self, _("&Redo"))
        undo.setShortcuts(Keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        on_sheets = [*page.grid.commands.groups, [page.find_action, page.find_next_action]]
        self._menu(_("&Edit"), [undo, redo], *on_sheets)

        solve, self._stop = (
            make(_("&Solve"), workspace.solve, "F5"),
            make(_("S&top"), workspace.queue.stop, "Shift+F5"),
        )
        self._longer = make(_("Search &longer"), workspace.search_longer, "Ctrl+L")
        self._compare = make(_("&Compare runs"), lambda: workspace.view(workspace.compare_page))
        to_list = make(_("&Go to the sheets and runs"), workspace.sidebar.setFocus, "F6")
        self._menu(
            _("&Plan"), [solve, self._stop, self._longer], [self._compare, workspace.remove_run], [to_list]
        )
        about = _("Shopfront {}\nA production planner for the shop floor.").format(__version__)
        self._menu(_("&Help"), [make(_("&About"), lambda: QMessageBox.about(self, "Shopfront", about))])
        self._need_plan = [*save, *exports, close, solve, to_list]
        self._need_sheet = [each for group in on_sheets for each in group]

    def _menu(self, title: str, *groups: Iterable[QAction]) -> None:
        menu = self.menuBar().addMenu(title)
        for group in groups:
            menu.addActions(list(group))
            menu.addSeparator()

    def _refresh(self) -> None:
        name, workspace = self.files.name, self.workspace
        run = workspace.run if name else None
        self.pages.setCurrentWidget(workspace if name else self.start_page)
        self.setWindowTitle(f"{name}[*] – Shopfront" if name else "Shopfront[*]")
        self.setWindowModified(self.files.unsaved)
        for each in self._need_plan:
            each.setEnabled(bool(name))
        for each in self._need_sheet:
            each.setEnabled(bool(name) and isinstance(workspace.current, str))
        self._stop.setEnabled(workspace.queue.active is not None)
        self._compare.setEnabled(bool(name and workspace.comparable))
        self._export_result.setEnabled(bool(run and run.points))
        self._longer.setEnabled(bool(run and run.points and run.finished))
