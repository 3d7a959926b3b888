"""The window, with either the start page or an open plan."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QProgressBar, QScrollArea, QStackedWidget

from planner_gui.look.widgets import label, with_role
from planner_gui.runs.warm_up import WarmUp
from planner_gui.window import layout_memory
from planner_gui.window.autosave import Autosave
from planner_gui.window.day import DayActions
from planner_gui.window.exports import Exports
from planner_gui.window.files import Files
from planner_gui.window.imports import Imports
from planner_gui.window.menus import Menus
from planner_gui.window.start_page import StartPage
from planner_gui.window.workspace import Workspace
from planner_gui.words import _


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace, self.warm_up = Workspace(), WarmUp(self)
        self.files = Files(self, self.workspace)
        self.imports, self.autosave = Imports(self.files), Autosave(self.files)
        self.exports, self.day = Exports(self.files), DayActions(self, self.workspace)
        self.start_page, self.pages = StartPage(self.files, self.imports, self.exports), QStackedWidget()
        self._start_area = with_role(QScrollArea(widgetResizable=True), "bare")
        self._start_area.setWidget(self.start_page)
        self.pages.addWidget(self._start_area)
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
        self.menus = Menus(self, self.imports, self.exports, self.day)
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

    def _show_progress(self, share: float) -> None:
        self.progress.setVisible(share >= 0)
        self.progress.setValue(round(100 * share))

    def _refresh(self) -> None:
        name = self.files.name
        self.pages.setCurrentWidget(self.workspace if name else self._start_area)
        self.setWindowTitle(f"{name}[*] – Shopfront" if name else "Shopfront[*]")
        self.setWindowModified(self.files.unsaved)
        self.menus.refresh()


def _one_file(dragged: QMimeData) -> Path | None:
    urls = dragged.urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None
