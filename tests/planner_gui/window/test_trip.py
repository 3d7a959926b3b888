"""The planner's way from a workbook to a result, with real clicks and keys."""

import shutil

import openpyxl
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel, QMessageBox

from planner_gui.look.theme import LIGHT
from planner_gui.plans.views import Activity
from planner_gui.project import exchange
from planner_gui.project.file import Project
from solvers import Ending
from tests.books import CASES, MONDAY, book, case_book

Answer = QMessageBox.StandardButton
ENDLESS = 10**9


def runs_drawn(gantt):
    chart = gantt.canvas.drawing.chart
    return {
        (b.label, chart.lanes[b.lane].label, b.start, b.end) for b in chart.bars if b.activity is Activity.RUN
    }


def texts(widget):
    return [label.text() for label in widget.findChildren(QLabel) if label.isVisible()]


def test_import_edit_undo_solve_pick_export_and_read_back(planner, tmp_path):
    with planner.naming(CASES / "springs-4.xlsx"):
        planner.click("Import from Excel")
    planner.go_to("Times")
    planner.click_cell("B2")
    planner.type("80\n")
    assert planner.rows("Times")[1][1] == "80"
    planner.press("Ctrl+Z")
    assert planner.workspace.document.book == case_book("springs-4")

    run = planner.solve()
    assert (run.ending, len(run.points)) == (Ending.PROVEN, 6)
    before, picture = runs_drawn(planner.view()), planner.view().grab().toImage()
    plot = planner.results.front.plot
    planner.click_in(plot, plot.place_of(0))
    after = runs_drawn(planner.view())
    assert after != before
    assert planner.view().grab().toImage() != picture
    planner.until(lambda: "1,172 kWh" in texts(planner.results.figures))

    with planner.naming(tmp_path / "result"):
        planner.click("Export…")
    workbook = openpyxl.load_workbook(tmp_path / "result.xlsx")
    assert [cell.value for cell in workbook["Front"][2]] == [1, 1172, 2154, "yes"]
    rows = workbook["Schedule by job"].iter_rows(min_row=2, values_only=True)
    assert {(job, machine, start, end) for job, _stage, machine, _setup, start, end, *_rest in rows} == after
    assert exchange.load(tmp_path / "result.xlsx")[0].book.sheet("Times") == case_book("springs-4").sheet(
        "Times"
    )


def test_a_plant_typed_in_from_nothing(planner):
    planner.click("New shop plan")
    for sheet, cell, text in (
        ("Stages", "A2", "Cut\n"),
        ("Machines", "A2", "Saw\tCut\n"),
        ("Jobs", "A2", "A\nB\n"),
        ("Times", "B2", "5\n1:00\n"),
    ):
        planner.go_to(sheet)
        planner.click_cell(cell)
        planner.type(text)
    assert planner.solve().points[0].values == (65,)


def test_a_saved_project_opens_with_its_run_and_its_pick(planner, tmp_path):
    planner.click("Spring factory, small")
    planner.until(lambda: planner.workspace.runs[0].finished)
    planner.press("Right", "Right")
    picked, drawn = planner.workspace.runs[0].pick, runs_drawn(planner.view())
    with planner.naming(tmp_path / "springs"):
        planner.press("Ctrl+S")
    assert not planner.window.isWindowModified()
    planner.press("Ctrl+W")
    planner.click("springs.shopfront")
    assert (planner.workspace.current.pick, runs_drawn(planner.view())) == (picked, drawn)


def test_a_file_that_is_no_workbook_leaves_the_open_plan_untouched(planner, tmp_path):
    planner.open(CASES / "springs-4.xlsx")
    (tmp_path / "letter.xlsx").write_text("Dear planner")
    with planner.answering(Answer.Ok) as message:
        planner.open(tmp_path / "letter.xlsx")
    assert "letter.xlsx is not a workbook" in message.dialog_text
    assert planner.workspace.document.book == case_book("springs-4")


def test_solving_with_errors_leads_to_the_first_and_the_list_to_the_others(planner, tmp_path):
    exchange.store(tmp_path / "bad.xlsx", Project(book(Jobs="Job|Weight\nA|x", Times="Job|Saw\nA|-1")))
    planner.open(tmp_path / "bad.xlsx")
    planner.click("Solve")
    assert (planner.workspace.runs, planner.workspace.current, planner.grid.currentIndex().column()) == (
        [],
        "Jobs",
        1,
    )
    assert "Enter a number" in planner.page.hint.text()
    assert [entry.title for entry in planner.workspace.sidebar.entries if entry.errors] == ["Jobs", "Times"]
    problems = planner.page.problem_list
    planner.click_in(problems, problems.visualItemRect(problems.item(1)).center())
    cell = planner.grid.visualRect(planner.grid.currentIndex())
    assert planner.workspace.current == "Times"
    assert planner.grid.viewport().grab().toImage().pixelColor(cell.left() + 8, cell.center().y()) == QColor(
        LIGHT.error_tint
    )


