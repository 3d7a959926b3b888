"""Where is that order, and what is overloaded next week?"""

from datetime import date

import numpy as np
import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QColor, QFontMetricsF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolTip

from planner_gui.look.theme import SERIES
from planner_gui.plans.views import Activity, Table
from planner_gui.results.paper import WIDTH, type_of
from planner_gui.results.pictures import picture
from planner_gui.results.printed_lists import list_layout
from planner_gui.window.handouts import HandoutDialog
from tests.books import MONDAY, book
from tests.planner_gui.window.test_finding import days_in_view, find, solved

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def shop(planner, tmp_path):
    """The second week brings 56 hours of work for the saw, which has 40."""
    planner.iterations = 50
    jobs = ["WO-1|Acme|A-7|0", *(f"WO-{n}|Brill|B-{n}|2027-03-08" for n in range(2, 9))]
    plan = book(
        Settings=MONDAY,
        Shifts="Days|From|To\nMon-Fri|08:00|16:00",
        Stages="Stage\nCut\nPaint",
        Machines="Machine|Stage\nSaw|Cut\nBooth 1|Paint\nBooth 2|Paint",
        Jobs="\n".join(["Job|Customer|Part no|Release", *jobs]),
        Times="\n".join(["Job|Cut|Paint", *(f"WO-{n}|8|1" for n in range(1, 9))]),
    )
    return solved(planner, tmp_path, plan)


def choose(planner, button, name):
    def pick():
        menu = button.menu()
        entry = next(each for each in menu.actions() if each.text() == name)
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())

    QTimer.singleShot(0, pick)
    QTest.mouseClick(button, LEFT)
    planner.until(lambda: name in button.text())
    planner.activate()


def spot(canvas, job):
    frame, bar = canvas.frame(), min(canvas.drawing.runs_of(job), key=lambda bar: bar.start)
    return QPoint(round(frame.x(bar.start)) + 3, round(frame.y(bar.lane) + frame.lane_height / 2))


def colour(canvas, job):
    return canvas.viewport().grab().toImage().pixelColor(spot(canvas, job))


def test_an_order_is_found_by_its_part_and_its_customer_is_in_the_tooltip_and_the_export(shop, tmp_path):
    find(shop, "a-7")
    canvas = shop.view().canvas
    assert canvas.traced == 0
    assert shop.results.details.remark.text() == (
        "WO-1 (Acme, A-7) goes on Saw next, Mon 1 Mar 08:00. It is complete Tue 2 Mar 09:00."
    )
    QTest.mouseMove(canvas.viewport(), spot(canvas, 0))
    shop.until(lambda: "Customer: Acme" in QToolTip.text())
    rows = shop.click_tab("Jobs").rows
    assert [rows.index(0, place).data() for place in range(3)] + [rows.rowCount()] == [
        "WO-1",
        "Acme",
        "A-7",
        1,
    ]
    with shop.naming(tmp_path / "result.xlsx"):
        shop.press("Ctrl+E")
    shop.until((tmp_path / "result.xlsx").exists)
    assert [*load_workbook(tmp_path / "result.xlsx")["Schedule by job"].values][1][:3] == (
        "WO-1",
        "Acme",
        "A-7",
    )


def test_bars_are_coloured_and_labelled_by_own_columns_in_every_chart_and_on_paper(shop):
    view = shop.view()
    shop.click("Fit")
    choose(shop, view.colours, "Customer")
    choose(shop, view.labels, "Part no")
    canvas = view.canvas
    assert view.key.entries == [("Acme", 0), ("Brill", 1)]
    assert [colour(canvas, job).name() for job in (0, 1, 7)] == [SERIES[0], SERIES[1], SERIES[1]]
    assert canvas.drawing.chart.label_of(canvas.drawing.runs_of(0)[0]) == "A-7"
    brill = [*view.key.boxes(view.key.width())][1][0].center().toPoint()
    for acme_is_bright in (False, True):
        QTest.mouseClick(view.key, LEFT, pos=brill)
        assert (colour(canvas, 0) == QColor(SERIES[0]), colour(canvas, 1).name()) == (
            acme_is_bright,
            SERIES[1],
        )

    def look(dialog):
        assert (dialog.gantt.marking, dialog.lists[0].notes) == (
            ("Part no", "Customer"),
            ["Customer: Acme  ·  Part no: A-7"],
        )
        dialog.reject()

    with shop.handling(HandoutDialog, look):
        shop.press("Ctrl+P")


