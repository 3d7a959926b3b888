"""The rules of the shop floor, from sheets to times, on plants small enough to check by hand."""

from random import Random

import pytest

from planner_gui.sheets.book import Book, Sheet
from solvers import Budget, NoSolution
from solvers.shop import InvalidSchedule, auto, evaluate
from tests.books import MONDAY, book, case_book, errors, moments, sound, timed
from tests.random_plants import random_schedule

NINE_HOURS = "Days|From|To\nMon-Fri|08:00|17:00"
UNINTERRUPTED = "Stage|Interruptible\nCut|no"
UPKEEP = "Machine|Kind|Start|Duration|Every|Used\n"
LINE = {
    "Machines": "Machine|Stage\nSaw|Cut\nOven|Bake",
    "Jobs": "Job\nA\nB\nC",
    "Times": "Job|Saw|Oven\nA|1|5\nB|1|5\nC|1|5",
}
IN_ORDER = {"Saw": ["A", "B", "C"], "Oven": ["A", "B", "C"]}


def run_of(hours, **sheets):
    return moments(timed(Settings=MONDAY, Times=f"Job|Saw\nA|{hours}", **sheets))[1:3]


def test_a_14_hour_run_on_9_hour_shifts_pauses_and_resumes():
    assert run_of(14, Shifts=NINE_HOURS) == (8, 24 + 13)


def test_if_it_may_not_be_interrupted_it_is_refused_with_both_lengths():
    message = errors(Settings=MONDAY, Shifts=NINE_HOURS, Times="Job|Saw\nA|14", Stages=UNINTERRUPTED)[
        "Jobs!A2"
    ]
    assert "takes 14 h" in message
    assert "at most 9 h" in message


def test_a_run_that_may_not_be_interrupted_waits_for_a_stretch_that_holds_it():
    assert run_of(5, Shifts=NINE_HOURS, Stages=UNINTERRUPTED, Jobs="Job|Release\nA|13") == (32, 37)


def test_a_shorter_friday():
    shifts = "Days|From|To\nMon-Thu|08:00|17:00\nFri|08:00|12:00"
    assert run_of(41, Shifts=shifts) == (8, 7 * 24 + 9)


def test_a_night_shift_crosses_midnight_and_belongs_to_the_day_it_starts():
    assert run_of(10, Shifts="Days|From|To\nMon-Fri|22:00|06:00") == (22, 48)
    assert run_of(7, Shifts="Days|From|To\nSun|22:00|06:00") == (0, 6 * 24 + 23)


def test_a_shift_that_ends_at_24_joins_the_next_with_no_lost_minute():
    shifts = "Days|From|To\nMon|16:00|24:00\nTue|00:00|08:00"
    assert run_of(16, Shifts=shifts, Stages=UNINTERRUPTED) == (16, 32)


def test_overtime_opens_one_day_and_a_holiday_closes_one():
    assert run_of(48, Shifts=NINE_HOURS + "\n2027-03-06|08:00|12:00")[1] == 5 * 24 + 11
    assert run_of(10, Shifts=NINE_HOURS, Maintenance=UPKEEP + "*|fixed|2027-03-02|1 day")[1] == 48 + 9


def test_work_that_outlasts_the_only_shift_is_impossible():
    case = sound(book(Settings=MONDAY, Shifts="Days|From|To\n2027-03-01|08:00|09:00"))
    with pytest.raises(NoSolution, match=r"Impossible.*open time runs out"):
        auto.solve(case.problem, ["cost"], Budget(seconds=None, iterations=10))


@pytest.mark.parametrize(("hours", "late"), [(0.1, 0), (23.9, 0), (24, 0), (24.5, 1)])
def test_a_due_date_is_met_at_any_time_that_day(hours, late):
    values = timed(Settings=MONDAY, Jobs="Job|Due\nA|2027-03-01", Times=f"Job|Saw\nA|{hours}").values
    assert (values["late_jobs"], values["weighted_tardiness"]) == (late, late * 0.5)


