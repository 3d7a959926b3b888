"""A planner's day on the sheet-metal example, with real mouse events."""

import re
from xml.etree.ElementTree import fromstring

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QLabel

from planner_gui.look.widgets import tooltip
from planner_gui.plans.shop import SHOP
from planner_gui.plans.views import Activity
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.results.front.plot import OWN
from planner_gui.sheets.edits import setting, with_setting
from planner_gui.window.handouts import HandoutDialog
from tests.books import book

LEFT = Qt.MouseButton.LeftButton


def runs(planner):
    return [bar for bar in planner.view().canvas.drawing.chart.bars if bar.activity is Activity.RUN]


def spot(planner, lane, moment):
    frame = planner.view().canvas.frame()
    return QPoint(round(frame.x(moment)), round(frame.y(lane) + frame.lane_height / 2))


def middle(planner, bar):
    return spot(planner, bar.lane, (bar.start + bar.end) / 2)


def drag(planner, start, end):
    """Returns the lanes that lit up."""
    canvas = planner.view().canvas
    QTest.mousePress(canvas.viewport(), LEFT, pos=start)
    for at in (start + QPoint(6, 0), end):
        QTest.mouseMove(canvas.viewport(), at)
    lit = [
        canvas.drawing.chart.lanes[lane].label
        for lane, refusal in enumerate(canvas.drag.refusals)
        if not refusal
    ]
    canvas.viewport().repaint()
    QTest.mouseRelease(canvas.viewport(), LEFT, pos=end)
    return lit


def right_click(planner, at, words):
    viewport = planner.view().canvas.viewport()
    QApplication.sendEvent(
        viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, viewport.mapToGlobal(at))
    )
    menu = QApplication.activePopupWidget()
    QTest.mouseClick(
        menu, LEFT, pos=menu.actionGeometry(next(a for a in menu.actions() if a.text() == words)).center()
    )


def places(planner):
    return {(bar.label, bar.lane, bar.start, bar.end) for bar in runs(planner)}


def agree(dialog):
    QTest.keyClick(dialog, Qt.Key.Key_Return)


@pytest.fixture
def day(planner, tmp_path):
    """Without the example's limit, which leaves no room for a rush order."""
    planner.iterations = 200
    plan = with_setting(exchange.example(SHOP.examples[0]), SHOP.schema, "Makespan limit", "")
    exchange.store(tmp_path / "plant.xlsx", Project(plan))
    planner.open(tmp_path / "plant.xlsx")
    planner.solve()
    planner.view()
    planner.click("Fit")
    return planner


