"""Finding one's way in a run of the sheet-metal example, and keeping what was chosen."""

from datetime import timedelta
from functools import partial
from operator import add
from threading import Event

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QPageRanges
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QInputDialog, QLabel

from planner_gui.look import theme
from planner_gui.plans.shop import SHOP
from planner_gui.plans.views import Activity
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.project.plan_on_view import PlanOnView
from planner_gui.results.gantt import time_scale
from planner_gui.sheets.edits import with_setting
from planner_gui.window.handouts import HandoutDialog
from planner_gui.window.solve_bar import SolveBar
from tests.books import CASES, MONDAY, book

LEFT = Qt.MouseButton.LeftButton


def solved(planner, tmp_path, plan):
    exchange.store(tmp_path / "plant.xlsx", Project(plan))
    planner.open(tmp_path / "plant.xlsx")
    planner.solve()
    planner.view()
    return planner


@pytest.fixture
def plant(planner, tmp_path):
    """Its third and fifth order are for Acme."""
    planner.iterations = 200
    plan = with_setting(exchange.example(SHOP.examples[0]), SHOP.schema, "Makespan limit", "")
    jobs = plan.sheet("Jobs")
    own = {(0, jobs.width): "Buyer", (3, jobs.width): "Acme Ltd", (5, jobs.width): "Acme Ltd"}
    return solved(planner, tmp_path, plan.with_sheet(jobs.with_cells(own)))


def find(planner, text):
    planner.press("Ctrl+F")
    planner.type(text)


def is_in_view(canvas, item):
    frame = canvas.frame()
    corners = [
        (frame.x(at), frame.y(bar.lane) + 2) for bar in canvas.drawing.runs_of(item) for at in bar[1:3]
    ]
    return all(frame.area.contains(*corner) for corner in corners)


def days_in_view(canvas):
    return [*map(canvas.drawing.chart.clock.when, canvas.time.in_view)]


def test_a_job_that_is_found_is_traced_and_brought_into_view_in_both_charts(plant):
    canvas = plant.view().canvas
    last = max(
        (bar for bar in canvas.drawing.chart.bars if bar.activity is Activity.RUN), key=lambda b: b.end
    )
    assert not is_in_view(canvas, last.item)
    find(plant, last.label.lower())
    assert plant.results.details.remark.text().startswith(last.label)
    assert is_in_view(canvas, last.item)
    by_job = plant.click_tab("Gantt by job").canvas
    assert is_in_view(by_job, last.item)
    assert by_job.verticalScrollBar().value() > 0


def test_a_value_in_an_own_column_finds_its_jobs_and_filters_every_table(plant):
    details = plant.results.details
    find(plant, "acme")
    assert details.remark.text().startswith("2 found")
    traced = []
    for _time in range(3):
        plant.press("Return")
        traced.append(details.traced)
    assert traced == [2, 4, 2]
    names = {plant.rows("Jobs")[row][0] for row in (3, 5)}
    for title in ("Jobs", "Operations", "Risk"):
        rows = plant.click_tab(title).rows
        assert {
            rows.index(n, rows.table.headings.index("Job")).data() for n in range(rows.rowCount())
        } == names
    find(plant, "fibre laser")
    assert plant.click_tab("Machines").rows.rowCount() == 1
    plant.press("Ctrl+F", "Esc")
    assert plant.view().rows.rowCount() == len(plant.rows("Machines")) - 1
    plant.click_tab("Gantt by machine")
    find(plant, "nobody")
    assert details.remark.text() == "“nobody” is not in this plan."


def test_the_chart_opens_on_the_coming_days_and_goes_by_day_week_and_overview(plant, monkeypatch):
    view = plant.view()
    canvas, start = view.canvas, view.canvas.drawing.chart.clock.start
    assert days_in_view(canvas)[0] == start
    assert canvas.time.in_view[1] < canvas.drawing.chart.end
    assert "Now" in canvas.drawing.marks
    middle = canvas.drawing.chart.end / 2
    QTest.mouseClick(view.overview, LEFT, pos=QPoint(round(view.overview.frame().x(middle)), 5))
    assert sum(canvas.time.in_view) / 2 == pytest.approx(middle, rel=0.01)
    plant.click("Day")
    first, last = days_in_view(canvas)
    assert (first.hour, (last - first).total_seconds(), first > start) == (0, 86400, True)
    for days_on, shown in ((-30, 0), (1, 1), (900, 0)):
        monkeypatch.setattr(time_scale, "wall_clock", partial(add, start, timedelta(days_on)))
        plant.click("Today")
        assert days_in_view(canvas)[0].date() == start.date() + timedelta(shown)


