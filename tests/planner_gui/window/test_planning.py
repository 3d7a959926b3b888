"""Cyclic and aggregate plans in the window."""

import openpyxl
import pytest
from PySide6.QtWidgets import QLabel

from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.project import exchange
from tests.books import CASES


def figures(planner):
    planner.view()
    return [label.text() for label in planner.results.figures.findChildren(QLabel) if label.isVisible()]


def test_a_click_on_the_curve_picks_another_cycle_which_is_exported_and_saved(planner, tmp_path):
    planner.click("Cyclic lots")
    plot = planner.results.curve.plot
    planner.until(plot.isVisible)
    planner.until(lambda: "14,775" in figures(planner))
    planner.click_in(plot, plot.pixel((2.0, 16_000)))
    planner.press("Right")
    planner.until(
        lambda: {"Your plan", "2.1", "8.7% more cost than the solver's plan."} <= {*figures(planner)}
    )
    assert planner.view().canvas.drawing.chart.marks["Cycle 1"] == 2.1
    with planner.naming(tmp_path / "lots"):
        planner.click("Export…")
    assert [cell.value for cell in openpyxl.load_workbook(tmp_path / "lots.xlsx")["Lots"][2]][:2] == [
        "P1",
        550 * 2.1,
    ]
    with planner.naming(tmp_path / "lots"):
        planner.press("Ctrl+S")
    assert exchange.load(tmp_path / "lots.shopfront")[0].runs[0].plan.solution["cycle_time"] == 2.1


def test_an_aggregate_front_is_picked_from_and_its_charts_follow(planner):
    planner.open(CASES / "aggregate-garden-tools.xlsx")
    planner.solve()
    plot = planner.results.front.plot
    planner.click_in(plot, plot.place_of(0))
    planner.until(lambda: "422,660" in figures(planner))
    series = {each.name: each.levels for each in planner.click_tab("Workforce").plot.chart.series}
    assert (series["Kept on"][-1], sum(series["Laid off"])) == (64, -16)


@pytest.mark.parametrize("name", ["cyclic-4-streamed", "aggregate-garden-tools-fractional"])
def test_every_view_draws(planner, name):
    planner.open(CASES / f"{name}.xlsx")
    run = planner.solve()
    planner.view()
    for title in run.case.report(run.plan.solution).views():
        picture = planner.click_tab(title).grab().toImage()
        assert len({picture.pixel(x, y) for x in range(0, 600, 7) for y in range(0, 150, 3)}) > 3


@pytest.mark.parametrize("name", PLAN_TYPES)
def test_a_new_plan_has_its_own_sheets_objectives_and_methods(planner, name):
    plan_type, bar = PLAN_TYPES[name], planner.workspace.bar
    planner.click(f"New {plan_type.title}")
    *sheets, _what_if = [entry.target for entry in planner.workspace.sidebar.entries if entry.target]
    assert sheets == [layout.name for layout in plan_type.schema.layouts]
    assert sum(box.isVisible() for box in bar.objectives) == min(2, len(plan_type.objectives))
    assert (bar.advanced.methods.count(), bar.advanced.points.value()) == (
        len(plan_type.methods),
        plan_type.points,
    )
