"""A whole plant from a flat list of orders."""

import json
import re
from datetime import date

import openpyxl
import pytest

from planner_gui.cli import main
from tests.books import SAMPLES, sound
from tests.imports import errors, folder, order_list, read, routes, rows, said, workbook

ORDERS = SAMPLES / "order-list.xlsx"


def test_one_such_number_among_an_order_lists_dates_is_a_date(tmp_path):
    result = order_list(tmp_path, "Job|Machine|Time|Due\nA|Saw|5|2027-03-05\nB|Saw|5|46450")
    assert rows(result, "Jobs")[1:] == ["A|2027-03-05", "B|2027-03-04"]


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
    first, other, same = (plant.routes[job][0] for job in (0, 1, -2))
    assert [plant.setup(2, before, first) for before in (None, other, same)] == [0.75, 0.75, 0]
    assert f"Start|{date.today()} 00:00" in rows(result, "Settings")


def test_columns_are_mapped_on_the_command_line(tmp_path, capsys):
    (tmp_path / "x.csv").write_text("Ticket;Wo genau;Wie lange (h);Job\n1;M1;2,5;x\n2;M2;3;y")
    command = ["solve", str(tmp_path / "x.csv"), "--iterations", "9", "--json", "-"]
    assert main(command) == 2
    assert "--map" in capsys.readouterr().err
    mapping = ["--map", "Job=Ticket", "--map", "Machine=Wo genau", "--map", "Run time=Wie lange"]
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
    assert rows(result, "Setups") == ["Machine|From|*|A|B|T|U", "Laser|*|9", "Paint|*||3|6", "Saw|*||||4|8"]
    assert [option.run[0] for option in sound(result.book).problem.jobs[0].options.values()] == [10, 5]


def test_the_time_of_a_whole_order_is_not_multiplied_by_its_quantity(tmp_path):
    result = order_list(tmp_path, "Order|Machine|Qty|Run time (h)\nA|Saw|50|2")
    assert sound(result.book).problem.jobs[0].options[0].run[0] == 2
    assert "time of the whole order" in result.notes()[0].message


def test_an_order_list_from_another_program(tmp_path):
    result = order_list(
        tmp_path,
        "Order|Machine|Due|Run time|Setup（min）\n|||[h]|\n"
        "350.0|305.0|46450|２．５|30\n351.0|305.0|46450.5|1|30\n|||3.5|Total",
    )
    assert rows(result, "Jobs") == ["Job|Due", "350|2027-03-04", "351|2027-03-04 12:00"]
    assert rows(result, "Routes")[1] == "350|at 305|305||2.5|30 min"


def test_an_export_that_came_out_empty_is_refused_rather_than_emptying_the_plan(tmp_path):
    assert errors(order_list(tmp_path, "Order|Machine|Hours")) == {"export!A2": "The list has no orders."}


def test_a_row_of_units_may_hold_rates(tmp_path):
    result = read(folder(tmp_path, Machines="Machine|Stage|Cost rate\n||EUR/min\nSaw|Cut|2"))
    assert rows(result, "Machines") == ["Machine|Stage|Cost rate", "Saw|Cut|120"]


