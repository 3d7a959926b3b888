"""Plans in and out of files."""

import json
from datetime import datetime
from zipfile import ZipFile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner_gui.plans.shop import SHOP
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.project.result_export import export_result
from planner_gui.project.run import Run
from planner_gui.sheets.book import Book, Sheet, clean
from planner_gui.sheets.problems import BadFile
from solvers import Budget, Control
from tests.books import CASES, book, case_book, sound

TARGETS = ["plan.xlsx", "plan", "plan.shopfront"]
TRICKY = [
    "=A1",
    "+x",
    "@y",
    "'=z",
    "-5",
    "007",
    "1.50",
    "1e3",
    "12345678901234567",
    "06:00",
    "30:00",
    "1:30",
    "2027-03-01",
    "2027-03-01 00:00",
    "2027-03-01 06:30",
    "1900-01-01",
    "TRUE",
    "a,b;c",
    'say "x"',
    "two\nlines",
    "فنر",
    "弹簧",
    "_x000D_",
    "#N/A",
]


def by_name(plan):
    return {sheet.name: sheet.rows for sheet in plan.sheets}


def round_trip(path, plan):
    exchange.store(path, Project(plan))
    return exchange.load(path)[0].book


def solved(name):
    plan = case_book(name)
    run = Run(
        number=1,
        book=plan,
        objectives=sound(plan).objectives,
        method="auto",
        budget=Budget(seconds=None, iterations=5000),
    )
    run.finish(run.solve(Control()))
    return run


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("name", sorted(path.stem for path in CASES.glob("*.xlsx")))
def test_export_then_import_changes_nothing(tmp_path, name, target):
    assert by_name(round_trip(tmp_path / target, case_book(name))) == by_name(case_book(name))


@pytest.mark.parametrize("target", TARGETS)
@given(
    rows=st.lists(st.lists(st.sampled_from(TRICKY) | st.text(max_size=6).map(clean), max_size=4), max_size=4)
)
def test_any_text_comes_back_unchanged(tmp_path_factory, target, rows):
    plan = Book((Sheet.of("Notes", [["One", "Two"], TRICKY, *rows]),))
    assert round_trip(tmp_path_factory.mktemp("trip") / target, plan) == plan


def test_an_export_has_real_numbers_and_dates_and_no_formulas(tmp_path):
    exchange.store(tmp_path / "plan.xlsx", Project(book(Jobs="Job|Quantity|Due\n=A1|12|2027-03-01 06:30")))
    cells = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Jobs"][2]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        ("=A1", "s"),
        (12, "n"),
        (datetime(2027, 3, 1, 6, 30), "d"),
    ]


def test_ticks_and_blanks_are_imported_as_yes_and_no_and_the_import_says_so(tmp_path):
    workbook = openpyxl.load_workbook(CASES / "springs-4.xlsx")
    for row in workbook["Eligibility"].iter_rows(min_row=2, min_col=2):
        for cell in row:
            cell.value = "x" if cell.value == "yes" else None
    workbook.save(tmp_path / "ticks.xlsx")
    project, result = exchange.load(tmp_path / "ticks.xlsx")
    (note,) = result.notes()
    assert project.book.sheet("Eligibility").rows[3] == ("Spring 3", "no", "x", "x")
    assert note.place == "Eligibility!B4"


def test_an_export_spells_out_the_blanks_that_would_come_back_as_no(tmp_path):
    plan = book(Machines="Machine|Stage\nSaw|Cut\nLaser|Cut", Eligibility="Job|Saw|Laser\nA||yes")
    assert round_trip(tmp_path / "plan.xlsx", plan).sheet("Eligibility").rows[1] == ("A", "yes", "yes")


