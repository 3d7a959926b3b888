"""What a hand that is used to Excel expects of the grid."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.sheets.problems import Severity
from tests.books import CASES, book

Answer = QMessageBox.StandardButton
JOBS = "Job|Family|Release\nA1|Plate|1\nB1|Plank|2\nA2|Plate|\nB2|Plank|4\nA3|Plate|5"
TIMES = "Job|Saw\nA1|1\nB1|2\nA2|3\nB2|4\nA3|5"


@pytest.fixture
def jobs(planner, tmp_path):
    exchange.store(tmp_path / "plan.xlsx", Project(book(Jobs=JOBS, Times=TIMES)))
    planner.open(tmp_path / "plan.xlsx")
    return planner


def column(planner, place, sheet="Jobs"):
    return planner.workspace.document.book.sheet(sheet).column(place)


def selection(planner):
    cells = planner.grid.commands.selected()
    return ":".join(f"{'ABCDEFGHIJKLMN'[place]}{row + 1}" for row, place in (cells[0], cells[-1]))


def show_only(planner, text):
    planner.page.filter.setFocus()
    planner.type(text)


def click_arrows(planner, place):
    planner.click_in(planner.grid.header, planner.grid.header.arrows(place).center())


def test_keys_queued_while_the_drop_down_is_open_all_arrive(jobs):
    jobs.click_cell("B3")
    jobs.type("Pla")
    assert jobs.listener().drop_down.isVisible()
    has_keyboard = (QApplication.activePopupWidget() or jobs.window).windowHandle()
    for text in "te\t115\r":
        pressed = {"\t": Qt.Key.Key_Tab, "\r": Qt.Key.Key_Return}.get(text, ord(text.upper()))
        for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            QApplication.postEvent(
                has_keyboard, QKeyEvent(kind, pressed, Qt.KeyboardModifier.NoModifier, text)
            )
    QApplication.processEvents()
    assert jobs.rows("Jobs")[2] == ("B1", "Plate", "115")


def test_the_drop_down_is_worked_by_keys_and_by_the_mouse(jobs):
    jobs.click_cell("B2")
    jobs.type("pla")
    jobs.press("Down", "Down", "Return", "Alt+Down", "Down", "Tab")
    assert column(jobs, 1)[:2] == ["Plank", "Plate"]
    jobs.click_cell("B4")
    jobs.type("pl")
    box = jobs.listener().drop_down
    spot = box.viewport().mapTo(jobs.window, box.visualItemRect(box.item(0)).center())
    QTest.mouseClick(jobs.window.windowHandle(), Qt.MouseButton.LeftButton, pos=spot)
    jobs.click_cell("B5")
    jobs.type("pl")
    jobs.press("Esc", "Return")
    assert column(jobs, 1)[2:4] == ["Plank", "pl"]


def test_filling_down_copies_from_the_row_in_view_above(jobs):
    show_only(jobs, "Plate")
    jobs.click_cell("C4")
    jobs.press("Ctrl+D")
    assert column(jobs, 2) == ["1", "2", "1", "4", "5"]


@pytest.mark.parametrize(
    ("keys", "selected"),
    [
        (["Ctrl+Shift+Down"], "C2:C3"),
        (["Ctrl+Down", "Ctrl+Down"], "C5:C5"),
        (["Ctrl+Shift+Down"] * 4 + ["Shift+Up", "Ctrl+Shift+Left"], "A2:C5"),
        (["Ctrl+End", "Home"], "A6:A6"),
        (["Down", "Down", "Ctrl+Shift+Home"], "A2:C4"),
        (["Ctrl+Space"], "C2:C6"),
    ],
)
def test_ctrl_jumps_to_the_edge_of_a_block_and_shift_selects(jobs, keys, selected):
    jobs.click_cell("C2")
    jobs.press(*keys)
    assert selection(jobs) == selected


def test_shift_and_space_select_the_row_and_write_nothing(jobs):
    jobs.click_cell("B3")
    jobs.press("Shift+Space", "Shift+Down")
    assert len(jobs.grid.commands.selected()) == 2 * jobs.page.model.columnCount()
    jobs.press("Return")
    assert jobs.workspace.document.undo_stack.count() == 0


def test_ctrl_and_enter_fill_the_selection_in_one_step(jobs):
    jobs.click_cell("C2")
    jobs.press("Shift+Down", "Shift+Down")
    jobs.type("9")
    jobs.press("Ctrl+Return")
    assert (column(jobs, 2), jobs.workspace.document.undo_stack.count()) == (["9", "9", "9", "4", "5"], 1)


def test_a_name_that_is_cleared_and_typed_anew_still_follows(jobs):
    jobs.click_cell("A2")
    jobs.press("Shift+Down", "Del", "Up")
    jobs.type("X\nY\n")
    jobs.press("Del")
    jobs.type("Z\n")
    assert column(jobs, 0, "Times") == ["X", "Y", "Z", "B2", "A3"]


def test_a_name_typed_where_a_cleared_row_once_was_renames_nothing(jobs):
    jobs.click_cell("A2")
    jobs.press("Del", "Ctrl++")
    jobs.type("New\n")
    assert column(jobs, 0, "Times")[0] == "A1"


def test_replace_all_spares_hidden_rows_and_renames_in_one_step(jobs):
    show_only(jobs, "Plank")
    jobs.press("Ctrl+H")
    jobs.type("2\t\\7")
    jobs.click("Replace all")
    assert column(jobs, 0) == column(jobs, 0, "Times") == ["A1", "B1", "A2", "B\\7", "A3"]
    assert (column(jobs, 2)[1], jobs.page.hint.text()) == ("\\7", "Replaced in 2 cells.")
    assert jobs.workspace.document.undo_stack.count() == 1


def test_enter_replaces_one_and_goes_to_the_next(jobs):
    jobs.click_cell("B2")
    jobs.press("Ctrl+H")
    jobs.type("plate\tRod\n")
    assert (column(jobs, 1)[::2], selection(jobs)) == (["Rod", "Plate", "Plate"], "B4:B4")


def test_the_arrows_of_a_heading_sort_one_way_and_then_the_other(jobs):
    click_arrows(jobs, 0)
    assert column(jobs, 0) == ["A1", "A2", "A3", "B1", "B2"]
    click_arrows(jobs, 0)
    assert column(jobs, 0) == ["B2", "B1", "A3", "A2", "A1"]


def test_sorting_the_stages_asks_first(planner):
    planner.open(CASES / "springs-4.xlsx")
    planner.go_to("Stages")
    process = column(planner, 0, "Stages")
    with planner.answering(Answer.Cancel) as question:
        click_arrows(planner, 0)
    assert ("part of the plan" in question.dialog_text, column(planner, 0, "Stages")) == (True, process)
    with planner.answering(Answer.Yes):
        click_arrows(planner, 0)
    assert column(planner, 0, "Stages") != process


def test_rows_move_with_their_selection_and_stop_at_the_ends(jobs):
    jobs.click_cell("A2")
    jobs.press("Shift+Down", "Alt+Shift+Up", *["Alt+Shift+Down"] * 4)
    assert (column(jobs, 0), selection(jobs)) == (["A2", "B2", "A3", "A1", "B1"], "A5:A6")
    jobs.press("Alt+Shift+Up")
    assert column(jobs, 0) == ["A2", "B2", "A1", "B1", "A3"]


@pytest.mark.parametrize("plan_type", PLAN_TYPES.values(), ids=PLAN_TYPES)
def test_a_blank_plan_has_things_to_do_which_are_errors_only_once_it_is_solved(planner, plan_type):
    planner.click(f"New {plan_type.title}")
    document, sidebar = planner.workspace.document, planner.workspace.sidebar
    assert planner.page.problem_count.text() == "Still to fill in:"
    assert not any(entry.errors for entry in sidebar.entries)
    assert Severity.ERROR not in {problem.severity for problem in document.problems}
    planner.click("Solve")
    assert "errors to mend" in planner.page.problem_count.text()
    assert any(entry.errors for entry in sidebar.entries)
