"""Which plan is offered, and what is said of it."""

from dataclasses import replace
from datetime import date, datetime

import numpy as np
import openpyxl
import pytest

from planner_gui.cli.terminal import summary
from planner_gui.plans.views import Activity, Bar, Gantt, Lane
from planner_gui.project import exchange, wording
from planner_gui.project.file import Project
from planner_gui.project.hand_moves import fate
from planner_gui.project.result_export import export_result, result_json
from planner_gui.project.run import Move, Run
from planner_gui.results.front.plot import joined
from planner_gui.sheets.clock import Clock
from solvers import Budget, Control, Ending, Point
from tests.books import MONDAY, book, case_book, sound

FRONT = [(100, 200), (104, 150), (120, 140), (160, 130), (400, 120)]
EDITED = book(Jobs="Job\nA", Times="Job|Saw\nA|7")


def run_with(front, plan=None, objectives=("cost", "energy"), after=None):
    run = Run(number=1, book=plan or book(), objectives=objectives, method="auto", budget=Budget())
    if after:
        run.follow(after)
    run.advance([Point(tuple(map(float, values)), None) for values in front], (), 1.0)
    run.ending = Ending.STOPPED
    return run


def solved(plan):
    budget = Budget(seconds=None, iterations=300)
    run = Run(number=1, book=plan, objectives=sound(plan).objectives, method="auto", budget=budget)
    run.finish(run.solve(Control()))
    return run


@pytest.mark.parametrize("pick", range(len(FRONT)))
def test_the_same_trade_off_is_preselected_run_after_run_though_all_values_grow(pick):
    run = replace(run_with(FRONT), pick=pick)
    for growth, plan in ((1.1, EDITED), (1.3, None)):
        run = run_with([(growth * cost, growth * energy) for cost, energy in FRONT], plan, after=run)
        assert (run.pick, run.picked) == (None, pick)
    assert wording.pick_reason(run) == ("suggested" if pick == 1 else "your last trade-off")


def test_the_trade_off_outlasts_a_new_absurd_end_and_a_further_objective():
    front = [(cost + 1, energy, 5) for cost, energy in [*FRONT, (9000, 119.9)]]
    run = run_with(front, EDITED, ("cost", "energy", "makespan"), after=replace(run_with(FRONT), pick=3))
    assert run.picked == 3


def test_with_nothing_changed_the_plan_stays_unless_one_beats_it_in_everything():
    first = run_with(FRONT)
    assert run_with([(100, 200), (104, 150), (105, 121)], after=first).plan.values == (104, 150)
    assert run_with([(100, 200), (103, 150), (105, 121)], after=first).plan.values == (103, 150)


def test_limits_stay_and_are_ignored_if_no_plan_keeps_them():
    first = run_with(FRONT)
    first.limit("energy", 135)
    assert first.picked == 3
    assert run_with([(100, 200), (150, 136), (500, 134)], EDITED, after=first).picked == 2
    assert not run_with([(100, 200), (150, 136)], EDITED, after=first).allowed.any()


def test_a_name_limits_and_moves_are_saved(tmp_path):
    first = solved(case_book("springs-4"))
    first.pick = 0
    run = replace(first, number=2, name="Rush order", pick=None, moves=(Move("Spring 1", "BRT3"),))
    run.follow(first)
    run.limit("cost", 5000)
    exchange.store(tmp_path / "a.shopfront", Project(run.book, [run]))
    (again,) = exchange.load(tmp_path / "a.shopfront")[0].runs
    assert (again.name, again.moves, again.preference, again.picked) == (
        run.name,
        run.moves,
        run.preference,
        0,
    )


@pytest.mark.parametrize(
    ("pick", "words"),
    [
        (0, "The cheapest plan, with 67% more energy than the best."),
        (1, "4.0% more cost and 25% more energy than the best of each."),
    ],
)
def test_a_plan_is_set_against_the_best_value_of_each_objective(pick, words):
    assert wording.trade_off(replace(run_with(FRONT), pick=pick)) == words


