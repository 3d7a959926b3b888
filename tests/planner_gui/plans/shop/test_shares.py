"""Each job's and each machine's share of the objectives."""

import pytest

from planner_gui.plans.shop.views import shares
from planner_gui.plans.views import Activity
from tests.books import book, sound
from tests.planner_gui.plans.shop.test_views import random_report


def columns(table):
    return dict(zip(table.headings, zip(*table.rows, strict=True), strict=True))


@pytest.fixture
def report():
    """A is set up from 0 and runs from 1 to 3. The saw idles until 5; B is set up, and runs from 6 to 10."""
    plan = book(
        Machines="Machine|Stage|Cost rate|Run power|Setup power|Idle power\nSaw|Cut|10|5|2|1",
        Jobs="Job|Release|Due|Weight|Early cost\nA|0|7|9|0.5\nB|5|8|3|9",
        Times="Job|Saw\nA|2\nB|4",
        Setups="Machine|From|*\nSaw|*|1\nSaw|start|1",
        Crew="Crew|Cost rate\nAnna|20",
        Needs="Need|During\nAnna|setup",
    )
    return sound(plan).report({"Saw": ["A", "B"]})


def test_a_job_has_its_cost_its_energy_and_its_penalties(report):
    table = report.tables()["Job results"]
    jobs = columns(table)
    assert (jobs["Cost"], jobs["Energy (kWh)"]) == ((3 * 10 + 20, 5 * 10 + 20), (2 + 2 * 5, 2 + 4 * 5))
    assert (jobs["Early penalty (h)"], jobs["Late penalty (h)"]) == ((4 * 0.5, None), (None, 2 * 3))
    assert table.remark == "Idle machines add what belongs to no job: 2 kWh."


def test_a_machine_has_its_energy_in_run_setup_and_idle(report):
    machines = columns(report.tables()["Machine results"])
    parts = [machines[f"{name} (kWh)"][0] for name in ("Run energy", "Setup energy", "Idle energy", "Energy")]
    assert (parts, machines["Cost"], machines["Of which crews"]) == ([30, 4, 2, 36], (120,), (40,))
    chart = report.views()["Shares"]().by_name["Energy by machine"]()
    assert {each.name: each.levels for each in chart.series} == {"Run": [30], "Setup": [4], "Idle": [2]}


def test_an_uncertain_completion_is_a_triangle_against_the_trapezoid_of_its_window():
    """It is half the mean of 7 down to 1 late, and half that of 5 down to 1 early."""
    report = sound(book(Jobs="Job|Due\nA|3~5~7~9", Times="Job|Saw\nA|4~6~10")).report({"Saw": ["A"]})
    chart = report.views()["Gantt by job"]()
    shapes = {bar.activity: bar for bar in chart.bars if bar.top}
    corners = {activity: (bar.start, *bar.top, bar.end) for activity, bar in shapes.items()}
    assert corners == {Activity.COMPLETION: (4, 6, 6, 10), Activity.WINDOW: (3, 5, 7, 9)}
    assert "Counts as 1.5 h early and 2 h late" in chart.describe(shapes[Activity.WINDOW])


@pytest.mark.parametrize("seed", range(30))
def test_the_shares_add_up_to_the_objectives(seed):
    timed = random_report(seed).timed
    idle = sum(shares.machine_energy(timed)["Idle"])
    for objective, parts, rest in (
        ("cost", shares.job_costs, 0),
        ("cost", shares.machine_costs, 0),
        ("energy", shares.job_energy, idle),
        ("energy", shares.machine_energy, 0),
        ("earliness_tardiness", shares.job_penalties, 0),
    ):
        assert sum(shares.totals(parts(timed))) + rest == pytest.approx(timed.timetable.values[objective])
    late = sum(shares.job_penalties(timed)["Late"])
    assert late == pytest.approx(timed.timetable.values["weighted_tardiness"])
