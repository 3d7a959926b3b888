"""Releasing a plan and staying close to it, with real clicks."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from planner_gui.plans.shop import SHOP
from planner_gui.project import exchange
from planner_gui.project.run import Offer
from planner_gui.sheets.edits import setting
from planner_gui.window.day_dialogs import ReplanDialog
from tests.books import book

RELEASED, BARGAIN = -2, -3


@pytest.fixture
def shop(planner, tmp_path):
    planner.iterations = 60
    example = next(each for each in SHOP.examples if each.folder == "machine-shop")
    exchange.store(path := tmp_path / "shop.shopfront", exchange.Project(exchange.example(example)))
    planner.open(path)
    planner.until(lambda: planner.rows("Jobs"))
    planner.solve()
    planner.view()
    return planner


def replan(planner, hours, frozen="Nothing"):
    def answer(dialog):
        dialog.field.setDateTime(dialog.field.minimumDateTime().addSecs(3600 * hours))
        dialog.frozen.setCurrentText(frozen)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    with planner.handling(ReplanDialog, answer):
        planner.press("Ctrl+R")


def test_releasing_writes_baseline_in_one_step_and_leaves_the_run_up_to_date(shop):
    before = shop.workspace.document.book
    shop.click("Release")
    assert len(shop.rows("Baseline")) == 1 + len(shop.workspace.run.case.problem.steps)
    assert not shop.results.banner.isVisible()
    shop.menu("Release this plan")
    shop.press("Ctrl+Z")
    assert shop.workspace.document.book == before


def test_replanning_with_nothing_changed_preselects_the_same_plan(shop):
    old = shop.workspace.run
    replan(shop, 27, "The next 4 hours")
    assert setting(shop.workspace.document.book, "Frozen until") == "2027-03-02 13:00"
    new = shop.solve()
    assert new.objectives == (*old.objectives, "changes")
    assert new.plan.solution == old.plan.solution
    assert new.plan.values == pytest.approx((*old.plan.values, 0), rel=1e-4)
    shop.click_tab("Changes")
    assert shop.results.details.remark.text().startswith("Against the released plan: 0 operations moved")
    assert shop.results.figures.title.text() == "The released plan"


def test_after_a_breakdown_the_repaired_plan_is_marked_and_can_be_picked_and_saved(shop, tmp_path):
    replan(shop, 3)
    document = shop.workspace.document
    stops = document.book.sheet("Maintenance")
    cells = {"Machine": "Turning", "Kind": "fixed", "Start": "2027-03-02 06:00", "Duration": "960"}
    row = {(len(stops.rows), stops.header.index(name)): text for name, text in cells.items()}
    document.edit("a breakdown", "", document.book.with_sheet(stops.with_cells(row)))
    run = shop.solve()
    shop.view()
    line = shop.results.figures.offers[Offer.REPAIRED]
    assert (run.offer, run.offers[Offer.REPAIRED].values[-1]) == (None, 0)
    assert run.plan.values[0] < run.offers[Offer.REPAIRED].values[0]
    assert line.words.text().startswith("The released plan: ")
    assert "fewer changes" in line.words.text()
    QTest.mouseClick(line.button, Qt.MouseButton.LeftButton)
    shop.until(lambda: line.button.text().startswith("Back to plan"))
    assert run.plan is run.offers[Offer.REPAIRED]
    exchange.store(path := tmp_path / "again.shopfront", shop.workspace.project())
    assert exchange.load(path)[0].runs[-1].plan.values == run.plan.values
    QTest.mouseClick(line.button, Qt.MouseButton.LeftButton)
    assert run.offer is None
    shop.click_in(shop.results.plot, shop.results.plot.place_of(RELEASED))
    assert run.plan.values == pytest.approx(run.offers[Offer.REPAIRED].values)


def test_the_bargain_is_offered_in_words_and_marked_on_the_plot(planner, tmp_path):
    plan = book(
        Settings="Setting|Value\nObjectives|energy",
        Machines="Machine|Stage|Run power\nSaw|Cut|100\nSpare|Cut|101",
        Jobs="Job|Family" + "".join(f"\nJ{number}|Any" for number in range(30)),
        Times="Job|Cut\nAny|10",
    )
    exchange.store(path := tmp_path / "saws.shopfront", exchange.Project(plan))
    planner.open(path)
    planner.until(lambda: planner.rows("Jobs"))
    run, figures = planner.solve(), planner.results.figures
    planner.until(figures.offers[Offer.BARGAIN].isVisible)
    assert figures.offers[Offer.BARGAIN].words.text().startswith("The bargain: 50% less time")
    planner.click_in(planner.results.plot, planner.results.plot.place_of(BARGAIN))
    planner.until(lambda: planner.results.shown.report.values["makespan"] == 150)
    assert (run.offer, figures.title.text()) == (Offer.BARGAIN, "The bargain")


def test_the_crews_charts_open_and_the_choice_of_a_crew_outlasts_a_pick(shop):
    assert "Setters" in {lane.group for lane in shop.click_tab("By crew").canvas.drawing.chart.lanes}
    assert [lane.label for lane in shop.click_tab("By tool").canvas.drawing.chart.lanes] == ["Gear cutter"]
    use = shop.click_tab("Use")
    QTest.keyClicks(use.choice, "Op")
    assert max(use.plot.steps.limits) == 3
    shop.click_in(shop.results.plot, shop.results.plot.place_of(1))
    assert shop.view().choice.currentText().startswith("Operators: ")
