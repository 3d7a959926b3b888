"""Choosing a method, generating a plant and comparing runs, with real clicks and keys."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QMessageBox

from planner_gui.plans.registry import FAMILIES
from planner_gui.project import exchange
from tests.books import CASES


def choose_method(planner, name):
    bar = planner.workspace.bar
    planner.click(bar.more.text())
    planner.type(name[:2])
    assert bar.advanced.name == name
    return bar.advanced


def cells(table, row):
    headings = [table.horizontalHeaderItem(place).text() for place in range(table.columnCount())]
    return {heading: table.item(row, place).text() for place, heading in enumerate(headings)}


def side_by_side(planner):
    page = planner.workspace.compare_page
    planner.until(lambda: not page.background.pending)
    return {row[0]: row[1:] for row in page.figures.rows.table.rows}


def test_a_published_method_runs_with_edited_parameters_which_the_project_keeps(planner, tmp_path):
    planner.open(CASES / "springs-4.xlsx")
    advanced = choose_method(planner, "nsga2")
    assert advanced.parameters() == {"population": 150, "generations": 100, "crossover": 0.7, "mutation": 0.3}
    assert planner.workspace.bar.duration.currentText() == "as published"
    planner.until(advanced.boxes["population"].isVisible)
    planner.type("\t8\t")
    planner.press("Escape")
    planner.iterations = 2
    assert planner.solve().parameters["population"] == 8
    with planner.naming(tmp_path / "a"):
        planner.press("Ctrl+S")
    (saved,) = exchange.load(tmp_path / "a.shopfront")[0].runs
    assert (saved.method, saved.parameters["population"]) == ("nsga2", 8)


def test_a_method_that_declines_says_why_and_so_does_the_export_of_its_model(planner, tmp_path):
    planner.open(CASES / "sheet-metal-4.xlsx")
    choose_method(planner, "epsilon")
    planner.press("Escape")
    planner.solve()
    assert planner.results.message.text().startswith("epsilon cannot plan with shifts or fixed stops")
    with planner.answering(QMessageBox.StandardButton.Ok) as message, planner.naming(tmp_path / "model"):
        planner.menu("Export the model as LP…")
    assert "shifts or fixed stops" in message.dialog_text


def test_a_test_plant_is_generated_from_the_menu(planner):
    def answer(dialog):
        dialog.families.setCurrentIndex(2)
        dialog.sizes["jobs"].setValue(12)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    with planner.handling(QDialog, answer):
        planner.menu("Generate a test plant…")
    assert planner.workspace.document.book == FAMILIES["parallel"].make(jobs=12, machines=5, seed=0)


def test_runs_are_measured_against_a_proof_and_two_plans_are_put_side_by_side(planner):
    planner.open(CASES / "springs-5.xlsx")
    proven = planner.solve()
    choose_method(planner, "nsga2").boxes["population"].setValue(3)
    planner.press("Escape")
    planner.iterations = 1
    weak = planner.solve()
    planner.go_to("Compare runs")
    page = planner.workspace.compare_page
    assert "Hypervolume" not in cells(page.table, 0)
    planner.click("Advanced measures")
    assert page.basis.text() == "Measured against the proven front of run 1."
    best, other = cells(page.table, 0), cells(page.table, 1)
    assert (best["Plans"], best["IGD+"], best["Energy"], other["Inputs"]) == (
        "9",
        "0.000",
        "1,458 kWh",
        "the same",
    )
    assert float(best["Hypervolume"]) > float(other["Hypervolume"])

    planner.click_in(page.plot, page.plot.pixel(proven.values[0]))
    planner.click_in(page.plot, page.plot.pixel(proven.values[-1]), Qt.KeyboardModifier.ShiftModifier)
    assert side_by_side(planner)["Cost"][1] == "1,346"
    assert side_by_side(planner)["Energy"][0] == "1,458 kWh"

    box = page.table.visualItemRect(page.table.item(0, 0))
    planner.click_in(page.table, box.adjusted(0, 0, 22 - box.width(), 0).center())
    assert page.plot.comparison.runs == [weak]
    assert cells(page.table, 0)["Hypervolume"] == ""


def test_a_what_if_names_the_changed_sheet_and_what_the_change_costs(planner):
    planner.open(CASES / "parallel-6.xlsx")
    planner.solve()
    planner.go_to("Jobs")
    planner.click_cell("B2")
    planner.type("40\n")
    planner.solve()
    planner.go_to("Compare runs")
    assert cells(planner.workspace.compare_page.table, 1)["Inputs"] == "Jobs"
    assert side_by_side(planner)["Total completion"][2].startswith("+")
