"""The front, the Gantt chart and the other views of a run."""

from datetime import datetime

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolTip

from planner_gui.look import theme
from planner_gui.look.widgets import tooltip
from planner_gui.plans.views import Activity
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.results.gantt.drawing import short_names
from planner_gui.results.time_axis import ticks
from planner_gui.sheets.clock import Clock
from tests.books import CASES, MONDAY, book


def solved(planner, name):
    planner.open(CASES / f"{name}.xlsx")
    run = planner.solve()
    planner.view()
    return run


def middle_of(canvas, bar):
    frame = canvas.frame()
    return QPoint(round(frame.x((bar.start + bar.end) / 2)), round(frame.y(bar.lane) + frame.lane_height / 2))


def test_three_objectives_have_arrow_keys_hover_limits_and_axes_to_swap(planner):
    run, front = solved(planner, "springs-5-three"), planner.results.front
    start = run.picked
    planner.press("Left")
    assert run.pick == start - 1
    planner.click("All plans")
    QTest.mouseMove(front.plot.viewport(), front.plot.place_of(0))
    planner.until(lambda: "Finishing time: 118 h" in QToolTip.text())
    front.limits.sliders[2].setFocus()
    planner.press("Home")
    assert run.values[run.picked, 2] == run.values[:, 2].min()
    planner.press("End")
    planner.click("Swap axes")
    planner.click("Rotate")
    assert front.plot.axes == [0, 2, 1]
    planner.click_in(front.plot, front.plot.place_of(0))
    assert run.pick == 0


def test_one_objective_shows_progress_and_how_good_the_plan_is(planner):
    solved(planner, "parallel-6")
    assert planner.results.figures.quality.text() == "Proven: no better plan exists."
    assert not planner.results.front.swap.isVisible()


def test_a_click_traces_a_job_here_and_in_the_job_table(planner):
    solved(planner, "springs-4")
    canvas = planner.view().canvas
    bar = next(
        bar for bar in canvas.drawing.chart.bars if bar.activity is Activity.RUN and bar.label == "Spring 2"
    )
    planner.click_in(canvas, middle_of(canvas, bar))
    assert canvas.traced == 1
    assert [index.data() for index in planner.click_tab("Jobs").selectionModel().selectedRows()] == [
        "Spring 2"
    ]


def test_the_gantt_chart_zooms_pans_and_fits(planner):
    solved(planner, "sheet-metal-4")
    canvas = planner.view().canvas
    canvas.setFocus()
    planner.press("+", "+")
    start, end = canvas.time.stretch
    QTest.mousePress(canvas.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(600, 80))
    QTest.mouseMove(canvas.viewport(), QPoint(500, 80))
    QTest.mouseRelease(canvas.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(500, 80))
    moved = 100 / canvas.frame().scale
    assert canvas.time.stretch == pytest.approx((start + moved, end + moved))
    planner.click("Fit")
    assert canvas.time.stretch is None


@pytest.mark.parametrize(
    ("name", "activities"),
    [
        ("everything-3", {Activity.SETUP, Activity.CLOSED, Activity.MAINTENANCE, Activity.RANGE}),
        ("blocking-7", {Activity.BLOCKED}),
    ],
)
def test_every_view_draws_and_follows_the_theme(planner, app, qtmodeltester, name, activities):
    solved(planner, name)
    chart, tabs = planner.view().canvas.drawing.chart, planner.results.details.tabs
    assert {bar.activity for bar in chart.bars} >= activities
    assert all(len(chart.describe(bar)) > 1 for bar in chart.bars)
    qtmodeltester.check(planner.click_tab("Jobs").model())
    try:
        for colours in (theme.DARK, theme.LIGHT):
            theme.apply(app, colours)
            for title in [tabs.tabText(tab) for tab in range(tabs.count())]:
                for widget in (planner.click_tab(title), planner.results.front.plot):
                    image = widget.grab().toImage()
                    seen = {
                        image.pixel(x, y)
                        for x in range(0, image.width(), 7)
                        for y in range(0, image.height(), 5)
                    }
                    assert QColor(colours.surface).rgba() in seen, title
                    assert len(seen) > 5, title
    finally:
        theme.apply(app, theme.LIGHT)


def test_the_window_fits_a_small_screen(planner):
    solved(planner, "springs-5-three")
    needed = planner.window.minimumSizeHint()
    assert needed.width() <= 1366
    assert needed.height() <= 700


def test_a_name_stays_plain_text_in_a_tooltip():
    assert "&lt;b&gt;A&amp;B" in tooltip(["<b>A&B"])


def test_ticks_fall_on_round_times_and_name_the_days():
    found = ticks(Clock("minutes", datetime(2027, 3, 1, 6, 30)), 0, 2000, 6)
    assert [tick.label for tick in found] == ["12:00", "18:00", "Tue 2 Mar", "06:00", "12:00"]
    assert [tick.label for tick in ticks(Clock(), 0, 105, 6)] == ["0", "20", "40", "60", "80", "100"]


def test_a_narrow_bar_shows_the_word_that_tells_its_name_apart():
    names = {"WO-2104": "2104", "WO-2105": "2105", "Oven 1": "Oven", "Saw 1": "Saw 1", "Saw 2": "2", "": ""}
    assert short_names({*names}) == names


def test_tables_line_up_decimals_and_show_a_due_date_as_it_was_given(planner, tmp_path):
    plan = book(
        Settings=MONDAY, Jobs="Job|Due\nA|2027-03-02\nB|2027-03-02 12:00", Times="Job|Saw\nA|2\nB|0.25"
    )
    exchange.store(tmp_path / "plan.xlsx", Project(plan))
    planner.open(tmp_path / "plan.xlsx")
    planner.solve()
    planner.view()

    def column(tab, heading):
        model = planner.click_tab(tab).model()
        return {model.index(row, model.table.headings.index(heading)).data() for row in range(2)}

    assert column("Jobs", "Due") == {"Tue 2 Mar", "Tue 2 Mar 12:00"}
    assert column("Operations", "Run (h)") == {"2.00", "0.25"}


def test_many_minutes_are_hours_on_the_axis_as_in_the_key_figures(planner, tmp_path):
    plan = book(
        Settings="Setting|Value\nObjectives|makespan, cost",
        Machines="Machine|Stage|Cost rate\nSaw|Cut|1\nLaser|Cut|9",
        Times="Job|Saw|Laser\nA|6050|3000",
    )
    exchange.store(tmp_path / "plan.xlsx", Project(plan))
    planner.open(tmp_path / "plan.xlsx")
    planner.solve()
    axis = planner.results.plot.getAxis("bottom")
    assert (axis.labelText, axis.tickStrings([3000], axis.scale, 600)) == ("Finishing time (h)", ["50"])
    assert planner.results.front.limits.labels[0].text() == "Finishing time ≤ 101 h"


def test_the_chart_can_have_the_whole_page_and_give_it_back(planner):
    solved(planner, "springs-4")
    details, page = planner.results.details, planner.results
    usual = details.height()
    planner.click("Enlarge")
    planner.until(lambda: details.height() > 0.9 * page.height())
    assert page.in_brief.text().startswith("Energy:")
    planner.press("F11")
    planner.until(lambda: details.height() == usual)
    assert page.front.isVisible()


def test_another_type_of_plan_begins_on_its_first_view(planner):
    solved(planner, "springs-4")
    planner.click_tab("Jobs")
    planner.window.files.name = ""
    solved(planner, "cyclic-5")
    planner.click_tab("Stock")
    planner.window.files.name = ""
    solved(planner, "aggregate-garden-tools")
    assert planner.results.details.title == "Supply"