@pytest.mark.parametrize(
    ("text", "route", "words"),
    [
        ("Op|Machine|Minutes\nOp100|C|3\n15A|B|2\nOp10|A|1", "A 1, B 2, C 3", ""),
        ("Op|Machine|Minutes\n0020|B|2\n0010|A|1\n0100|A|3", "A 1, B 2, A 3", ""),
        ("Operation|Machine|Minutes\nSaw|S|1\nPaint|P|2", "S 1, P 2", ""),
        ("Operation|Machine|Minutes\nSaw 2|S|1\nDrill 1|D|2", "S 1, D 2", "order of the rows"),
        ("Machine|Minutes\n305|1\n210|2\n305|3", "305 1, 210 2, 305 3", "read as its route"),
        ("Op|Machine|Minutes\n10|S|1\n10|L|2\n20|P|3", "L 2/S 1, P 3", "as alternatives"),
        ("Op|Machine|Minutes\n10|S|1\n10|S|2", "S 1, S 2", "planned twice"),
        ("Process|Machine|Minutes\nCut|S|1\nCut|L|2\nBend|B|3\nCut|S|4", "L 2/S 1, B 3, S 4", "one process"),
        ("Op|Machine|Minutes\n10|Lathe|9\n10|Operator|9\n20|Mill|3", "Lathe 9, Mill 3", "Operator"),
        ("Op|Type|Resource|Minutes\n10|Labor|Ann|4\n10|Machine|Saw|9", "Saw 9", "Ann"),
        ("Op|Work centre|Machine|Minutes\n10|Cut|S|1\n20|Cut|L|2\n30|Cut||3", "S 1, L 2, L 3/S 3", ""),
        ("Qty|Op|Machine|Cycle time (min)\n5\n|10|S|1\n|20|P|2\n|||3", "S 5, P 10", "totals: row 5"),
        ("Op|Machine|Minutes|Status\n10|S|1|CNF REL\n20|P|2|PCNF REL", "P 2", "left out: A 10"),
        ("Op|Machine|Hours|% complete\n10|S|1|100\n20|P|2|25", "P 90", "Shortened"),
        ("Op|Machine|Hours|% complete\n10|S|1|100%\n20|P|2|1%", "P 118.8", "Shortened"),
        ("Op|Machine|Qty|Open qty|Cycle time (s)\n10|S|9|0|60\n20|P|9|4|60", "P 4", "Shortened"),
        ("Op|Machine|Operation qty|Cycle time (s)\n10|S|12|60\n20|P|10|60", "S 12, P 10", ""),
        ("Op|Machine|Minutes|Wait (h)|Move time (min)\n10|S|1|2|5\n20|P|2", "S 1>125, P 2", ""),
        ("Machine|Qty|Run time (min)|Cycle time (min)\nS|5|11|2", "S 10", "rather than “Run time (min)”"),
        ("Machine|Qty|Run time (s/100)|Setup (h)\nS|600|20|0,5", "S 2+30", ""),
        ("Machine|Qty|Minutes per 1.000 pcs\nS|500|8", "S 4", ""),
        ("Machine|Qty|Speed (m/min)\nS|500|50", "S 10", ""),
        ("Maschine|Menge|Leistung Stk/Std\nS|30|60", "S 30", ""),
        ("Maschine|Menge|Stückzeit in Sek.|Rüstzeit (Std.)\nS|30|10|1", "S 5+60", ""),
        ("Machine|Std run time [min]\nS|7", "S 7", ""),
        ("Machine|Run time\nS|01:30", "S 90", "hours and minutes"),
        ("Machine|Minutes||Machine|Minutes\nS|1||P|2", "S 1", "a second “Machine”"),
        ("Op|Type|Machine|Hours|% done\n1||S|1\n2|Outsource|P|2|50", "S 60>120", "Outside work"),
        ("Machine|Run time (hh:mm)\nS|01:30", "S 90", ""),
        ("Machine|Run time\nS|1,5 Std", "S 90", ""),
        ("Machine|Setup|Unit|Run time|Unit\nS|30|MIN|2|H", "S 120+30", ""),
        ("Machine|Qty|Time|Time unit\nS|100|50|pcs/h", "S 120", ""),
        ("Machine|Qty|UoM|Time (h)\nS|100|PC|2", "S 120", "whole order"),
        ("Machine|Cycle time (min)\nS|2", "S 2", "No quantity"),
        ("Machine|Scrap qty|Launch qty|Cycle time (min)\nS|1|4|2", "S 8", "guessed to be Quantity"),
        ("Machine|Time (min)\nS|2~3~5", "S 3", ""),
    ],
)
def test_the_rows_of_an_order_are_read_right_and_what_is_assumed_is_said(tmp_path, text, route, words):
    result = order_list(tmp_path, "Order|" + text.replace("\n", "\nA|"))
    assert routes(result) == {"A": route}
    assert words in said(result) if words else "warning" not in said(result)


