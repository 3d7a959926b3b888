"""A plan's sheets as people save them: their layouts, numbers and dates."""

import re

import openpyxl
import pytest

from planner_gui.cli import main
from planner_gui.importing.recipe import Into
from tests.books import CASES, MONDAY, book, case_book, problems, sound
from tests.imports import errors, folder, into, read, rows


def test_a_messy_workbook_is_the_clean_one(tmp_path):
    workbook = openpyxl.load_workbook(CASES / "springs-4.xlsx")
    machines, jobs, times = workbook["Machines"], workbook["Jobs"], workbook["Times"]
    machines["A1"] = "Work\ncentre"
    machines["D1"] = "RUN POWER (W)"
    machines["B3"] = None
    machines["B4"] = None
    machines.merge_cells("B2:B4")
    for (cell,) in machines["D2:D8"]:
        cell.value = f"{1000 * cell.value:,}.0"
    jobs.title, jobs["A1"], jobs["B1"] = "Orders", "Order no.", "Release date (min)"
    for (cell,) in jobs["B2:B5"]:
        cell.value *= 60
    times["A1"], times["I1"], times["I2"] = None, "Total", 49
    for cell in times[1][1:8]:
        cell.value += " [h]"
    times.append(["Total", 28])
    for sheet in (jobs, times, workbook["Settings"]):
        sheet.insert_rows(1, 3)
        sheet.insert_cols(1)
        sheet["B1"] = "Spring factory, week 9"
    times.merge_cells("B1:F1")
    workbook.save(tmp_path / "messy.xlsx")
    result, clean = read(tmp_path / "messy.xlsx"), sound(case_book("springs-4"))
    plant = sound(result.book).problem
    assert (result.errors, plant.job_order) == ([], clean.problem.job_order)
    assert [vars(job) for job in plant.jobs] == [vars(job) for job in clean.problem.jobs]
    assert [(m.name, m.stage, m.run_power) for m in plant.machines] == [
        (m.name, m.stage, m.run_power) for m in clean.problem.machines
    ]


def test_a_problem_is_named_by_the_files_own_cell(tmp_path, capsys):
    path = folder(tmp_path / "plan", Jobs="Open orders\n\nOrder|Qty\nA|many\n\nTotal|1")
    assert main(["check", str(path)]) == 2
    assert "Jobs!B4: error: “many” cannot be read" in capsys.readouterr().out


def test_a_job_that_is_called_total_stays(tmp_path):
    assert rows(read(folder(tmp_path, Jobs="Job|Weight\nA|2\nTotal|3")), "Jobs") == [
        "Job|Weight",
        "A|2",
        "Total|3",
    ]


def test_a_time_keeps_the_unit_of_its_heading_and_an_unknown_unit_is_refused(tmp_path):
    assert rows(read(folder(tmp_path, Times="Job|Saw (min)\nA|90")), "Times") == ["Job|Saw", "A|90 min"]
    assert (
        "“shifts” cannot be converted"
        in errors(read(folder(tmp_path, Times="Job|Saw (shifts)\nA|2")))["Times!B1"]
    )


