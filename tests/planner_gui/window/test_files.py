"""Importing and keeping work in the window, with real clicks and keys."""

import sys
import threading

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.project.run import Run
from planner_gui.window.app import catch_faults
from planner_gui.window.autosave import Autosave
from planner_gui.window.import_dialog import ImportDialog
from tests.books import CASES, MONDAY, SAMPLES, book, case_book

Answer, LEFT = QMessageBox.StandardButton, Qt.MouseButton.LeftButton


def agree(dialog):
    QTest.mouseClick(dialog.agree, LEFT)


@pytest.fixture
def german():
    usual = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(usual)


def test_an_order_list_goes_from_file_to_gantt_in_four_clicks(planner):
    with planner.handling(ImportDialog, agree), planner.naming(SAMPLES / "order-list.xlsx"):
        planner.click("Import from Excel")
    planner.solve()
    chart = planner.view().canvas.drawing.chart
    assert ([lane.label for lane in chart.lanes], len({bar.item for bar in chart.bars} - {-1})) == (
        ["210", "211", "305", "412"],
        60,
    )


def test_one_sheet_is_imported_into_the_open_plan_as_one_step_or_not_at_all(planner, tmp_path):
    planner.open(CASES / "springs-4.xlsx")
    (tmp_path / "Jobs.csv").write_text("Job,Weight\nSpring 2,7")
    with planner.handling(ImportDialog, ImportDialog.reject), planner.naming(tmp_path / "Jobs.csv"):
        planner.press("Ctrl+I")
    assert planner.workspace.document.book == case_book("springs-4")

    def update(dialog):
        QTest.keyClick(dialog.into, Qt.Key.Key_Down)
        planner.until(dialog.agree.isEnabled)
        agree(dialog)

    with (
        planner.answering(Answer.Ok),
        planner.handling(ImportDialog, update),
        planner.naming(tmp_path / "Jobs.csv"),
    ):
        planner.press("Ctrl+I")
    assert planner.rows("Jobs")[1:3] == (("Spring 1", "30"), ("Spring 2", "8", "7"))
    planner.press("Ctrl+Z")
    assert planner.workspace.document.book == case_book("springs-4")


def test_pasting_typing_and_copying_follow_the_locale(planner, tmp_path, german):
    exchange.store(tmp_path / "a.xlsx", Project(book(Settings=MONDAY, Jobs="Job|Quantity|Due\nA")))
    planner.open(tmp_path / "a.xlsx")
    planner.go_to("Jobs")
    QGuiApplication.clipboard().setText("1.200\t1.200\t04.03.2027\n")
    planner.click_cell("A2")
    planner.press("Ctrl+V")
    assert planner.rows("Jobs")[1] == ("1.200", "1200", "2027-03-04")
    planner.click_cell("B2")
    planner.type("1,234\n")
    planner.click_cell("B2")
    planner.press("Ctrl+C", "Down", "Ctrl+V")
    assert (QGuiApplication.clipboard().text(), planner.rows("Jobs")[2][1]) == ("1,234\n", "1.234")


def test_unsaved_work_is_offered_back_after_a_crash_and_not_while_its_window_lives(planner, tmp_path):
    autosave, files = planner.window.autosave, planner.window.files
    autosave.timer.setInterval(0)
    planner.open(CASES / "springs-4.xlsx")
    planner.click_cell("A2")
    planner.type("Winding\n")
    planner.until(lambda: autosave.copy.exists() and not autosave.background.pending)
    edited, crashed = planner.workspace.document.book, autosave.copy.read_bytes()
    other = Autosave(files)
    other.offer_recovery()
    other.close()
    with planner.answering(Answer.Discard):
        planner.press("Ctrl+W")
    planner.until(lambda: not autosave.copy.exists())

    (tmp_path / "recovery" / "left.shopfront").write_bytes(crashed)
    with planner.answering(Answer.Open):
        autosave.offer_recovery()
    assert (planner.workspace.document.book, files.is_at_risk) == (edited, True)
    assert [*(tmp_path / "recovery").glob("*.shopfront")] == [autosave.copy]


def test_a_project_that_someone_else_has_changed_is_not_saved_over_unasked(planner, tmp_path):
    exchange.store(path := tmp_path / "a.shopfront", Project(book()))
    planner.open(path)
    exchange.store(path, Project(case_book("springs-4")))
    with planner.answering(Answer.Cancel) as message:
        planner.press("Ctrl+S")
    assert ("has changed since" in message.dialog_text, exchange.load(path)[0].book) == (
        True,
        case_book("springs-4"),
    )
    with planner.answering(Answer.Yes):
        planner.press("Ctrl+S")
    assert exchange.load(path)[0].book == book()


@pytest.mark.qt_no_exception_capture
def test_a_fault_in_a_worker_is_shown_and_logged_and_the_plan_stays_open(planner, tmp_path, monkeypatch):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    monkeypatch.setattr(Run, "solve", lambda *_: 1 / 0)
    catch_faults(planner.window)
    planner.open(CASES / "springs-4.xlsx")
    with planner.answering(Answer.Ok) as message:
        planner.click("Solve")
    assert "Your plan is still open" in message.dialog_text
    assert "ZeroDivisionError" in (tmp_path / "logs" / "faults.log").read_text()
    assert planner.workspace.document.book == case_book("springs-4")