def test_totals_and_an_order_with_no_work_are_left_out_by_name(tmp_path):
    result = order_list(tmp_path, "Order|Op|Machine|Minutes\nA|10|S|1\nSumme A|||1\n*|||1\nB")
    assert routes(result) == {"A": "S 1"}
    assert all(words in said(result) for words in ("totals: rows 3, 4", "No routing, and so left out: B"))


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("Order|Machine|Minutes\nA|S|soon\nB|S|1", "C2", "cannot be read as Time"),
        ("Order|Machine|Minutes\nA|S|-1", "C2", "cannot be read as Time"),
        ("Order|Machine|Minutes\nA|S", "C2", "no run time"),
        ("Order|Op|Machine|Minutes\nA|10||4", "C2", "Machine is blank"),
        ("Order|Machine|Minutes\n|S|4", "A2", "Job is blank"),
        ("Order|Machine|Qty|Pcs/h\nA|S|5|0", "D2", "above 0"),
        ("Order|Machine|Qty|Cycle time (s)\nA|S|many|1", "C2", "cannot be read as Quantity"),
        ("Order|Machine|Time (shifts)\nA|S|1", "C1", "“shifts” is not known"),
        ("Order|Machine|Time|Unit\nA|S|1|h\nB|S|1|kg", "D3", "no unit of time"),
        ("Order|Machine|Time|Unit\nA|S|1|h\nB|S|1|hrs or sec", "D3", "no unit of time"),
        ("Order|Machine|Minutes|Note\nA|S|1|x\nB|S|1|5|", "E3", "more cells"),
        ("Order|Machine|Minutes\nA|S|1\n\nMachine|Order|Hours\nS|B|1", "A4", "Another list"),
    ],
)
def test_what_cannot_be_read_is_refused_at_its_cell(tmp_path, text, place, words):
    ((found, message),) = errors(order_list(tmp_path, text)).items()
    assert (found, words in message) == (f"export!{place}", True)


def test_rows_with_no_step_can_be_switched_to_alternatives(tmp_path):
    assert routes(order_list(tmp_path, "Order|Machine|Minutes\nA|S|1\nA|L|2", rows="alternatives")) == {
        "A": "L 2/S 1"
    }


@pytest.mark.parametrize(
    ("values", "direction", "weights"),
    [
        ("1|5|9", "low", [3, 2, 1]),
        ("1|5|9", "high", [1, 2, 3]),
        ("Low|Urgent|Normal", "", [1, 3, 2]),
        ("1|5|9", "", [1] * 3),
    ],
)
def test_a_priority_needs_its_direction(tmp_path, values, direction, weights):
    lines = (f"{job}|S|1|{value}" for job, value in zip("ABC", values.split("|"), strict=True))
    result = order_list(tmp_path, "\n".join(["Order|Machine|Minutes|Priority", *lines]), priority=direction)
    assert [job.weight for job in sound(result.book).problem.jobs] == weights
    assert ("low or a high number" in said(result)) == (weights == [1] * 3)


@pytest.mark.parametrize("heading", ["Weight (kg)", "Weight kg", "Net weight", "Weight [lbs]", "Gewicht"])
def test_a_mass_is_no_weight(tmp_path, heading):
    listed = order_list(tmp_path, f"Order|Machine|Minutes|{heading}\nA|S|1|70")
    for result in (listed, read(folder(tmp_path / "plan", Jobs=f"Job|{heading}\nA|70"))):
        assert sound(result.book).problem.jobs[0].weight == 1


@pytest.mark.parametrize(
    ("one", "other", "warned"),
    [
        ("Lathe 1", "Lathe-01", True),
        ("Grinder", "Grindr", True),
        ("Drill", "Drlil", True),
        ("Lathe 1", "Lathe 2", False),
        ("Press A", "Press B", False),
        ("M1-11", "M11-1", False),
    ],
)
def test_a_name_that_is_nearly_anothers_is_warned_of(tmp_path, one, other, warned):
    assert (
        "two machines" in said(order_list(tmp_path, f"Order|Machine|Minutes\nA|{one}|1\nB|{other}|1"))
    ) == warned


@pytest.mark.parametrize(
    ("due", "meant"),
    [
        ("2027-03-04 00:00", "2027-03-04"),
        ("2027-03-04T00:00:00Z", "2027-03-04"),
        ("2027-03-04T14:00:00.0000000+01:00", "2027-03-04 14:00"),
        ("4. März 2027", "2027-03-04"),
        ("04-OKT-27 14:00 Uhr", "2027-10-04 14:00"),
        ("20270304", "2027-03-04"),
        ("KW 9/2027", "2027-03-07"),
        *(
            (mark, "")
            for mark in ("NULL", "0", "00000000", "0000-00-00", "9999-12-31 23:59", "1/1/1900", "1753-01-01")
        ),
    ],
)
def test_a_due_date_as_other_programs_write_it(tmp_path, due, meant):
    result = order_list(tmp_path, f"Order|Machine|Minutes|Due\nA|S|1|{due}\nB|S|1|2027-05-01")
    assert result.book.sheet("Jobs").cell(1, 1) == meant


