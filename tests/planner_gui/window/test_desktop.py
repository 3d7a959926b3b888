"""What is expected of a desktop program: dropped files, a memory, and help."""

import re
import runpy

import pytest
from PySide6.QtCore import QDateTime, QMimeData, QPoint, QPointF, QSettings, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from planner_gui.window.import_dialog import ImportDialog
from planner_gui.window.main_window import MainWindow
from planner_gui.window.manual import FOLDER, Manual
from tests.books import CASES, SAMPLES

LEFT = Qt.MouseButton.LeftButton


def drop(widget, *urls):
    """Whether it was taken. A file manager would delete a file that is taken as a move."""
    dragged, actions = QMimeData(), Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
    dragged.setUrls(list(urls))
    enter = QDragEnterEvent(QPoint(30, 30), actions, dragged, LEFT, Qt.KeyboardModifier.ShiftModifier)
    QApplication.sendEvent(widget, enter)
    if enter.isAccepted():
        release = QDropEvent(QPointF(30, 30), actions, dragged, LEFT, Qt.KeyboardModifier.ShiftModifier)
        QApplication.sendEvent(widget, release)
        assert release.dropAction() == Qt.DropAction.CopyAction
    return enter.isAccepted()


def local(name):
    return QUrl.fromLocalFile(CASES / f"{name}.xlsx")


def help_shown(parent):
    """The page, and the first heading in view."""
    reader = parent.findChild(Manual).reader
    QApplication.processEvents()
    block = reader.cursorForPosition(QPoint(30, 4)).block()
    while not block.blockFormat().headingLevel():
        block = block.next()
    return reader.source().fileName(), block.text()


# Qt 6.8 has only the constructor that later ones deprecate.
@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")
def test_a_file_opens_wherever_it_is_dropped(planner):
    window = planner.window
    assert not drop(window.start_page, local("springs-4"), local("springs-5"))
    assert drop(window.start_page, local("springs-4"))
    planner.until(lambda: window.files.name == "springs-4")
    assert drop(planner.grid.viewport(), local("springs-5"))
    planner.until(lambda: window.files.name == "springs-5")
    planner.solve()
    assert drop(planner.results.plot.viewport(), local("cyclic-5"))
    with planner.answering(QMessageBox.StandardButton.Discard):
        pass
    planner.until(lambda: window.files.name == "cyclic-5")


def test_the_next_window_has_the_size_dividers_and_recent_files_of_the_last(planner):
    planner.open(CASES / "springs-4.xlsx")
    planner.solve()
    planner.view()
    planner.window.resize(780, 700)
    divider = planner.results.results
    divider.moveSplitter(divider.sizes()[0] + 40, 1)
    size, sizes = planner.window.size(), divider.sizes()
    planner.window.files.name = ""
    planner.window.close()

    window = MainWindow()
    window.show()
    planner.window, planner.workspace = window, window.workspace
    window.menus.recent.aboutToShow.emit()
    (entry,) = window.menus.recent.actions()
    entry.trigger()
    planner.solve()
    assert (window.files.name, window.height()) == ("springs-4", size.height())
    assert window.workspace.result_page.results.sizes() == pytest.approx(sizes, abs=2)
    window.files.name = ""
    window.close()


def test_damaged_settings_leave_the_usual_layout(planner):
    for name in ("window", "result"):
        QSettings().setValue(f"layout/{name}", "nonsense")
    window = MainWindow()
    assert window.height() == window.screen().availableSize().height()
    window.close()


@pytest.mark.parametrize(
    ("case", "place", "page", "heading"),
    [
        ("", "", "first-plan.md", "A first plan"),
        ("springs-4", "Machines", "sheets.md", "Machines (required)"),
        ("aggregate-8", "Products", "aggregate.md", "Products (required)"),
        ("cyclic-4-tight", "result", "cyclic.md", "Results"),
    ],
)
def test_help_opens_at_what_is_on_view(planner, case, place, page, heading):
    if case:
        planner.open(CASES / f"{case}.xlsx")
        planner.solve() if place == "result" else planner.go_to(place)
    planner.press("F1")
    assert help_shown(planner.window) == (page, heading)


def test_a_link_in_the_manual_leads_to_its_heading_and_back(planner):
    planner.press("F1")
    manual = planner.window.findChild(Manual)
    assert manual.reader.find("work shifts")
    link = manual.reader.textCursor()
    link.setPosition(manual.reader.textCursor().selectionEnd() - 2)
    QTest.mouseClick(manual.reader.viewport(), LEFT, pos=manual.reader.cursorRect(link).center())
    assert (manual.reader.source().toString(), manual.pages.currentItem().text()) == (
        "sheets.md#shifts",
        "Sheets",
    )
    planner.click("← Back")
    assert manual.pages.currentItem().text() == "A first plan"


def test_the_import_dialog_has_help_of_its_own(planner):
    pages = []

    def ask(dialog):
        planner.until(dialog.isActiveWindow)
        planner.press("F1")
        pages.append(help_shown(dialog))
        dialog.reject()

    with planner.handling(ImportDialog, ask):
        planner.open(SAMPLES / "order-list.xlsx")
    assert pages == [("importing.md", "Importing")]


def test_the_first_plan_of_the_manual_can_be_typed_as_it_says(planner):
    planner.click("New shop plan")
    for sheet in runpy.run_path(str(FOLDER / "make.py"))["first_plan"]():
        planner.go_to(sheet.name)
        for row in sheet.rows[1:]:
            planner.type("\t".join(row) + "\n")
    QTest.keyClicks(planner.workspace.bar.objectives[1], "Cost")
    planner.iterations = 10**6
    points = planner.solve().points
    page = (FOLDER / "first-plan.md").read_text("utf-8")
    said = re.search(r"takes (\d+) minutes and costs (\d+); the cheapest takes (\d+) and costs (\d+)", page)
    assert [*map(int, said.groups())] == [round(value) for at in (0, -1) for value in points[at].values]


def test_the_sample_export_leads_to_a_plan_as_the_manual_says(planner):
    def set_start(dialog):
        dialog.questions.start.setDateTime(QDateTime(2027, 3, 1, 6, 0, 0))
        planner.until(lambda: dialog.attempt.recipe.start and dialog.agree.isEnabled())
        QTest.mouseClick(dialog.agree, Qt.MouseButton.LeftButton)

    with planner.handling(ImportDialog, set_start):
        planner.click("Try a sample export")
    planner.go_to("Shifts")
    planner.click_cell("A2")
    planner.type("\t".join(runpy.run_path(str(FOLDER / "make.py"))["tables"]()["Shifts"][1]) + "\n")
    QTest.keyClicks(planner.workspace.bar.objectives[1], "Setup time")
    run = planner.solve()
    assert run.objectives == ("weighted_tardiness", "setup_time")
    assert len(run.points) > 3
    assert run.points[0].values[0] == 0