def test_next_weeks_overload_is_named_and_a_click_shows_its_work(shop):
    load, remark = shop.click_tab("Load"), shop.results.details.remark
    shop.click("Weeks")
    assert remark.text().split("\n") == [
        "Week of Mon 1 Mar: nothing is overloaded.",
        "Week of Mon 8 Mar: Saw (+16 h) is overloaded.",
    ]
    shop.click_in(load.grid, load.grid.visualRect(load.grid.cells.index(0, 1)).center())
    assert (load.work.isVisible(), load.title.text()) == (True, "Saw · Week of Mon 8 Mar")
    assert [row[1:3] for row in load.work.rows.table.rows] == [("waits", 8)] * 2 + [("runs", 8)] * 5
    shop.press("Left")
    assert [row[0] for row in load.work.rows.table.rows] == ["WO-1"]
    shop.press("Right", "Return")
    shop.until(lambda: "stand out" in remark.text())
    canvas = shop.view().canvas
    first, last = days_in_view(canvas)
    assert (first.date(), last.date()) == (date(2027, 3, 8), date(2027, 3, 12))
    drawing = canvas.drawing
    runs = np.flatnonzero(drawing.kinds == Activity.RUN)
    lit = runs[drawing.lit(runs, -1)]
    assert ({*drawing.lanes[lit]}, {*drawing.items[lit]}) == ({0}, {*range(1, 8)})
    shop.press("Esc")
    assert drawing.lit(runs, -1).all()


def test_the_load_has_each_machine_on_request_or_when_it_is_searched_for(shop, qtmodeltester):
    load = shop.click_tab("Load")
    qtmodeltester.check(load.grid.cells)

    def rows():
        return [lane.label for place, lane in enumerate(load.map.rows) if not load.grid.isRowHidden(place)]

    assert rows() == ["Saw", "Paint"]
    find(shop, "booth 2")
    assert rows() == ["Booth 2"]
    shop.press("Esc")
    shop.click("Each machine")
    assert rows() == ["Saw", "Paint", "Booth 1", "Booth 2"]
    shop.click("Totals")
    assert load.totals.isVisible()


def test_a_picture_of_the_load_has_the_days_that_are_out_of_view(shop, tmp_path):
    load = shop.click_tab("Load")
    shop.click("Days")
    assert load.grid.horizontalScrollBar().maximum()
    assert b"Wed 17 Mar" in picture(load, tmp_path / "load.svg")


def test_a_wide_dispatch_list_keeps_names_and_times_whole(app):
    row = ["WO-2004", "Wed 3 Mar 06:00", "Hardening 1 after 30 min, " * 4, "Operators (run), " * 9, ""]
    columns, size, widths = list_layout(Table(["Job", "Due", "Then to", "With", "Done"], [row]))
    needs = [QFontMetricsF(type_of(size, bold=True)).horizontalAdvance(column[1]) for column in columns]
    assert [need < width for need, width in zip(needs, widths, strict=True)] == [
        True,
        True,
        True,
        False,
        False,
        True,
    ]
    assert sum(widths) == pytest.approx(WIDTH)


def test_the_progress_is_in_days_though_it_ends_at_no_lateness(planner, tmp_path):
    plan = book(Settings="Setting|Value\nObjectives|weighted_tardiness", Jobs="Job|Due\nA|9")
    plot = solved(planner, tmp_path, plan).results.front.plot
    plot.run.history.insert(0, (0.0, 30 * 1440.0))
    plot.redraw()
    assert plot.getAxis("left").labelText == "Weighted lateness (days)"


def test_the_sheets_and_three_runs_fit_a_small_screen(shop):
    shop.solve()
    shop.solve()
    assert shop.workspace.sidebar.verticalScrollBar().maximum() == 0