def test_a_plain_number_is_never_silently_a_moment(tmp_path, capsys):
    assert "read as hours from Start" in said(order_list(tmp_path, "Order|Machine|Hours|Due\nA|S|1|11"))
    order_list(tmp_path, "Order|Machine|Hours|Due\nA|S|1|2027-05-01\nB|S|1|11.3")
    main(["check", str(tmp_path / "export.csv")])
    assert re.search(r"export!D3: warning: .*among dates", capsys.readouterr().out)


def test_outside_work_at_either_end_of_a_route_takes_its_time(tmp_path):
    text = (
        "Order|Parent|Op|Machine|Hours\nA||10|Plating|24\nA||20|Pack|1\nA||30|Plating|2\n"
        "B|A|10|Plating|5\nC|B|10|Saw|1"
    )
    result = order_list(tmp_path, text, outside=["plating", "Anodise"])
    assert routes(result) == {"A": "Pack 60>120", "C": "Saw 60"}
    assert (sound(result.book).problem.jobs[0].release, rows(result, "Links")[1:]) == (24, ["A|C|29"])
    assert all(words in said(result) for words in ("Only outside work is left", "No step is at “Anodise”"))


def test_a_second_list_and_hidden_rows_follow_the_planners_word(tmp_path):
    path = workbook(tmp_path, One="Order|Machine|Minutes\nA|S|1\nX|S|9", Two="Job|Hours|Resource\nB|1|S")
    book = openpyxl.load_workbook(path)
    book["One"].row_dimensions[3].hidden = True
    book.save(path)
    assert routes(read(path)) == {"A": "S 1", "X": "S 9"}
    assert routes(read(path, uses={"one": "Orders", "two": "Orders"}, hidden_rows="skip")) == {
        "A": "S 1",
        "B": "S 60",
    }


@pytest.mark.parametrize("name", ["Jobs.csv", "Orders.csv"])
def test_a_list_may_be_called_like_one_of_our_sheets(tmp_path, name):
    (tmp_path / "letter.csv").write_bytes(b"\0\1")
    (tmp_path / name).write_bytes(b"Job,Machine,Minutes\r\nA,S,1")
    assert routes(read(tmp_path / name)) == {"A": "S 1"}


@pytest.mark.parametrize("text", ["Order,Qty\nA,1", "Colour,Size\nred,1", "Order,Machine\nA,Saw"])
@pytest.mark.parametrize("name", ["Orders.csv", "Jobs.csv", "x.csv"])
def test_a_file_that_is_no_plan_gets_one_message_with_the_cure(tmp_path, capsys, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    assert main(["check", str(tmp_path / name)]) == 2
    (line,) = (line for line in "".join(capsys.readouterr()).splitlines() if line != "1 error.")
    assert "--map" in line


@pytest.mark.parametrize(("limit", "words"), [("MOST_JOBS", "3 orders"), ("MOST_MACHINES", "3 machines")])
def test_too_large_a_list_is_refused_before_its_cells_are_read(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(f"planner_gui.importing.orders.reading.export.{limit}", 2)
    (message,) = errors(order_list(tmp_path, "Order|Machine|Minutes\nA|1|x\nB|2|1\nC|3|1")).values()
    assert words in message


def test_check_and_solve_end_in_the_account(tmp_path, capsys):
    text = "Order|Op|Machine|Setup (min)|Hours|Due|Colour\nA|1|S|5|2|2027-03-04|red\nA|2|P|5|1\nB|1|S|5|4|2027-03-09"
    order_list(tmp_path, text)
    lines = [
        "2 orders, 3 operations and 2 machines, with 7 h of run time. Due from 2027-03-04 to 2027-03-09.",
        "Times: “Setup (min)” in minutes; “Hours” in hours for the whole order.",
        "Columns not planned with: “Colour”.",
    ]
    for command in (["check"], ["solve", "--iterations", "1"]):
        assert main([*command, str(tmp_path / "export.csv"), "--start", "2027-03-01"]) == 0
        assert "\n".join(lines) in "".join(capsys.readouterr())


def test_a_number_as_text_in_a_workbook_is_not_taken_on_trust(tmp_path):
    path = workbook(tmp_path, List="Order|Machine|Qty|Cycle time (min)\nA|S|1.500|2")
    assert "a point or a comma" in errors(read(path))["List!C2"]
    assert routes(read(path, decimal="comma")) == {"A": "S 3000"}


def test_units_may_stand_in_a_row_of_their_own(tmp_path):
    assert routes(order_list(tmp_path, "Order|Machine|Qty|Setup|Run time\n||pcs|h|min/pc\nA|S|5|1|2")) == {
        "A": "S 10+60"
    }
