"""Choosing an objective that waiting serves, and bringing in day-ahead prices."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from planner_gui.importing.recipe import Recipe
from planner_gui.project.file import Project
from planner_gui.sheets.edits import setting
from planner_gui.window.import_dialog import ImportDialog
from tests.books import MONDAY, book
from tests.planner_gui.window.conftest import LEFT

WEEK = "Days|From|To|Price\nMon-Sun|00:00|24:00|0.2"
PRICES = "MTU\tDay-ahead Price [EUR/MWh]\n2027-03-01 00:00 - 01:00\t85,3\n2027-03-01 01:00 - 02:00\t-5\n"
ADDED = (("2027-03-01", "00:00", "01:00", "0.0853"), ("2027-03-01", "01:00", "02:00", "-0.005"))
AGREE, OK = "Set Waiting to “when it pays”", QMessageBox.StandardButton.Ok


def begin(planner, settings=""):
    plan = book(Settings=MONDAY + settings, Tariff=WEEK)
    planner.window.files.begin(lambda: Project(plan, recipe=Recipe(path="orders.csv")), "Plan")
    planner.go_to("Tariff")
    return planner.workspace.document


def choose(planner, label):
    box = planner.workspace.bar.objectives[0]
    QTest.mouseClick(box, LEFT)
    view, index = box.view(), box.model().index(box.findText(label), 0)
    view.scrollTo(index)
    view.setCurrentIndex(index)
    QTest.keyClick(view, Qt.Key.Key_Return)
    planner.activate()
    planner.workspace.document.check_now()


def paste(planner, text):
    QGuiApplication.clipboard().setText(text)
    planner.click_cell("A3")
    planner.press("Ctrl+V")


@pytest.mark.parametrize("label", ["Energy cost", "Carbon", "Early and late"])
def test_waiting_is_offered_and_taken_with_one_click_and_one_undo(planner, label):
    document, offer = begin(planner), planner.workspace.bar.offer
    assert not offer.isVisible()
    choose(planner, label)
    chosen = document.book
    planner.go_to("Tariff")
    planner.click(AGREE)
    assert document.check_now().case.problem.may_hold
    assert (offer.isVisible(), planner.workspace.current) == (False, "Tariff")
    planner.press("Ctrl+Z")
    assert document.book == chosen
    planner.until(offer.isVisible)


def test_it_is_not_offered_on_opening_nor_again_once_declined(planner):
    document, offer = begin(planner, "\nObjectives|earliness_tardiness"), planner.workspace.bar.offer
    assert not offer.isVisible()
    choose(planner, "Energy cost")
    planner.click("Not now")
    planner.click_cell("D2")
    planner.type("0.3\n")
    document.check_now()
    assert (offer.isVisible(), setting(document.book, "Waiting")) == (False, "")


def test_pasted_prices_become_rows_in_one_undo_step_and_leave_the_last_import(planner):
    before = begin(planner).book
    with planner.answering(OK) as message:
        paste(planner, PRICES)
    assert "2 periods for Tariff" in message.dialog_text
    assert (planner.rows("Tariff")[2:], planner.window.files.recipe.path) == (ADDED, "orders.csv")
    planner.press("Ctrl+Z")
    assert planner.workspace.document.book == before


def test_a_guess_is_shown_first_and_can_be_corrected(planner):
    def correct(dialog):
        assert "read as per MWh" in dialog.notes.item(0).text()
        assert not dialog.into.isVisible()
        QTest.keyClicks(dialog.questions.choices["price_unit"], "in")
        planner.until(dialog.agree.isEnabled)
        QTest.mouseClick(dialog.agree, LEFT)

    begin(planner)
    with planner.answering(OK), planner.handling(ImportDialog, correct):
        paste(planner, "2027-03-01 00:00\t8.53\n2027-03-01 01:00\t-0.5\n")
    assert planner.rows("Tariff")[2:] == ADDED


def test_rows_in_the_sheets_own_layout_are_pasted_as_ever(planner):
    begin(planner)
    paste(planner, "2027-03-01\t06:00\t14:00\t85\n")
    assert planner.rows("Tariff")[2:] == (("2027-03-01", "06:00", "14:00", "85"),)


@pytest.mark.parametrize("keys", ["Ctrl+I", "Ctrl+O"])
def test_a_file_of_prices_goes_into_the_open_plan(planner, tmp_path, keys):
    begin(planner)
    (path := tmp_path / "Day-ahead Prices_202703010000.csv").write_text(PRICES)
    with (
        planner.answering(OK),
        planner.handling(ImportDialog, lambda dialog: QTest.mouseClick(dialog.agree, LEFT)),
        planner.naming(path),
    ):
        planner.press(keys)
    assert (planner.rows("Tariff")[2:], planner.rows("Jobs")[1]) == (ADDED, ("A",))
