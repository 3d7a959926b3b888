"""A plan with routes and links, with real mouse events."""

import openpyxl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from planner_gui.project.file import Project
from planner_gui.project.result_export import export_result
from tests.books import ROUTES, routed
from tests.planner_gui.window.test_day import LEFT, drag, middle, right_click, runs, spot


def test_a_step_is_dragged_as_far_as_its_route_allows_then_pinned_and_exported(planner, tmp_path):
    routes = ROUTES + "Shaft|10|Lathe|2\nShaft|20|Oven||3||2\nShaft|30|Lathe|1"
    planner.window.files.begin(
        lambda: Project(routed(Routes=routes, Jobs="Job|Product\nA|Shaft\nB|Shaft")), "Shop"
    )
    planner.until(lambda: planner.rows("Routes"))
    run = planner.solve()

    def on_the_lathe():
        return sorted((bar for bar in runs(planner) if bar.lane == 0), key=lambda bar: bar.start)

    first, second, comes_back, _last = on_the_lathe()
    assert drag(planner, middle(planner, comes_back), spot(planner, 0, 0.2)) == ["Lathe"]
    menu = QApplication.activePopupWidget()
    (alone,) = (each for each in menu.actions() if each.text().startswith("Move only this step"))
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(alone).center())
    planner.until(lambda: run.own and on_the_lathe()[1].item == first.item)
    assert [bar.label for bar in on_the_lathe()] == [first.label] * 2 + [second.label] * 2
    right_click(planner, middle(planner, on_the_lathe()[1]), "Keep on this machine")
    assert planner.rows("Pins")[1] == (first.label, "", "Lathe", "", "", "", "30")
    export_result(tmp_path / "result.xlsx", run)
    headings, *rows = openpyxl.load_workbook(tmp_path / "result.xlsx")["Schedule by job"].values
    assert [row[headings.index("Step")] for row in rows] == ["10", "20", "30"] * 2