def test_ids_stay_ids(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.title = "Jobs"
    for value in ("Job", 350, 4000000000018, 4.5e17, "007", 42):
        workbook.active.append([value])
    workbook.active["A6"].number_format = "00000"
    workbook.save(tmp_path / "a.xlsx")
    assert rows(read(tmp_path / "a.xlsx"), "Jobs") == [
        "Job",
        "350",
        "4000000000018",
        "450000000000000000",
        "007",
        "00042",
    ]
    assert "digits are lost" in errors(read(folder(tmp_path / "b", Jobs="Job\n4E+12")))["Jobs!A2"]


def test_the_order_of_day_and_month_is_asked_for(tmp_path, capsys):
    path = str(folder(tmp_path / "plan", Settings=MONDAY, Jobs="Job|Due\nA|04/03/2027"))
    assert main(["solve", path]) == main(["convert", path, str(tmp_path / "a.xlsx")]) == 2
    assert "Jobs!B2: error: “04/03/2027” could be 2027-03-04 or 2027-04-03" in capsys.readouterr().err
    assert main(["convert", path, str(tmp_path / "a.xlsx"), "--date-order", "mdy"]) == 0
    assert rows(read(tmp_path / "a.xlsx"), "Jobs")[1] == "A|2027-04-03"


@pytest.mark.parametrize(
    ("option", "plan"),
    [
        ("--date-order", {"Settings": MONDAY, "Jobs": "Job|Due\nA|04/03/2027"}),
        ("--decimal", {"delimiter": ";", "Jobs": "Job|Quantity\nA|1.200"}),
        ("--encoding", {"encoding": "cp1252", "Jobs": "Job\nTür", "Times": "Job|Saw\nTür|1"}),
    ],
)
def test_only_the_command_line_speaks_of_its_options(tmp_path, capsys, option, plan):
    (note,) = read(folder(tmp_path, **plan)).notes()
    assert "--" not in note.message
    main(["check", str(tmp_path)])
    assert f"{note} ({option} " in capsys.readouterr().out


def test_one_question_stands_for_all_the_cells_that_it_would_settle(tmp_path, capsys):
    jobs = "Job|Due\nA|04/03/2027\nB|05/03/2027\nC|soon"
    plan = folder(tmp_path, Settings=MONDAY, Jobs=jobs, Times="Job|Saw\nA|1\nB|1\nC|1")
    assert main(["check", str(plan)]) == 2
    assert re.findall(r"(\S+): error", capsys.readouterr().out) == ["Jobs!B2", "Jobs!B4"]


def test_dates_that_have_become_numbers_are_read_or_warned_of(tmp_path):
    assert (
        rows(read(folder(tmp_path, Settings=MONDAY, Jobs="Job|Due\nA|20270304")), "Jobs")[1] == "A|2027-03-04"
    )
    (note,) = read(folder(tmp_path, Settings=MONDAY, Jobs="Job|Due\nA|46450")).notes()
    assert "look like dates" in note.message


@pytest.mark.parametrize("name", ["Makespan limit", "Now"])
@pytest.mark.parametrize(("start", "warned"), [("2027-03-01", True), ("46447", True), ("", False)])
def test_a_setting_that_has_lost_its_date_format_is_warned_of(tmp_path, name, start, warned):
    notes = read(folder(tmp_path, Settings=f"Setting|Value\n{name}|46451.75\nStart|{start}")).notes()
    assert [note.place for note in notes if "look like dates" in note.message] == ["Settings!B2"] * warned


@pytest.mark.parametrize(("other", "warned"), [("2027-03-05", True), ("30000", False)])
def test_one_such_number_is_warned_of_among_dates_but_not_among_numbers(tmp_path, other, warned):
    notes = read(folder(tmp_path, Settings=MONDAY, Jobs=f"Job|Due\nA|{other}\nB|46450")).notes()
    assert [note.place for note in notes if "look like dates" in note.message] == ["Jobs!B3"] * warned


def test_with_semicolons_a_point_is_not_taken_on_trust(tmp_path):
    doubtful = folder(tmp_path, delimiter=";", Jobs="Job|Quantity\nA|1.200")
    assert "a point or a comma" in errors(read(doubtful))["Jobs!B2"]
    settled = folder(tmp_path, delimiter=";", Jobs="Job|Quantity\nA|1.200", Times="Job|Saw\nA|0,5")
    assert rows(read(settled), "Jobs")[1] == "A|1200"
    assert rows(read(folder(tmp_path, Jobs="Job|Quantity\nA|1.200")), "Jobs")[1] == "A|1.200"


def test_long_forms_become_tables(tmp_path):
    result = read(
        folder(
            tmp_path,
            Machines="Machine|Stage\nSaw|Cut\nLaser|Cut",
            Jobs="Job\nA\nB",
            Times="Order|Work centre|Run time (min)\nA|Saw|30\nA|Laser|15\nB|Cut|60",
            Eligibility="Job|Machine\nA|Laser\nB|Saw",
            Setups="From|To|Setup time\nA|B|1,5\nB|A|2",
        )
    )
    assert rows(result, "Times") == ["Job|Saw|Laser|Cut", "A|30 min|15 min", "B|||60 min"]
    assert rows(result, "Eligibility") == ["Job|Laser|Saw", "A|x|no", "B|no|x"]
    assert rows(result, "Setups") == ["Machine|From|B|A", "*|A|1.5", "*|B||2"]
    assert problems(result.book) == {}


def test_a_long_form_names_its_own_rows_and_refuses_two_values_for_one_cell(tmp_path, capsys):
    assert main(["check", str(folder(tmp_path, Times="Job|Machine|Time\nA|Saw|2\nA|Saw|3\nA|Drill|1"))]) == 2
    output = capsys.readouterr().out
    assert "Times!C3: error: Row 2 gives 2 for the same A, Saw" in output
    assert "Times!B4: error: There is no machine or stage called “Drill”" in output


@pytest.mark.parametrize(
    ("how", "expected"),
    [(Into.REPLACE, ["Job|Due", "b|9", "C"]), (Into.UPDATE, ["Job|Weight|Due", "A|2|5", "b|3|9", "C"])],
)
def test_one_sheet_replaces_or_updates_by_name(tmp_path, how, expected):
    plan = book(Jobs="Job|Weight|Due\nA|2|5\nB|3|6", Times="Job|Saw\nA|1\nB|1")
    result = into(
        plan, folder(tmp_path, Jobs="Order|Due date\nb|9\nC", Stages="Stage\nOther") / "Jobs.csv", how
    )
    assert (rows(result, "Jobs"), result.book.sheet("Stages")) == (expected, plan.sheet("Stages"))
    assert len(result.book.sheet("Times").rows) == 2 + (how == Into.UPDATE)
