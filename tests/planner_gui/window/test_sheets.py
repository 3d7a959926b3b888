"""The sheets behave like Excel."""

import pytest
from PySide6.QtWidgets import QApplication

from tests.books import CASES, case_book


@pytest.fixture
def jobs(planner):
    """Jobs of springs-4: Spring 1 to 4, released at 30, 8, 5 and 12."""
    planner.open(CASES / "springs-4.xlsx")
    planner.go_to("Jobs")
    return planner


def column(planner, place):
    return planner.workspace.document.book.sheet("Jobs").column(place)


def command(planner, text):
    next(action for action in planner.grid.actions() if action.text().replace("&", "") == text).trigger()


def test_the_model_keeps_qts_rules_as_it_grows_and_shrinks(jobs, qtmodeltester):
    qtmodeltester.check(jobs.page.model)
    jobs.click_cell("A6")
    jobs.type("Spring 5\n")
    jobs.press("Ctrl+Z")
    assert jobs.page.model.rowCount() == 5


def test_tab_moves_across_and_enter_returns_to_the_start_of_a_new_last_row(jobs):
    jobs.click_cell("A6")
    jobs.type("Five\t1\nSix\t2\n")
    assert jobs.rows("Jobs")[5:] == (("Five", "1"), ("Six", "2"))


def test_an_arrow_leaves_a_typed_cell_but_not_one_opened_with_f2_and_escape_cancels(jobs):
    jobs.click_cell("B2")
    jobs.type("7")
    jobs.press("Down", "F2", "End", "Left")
    jobs.type("1\n9")
    jobs.press("Esc")
    assert column(jobs, 1) == ["7", "18", "5", "12"]


def test_a_block_is_copied_and_pasted_as_excel_does_in_one_undo_step(jobs):
    jobs.click_cell("A2")
    jobs.click_cell("B3", shift=True)
    jobs.press("Ctrl+C")
    assert QApplication.clipboard().text() == "Spring 1\t30\nSpring 2\t8\n"
    QApplication.clipboard().setText('X\t1\r\n"Y\nZ"\t2\r\n')
    jobs.click_cell("A6")
    jobs.press("Ctrl+V")
    assert jobs.rows("Jobs")[5:] == (("X", "1"), ("Y\nZ", "2"))
    jobs.press("Ctrl+Z")
    assert jobs.workspace.document.book == case_book("springs-4")


def test_a_block_with_headings_goes_under_them(jobs):
    QApplication.clipboard().setText("Job\tCustomer\tRelease\nSpring 1\tAcme\t3\n")
    jobs.click_cell("A2")
    jobs.press("Ctrl+V")
    header, first, *_rest = jobs.rows("Jobs")
    assert (first[1], first[header.index("Customer")]) == ("3", "Acme")


def test_fill_down_clear_and_redo(jobs):
    jobs.click_cell("B2")
    jobs.click_cell("B4", shift=True)
    jobs.press("Ctrl+D", "Del")
    assert column(jobs, 1) == ["", "", "", "12"]
    jobs.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Y")
    assert column(jobs, 1) == ["30", "30", "30", "12"]


def test_insert_delete_and_sort(jobs):
    jobs.click_cell("B3")
    jobs.press("Ctrl++")
    assert column(jobs, 1) == ["30", "", "8", "5", "12"]
    command(jobs, "Sort A to Z")
    assert column(jobs, 1) == ["5", "8", "12", "30"]
    jobs.press("Ctrl+-")
    assert column(jobs, 0) == ["Spring 3", "Spring 4", "Spring 1"]
    assert not jobs.workspace.document.check_now().errors


def test_a_filter_hides_rows_and_protects_them(jobs):
    jobs.page.filter.setFocus()
    jobs.type("3")
    jobs.click_cell("B2")
    jobs.click_cell("B4", shift=True)
    jobs.press("Del")
    assert column(jobs, 1) == ["", "8", "", "12"]


def test_find_goes_from_match_to_match(jobs):
    jobs.press("Ctrl+F")
    jobs.type("2\n")
    first = jobs.grid.currentIndex()
    jobs.press("Return")
    assert [(each.row(), each.column()) for each in (first, jobs.grid.currentIndex())] == [(1, 0), (3, 1)]


def test_a_reference_has_a_drop_down(jobs):
    jobs.go_to("Machines")
    jobs.click_cell("B4")
    jobs.click_cell("B4", at_arrow=True)
    popup = jobs.listener().drop_down
    assert popup.isVisible()
    jobs.click_in(popup, popup.visualRect(popup.model().index(1, 0)).center())
    jobs.until(lambda: jobs.rows("Machines")[3][1] == "Furnace")


def test_eligibility_is_ticked_by_click_and_by_space(jobs):
    jobs.go_to("Eligibility")
    jobs.click_cell("C2")
    assert jobs.rows("Eligibility")[1][2] == "no"
    jobs.press("Space")
    assert jobs.rows("Eligibility")[1][2] == "yes"


def test_a_rename_follows_and_undo_shows_what_it_undid(jobs):
    jobs.click_cell("A2")
    jobs.type("Coil\n")
    jobs.go_to("Setups")
    assert jobs.page.model.sheet.header[2] == "Coil"
    jobs.press("Ctrl+Z")
    assert jobs.workspace.current == "Jobs"


def test_a_bad_cell_is_found_while_typing_goes_on_undisturbed(jobs):
    jobs.click_cell("B2")
    jobs.type("soon\n4")
    jobs.until(lambda: jobs.workspace.document.last_check.errors)
    jobs.type("2\n")
    assert column(jobs, 1)[:2] == ["soon", "42"]


def test_maintenance_says_what_a_cell_means_for_its_kind(planner):
    planner.open(CASES / "everything-3.xlsx")
    planner.go_to("Maintenance")
    for cell, words in (
        ("E2", "until it repeats"),
        ("E3", "between services"),
        ("E5", "between failures"),
        ("C3", "Not used"),
    ):
        planner.click_cell(cell)
        assert words in planner.page.hint.text()


def test_choosing_an_objective_is_an_edit_of_the_settings(jobs):
    jobs.workspace.bar.objectives[2].setFocus()
    jobs.press("Down")
    assert (jobs.workspace.document.check_now().case.objectives, jobs.workspace.current) == (
        ("energy", "cost", "makespan"),
        "Jobs",
    )
    jobs.press("Ctrl+Z")
    assert jobs.workspace.bar.objectives[2].currentData() == ""


def test_solving_takes_in_what_is_still_being_typed(jobs):
    jobs.click_cell("B2")
    jobs.type("77")
    jobs.press("F5")
    assert jobs.workspace.runs[0].case.problem.jobs[0].release == 77
