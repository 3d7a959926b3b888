"""Files as people save them."""

import json
import re
from datetime import date, datetime
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest
import xlwt

from planner_gui.cli import main
from planner_gui.plans import exchange
from planner_gui.plans.importing import imported, read_source
from planner_gui.plans.project import Project
from planner_gui.plans.recipe import Into, Recipe
from planner_gui.plans.reloading import merged
from planner_gui.sheets import limits
from planner_gui.sheets.problems import BadFile
from tests.books import CASES, MONDAY, SAMPLES, book, case_book, problems, sound, written

ORDERS = SAMPLES / "order-list.xlsx"


def folder(path, encoding="utf-8", delimiter=",", **sheets):
    """The smallest plan as CSV, but for the sheets given."""
    path.mkdir(exist_ok=True)
    for sheet in book(**sheets).sheets:
        lines = (
            delimiter.join(f'"{cell}"' if "," in cell or "\n" in cell else cell for cell in row)
            for row in sheet.rows
        )
        (path / f"{sheet.name}.csv").write_text("\r\n".join(lines), encoding=encoding, newline="")
    return path


def read(path, **recipe):
    return exchange.load(path, Recipe(**recipe))[1]


def rows(result, name):
    return ["|".join(row) for row in result.book.sheet(name).rows]


def errors(result):
    return {problem.place: problem.message for problem in result.errors}


def order_list(path, text, **recipe):
    (path / "export.csv").write_text(text.replace("|", ";"), encoding="utf-8")
    return read(path / "export.csv", **recipe)


def into(plan, path, how):
    recipe = Recipe(path=str(path), alone=True, into=how)
    return merged(plan, imported(read_source(recipe), recipe, plan), how)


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


def test_a_file_in_another_encoding_than_the_one_named_is_refused(tmp_path, capsys):
    plan = folder(tmp_path, encoding="cp1252", Jobs="Job\nTür")
    assert main(["check", str(plan), "--encoding", "ascii"]) == 2
    assert (
        "neither Unicode nor ascii. Save it from Excel as “CSV UTF-8”. (--encoding" in capsys.readouterr().err
    )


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


def test_one_such_number_among_an_order_lists_dates_is_a_date(tmp_path):
    result = order_list(tmp_path, "Job|Machine|Time|Due\nA|Saw|5|2027-03-05\nB|Saw|5|46450")
    assert rows(result, "Jobs")[1:] == ["A|2027-03-05", "B|2027-03-04"]


def test_with_semicolons_a_point_is_not_taken_on_trust(tmp_path):
    doubtful = folder(tmp_path, delimiter=";", Jobs="Job|Quantity\nA|1.200")
    assert "a point or a comma" in errors(read(doubtful))["Jobs!B2"]
    settled = folder(tmp_path, delimiter=";", Jobs="Job|Quantity\nA|1.200", Times="Job|Saw\nA|0,5")
    assert rows(read(settled), "Jobs")[1] == "A|1200"
    assert rows(read(folder(tmp_path, Jobs="Job|Quantity\nA|1.200")), "Jobs")[1] == "A|1.200"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Gehäuse Größe"),
        ("cp1250", "Osłona"),
        ("cp1251", "Корпус редуктора большой"),
        ("cp1256", "محور فولادي بزرگ براي گيربكس"),
        ("gb18030", "减速器的外壳和弹簧"),
        ("utf-16-le", "فنر"),
    ],
)
def test_a_legacy_code_page_is_read_and_the_guess_is_told(tmp_path, encoding, name):
    path = folder(tmp_path, encoding, Jobs=f"Job\n{name}", Times=f"Job|Saw\n{name}|2")
    assert rows(read(path), "Jobs")[1] == rows(read(path, encoding=encoding), "Jobs")[1] == name
    assert [name in note.message for note in read(path).notes()] == [True] * ("utf" not in encoding)


def test_a_quotation_mark_that_would_swallow_rows_is_refused(tmp_path):
    with pytest.raises(BadFile, match="row 2, has a quotation mark"):
        read(folder(tmp_path, Jobs='Job\n"A\nB\nC'))


def test_an_xls_file_is_read_with_a_warning(tmp_path):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Jobs")
    for place, (heading, value) in enumerate({"Job": 350, "Due": datetime(2027, 3, 4, 6, 30)}.items()):
        sheet.write(0, place, heading)
        sheet.write(1, place, value, xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm" if place else "General"))
    workbook.save(tmp_path / "a.xls")
    result = read(tmp_path / "a.xls")
    assert (rows(result, "Jobs"), "looks blank" in result.notes()[0].message) == (
        ["Job|Due", "350|2027-03-04 06:30"],
        True,
    )


def ods(path, *table_rows):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    with ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="Jobs">{"".join(table_rows)}</table:table>'
        body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces} xmlns:calcext="urn:calcext">{body}</office:document-content>',
        )
    return path


