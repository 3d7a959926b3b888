"""A whole plant from a flat list of orders."""

import json
import re
from datetime import date

import pytest

from planner_gui.cli import main
from planner_gui.importing.recipe import Into
from tests.books import SAMPLES, problems, sound, written
from tests.imports import errors, folder, into, order_list, read, rows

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


def test_a_row_of_units_may_hold_rates(tmp_path):
    result = read(folder(tmp_path, Machines="Machine|Stage|Cost rate\n||EUR/min\nSaw|Cut|2"))
    assert rows(result, "Machines") == ["Machine|Stage|Cost rate", "Saw|Cut|120"]
