"""The workbooks whose answers are known."""

import json

import numpy as np
import pytest

from solvers import Budget
from solvers.shop import OBJECTIVES, auto
from tests.books import CASES, case_book, sound

ANSWERS = json.loads((CASES / "answers.json").read_text())


@pytest.mark.parametrize("name", ANSWERS)
def test_auto_finds_and_proves_the_front(name):
    """Plants with crews or waiting are not enumerated, so there it only finds it."""
    case = sound(case_book(name))
    is_counted = not name.startswith("workshop-4-")
    budget = Budget(seconds=None, iterations=5000 if is_counted else 20_000, threads=2)
    result = auto.solve(case.problem, case.objectives, budget)
    assert list(case.objectives) == ANSWERS[name]["objectives"]
    assert np.array([point.values for point in result.points]) == pytest.approx(
        np.array(ANSWERS[name]["front"]), abs=1e-5
    )
    assert result.proven or not is_counted


def first_point(name):
    expected, schedule = ANSWERS[name]["first_point"], {}
    for operation in sorted(expected["operations"], key=lambda operation: operation["start"]):
        schedule.setdefault(operation["machine"], []).append(operation["job"])
    return sound(case_book(name)).report(schedule), expected


def test_the_reference_timing_takes_the_slack_out_of_the_workshops_first_point():
    report, expected = first_point("workshop-4")
    assert all(report.values[name] == expected["values"][name] for name in ("cost", "setup_time", "energy"))
    for ours, theirs in zip(report.as_json()["operations"], expected["operations"], strict=True):
        assert (ours["step"], ours["machine"]) == (theirs["step"], theirs["machine"])
        assert ours["end"] <= theirs["end"]


@pytest.mark.parametrize("name", [name for name in ANSWERS if not name.startswith("workshop-4")])
def test_the_reference_timing_reproduces_the_first_point(name):
    report, expected = first_point(name)
    assert report.values == pytest.approx(dict.fromkeys(OBJECTIVES, 0) | expected["values"], abs=1e-5)
    timed = {(each["job"], each["machine"]): each for each in report.as_json()["operations"]}
    for operation in expected["operations"]:
        ours = timed[operation["job"], operation["machine"]]
        assert {field: ours[field] for field in operation} == pytest.approx(operation, abs=1e-5)