def test_an_ods_file_is_read_and_its_error_cells_are_named(tmp_path):
    def text(words, more=""):
        return (
            f'<table:table-cell office:value-type="string" {more}><text:p>{words}</text:p></table:table-cell>'
        )

    error = text("#DIV/0!", 'table:formula="of:=1/0" office:string-value="" calcext:value-type="error"')
    lines = (
        text("Job") + text("Weight"),
        text("A") + error,
        text("B") + '<table:table-cell table:formula="of:=1+1"/>',
    )
    empty = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    path = ods(tmp_path / "a.ods", *(f"<table:table-row>{line}</table:table-row>" for line in lines), empty)
    assert rows(read(path), "Jobs") == ["Job|Weight", "A|#DIV/0!", "B|#UNCALCULATED =1+1"]
    wide = text("x", 'table:number-columns-repeated="9000"')
    with pytest.raises(BadFile, match="cells"):
        read(ods(path, f'<table:table-row table:number-rows-repeated="9000">{wide}</table:table-row>'))


def with_rows(path, extra):
    with (
        ZipFile(CASES / "springs-4.xlsx") as source,
        ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            tail = extra.encode() * name.endswith("sheet4.xml")
            target.writestr(name, source.read(name).replace(b"</sheetData>", tail + b"</sheetData>"))
    return path


def test_formatting_far_down_changes_nothing_but_a_value_far_out_is_refused(tmp_path):
    formatted = "".join(f'<row r="{n}"><c r="A{n}" s="0"/></row>' for n in range(1_000_000, 1_048_577))
    assert read(with_rows(tmp_path / "a.xlsx", formatted)).book == case_book("springs-4")
    with pytest.raises(BadFile, match=r"spans 17,179,869,\d+ cells"):
        read(with_rows(tmp_path / "a.xlsx", '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'))


@pytest.mark.parametrize("name", ["a.xlsx", "a.shopfront", "a"])
@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_UNPACKED_BYTES", "MOST_CELLS"])
def test_each_limit_refuses(tmp_path, monkeypatch, name, limit):
    exchange.store(tmp_path / name, Project(case_book("springs-4")))
    monkeypatch.setattr(limits, limit, 100)
    if (name, limit) in (("a", "MOST_UNPACKED_BYTES"), ("a.shopfront", "MOST_CELLS")):
        assert exchange.load(tmp_path / name)[0].book.sheets
        return
    with pytest.raises(BadFile, match="Shopfront reads up to"):
        exchange.load(tmp_path / name)


def test_a_model_too_large_for_memory_is_refused():
    names = [f"J{number}" for number in range(8000)]
    plan = book(
        Jobs="\n".join(["Job", *names]),
        Times="Job|Saw\nJ1|1",
        Setups=f"Machine|From|{'|'.join(names)}\nSaw|*|1",
    )
    assert "64,000,000" in problems(plan)["Setups!A1"]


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


def test_the_order_list_becomes_a_plant_of_parallel_machines_with_tools_as_families():
    result = read(ORDERS)
    plant = sound(result.book).problem
    assert ([machine.name for machine in plant.machines], len(plant.stages)) == (
        ["210", "211", "305", "412"],
        1,
    )
    assert sum(option.run[0] for job in plant.jobs for option in job.options.values()) == pytest.approx(789.3)
    assert rows(result, "Jobs")[:2] == [
        "Job|Family|Due|Part|Value",
        "7100001|T-002|2027-03-01|4000000000018|8.583,93",
    ]
    first, other, same = plant.jobs[0], plant.jobs[1], plant.jobs[-2]
    assert [plant.machines[2].setup(before, first) for before in (None, other, same)] == [0.75, 0.75, 0]
    assert f"Start|{date.today()} 00:00" in rows(result, "Settings")


def test_columns_are_mapped_on_the_command_line(tmp_path, capsys):
    (tmp_path / "x.csv").write_text("Auftrag;Anlage;Dauer (h);Job\n1;M1;2,5;x\n2;M2;3;y")
    command = ["solve", str(tmp_path / "x.csv"), "--iterations", "9", "--json", "-"]
    assert main(command) == 2
    assert "name its columns" in capsys.readouterr().err
    mapping = ["--map", "Job=Auftrag", "--map", "Machine=Anlage", "--map", "Run time=Dauer"]
    assert main([*command, *mapping]) == 0
    operations = json.loads(capsys.readouterr().out)["solutions"][0]["operations"]
    assert [(each["job"], each["start"], each["end"]) for each in operations] == [("1", 0, 2.5), ("2", 0, 3)]
    for wrong, words in (
        ("Due=Termin", "no column headed “Termin”"),
        ("Colour=Job", "no column called “Colour”"),
    ):
        assert main([*command, *mapping, "--map", wrong]) == 2
        assert words in capsys.readouterr().err


def test_a_row_per_operation_gives_stages_and_setups_that_differ_stay_apart(tmp_path):
    result = order_list(
        tmp_path,
        "Order|Op|Resource|Tool|Qty|Run time (min/pc)|Setup (min)\n"
        "A|20|Paint|T|5|1|3\nA|10|Saw|T|5|2|4\nB|10|Laser|T|2|7|9\nB|20|Paint|T|2|1|6\nC|10|Saw|U|1|1|8",
    )
    assert rows(result, "Machines")[1:] == ["Laser|Stage 1", "Saw|Stage 1", "Paint|Stage 2"]
    assert rows(result, "Setups") == ["Machine|From|*|T|U|A|B", "Laser|*|9", "Saw|*||4|8", "Paint|*||||3|6"]
    assert [option.run[0] for option in sound(result.book).problem.jobs[0].options.values()] == [10, 5]


def test_the_time_of_a_whole_order_is_not_multiplied_by_its_quantity(tmp_path):
    result = order_list(tmp_path, "Order|Machine|Qty|Run time (h)\nA|Saw|50|2")
    assert sound(result.book).problem.jobs[0].options[0].run[0] == 2
    assert "time of the whole order" in result.notes()[0].message


def test_routes_that_fit_no_order_of_stages_are_refused_by_naming_two_orders(tmp_path):
    (message,) = errors(
        order_list(tmp_path, "Order|Machine|Hours\nA|Saw|1\nA|Drill|1\nB|Drill|1\nB|Saw|1")
    ).values()
    assert sorted(re.findall(r"\w goes from \w+ to \w+", message)) == [
        "A goes from Saw to Drill",
        "B goes from Drill to Saw",
    ]


def test_reloading_an_order_list_reports_the_changes_and_keeps_the_planners_own_work(tmp_path):
    head = "Order|Machine|Tool|Run time (h)\n"
    plan = order_list(tmp_path, head + "A|Saw|T|1\nB|Saw|U|2\nC|Saw|U|3").book
    own = written(
        Jobs="Job|Family|Weight\nA|T|2\nB|U|5\nC|U",
        Machines="Machine|Stage|Run power|Last family\nSaw|Stage 1|9|T",
        Pins="Job|Stage|Machine\nA|Stage 1|Saw\nB|Stage 1|Saw",
    )
    for sheet in own.sheets:
        plan = plan.with_sheet(sheet)
    order_list(tmp_path, head + "B|Saw|U|2\nC|Saw|U|4\nD|Drill|U|1")
    result = into(plan, tmp_path / "export.csv", Into.REPLACE)
    assert (result.new, result.changed, result.vanished) == (["D"], ["C"], ["A"])
    assert (rows(result, "Jobs")[1], rows(result, "Pins")[1:]) == ("B|U|5", ["B|Stage 1|Saw"])
    assert (rows(result, "Machines")[1:], problems(result.book)) == (["Saw|Stage 1|9|T", "Drill|Stage 1"], {})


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


def test_an_order_list_from_another_program(tmp_path):
    result = order_list(
        tmp_path,
        "Order|Machine|Due|Run time|Setup（min）\n|||[h]|\n"
        "350.0|305.0|46450|２．５|30\n351.0|305.0|46450.5|1|30\n|||3.5|Total",
    )
    assert rows(result, "Jobs") == ["Job|Due", "350|2027-03-04", "351|2027-03-04 12:00"]
    assert (rows(result, "Times")[:2], rows(result, "Setups")[1]) == (["Job|305", "350|2.5"], "305|*|30 min")


def test_an_export_that_came_out_empty_is_refused_rather_than_emptying_the_plan(tmp_path):
    assert errors(order_list(tmp_path, "Order|Machine|Hours")) == {"export!A2": "The list has no orders."}


def test_one_stray_byte_does_not_spoil_a_file_in_utf_8(tmp_path):
    (tmp_path / "Jobs.csv").write_bytes("Job\nGehäuse\nGröße\n".encode() + b"T\xfcr")
    with pytest.raises(BadFile, match="line 4"):
        read(tmp_path)


def test_a_row_of_units_may_hold_rates(tmp_path):
    result = read(folder(tmp_path, Machines="Machine|Stage|Cost rate\n||EUR/min\nSaw|Cut|2"))
    assert rows(result, "Machines") == ["Machine|Stage|Cost rate", "Saw|Cut|120"]