def test_the_day(day, tmp_path):
    planner, run, remark = day, day.workspace.runs[0], day.results.details.remark
    chart, morning = planner.view().canvas.drawing.chart, places(planner)

    # An operation goes to the other machine of its stage. A machine of another stage refuses it.
    bar = max(
        (b for b in runs(planner) if chart.hands.refusals(b).count("") == 2), key=lambda b: b.end - b.start
    )
    other = next(lane for lane, text in enumerate(chart.hands.refusals(bar)) if not text and lane != bar.lane)
    stranger = next(
        lane for lane, each in enumerate(chart.lanes) if each.group != chart.lanes[bar.lane].group
    )
    drag(planner, middle(planner, bar), spot(planner, stranger, bar.start))
    assert (run.own, "is not a machine of" in remark.text()) == (None, True)
    lit = drag(planner, middle(planner, bar), spot(planner, other, (bar.start + bar.end) / 2))
    assert set(lit) == {chart.lanes[bar.lane].label, chart.lanes[other].label}
    assert (bar.item, other) in {(each.item, each.lane) for each in runs(planner)}
    labels = [label.text() for label in planner.results.figures.findChildren(QLabel)]
    assert "Your plan" in labels
    assert any(re.match(r"[+−][\d,.]+ kWh", text) for text in labels)

    # The plan is a point of its own, and one step to undo.
    adjusted, plot = places(planner), planner.results.front.plot
    planner.press("Ctrl+Z")
    assert (places(planner), run.own) == (morning, None)
    planner.press("Ctrl+Y")
    plot.picked.emit(run.picked)
    assert places(planner) == morning
    planner.click_in(plot, plot.place_of(OWN))
    assert places(planner) == adjusted

    # A click explains a job, and a right-click pins it.
    last = max(runs(planner), key=lambda each: (each.start > chart.end / 2, each.end - each.start))
    planner.click_in(planner.view().canvas, middle(planner, last))
    assert re.match(rf"{last.label} .* Released .* running: .* in the plant", remark.text())
    right_click(planner, middle(planner, last), "Keep on this machine")
    assert planner.rows("Pins")[1] == (last.label, chart.lanes[last.lane].group, chart.lanes[last.lane].label)

    # Mid-morning: replan, with a rush order and a breakdown.
    before = planner.workspace.document.book
    with planner.handling(QDialog, agree):
        right_click(planner, spot(planner, 0, 300), "Replan from here…")
    replanned = planner.workspace.document.book
    assert (planner.workspace.current, len(planner.rows("Pins")) > 5) == ("Pins", True)
    planner.press("Ctrl+Z")
    assert planner.workspace.document.book == before
    planner.press("Ctrl+Y")
    assert planner.workspace.document.book == replanned
    jobs, stops = planner.rows("Jobs"), planner.rows("Maintenance")
    for sheet, row in (
        ("Jobs", ["RUSH", *jobs[1][1:]]),
        ("Maintenance", [chart.lanes[0].label, "fixed", setting(replanned, "Now"), "8 h"]),
    ):
        planner.go_to(sheet)
        planner.grid.go_to(len(jobs if sheet == "Jobs" else stops) - 1, 0)
        planner.grid.setFocus()
        planner.type("\t".join(row) + "\n")
    second = planner.solve()
    now = second.case.problem.now
    assert {each[:2] for each in adjusted if each[2] < now} == {
        each[:2] for each in places(planner) if each[2] < now
    }
    changes = planner.click_tab("Changes").rows.table
    assert "RUSH" in {row[0] for row in changes.rows}
    assert re.match(r"Against the released plan: \d+ operations moved", remark.text())
    assert "bottleneck" in planner.click_tab("Why late").rows.table.remark
    assert len(planner.click_tab("Risk").rows.table.rows) == 41

    # The hand-outs, and tomorrow.
    with planner.handling(HandoutDialog, agree), planner.naming(tmp_path / "lists"):
        planner.press("Ctrl+P")
    pages = (tmp_path / "lists.pdf").read_bytes().count(b"/Type /Page\n")
    days = [each.day for each in second.case.report(second.plan.solution).dispatch_lists()]
    assert days.count(min(days)) < pages < len(days)

    def tomorrow(dialog):
        dialog.field.setDateTime(dialog.field.dateTime().addDays(2))
        agree(dialog)

    with planner.handling(QDialog, tomorrow):
        planner.menu("Start a new day…")
    assert len(planner.rows("Jobs")) < len(jobs) + 1
    assert planner.solve().points

    with planner.naming(tmp_path / "day"):
        planner.press("Ctrl+S")
    saved = exchange.load(tmp_path / "day.shopfront")[0].runs
    assert (saved[0].own.values, saved[1].before.plan.values) == (run.own.values, run.own.values)


@pytest.mark.parametrize("entry", ["Save the chart as a picture…", "Save the trade-offs as a picture…"])
def test_charts_are_saved_as_png_and_svg(day, tmp_path, entry):
    for name in ("a.png", "a.svg"):
        with day.naming(tmp_path / name):
            day.menu(entry)
    assert QImage(str(tmp_path / "a.png")).width() > 900
    words = "".join(fromstring((tmp_path / "a.svg").read_bytes()).itertext())
    assert ("Fibre laser" if "chart" in entry else "Energy") in words


def test_names_stay_plain_text(planner, tmp_path):
    name = "<b>&amp;</b>"
    exchange.store(tmp_path / "a.xlsx", Project(book(Jobs=f"Job|Due\n{name}|1", Times=f"Job|Saw\n{name}|2")))
    planner.open(tmp_path / "a.xlsx")
    planner.solve()
    (bar,) = runs(planner)
    planner.click_in(planner.view().canvas, middle(planner, bar))
    remark = planner.results.details.remark
    assert (remark.text().startswith(name), remark.textFormat()) == (True, Qt.TextFormat.PlainText)
    assert "&lt;b&gt;&amp;amp;" in tooltip(planner.view().canvas.drawing.chart.describe(bar))
