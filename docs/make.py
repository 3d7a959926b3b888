"""Rewrites the generated parts of the manual: `.venv/bin/python docs/make.py`."""

import os
import time
from pathlib import Path

from PySide6.QtGui import QFont
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from planner_gui.look import theme
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.plans.shop import SHOP
from planner_gui.sheets.reference import reference
from planner_gui.window.main_window import MainWindow

DOCS = Path(__file__).parent
PAGES = {name: DOCS / f"{name.replace('shop', 'sheets')}.md" for name in PLAN_TYPES}
MARK = "<!-- What follows is written from the schema by docs/make.py. -->\n\n"


def write_sheet_references() -> None:
    for name, page in PAGES.items():
        introduction = page.read_text(encoding="utf-8").partition(MARK)[0]
        page.write_text(introduction + MARK + reference(PLAN_TYPES[name].schema), encoding="utf-8")


def take_screenshot() -> None:
    os.environ.update(QT_QPA_PLATFORM="offscreen", QT_SCALE_FACTOR="1.5")
    app = QApplication([])
    app.setFont(QFont("Inter", 9))
    app.setStyle("Fusion")
    theme.apply(app, theme.LIGHT)
    window = MainWindow()
    window.resize(1440, 810)
    window.show()
    window.files.open_example(SHOP.examples[0])
    workspace = window.workspace
    while workspace.queue.active or workspace.result_page.details.background.pending:
        app.processEvents()
        time.sleep(0.02)
    QTest.qWait(200)
    window.grab().save(str(DOCS / "result.png"))
    window.close()


if __name__ == "__main__":
    write_sheet_references()
    take_screenshot()