def test_error_cells_and_uncalculated_formulas_are_not_taken_as_blank(tmp_path):
    workbook = openpyxl.load_workbook(CASES / "springs-4.xlsx")
    workbook["Times"]["B2"], workbook["Times"]["H5"] = "=2*4", "#REF!"
    workbook.save(tmp_path / "plan.xlsx")
    assert [error.place for error in SHOP.check(exchange.load(tmp_path / "plan.xlsx")[0].book).errors] == [
        "Times!B2",
        "Times!H5",
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_csv_is_read_in_the_usual_forms(tmp_path, encoding, delimiter):
    (tmp_path / "Jobs.csv").write_text(
        "Job|Weight\r\nGehäuse|2\r\n".replace("|", delimiter), encoding=encoding, newline=""
    )
    assert exchange.load(tmp_path)[0].book.sheet("Jobs").rows == (("Job", "Weight"), ("Gehäuse", "2"))


@pytest.mark.parametrize("name", ["a.xlsx", "a.shopfront", "Jobs.csv"])
@pytest.mark.parametrize(
    "content",
    [b"\xff\x00not a plan", b"PK\x03\x04\xff", (CASES / "springs-4.xlsx").read_bytes()[:3000]],
    ids=len,
)
def test_what_is_no_plan_is_refused_by_name(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(BadFile, match=name):
        exchange.load(tmp_path / name)


def test_a_project_keeps_its_runs_and_the_pick(tmp_path):
    run = solved("sheet-metal-4")
    run.pick = 3
    exchange.store(tmp_path / "a.shopfront", Project(book(), [run], shown=1))
    project = exchange.load(tmp_path / "a.shopfront")[0]
    (again,) = project.runs
    assert (project.book, project.shown, again.book, again.budget, again.picked) == (
        book(),
        1,
        run.book,
        run.budget,
        3,
    )
    assert (
        again.case.report(again.points[3].solution).as_json()
        == run.case.report(run.points[3].solution).as_json()
    )


def test_a_project_from_a_newer_version_says_so(tmp_path):
    with ZipFile(tmp_path / "a.shopfront", "w") as archive:
        archive.writestr("project.json", json.dumps({"format": 99}))
    with pytest.raises(BadFile, match="newer"):
        exchange.load(tmp_path / "a.shopfront")


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.shopfront"
    exchange.store(path, Project(book()))
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(BadFile, match="No space"):
        exchange.store(path, Project(case_book("springs-4")))
    assert (exchange.load(path)[0].book, list(tmp_path.iterdir())) == (book(), [path])


def test_a_result_workbook_is_formatted_for_reading_and_imports_as_its_plan(tmp_path):
    run = solved("sheet-metal-4")
    export_result(tmp_path / "result.xlsx", run)
    workbook = openpyxl.load_workbook(tmp_path / "result.xlsx")
    assert workbook.sheetnames[:4] == ["Key figures", "Front", "Schedule by job", "Schedule by machine"]
    assert [cell.value for cell in workbook["Front"][1]] == [
        "Plan",
        "Weighted lateness (min)",
        "Energy (kWh)",
        "Picked",
    ]
    schedule = workbook["Schedule by job"]
    assert (schedule.freeze_panes, type(schedule["E2"].value)) == ("B2", datetime)
    assert schedule.column_dimensions["E"].width >= len("2027-03-01 06:00")
    again = exchange.load(tmp_path / "result.xlsx")[0].book
    assert by_name(again).items() >= by_name(run.book).items()
    assert not SHOP.check(again).errors


def test_a_template_has_drop_downs_and_help_notes(tmp_path):
    exchange.store(tmp_path / "template.xlsx", Project(exchange.blank(SHOP)))
    workbook = openpyxl.load_workbook(tmp_path / "template.xlsx")
    assert '"fixed,usage,breakdown"' in [
        rule.formula1 for rule in workbook["Maintenance"].data_validations.dataValidation
    ]
    assert workbook["Machines"].data_validations.dataValidation[0].formula1.startswith("'Stages'!$A$2")
    assert all(cell.comment.text for cell in workbook["Jobs"][1])


@pytest.mark.parametrize("number_format", ["h:mm", "[h]:mm"])
def test_excels_midnight_ends_a_shift(tmp_path, number_format):
    workbook = openpyxl.load_workbook(CASES / "sheet-metal-4.xlsx")
    cell = workbook["Shifts"]["D3"]
    cell.value, cell.number_format = 1, number_format
    workbook.save(tmp_path / "plan.xlsx")
    assert exchange.load(tmp_path / "plan.xlsx")[0].book.sheet("Shifts").cell(2, 3) == "24:00"
