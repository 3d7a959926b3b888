"""What was the planner's own before Shopfront had a use for its name stays so."""

import pytest

from planner_gui.project import exchange, file
from planner_gui.project.file import Project
from planner_gui.project.plan_on_view import PlanOnView
from planner_gui.project.run import Run
from planner_gui.sheets.problems import Severity
from solvers import Budget, Control
from tests.books import SAMPLES, book, case_book, problems, sound, spans

NEW_SHEETS = ("Routes", "Links", "Crew", "Tools", "Needs", "Tariff", "Baseline", "Skips")
OWN_COLUMNS = {"Jobs": "Job|Product\nA|#N/A", "Pins": "Job|Stage|Machine|Start|Step\nA|Cut|Saw|3|first"}


def reopened(path, project):
    exchange.store(path, project)
    return exchange.load(path)


def test_a_project_of_format_1_keeps_its_own_sheets_and_columns_in_the_plan_and_in_its_runs(
    tmp_path, monkeypatch
):
    own = dict.fromkeys(NEW_SHEETS, "Product|Step|Machine|Job|After\nA|1|Saw|A|A")
    plan = book(**own, **OWN_COLUMNS, Machines="Machine|Stage|last step\nSaw|Cut|x")
    run = Run(
        number=1,
        book=book(Pins=OWN_COLUMNS["Pins"]),
        objectives=("makespan",),
        method="auto",
        budget=Budget(),
    )
    run.finish(run.solve(Control()))
    run.book = plan
    with monkeypatch.context() as older:
        older.setattr(file, "FORMAT", 1)
        exchange.store(tmp_path / "a.shopfront", Project(plan, [run]))
    project = exchange.load(tmp_path / "a.shopfront")[0]
    assert [project.book.sheet(f"{name} (own)").rows for name in NEW_SHEETS] == [
        plan.sheet("Routes").rows
    ] * len(NEW_SHEETS)
    assert [project.book.sheet(name).header[-1] for name in ("Jobs", "Pins", "Machines")] == [
        "# Product",
        "# Step",
        "# last step",
    ]
    assert (problems(project.book), project.runs[0].book) == ({}, project.book)
    assert PlanOnView(project.runs[0]).report.values["makespan"] == 5
    assert reopened(tmp_path / "b.shopfront", project)[0].book == project.book


@pytest.mark.parametrize("value", ["2 days", "when it pays"])
def test_a_project_of_format_1_keeps_its_own_setting_called_waiting(tmp_path, monkeypatch, value):
    with monkeypatch.context() as older:
        older.setattr(file, "FORMAT", 1)
        exchange.store(tmp_path / "a.shopfront", Project(book(Settings=f"Value|Setting\n{value}|Waiting\nx")))
    assert exchange.load(tmp_path / "a.shopfront")[0].book.sheet("Settings").rows[1] == (
        value,
        "Waiting (own)",
    )


def test_a_workbooks_own_setting_called_waiting_stays_its_own_with_a_warning(tmp_path):
    project, result = reopened(tmp_path / "a.xlsx", Project(book(Settings="Setting|Value\nWaiting|2 days")))
    assert (project.book.sheet("Settings").rows[1], sound(project.book).problem.may_hold) == (
        ("Waiting (own)", "2 days"),
        False,
    )
    assert [(note.place, note.severity) for note in result.notes()] == [("Settings!B2", Severity.WARNING)]


def test_a_project_with_routes_opens_whole():
    project = exchange.load(SAMPLES / "routes-format-2.shopfront")[0]
    (run,) = project.runs
    assert project.book == case_book("workshop-4")
    assert [run.case.report(point.solution).values["cost"] for point in run.points] == [
        1125,
        1120,
        1095,
        1070,
        1045,
    ]


@pytest.mark.parametrize("name", NEW_SHEETS)
def test_a_workbooks_sheet_that_lacks_the_required_headings_stays_its_own_with_a_note(tmp_path, name):
    plan = book(**{name: "Driver|Town\nVan 1|Leeds", f"{name} (own)": "Note\nkept"})
    project, result = reopened(tmp_path / "a.xlsx", Project(plan))
    assert (project.book.sheet(f"{name} (own 2)").rows, problems(project.book)) == (plan.sheet(name).rows, {})
    assert [(note.sheet, note.severity) for note in result.notes()] == [(name, Severity.NOTE)]


def test_a_workbook_with_its_own_product_and_step_plans_as_before_and_pinning_spares_them(tmp_path):
    plan = reopened(tmp_path / "a.xlsx", Project(book(**OWN_COLUMNS)))[0].book
    report = sound(plan).report({"Saw": ["A"]})
    assert (spans(report), problems(plan)) == ({("A", "Cut"): (3, 5)}, {})
    assert report.replanned(plan, 9).sheet("Pins").rows[1] == ("A", "Cut", "Saw", "3", "first", "5")