def test_a_setup_occupies_the_machine_and_never_runs_during_a_break():
    timetable = timed(
        {"Saw": ["A", "B"]}, Settings=MONDAY, Jobs="Job\nA\nB", Times="Job|Saw\nA|3|\nB|1",
        Setups="Machine|From|B\nSaw|A|2", Shifts="Days|From|To\nMon|08:00|12:00\nMon|13:00|17:00",
    )  # fmt: skip
    assert moments(timetable, job=1) == (11, 14, 15, 15)


def test_a_usage_stop_falls_in_mid_run_but_not_when_the_run_ends_on_the_limit():
    assert run_of(10, Maintenance=UPKEEP + "Saw|usage||1|4|1") == (0, 12)
    assert run_of(4, Maintenance=UPKEEP + "Saw|usage||1|4") == (0, 4)


def test_a_usage_stop_is_brought_forward_where_a_run_may_not_be_interrupted():
    assert run_of(3, Maintenance=UPKEEP + "Saw|usage||1|4|2", Stages=UNINTERRUPTED) == (1, 4)


def test_breakdown_allowances_add_and_cost_nothing():
    timetable = timed(
        Machines="Machine|Stage|Cost rate\nSaw|Cut|10",
        Maintenance=UPKEEP + "Saw|breakdown||1|10\n*|breakdown||2|5",
    )
    assert (timetable.values["makespan"], timetable.values["cost"]) == (3, 20)


@pytest.mark.parametrize(("places", "leaves"), [("", [1, 2, 3]), (1, [1, 2, 6]), (0, [1, 6, 11])])
def test_a_full_buffer_blocks_the_machine(places, leaves):
    timetable = timed(IN_ORDER, Stages=f"Stage|Buffer\nCut|{places}\nBake", **LINE)
    assert [moments(timetable, job)[3] for job in range(3)] == leaves


def test_overtaking_with_no_buffer_deadlocks():
    with pytest.raises(InvalidSchedule, match="deadlock"):
        timed(IN_ORDER | {"Oven": ["B", "A", "C"]}, Stages="Stage|Buffer\nCut|0\nBake", **LINE)


@pytest.mark.parametrize(("rule", "fault"), [("first come", "came first"), ("same", "one job order")])
def test_job_order_rules_forbid_overtaking(rule, fault):
    with pytest.raises(InvalidSchedule, match=fault):
        timed(
            IN_ORDER | {"Oven": ["B", "A", "C"]},
            Settings=f"Setting|Value\nJob order|{rule}",
            Stages="Stage\nCut\nBake",
            **LINE,
        )


@pytest.mark.parametrize(("basis", "ends"), [("waiting", [6, 13]), ("start", [6, 14])])
def test_deterioration(basis, ends):
    sheets = LINE | {
        "Jobs": "Job|Deterioration\nA|0.5\nB|50%\nC",
        "Settings": f"Setting|Value\nDeterioration|{basis}",
    }
    timetable = timed(IN_ORDER, Stages="Stage\nCut\nBake", **sheets)
    assert [moments(timetable, job, 1)[2] for job in range(2)] == ends


@pytest.mark.parametrize(("timing", "expected"), [("after arrival", (5, 8, 10, 10)), ("ahead", (0, 5, 7, 7))])
def test_setup_timing(timing, expected):
    settings = f"Setting|Value\nSetup timing|{timing}"
    assert (
        moments(timed(Settings=settings, Jobs="Job|Release\nA|5", Setups="Machine|From|*\n*|start|3"))
        == expected
    )


def test_idle_energy_counts_open_time_between_jobs_only():
    timetable = timed(
        {"Saw": ["A", "B"]}, Settings=MONDAY, Shifts=NINE_HOURS, Jobs="Job|Release\nA|10\nB|33",
        Times="Job|Saw\nA|2\nB|1", Machines="Machine|Stage|Run power|Idle power\nSaw|Cut|10|1",
    )  # fmt: skip
    assert timetable.values["energy"] == 3 * 10 + (5 + 1)


