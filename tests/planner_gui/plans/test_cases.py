"""The workbooks whose answers are known."""

import json
from operator import itemgetter

import numpy as np
import pytest

from solvers import Budget
from solvers.shop import OBJECTIVES, auto
from tests.books import CASES, case_book, sound

ANSWERS = json.loads((CASES / "answers.json").read_text())


@pytest.mark.parametrize("name", ANSWERS)
def test_auto_finds_and_proves_the_front(name):
    case = sound(case_book(name))
    result = auto.solve(case.problem, case.objectives, Budget(seconds=None, iterations=5000, threads=2))
    assert list(case.objectives) == ANSWERS[name]["objectives"]
    assert np.array([point.values for point in result.points]) == pytest.approx(
        np.array(ANSWERS[name]["front"]), abs=1e-5
    )
    assert result.proven


@pytest.mark.parametrize("name", ANSWERS)
def test_the_reference_timing_reproduces_the_first_point(name):
    expected, schedule = ANSWERS[name]["first_point"], {}
    for operation in sorted(expected["operations"], key=lambda operation: operation["start"]):
        schedule.setdefault(operation["machine"], []).append(operation["job"])
    report = sound(case_book(name)).report(schedule)
    assert report.values == pytest.approx(dict.fromkeys(OBJECTIVES, 0) | expected["values"], abs=1e-5)
    ours_and_theirs = (
        sorted(each, key=itemgetter("job", "machine", "start"))
        for each in (report.as_json()["operations"], expected["operations"])
    )
    for ours, operation in zip(*ours_and_theirs, strict=True):
        assert {field: ours[field] for field in operation} == pytest.approx(operation, abs=1e-5)
