"""What a planner sees of holds, and that they last."""

import pytest

from planner_gui.plans.views import Activity
from planner_gui.project import file
from planner_gui.project.carrying import day_of
from planner_gui.project.run import Run
from planner_gui.project.warm_start import starting_plans
from solvers import Budget, Control
from tests.books import MONDAY, book, sound, spans

TARIFF = "Days|From|To|Price|CO2\nMon-Sun|00:00|24:00|0.3|0.4\nMon-Sun|22:00|00:00|0.1|0.5\nMon-Sun|12:00|14:00|0.3|0.1"


def oven(objective, waiting="when it pays"):
    """Two hours at 10 kW, due at six in the morning."""
    return book(
        Settings=f"{MONDAY}\nObjectives|{objective}\nWaiting|{waiting}",
        Machines="Machine|Stage|Run power\nSaw|Cut|10",
        Jobs="Job|Due|Early cost\nA|2027-03-01 06:00|1",
        Tariff=TARIFF,
    )


def run_of(plan):
    budget = Budget(seconds=None, iterations=50, threads=1)
    run = Run(number=1, book=plan, objectives=sound(plan).objectives, method="auto", budget=budget)
    run.finish(run.solve(Control()))
    return run


@pytest.mark.parametrize(
    ("objective", "start", "reason", "saved"),
    [
        ("energy_cost", 22, "for cheaper energy", "waiting saved 4"),
        ("carbon", 12, "for cleaner energy", "waiting saved 6 kg"),
        ("earliness_tardiness", 4, "not to be early", "waiting saved 4 h"),
    ],
)
def test_work_waits_for_the_first_best_moment_and_the_plan_says_why(objective, start, reason, saved):
    report = day_of(run_of(oven(objective)))
    assert spans(report) == {("A", "Cut"): (start, start + 2)}
    assert report.figures([objective])[objective][1] == saved
    chart = report.views()["Gantt by machine"]()
    (hold,) = (bar for bar in chart.bars if bar.activity is Activity.HELD)
    assert (hold.start, hold.end) == (0, start)
    assert reason in " ".join(chart.describe(hold))
    assert spans(day_of(run_of(oven(objective, "never")))) == {("A", "Cut"): (0, 2)}


def test_holds_are_saved_with_the_project(tmp_path):
    run = run_of(oven("energy_cost"))
    file.save_project(path := tmp_path / "oven.shopfront", file.Project(run.book, [run]))
    assert spans(day_of(file.open_project(path).runs[0])) == {("A", "Cut"): (22, 24)}


def test_after_a_new_day_the_old_plan_is_held_to_the_same_time_of_day():
    run = run_of(oven("energy_cost"))
    case = sound(day_of(run).new_day(run.book, 8))
    assert spans(case.report(starting_plans([run], run, case)[0])) == {("A", "Cut"): (14, 16)}


def test_the_released_plan_keeps_its_holds_when_it_is_merely_repaired():
    run = run_of(oven("energy_cost"))
    case = sound(day_of(run).released(run.book))
    assert spans(case.report(case.repaired(case.objectives).solution)) == {("A", "Cut"): (22, 24)}
