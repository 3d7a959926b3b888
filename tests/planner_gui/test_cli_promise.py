import json

import pytest

from planner_gui.cli import main
from planner_gui.plans.shop.schema.lists import JOBS
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.project.run import Run
from solvers import Budget, Ending, Point
from tests.books import CASES, MONDAY, book, routed
from tests.planner_gui.test_cli import stored

SAW = {"Jobs": "Job|Family|Due\nA|Bar|2\nB|Bar|7\nC|Bar|7", "Times": "Job|Saw\nBar|2"}
"""A can wait for nothing, and the others for one hour."""


def promised(capsys, path, product, quantity, *more):
    order = ["--job", "NEW", "--product", product, "--quantity", str(quantity), "--iterations", "50"]
    assert main(["promise", str(path), *order, "--json", "-", *more]) == 0
    output = capsys.readouterr()
    result = json.loads(output.out)
    (solution,) = result["solutions"]
    return result, {each["job"]: each["end"] for each in solution["operations"]}, output.err


def on_time(**sheets):
    return book(
        **{"Settings": "Setting|Value\nTime unit|hours\nObjectives|weighted_tardiness"} | SAW | sheets
    )


@pytest.mark.parametrize(("quantity", "moment"), [(0.5, 3), (1, 8)])
def test_a_file_with_no_plan_is_solved_and_the_order_takes_the_slack(tmp_path, capsys, quantity, moment):
    result, ends, _words = promised(capsys, stored(tmp_path, on_time()), "bar", quantity)
    assert (result["promise"], ends["NEW"], result["solutions"][0]["values"]["late_jobs"]) == (
        moment,
        moment,
        0,
    )
    assert main(["solve", stored(tmp_path, on_time()), "--iterations", "50", "--json", "-"]) == 0
    assert result.keys() == json.loads(capsys.readouterr().out).keys() | {"promise"}


def test_an_earlier_date_names_the_orders_that_pay(tmp_path, capsys):
    result, ends, words = promised(capsys, stored(tmp_path, on_time()), "Bar", 1, "--by", "4")
    assert (result["promise"], ends["A"]) == (4, 2)
    assert f"1 order becomes late or later: {max(ends, key=ends.get)}." in words


def test_a_project_keeps_to_its_plan_in_which_a_late_order_gets_no_later(tmp_path, capsys):
    plan = on_time(Jobs="Job|Family|Due\nA|Bar|2\nB|Bar|9\nC|Bar|9")
    run = Run(number=1, book=plan, objectives=("weighted_tardiness",), method="auto", budget=Budget())
    run.points, run.ending = [Point((4.0,), {"Saw": [*"BCA"]})], Ending.TIME
    exchange.store(path := tmp_path / "a.shopfront", Project(plan, [run], 1))
    result, ends, _words = promised(capsys, path, "Bar", 1)
    assert (result["promise"], ends["A"] <= 6, max(ends.values())) == (2, True, 8)


def test_the_workbook_has_the_order_like_its_kind_and_due_that_day(tmp_path, capsys):
    plan = routed(Settings=MONDAY, Jobs="Job|Product|Family\nA|Shaft|Steel")
    _result, _ends, words = promised(
        capsys, stored(tmp_path, plan), "Shaft", 9, "--out", str(tmp_path / "b.xlsx")
    )
    new = exchange.load(tmp_path / "b.xlsx")[0].book
    cells = [JOBS.cells(new, name)[-1] for name in ("Job", "Product", "Family", "Quantity", "Due")]
    assert (cells, "Its Family is Steel" in words) == (["NEW", "Shaft", "Steel", "9", "2027-03-02"], True)


def test_a_job_with_times_of_its_own_is_repeated_with_its_setups(tmp_path, capsys):
    plan = book(Setups="Machine|From|A\nSaw|*|5")
    assert promised(capsys, stored(tmp_path, plan), "A", 3)[0]["promise"] == 7 + 5 + 6


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--job", "a", "--product", "Bar"], "needs a name that no job"),
        (["--job", "NEW", "--product", "Barr"], "Did you mean “Bar”?"),
        (["--job", "NEW", "--product", "Bar", "--by", "soon"], "“soon” cannot be read"),
    ],
)
def test_a_bad_order_is_refused_before_any_search(tmp_path, capsys, options, words):
    assert main(["promise", stored(tmp_path, on_time()), "--quantity", "1", *options]) == 2
    said = capsys.readouterr().err
    assert (words in said, "%" in said) == (True, False)


def test_no_promise_breaks_the_makespan_limit_or_is_made_for_another_type_of_plan(tmp_path, capsys):
    order = ["--job", "NEW", "--product", "A", "--quantity", "1", "--iterations", "50"]
    assert main(["promise", stored(tmp_path, book(Settings="Setting|Value\nMakespan limit|3")), *order]) == 3
    assert "Makespan limit" in capsys.readouterr().err
    assert main(["promise", str(CASES / "cyclic-5.xlsx"), *order]) == 2