def test_a_change_from_zero_is_told_as_an_amount():
    run = replace(run_with([(0, 2), (7, 1)], objectives=("weighted_tardiness", "cost")), pick=1)
    assert wording.trade_off(run) == "The cheapest plan, with 7 h more lateness than the best."


def test_a_dot_that_looks_beaten_says_why_it_is_there():
    run = run_with([(1, 1, 100), (2, 2, 80)], objectives=("cost", "energy", "makespan"))
    assert wording.hidden_merit(run, 1, [0, 1, 2]) == "Plan 1 looks better, but this has 20% less time."
    assert not wording.hidden_merit(run, 0, [0, 1, 2]) + wording.hidden_merit(run, 1, [0, 2, 1])


def test_no_line_is_drawn_across_a_gap_in_the_front():
    spots = np.array([[0.0, 100], [2, 95], [90, 5], [100, 0]])
    assert joined(spots, spots).tolist() == [True, False, True, False]


def test_the_json_and_the_summary_name_the_suggested_plan():
    run = solved(case_book("springs-4"))
    result = result_json(run)
    values = [[each["values"][name] for name in run.objectives] for each in result["solutions"]]
    best = [*map(min, zip(*values, strict=True))]
    sums = [energy / best[0] + cost / best[1] for energy, cost in values]
    assert (result["suggested"], result["time_unit"], result["start"]) == (
        sums.index(min(sums)),
        "hours",
        None,
    )
    (line,) = (line for line in summary(run).splitlines() if line.endswith("suggested"))
    assert int(line.split()[0]) == result["suggested"] + 1


def test_a_dated_plan_has_its_start_and_its_due_date_and_warns_if_most_jobs_are_late(tmp_path):
    jobs = "Job|Due\nA|2027-03-02\nB|1\nC|1"
    run = solved(book(Settings=MONDAY, Jobs=jobs, Times="Job|Saw\nA|2\nB|2\nC|2"))
    assert datetime.fromisoformat(result_json(run)["start"]).date() == date(2027, 3, 1)
    assert summary(run).endswith("2 of 3 jobs are late.")
    export_result(tmp_path / "result.xlsx", run)
    headings, first, *_others = openpyxl.load_workbook(tmp_path / "result.xlsx")["Job results"].rows
    due = first[[cell.value for cell in headings].index("Due")]
    assert (due.value, due.number_format) == (datetime(2027, 3, 2), "yyyy-mm-dd")


@pytest.mark.parametrize(
    ("later", "is_kept"),
    [(["XABC", ""], True), (["BC", "A"], True), (["BAC", ""], False), (["AC", "B"], False)],
)
def test_a_move_is_kept_while_its_job_stays_in_that_lane_between_its_neighbours(later, is_kept):
    def chart(lanes):
        bars = [
            Bar(lane, at, at + 1, Activity.RUN, 0, job)
            for lane, jobs in enumerate(lanes)
            for at, job in enumerate(jobs)
        ]
        return Gantt([Lane("Saw"), Lane("Laser")], bars, frozenset(), Clock(), 9, list)

    words = fate([Move("B", "Saw")], chart(["ABC", ""]), chart(later))
    assert ("are kept" if is_kept else "gives up your move of B on Saw") in words


@pytest.mark.parametrize(
    ("unit", "length", "dated", "undated"),
    [
        ("minutes", 95, "95 min", "95 min"),
        ("minutes", 320, "5 h 20 min", "5 h 20 min"),
        ("minutes", -2879, "-2 d", "-47 h 59 min"),
        ("minutes", 15_161.2, "10 d 13 h", "10 d 13 h"),
        ("hours", 107.5, "4 d 12 h", "107.5 h"),
        ("days", 400.5, "400.5 days", "400.5 days"),
    ],
)
def test_long_durations_read_as_days_and_hours(unit, length, dated, undated):
    assert [Clock(unit, start).show_length(length) for start in (datetime(2027, 3, 1), None)] == [
        dated,
        undated,
    ]
