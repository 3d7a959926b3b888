"""Starts the application."""

import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from planner_gui.faults import catch, logged
from planner_gui.look.theme import follow_system
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.window.dialogs import tell
from planner_gui.window.main_window import MainWindow
from planner_gui.words import RESOURCES, _

PAINTED = 100
"""Milliseconds for the window to appear, before the search is loaded."""


def open_window(path: Path | None) -> int:
    app = QApplication(sys.argv[:1])
    app.setApplicationName("Shopfront")
    app.setOrganizationName("Shopfront")
    app.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    return run_window(app, path)


def run_window(app: QApplication, path: Path | None) -> int:
    try:
        follow_system(app)
        window = MainWindow()
    except Exception as fault:
        box = QMessageBox(QMessageBox.Icon.Critical, "Shopfront", _("Shopfront could not start."))
        box.setInformativeText(_("The details say what went wrong, and where that is logged."))
        box.setDetailedText(logged(fault))
        box.exec()
        return 1
    catch_faults(window)
    window.show()
    QTimer.singleShot(PAINTED, window, partial(window.warm_up.start, PLAN_TYPES.values()))
    QTimer.singleShot(0, window, partial(_begin, window, path))
    return app.exec()


def catch_faults(window: MainWindow) -> None:
    """A fault in a slot or on any thread is logged and shown, and the plan stays open."""

    def show(summary: str, details: str) -> None:
        if not any(box.isVisible() for box in window.findChildren(QMessageBox)):
            tell(window, _("Something went wrong in Shopfront. Your plan is still open."), summary, details)

    catch(lambda *texts: window.files.background.post(partial(show, *texts)))


def _begin(window: MainWindow, path: Path | None) -> None:
    window.autosave.offer_recovery()
    if path and not window.files.name:
        window.imports.open_path(path)
