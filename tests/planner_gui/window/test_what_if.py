import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from planner_gui.plans.aggregate import AGGREGATE
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.window.manual import Manual
from tests.books import book, case_book

LEFT = Qt.MouseButton.LeftButton
TWO_JOBS = book(
    Stages="Stage\nCut\nPack",
    Machines="Machine|Stage\nSaw|Cut\nTable|Pack",
    Jobs="Job\nA\nB",
    Times="Job|Saw|Table\nA|6|4\nB|6|4",
)


def begin(planner, plan, tab=None):
    planner.window.files.begin(lambda: Project(plan), "Plan")
    page = planner.workspace.what_if
    if tab is not None:
        planner.go_to("What if")
        QTest.mouseClick(page.tabs, LEFT, pos=page.tabs.tabRect(tab).center())
    return page


def table(planner):
    planner.until(lambda: planner.workspace.queue.active is None)
    return [tuple(row) for row in planner.workspace.what_if.view.table.rows.table.rows]


def click_row(planner, row):
    view = planner.workspace.what_if.view.table
    planner.click_in(view, view.visualRect(view.model().index(row, 0)).center())


def test_a_click_adopts_what_helps_most_as_one_step_to_undo(planner):
    page, workspace = begin(planner, TWO_JOBS, 0), planner.workspace
    planner.click("Try it")
    assert table(planner)[:2] == [
        ("One more machine in Cut", "14 h", "−12%", "Better"),
        ("No change", "16 h", "", "As it is"),
    ]
    assert (workspace.document.book, workspace.runs, planner.window.files.unsaved) == (TWO_JOBS, [], False)
    click_row(planner, 3)
    assert (page.view.detail.text(), page.view.adopt.isEnabled()) == ("No machine has a day off.", False)
    planner.press("Up", "Up", "Up")
    planner.click("Adopt")
    assert planner.rows("Times")[:2] == (("Job", "Saw", "Saw (new)", "Table"), ("A", "6", "6", "4"))
    assert (workspace.current.name, workspace.current.plan.values) == ("One more machine in Cut", (14,))
    assert "Saw (new)" in [lane.label for lane in planner.view() and planner.results.details.view.lanes]
    assert not planner.results.banner.isVisible()

    planner.go_to("What if")
    assert page.banner.isVisible() and not page.view.adopt.isEnabled()
    planner.press("Ctrl+Z")
    assert workspace.document.book == TWO_JOBS
    assert page.view.adopt.isEnabled() and not page.banner.isVisible()


def test_a_cell_is_swept_from_its_menu_and_a_click_in_the_chart_picks_a_value(planner):
    page = begin(planner, TWO_JOBS)
    planner.go_to("Times")
    planner.click_cell("B2")
    planner.grid.customContextMenuRequested.emit(
        planner.grid.visualRect(planner.grid.currentIndex()).center()
    )
    menu = QApplication.activePopupWidget()
    (entry,) = (each for each in menu.actions() if each.text().replace("&", "") == "Try other values…")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
    assert page.hint.text().startswith("Time of A, Saw is 6 now.")
    planner.type("2, 4, ..., 8, -1\n")
    assert [(row[0], row[1], row[3]) for row in table(planner)] == [
        ("-1", "", "Bad input"),
        ("2", "12 h", "Better"),
        ("4", "14 h", "Better"),
        ("6", "16 h", "As it is"),
        ("8", "18 h", "Worse"),
    ]
    plot = page.view.plot
    planner.click_in(plot, plot.pixel(plot.spots[0]))
    assert "Times!B2: -1 is negative." in page.view.detail.text()
    planner.click_in(plot, plot.pixel((8, 18)))
    planner.click("Show its plan")
    assert (planner.workspace.current.name, planner.workspace.document.book) == (
        "Time of A, Saw = 8",
        TWO_JOBS,
    )