def test_an_uncertain_time_weighs_its_three_timelines():
    values = timed(Times="Job|Saw\nA|2~4~10", Jobs="Job|Due|Early cost\nA|4|1").values
    assert (values["makespan"], values["weighted_tardiness"], values["earliness_tardiness"]) == (5, 1.5, 2)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("*|*|||9", (9, 0, 9)),
        ("*|*|||9\nCut|X||4", (9, 4, 9)),
        ("*|A|7\nSaw|*|||9", (9, 7, 9)),
        ("Saw|*|||9\nSaw|start|||1\nSaw|B|||2", (1, 0, 2)),
        ("Saw|X|5|4", (0, 5, 0)),
    ],
)
def test_the_first_filled_setup_cell_counts_and_a_star_spares_a_family(rows, expected):
    sheets = {
        "Jobs": "Job|Family\nA|X\nB|X\nC",
        "Times": "Job|Saw\nX|1\nC|1",
        "Setups": f"Machine|From|B|X|*\n{rows}",
    }
    assert (
        tuple(visit.setup for visit in timed({"Saw": ["A", "B", "C"]}, **sheets).likely.visits[0]) == expected
    )


def test_times_count_in_order_job_and_machine_job_and_stage_then_family():
    sheets = {"Jobs": "Job|Family|Quantity\nA|X\nB|X\nC|X|10", "Times": "Job|Cut|Saw\nX|4|3\nA|2|1\nB|2"}
    assert [visit.run for visit in timed({"Saw": ["A", "B", "C"]}, **sheets).likely.visits[0]] == [1, 2, 30]


def test_a_zero_time_is_an_operation_and_an_unused_machine_is_valid():
    timetable = timed(
        Times="Job|Saw\nA|0", Machines="Machine|Stage\nSaw|Cut\nSpare|Cut", Setups="Machine|From|*\n*|*|3"
    )
    assert moments(timetable) == (0, 3, 3, 3)


def by_name(plan, schedule):
    report = sound(plan).report(schedule)
    return report.values, sorted(
        report.as_json()["operations"], key=lambda each: (each["job"], each["stage"])
    )


def with_rows(plan, name, *rows):
    return plan.with_sheet(Sheet.of(name, [*plan.sheet(name).rows, *rows]))


@pytest.mark.parametrize("name", ["everything-3", "sheet-metal-4", "springs-5", "blocking-7", "parallel-6"])
def test_neither_the_order_of_rows_nor_a_useless_machine_changes_the_times(name):
    plan, dice = case_book(name), Random(1)
    case = sound(plan)
    schedule = (
        auto.solve(case.problem, case.objectives, Budget(seconds=None, iterations=1)).points[0].solution
    )
    values, operations = by_name(plan, schedule)
    shuffled = Book(
        tuple(
            sheet
            if sheet.name == "Stages"
            else Sheet.of(sheet.name, [sheet.header, *dice.sample(sheet.rows[1:], len(sheet.rows) - 1)])
            for sheet in plan.sheets
        )
    )
    for changed in (shuffled, with_rows(plan, "Machines", ("Spare", plan.sheet("Stages").cell(1, 0)))):
        assert by_name(changed, schedule) == (pytest.approx(values), operations)


@pytest.mark.parametrize("shifts", ["Mon-Sun|00:00|24:00", "Mon-Sun|06:00|18:00\nMon-Sun|18:00|06:00"])
def test_an_always_open_calendar_changes_nothing(shifts):
    plan = with_rows(case_book("blocking-7"), "Settings", ("Start", "2027-03-03 09:30"))
    plant, open_plant = (
        sound(each).problem
        for each in (plan, plan.with_sheet(book(Shifts=f"Days|From|To\n{shifts}").sheet("Shifts")))
    )
    schedule = random_schedule(plant, 1)
    assert evaluate(open_plant, schedule).likely.visits == evaluate(plant, schedule).likely.visits
