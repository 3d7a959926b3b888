"""Small exports, each of a kind that is easily misread, with what is right for it."""

import json
import shlex

import pytest

from planner_gui.cli import main
from planner_gui.sheets.clock import SECONDS
from tests.books import SAMPLES

MARCH = '--start "2027-03-01 00:00"'


def run(capsys, command, line, *more):
    name, *options = shlex.split(line)
    code = main([command, str(SAMPLES / "exports" / name), *options, *more])
    return code, capsys.readouterr()


def best(capsys, line, objective):
    options = ("--objectives", objective, "--iterations", "20", "--threads", "1", "--json", "-")
    code, output = run(capsys, "solve", line, *options)
    assert code == 0
    result = json.loads(output.out)
    return result["solutions"][0], SECONDS[result["time_unit"]] / 60


@pytest.mark.parametrize(
    ("line", "objective", "minutes"),
    [
        ("crossing-routes.csv", "makespan", 30),
        ("two-steps-on-one-machine.csv", "makespan", 95),
        ("steps-in-one-process.csv", "makespan", 95),
        ("machine-in-two-processes.csv", "makespan", 14),
        ("routing-by-order.xlsx", "makespan", 25),
        ("routing-by-item.xlsx", "makespan", 50),
        ("work-centre-counts.xlsx", "makespan", 20),
        ("outside-step.csv --outside Plating", "makespan", 1465),
        ("partly-done.csv", "makespan", 120),
        ("parent-order.csv", "makespan", 40),
        ("quantity-heading.csv", "makespan", 900),
        ("hidden-sheet.xlsx", "makespan", 7),
        (f"serial-dates-and-never.csv {MARCH}", "weighted_tardiness", 360),
        (f"midnight-due.csv {MARCH}", "weighted_tardiness", 360),
        (f"marks-for-no-date.csv {MARCH}", "makespan", 480),
        (f"marks-for-no-date.csv {MARCH}", "weighted_tardiness", 0),
        ("last-moment-of-time.xlsx", "makespan", 5),
        ("unit-column.csv", "makespan", 150),
        ("unit-by-option.csv --unit hours", "makespan", 120),
        ("unit-in-the-name.csv", "makespan", 180),
        ("minutes-and-seconds.csv", "makespan", 15),
        ("per-thousand.csv", "makespan", 90),
        ("base-quantity.csv", "makespan", 30),
        ("rate.csv", "makespan", 240),
        ("sales-and-work-order.csv", "makespan", 5),
        ("mass-is-no-priority.csv", "weighted_tardiness", 13),
        ("subtotals.csv", "makespan", 300),
        ("text-named-xls.xls", "makespan", 5),
        ("setup-with-no-unit.csv --setup-unit min", "makespan", 150),
        ("filtered-rows.xlsx --hidden-rows skip", "makespan", 2),
        ("second-list.xlsx --sheet 'Orders=Line 1' --sheet 'Orders=Line 2'", "makespan", 12),
        ("sheet-called-orders.xlsx --map Job=Ticket", "makespan", 7),
    ],
)
def test_the_best_plan_has_the_right_value(capsys, line, objective, minutes):
    solution, unit = best(capsys, line, objective)
    assert solution["values"][objective] * unit == pytest.approx(minutes)


@pytest.mark.parametrize("name", ["step-with-letters.csv", "step-heading.csv"])
def test_sawing_comes_first(capsys, name):
    operations = best(capsys, name, "makespan")[0]["operations"]
    assert min(operations, key=lambda each: each["start"])["machine"] == "Saw"


@pytest.mark.parametrize(
    ("name", "severity", "words"),
    [
        ("blank-quantity.csv", "warning", "C2"),
        ("second-list.xlsx", "warning", "Line 2"),
        ("filtered-rows.xlsx", "warning", "hidden"),
        ("due-as-week.csv", "warning", "D2: warning: “202712”"),
        ("setup-with-no-unit.csv", "warning", "Setup time"),
        ("clock-time-under-minutes.csv", "warning", "D2"),
        ("misspelt-machine.csv", "warning", "Saw."),
        ("more-cells-than-headings.csv", "error", "row 2"),
        ("sheet-called-orders.xlsx", "error", "--map"),
    ],
)
def test_what_is_doubtful_is_said(capsys, name, severity, words):
    code, output = run(capsys, "check", name)
    assert code == 2 * (severity == "error")
    assert any(words in line for line in output.out.splitlines() if f": {severity}: " in line)