def test_a_series_of_moments_is_spelt_out(planner):
    QTest.mouseClick(begin(planner, TWO_JOBS, 1).sweep.values, LEFT)
    planner.type("14, 15, ..., 17\n")
    assert [(row[0], row[3]) for row in table(planner)] == [
        ("14", "No plan"),
        ("15", "No plan"),
        ("16", "The same"),
        ("17", "The same"),
        ("blank", "As it is"),
    ]


def test_a_slip_in_the_form_is_named_and_nothing_runs(planner):
    page = begin(planner, TWO_JOBS, 1)
    planner.click("Try it")
    assert page.hint.text() == "Enter the values to try, such as 10, 20, 30."
    QTest.mouseClick(page.sweep.where.lineEdit(), LEFT)
    planner.press("Ctrl+A")
    planner.type("Times!B9\t5\n")
    assert page.hint.text() == "Times!B9 is not in a filled row of Times, under a heading."
    assert page.study is None


def test_stop_ends_a_study_and_the_window_solves_on(planner):
    page = begin(planner, case_book("sheet-metal-300"), 2)
    planner.iterations = 10**9
    planner.click("Try it")
    planner.until(lambda: page.view.state.text().startswith("Run 1 of 3"))
    assert planner.workspace.bar.solve.text() == "Stop"
    planner.press("Shift+F5")
    assert table(planner) == [("auto", "", "", "Not tried")]
    assert page.view.state.text() == "Stopped after 0 of 3 runs"
    planner.iterations = 1
    assert planner.solve().points


def test_a_method_is_tuned_and_its_measures_are_exported(planner, tmp_path):
    page, advanced = begin(planner, case_book("springs-5"), 2), planner.workspace.bar.advanced
    planner.iterations = 2
    QTest.keyClicks(page.repeat.methods, "n")
    planner.until(page.repeat.fields["population"].isVisible)
    QTest.mouseClick(page.repeat.fields["population"], LEFT)
    planner.type("4\n")
    assert [row[0] for row in table(planner)] == ["population 150", "population 4"]
    assert page.view.figures.currentText() == "Hypervolume"
    QTest.keyClicks(page.view.figures, "c")
    assert page.view.table.rows.table.headings[1] == "Cost"
    planner.click("Fronts")
    click_row(planner, 1)
    assert page.view.overlay.isVisible()
    assert [run.name for run in page.view.overlay.comparison.runs] == ["population 150", "population 4"]

    with planner.naming(tmp_path / "tuning.xlsx"):
        planner.click("Export…")
    workbook = openpyxl.load_workbook(tmp_path / "tuning.xlsx")
    headings, *runs = workbook["Runs"].values
    volumes = [run[headings.index("Hypervolume")] for run in runs]
    assert volumes == pytest.approx([each.hypervolume for each in page.study.measures.values()])
    assert len(volumes) == 6

    planner.click("Adopt")
    assert (advanced.name, advanced.parameters()["population"]) == ("nsga2", 4)


def test_the_measures_of_compared_runs_are_exported(planner, tmp_path):
    begin(planner, case_book("springs-4"))
    planner.solve(), planner.solve()
    with planner.naming(tmp_path / "runs.xlsx"):
        planner.menu("Export the comparison…")
    workbook = openpyxl.load_workbook(tmp_path / "runs.xlsx")
    headings, *runs = workbook["Runs"].values
    picked = [[run[headings.index(name)] for name in ("Run", "Energy (kWh)", "ONVG", "IGD+")] for run in runs]
    assert picked == [[1, 1172, 6, 0], [2, 1172, 6, 0]]
    assert workbook["Fronts"].max_row == 13


def test_a_plan_type_with_nothing_to_add_opens_on_the_sweep_and_has_help(planner):
    page = begin(planner, exchange.example(AGGREGATE.examples[0]))
    planner.press("F7")
    assert (page.tabs.isTabVisible(0), page.sweep.where.currentText()) == (False, "Hours per worker")
    planner.press("F1")
    assert planner.window.findChild(Manual).pages.currentItem().text() == "What if"