def test_closed_time_folds_away_and_bars_are_still_hit(planner, tmp_path):
    shifts = "Days|From|To\nMon-Fri|08:00|16:00"
    solved(planner, tmp_path, book(Settings=MONDAY, Shifts=shifts, Jobs="Job\nA", Times="Job|Saw\nA|100"))
    canvas = planner.view().canvas

    def share_of_work():
        frame = canvas.frame()
        return (
            sum(frame.x(bar.end) - frame.x(bar.start) for bar in canvas.drawing.runs_of(0))
            / frame.area.width()
        )

    planner.click("Week")
    assert canvas.time.in_view[1] - canvas.time.in_view[0] == pytest.approx(168, abs=8)
    planner.click("Fit")
    assert share_of_work() < 0.3
    planner.click("Hide closed time")
    assert share_of_work() > 0.85
    frame, bar = canvas.frame(), canvas.drawing.runs_of(0)[7]
    assert frame.moment(frame.x(bar.start + 1)) == pytest.approx(bar.start + 1)
    planner.click_in(canvas, QPoint(round(frame.x(bar.start + 4)), round(frame.y(0)) + 9))
    assert canvas.traced == 0
    assert planner.click_tab("Gantt by job").fold.isChecked()


def test_tables_show_days_and_hours_copy_a_due_date_and_make_room_for_all_columns(planner, tmp_path):
    name = "Bracket " * 40 + "7"
    plan = book(Settings=MONDAY, Jobs=f"Job|Due\n{name}|2027-03-02", Times=f"Job|Saw\n{name}|300")
    table = solved(planner, tmp_path, plan).click_tab("Jobs")
    headings = [table.rows.headerData(n, Qt.Orientation.Horizontal) for n in range(table.rows.columnCount())]
    late = table.rows.index(0, headings.index("Late by"))
    assert late.data().startswith("10 d ")
    assert table.viewport().rect().contains(table.visualRect(late))
    planner.click_in(table, table.visualRect(late).center())
    table.setFocus()
    planner.press("Ctrl+C")
    assert "\t2027-03-02\t" in QApplication.clipboard().text()


@pytest.mark.parametrize("size", [(1366, 700), (960, 500)])
def test_no_key_figure_is_cut_on_a_small_screen(plant, size):
    plant.window.resize(*size)
    QTest.qWait(50)
    assert (plant.window.width(), plant.window.height()) == size
    figures = plant.results.figures
    texts = [text for tile in figures.tiles for text in tile.findChildren(QLabel) if text.isVisible()]
    assert bool(texts) != figures.in_brief.isVisible()
    for text in texts or [figures.in_brief]:
        assert text.wordWrap() or text.width() >= text.sizeHint().width()
        assert text.height() >= text.heightForWidth(text.width())
        assert not text.text() or text.visibleRegion().boundingRect() == text.rect()


def test_most_jobs_late_is_the_headline_and_their_stripe_shows_in_the_dark(planner, app, tmp_path):
    solved(planner, tmp_path, book(Jobs="Job|Due\nA|1\nB|1", Times="Job|Saw\nA|5\nB|5"))
    alarm, canvas = planner.results.figures.alarm, planner.view().canvas
    assert (alarm.isVisible(), alarm.text()) == (True, "2 of 2 jobs are late.")
    try:
        theme.apply(app, theme.DARK)
        image, x = canvas.viewport().grab().toImage(), round(canvas.frame().x(1.1))
    finally:
        theme.apply(app, theme.LIGHT)
    down = {image.pixel(x, y) for y in range(image.height())}
    assert {QColor(theme.LIGHT.error).rgba(), QColor("white").rgba()} <= down


def test_a_view_that_arrives_after_another_plan_was_opened_is_dropped(plant, monkeypatch):
    go_on, details = Event(), plant.results.details
    with monkeypatch.context() as patch:
        patch.setattr(PlanOnView, "prepare", lambda _shown: go_on.wait(60))
        details.tabs.setCurrentIndex(details.tabs.count() - 1)
        plant.window.files.name = ""
        plant.open(CASES / "aggregate-garden-tools.xlsx")
    plant.click("Solve")
    go_on.set()
    plant.until(lambda: plant.workspace.queue.active is None and details.title == "Supply")
    assert plant.results.shown.run is plant.workspace.runs[0]


