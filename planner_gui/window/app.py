"""Starts the application."""

import sys
import traceback
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from planner_gui.look.theme import follow_system
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.window.dialogs import tell
from planner_gui.window.main_window import MainWindow
from planner_gui.words import RESOURCES, _


def open_window(path: Path | None) -> int:
    app = QApplication(sys.argv[:1])
    app.setApplicationName("Shopfront")
    app.setOrganizationName("Shopfront")
    app.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    follow_system(app)
    window = MainWindow()
    sys.excepthook = partial(_show_fault, window)
    window.show()
    window.warm_up.start(PLAN_TYPES.values())
    if path:
        window.files.open_path(path)
    return app.exec()


def _show_fault(
    window: MainWindow, kind: type[BaseException], fault: BaseException, trace: TracebackType | None
) -> None:
    details = "".join(traceback.format_exception(kind, fault, trace))
    print(details, file=sys.stderr)
    if not QApplication.activeModalWidget():
        tell(window, _("Something went wrong in Shopfront. Your plan is still open."), str(fault), details)