def test_an_impossible_limit_is_explained(planner, tmp_path):
    exchange.store(tmp_path / "a.xlsx", Project(book(Settings="Setting|Value\nMakespan limit|1")))
    planner.open(tmp_path / "a.xlsx")
    planner.solve()
    assert "the shortest makespan found is 2" in planner.results.message.text()


def test_an_edit_marks_a_run_out_of_date_and_never_changes_it(planner):
    planner.open(CASES / "springs-4.xlsx")
    run = planner.solve()
    planner.go_to("Jobs")
    planner.click_cell("B2")
    planner.type("99\n")
    planner.go_to("1.")
    assert planner.results.banner.isVisible()
    assert run.book == case_book("springs-4")
    planner.press("Ctrl+Z")
    planner.go_to("1.")
    assert not planner.results.banner.isVisible()


def test_runs_queue_the_front_shows_live_and_stop_keeps_the_best(planner):
    planner.iterations = ENDLESS
    planner.click("Sheet-metal plant")
    planner.click("Queue another")
    first, second = planner.workspace.runs
    planner.until(lambda: len(first.points) > 1)
    assert runs_drawn(planner.view())
    assert (first.finished, second.points) == (False, ())
    planner.click("Stop")
    planner.until(lambda: first.finished)
    assert (first.ending, second.finished, planner.workspace.queue.active) == (Ending.STOPPED, True, None)

    planner.iterations = 20
    planner.click("Search longer")
    planner.until(lambda: planner.workspace.runs[2].finished)
    assert all((planner.workspace.runs[2].values <= old + 1e-6).all(axis=1).any() for old in first.values)


def test_a_queued_run_starts_from_the_one_before_it(planner):
    planner.iterations = 100
    planner.click("Machines with maintenance")
    planner.iterations = 1
    planner.press("F5")
    first, second = planner.workspace.runs
    planner.until(lambda: second.finished)
    assert (second.values.min(axis=0) <= first.values.min(axis=0) + 1e-6).all()


def test_closing_in_mid_run_is_clean(planner):
    planner.iterations = ENDLESS
    planner.click("Spring factory, large")
    planner.until(lambda: len(planner.workspace.runs[0].points) > 1)
    planner.press("Ctrl+Q")
    assert not planner.window.isVisible()


def test_unsaved_edits_are_asked_about_and_the_imported_workbook_is_never_saved_over(planner, tmp_path):
    source = shutil.copy(CASES / "springs-4.xlsx", tmp_path / "mine.xlsx")
    planner.open(source)
    planner.go_to("Stages")
    planner.type("Winding\n")
    with planner.answering(Answer.Cancel):
        planner.press("Ctrl+Q")
    assert planner.window.isVisible()
    with planner.naming(tmp_path / "mine"):
        planner.press("Ctrl+S")
    assert source.read_bytes() == (CASES / "springs-4.xlsx").read_bytes()
    assert exchange.load(tmp_path / "mine.shopfront")[0].book.sheet("Machines").cell(1, 1) == "Winding"


def test_what_is_typed_after_beginning_or_opening_goes_into_the_sheet(planner):
    planner.click("New shop plan")
    planner.type("Cut\n")
    assert (planner.rows("Stages")[1], planner.workspace.bar.objectives[0].currentData()) == (
        ("Cut",),
        "makespan",
    )
    planner.window.files.name = ""
    planner.open(CASES / "springs-4.xlsx")
    planner.type("Rush\n")
    assert planner.rows("Jobs")[1][0] == "Rush"


def test_a_limit_that_cannot_be_kept_is_explained_with_dates(planner, tmp_path):
    exchange.store(tmp_path / "plan.xlsx", Project(book(Settings=f"{MONDAY}\nMakespan limit|1")))
    planner.open(tmp_path / "plan.xlsx")
    assert planner.solve().failure.startswith(
        "Impossible, because no schedule can end before Mon 1 Mar 02:00. The makespan limit is Mon 1 Mar 01:00,"
    )
