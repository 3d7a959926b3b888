"""Rewrites the sheet references and the screenshots: `.venv/bin/python docs/make.py`."""

import os
import re
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QSettings
from PySide6.QtGui import QFont
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from planner_gui.importing.attempt import attempted
from planner_gui.importing.recipe import Recipe
from planner_gui.look import theme
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.plans.shop import SHOP
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.edits import with_setting
from planner_gui.sheets.reference import reference
from planner_gui.window.import_dialog import ImportDialog
from planner_gui.window.main_window import MainWindow
from planner_gui.window.start_page import SAMPLE_EXPORT

DOCS = Path(__file__).parent
MARK = "<!-- What follows is written from the schema by docs/make.py. -->\n\n"


def write_sheet_references() -> None:
    for plan_type in PLAN_TYPES.values():
        page = DOCS / plan_type.manual.sheets
        introduction = page.read_text(encoding="utf-8").partition(MARK)[0]
        page.write_text(introduction + MARK + reference(plan_type.schema), encoding="utf-8")


def tables() -> dict[str, list[list[str]]]:
    """Those that the first page asks the reader to type, by their sheets."""
    page = (DOCS / "first-plan.md").read_text("utf-8")
    return {
        name: [[*map(str.strip, line.split("|")[1:-1])] for line in text.splitlines() if "---" not in line]
        for name, text in re.findall(r"\*\*(\w+)\*\*[^*\n]*:\n\n((?:\|.*\n)+)", page)
    }


def first_plan() -> list[Sheet]:
    """The plant that is typed in from nothing."""
    return [Sheet.of(name, rows) for name, rows in tables().items() if name != "Shifts"]


def first_book() -> Book:
    book = exchange.blank(SHOP)
    for sheet in first_plan():
        book = book.with_sheet(sheet)
    return with_setting(book, SHOP.schema, "Objectives", "makespan, cost")


def take_screenshots() -> None:
    os.environ.update(QT_QPA_PLATFORM="offscreen", QT_SCALE_FACTOR="1.25")
    app = QApplication([])
    app.setFont(QFont("Inter", 9))
    app.setStyle("Fusion")
    theme.apply(app, theme.LIGHT)
    window = MainWindow()
    window.showNormal()
    workspace = window.workspace

    def settle() -> None:
        while workspace.queue.active or workspace.result_page.details.background.pending:
            app.processEvents()
            time.sleep(0.02)
        QTest.qWait(300)

    def shoot(name: str, width: int, height: int, part: QWidget = window) -> None:
        window.resize(width, height)
        settle()
        part.grab().save(str(DOCS / f"{name}.png"))

    shoot("start", 1280, 560)
    window.files.begin(lambda: Project(first_book()), "New plan")
    workspace.view("Times")
    shoot("times", 1160, 480)
    window.files.name = ""
    recipe = Recipe(path=str(SAMPLE_EXPORT), start="2027-03-01 06:00")
    preview = ImportDialog(window, attempt := attempted(recipe, None), None)
    preview.show()
    preview.resize(1000, 600)
    shoot("import", 1160, 680, preview)
    preview.close()
    book = attempt.outcome.book.with_sheet(Sheet.of("Shifts", tables()["Shifts"]))
    book = with_setting(book, SHOP.schema, "Objectives", "weighted_tardiness, setup_time")
    window.files.begin(lambda: Project(book), "orders")
    workspace.solve()
    shoot("trade-offs", 1280, 740)
    window.files.name = ""
    window.files.open_example(SHOP.examples[0])
    shoot("result", 1440, 810)
    window.files.name = ""
    window.files.open_example(SHOP.examples[1])
    settle()
    details = workspace.result_page.details
    details.tabs.setCurrentIndex([details.tabs.tabText(n) for n in range(details.tabs.count())].index("Load"))
    workspace.result_page.enlarge()
    settle()
    grid = details.stack.currentWidget().grid
    grid.setCurrentIndex(grid.cells.index(1, 0))
    shoot("load", 1440, 560, details)
    window.files.name = ""
    window.close()


if __name__ == "__main__":
    write_sheet_references()
    with TemporaryDirectory() as settings:  # so that nobody's recent files or layout show
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        take_screenshots()