def test_the_pick_and_the_sliders_outlast_an_edit_and_runs_are_named_and_compared(planner):
    planner.open(CASES / "springs-4.xlsx")
    first, front, details = planner.solve(), planner.results.front, planner.results.details
    front.limits.sliders[1].setFocus()
    planner.press("Left")
    limit = front.limits.labels[1].text()
    planner.click("Table")
    planner.click_in(front.table, front.table.visualRect(front.table.rows.index(0, 0)).center())
    assert (first.picked, front.table.rows.rowCount()) == (1, len(first.points) - 1)
    assert planner.solve().plan.values == first.plan.values
    planner.go_to("Jobs")
    planner.click_cell("B2")
    planner.type("31\n")
    third = planner.solve()
    assert (third.plan.values, front.limits.labels[1].text()) == (first.plan.values, limit)

    def name(dialog):
        QTest.keyClicks(dialog.focusWidget(), "Monday")
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    planner.go_to("1. ")
    with planner.handling(QInputDialog, name):
        planner.press("F6", "F2")
    entry = planner.workspace.sidebar.entries[-1]
    assert (entry.title, f"{first.started:%H:%M}" in entry.detail) == ("1. Monday", True)
    planner.go_to("3. ")
    planner.view()
    planner.click_tab("Changes")
    assert details.remark.text().startswith("Against run 2:")
    details.references.setFocus()
    planner.press("Down")
    planner.until(lambda: details.remark.text().startswith("Against run 1 (Monday):"))


def test_a_move_by_hand_that_the_next_run_gives_up_is_named(planner, tmp_path):
    plan = book(Machines="Machine|Stage\nSaw|Cut\nLaser|Cut", Jobs="Job\nA", Times="Job|Saw|Laser\nA|2|9")
    canvas = solved(planner, tmp_path, plan).view().canvas
    frame = canvas.frame()
    start, end = (QPoint(round(frame.x(1)), round(frame.y(lane)) + 9) for lane in (0, 1))
    QTest.mousePress(canvas.viewport(), LEFT, pos=start)
    QTest.mouseMove(canvas.viewport(), end)
    QTest.mouseRelease(canvas.viewport(), LEFT, pos=end)
    planner.view()
    planner.press("F11")
    assert "Finishing time: 9 h (+7 h)" in " ".join(planner.results.in_brief.text().split())
    planner.solve()
    planner.view()
    assert "gives up your move of A on Laser" in planner.results.figures.moves.text()


def test_the_time_limit_is_there_at_the_next_start(planner):
    planner.open(CASES / "springs-4.xlsx")
    planner.workspace.bar.duration.setFocus()
    planner.press("Down")
    later = SolveBar(planner.workspace.document)
    planner.qtbot.addWidget(later)
    planner.workspace.document.edited.emit("")
    assert later.duration.currentText() == "30 seconds"


def test_printing_previews_a_day_obeys_page_ranges_and_reports_a_failure(plant, tmp_path):
    def printer(path, pages=""):
        made = QPrinter()
        made.setOutputFileName(str(path))
        made.setPageRanges(QPageRanges.fromString(pages))
        return made

    def work(dialog):
        one_day = len(dialog.preview.sheet.printout.pages)
        assert dialog.preview.counter.text() == f"Page 1 of {one_day}"
        QTest.keyClick(dialog.last, Qt.Key.Key_Down)
        assert len(dialog.preview.sheet.printout.pages) > one_day
        first = dialog.preview.sheet.grab().toImage()
        QTest.mouseClick(dialog.preview.forward, LEFT)
        assert dialog.preview.sheet.grab().toImage() != first
        dialog.print_on(printer(tmp_path / "gone" / "a.pdf"))
        assert (dialog.isVisible(), "a.pdf failed" in dialog.fault.text()) == (True, True)
        dialog.print_on(printer(tmp_path / "a.pdf", "2-3,5"))

    with plant.handling(HandoutDialog, work):
        plant.press("Ctrl+P")
    assert (tmp_path / "a.pdf").read_bytes().count(b"/Type /Page\n") == 3
