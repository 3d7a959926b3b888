"""Pins, replanning, a new day, moves by hand, explanations and risk, without the window."""

from math import exp

import numpy as np
import pytest

from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.views import Activity
from planner_gui.project import exchange
from planner_gui.sheets.edits import setting, with_setting
from solvers import NoSolution
from solvers.method import Declined
from solvers.shop import InvalidSchedule, evaluate
from solvers.shop.analysis.explain import Spent, parts
from solvers.shop.analysis.moving import moved
from solvers.shop.analysis.risk import replay
from solvers.shop.rules.first_come import in_order_of_arrival
from tests.books import MONDAY, book, case_book, moments, problems, solved, sound, timed
from tests.random_plants import pinned_plant, random_plant, random_schedule

PINS = "Job|Stage|Machine|Start|End|Left\n"
TWO_STAGES = {
    "Stages": "Stage\nCut\nPaint",
    "Machines": "Machine|Stage|Skips\nSaw|Cut\nLaser|Cut|Paint\nBooth|Paint",
    "Jobs": "Job|Due\nA|4\nB|4",
    "Times": "Job|Cut|Paint\nA|2|3\nB|2|3",
    "Setups": "Machine|From|*\nSaw|*|1",
}
PLANS = {
    example.folder: exchange.example(example) for example in SHOP.examples if "large" not in example.folder
}
PLANS |= {name: case_book(name) for name in ("blocking-7", "everything-3")}


def report_of(plan, **budget):
    return sound(plan).report(solved(plan, **{"iterations": 30, "threads": 1} | budget).points[0].solution)


def starts(report):
    return {
        (each["job"], each["step"], each["machine"]): each["start"] for each in report.as_json()["operations"]
    }


def test_done_work_is_taken_as_reported_and_is_the_previous_job_for_the_next_setup():
    timetable = timed(
        {"Saw": ["A", "B"]},
        Settings=f"{MONDAY}\nNow|9",
        Machines="Machine|Stage|Cost rate\nSaw|Cut|10",
        Jobs="Job\nA\nB",
        Times="Job|Saw\nA|1~2~3\nB|2",
        Eligibility="Job|Saw\nA|no",
        Setups="Machine|From|A|B\nSaw|start|5|5\nSaw|A||1",
        Shifts="Days|From|To\nMon|06:00|18:00",
        Pins=PINS + "A|Cut|Saw|3|8.5",
    )
    assert (moments(timetable), moments(timetable, 1)) == ((3, 3, 8.5, 8.5), (9, 10, 12, 12))
    assert timetable.values["cost"] == 10 * (2.5 + 1 + 2)


def test_a_pinned_start_has_its_setup_even_before_now_and_other_work_goes_around_it():
    plan = book(
        **TWO_STAGES, Settings="Setting|Value\nNow|2", Pins=PINS + "A|Cut|Saw|2\nA|Paint|Booth|9\nB|Cut|Saw"
    )
    operations = report_of(plan, iterations=500).as_json()["operations"]
    assert [(each["setup_start"], each["start"]) for each in operations] == [(0, 2), (9, 9), (4, 5), (12, 12)]


def test_in_the_high_timeline_a_pin_means_not_before():
    sheets = {"Jobs": "Job\nA\nB", "Times": "Job|Saw\nA|1~2~5\nB|1", "Pins": PINS + "B|Cut|Saw|3"}
    assert [line.by_job[1][0].start for line in timed({"Saw": ["A", "B"]}, **sheets).timelines] == [3, 3, 5]


def test_a_machine_pin_forbids_a_route_that_skips_its_stage_and_every_method_honours_it():
    plan = book(**TWO_STAGES, Pins=PINS + "A|Paint|Booth")
    for method in ("auto", "epsilon", "sa"):
        assert solved(plan, method, iterations=20).points[0].solution["Booth"] == ("A",)


@pytest.mark.parametrize("method", [name for name in SHOP.methods if name != "auto"])
def test_the_published_methods_decline_pinned_times(method):
    plan = book(
        Settings="Setting|Value\nJob order|same\nObjectives|weighted_tardiness", Pins=PINS + "A|Cut|Saw|3"
    )
    with pytest.raises(Declined, match="pinned times"):
        solved(plan, method)


@pytest.mark.parametrize(
    ("pins", "settings", "place", "words"),
    [
        ("A|Cut||1", "", "C2", "needs its machine"),
        ("A|Cut|Booth", "", "C2", "Booth is in Paint"),
        ("A|Cut|Saw||3", "", "D2", "needs its Start"),
        ("A|Cut|Saw|4|3", "", "E2", "End is before Start"),
        ("A|Cut|Saw|-1", "", "D2", "before the plan's Start"),
        ("A|Cut|Laser\nA|Paint|Booth", "", "B3", "to which row 2 pins it"),
        ("A|Cut|Saw\nA|Cut|Laser", "", "B3", "already in row 2"),
        ("A|Cut|Saw|1\nB|Cut|Saw|3.5", "", "D3", "not free and set up before 4. Row 2 pins A"),
        ("A|Cut|Saw|1|5\nA|Paint|Booth|4", "", "D3", "before 5. Row 2 pins A on Saw"),
        ("A|Paint|Booth|4", "Now|5", "D2", "earlier operations begin at Now"),
        ("A|Paint|Booth|-4|-1", "", "E2", "Cut must have been too"),
        ("A|Cut|Laser|-4|-1", "", "E2", "finished before Start"),
    ],
)
def test_pins_that_contradict_are_named_by_their_rows(pins, settings, place, words):
    plan = book(**TWO_STAGES, Settings=f"Setting|Value\n{settings}", Pins=PINS + pins)
    assert words in problems(plan)[f"Pins!{place}"]


@pytest.mark.parametrize(
    ("start", "words"), [(3, "closed then. It opens at Mon 1 Mar 06:00"), (17, "closes at Mon 1 Mar 18:00")]
)
def test_a_pin_has_to_suit_the_shifts(start, words):
    sheets = {"Stages": "Stage|Interruptible\nCut|no", "Shifts": "Days|From|To\nMon|06:00|18:00"}
    assert words in problems(book(**sheets, Settings=MONDAY, Pins=f"{PINS}A|Cut|Saw|{start}"))["Pins!D2"]


def test_pins_that_only_conflict_together_are_named_by_the_search():
    sheets = TWO_STAGES | {
        "Times": "Job|Cut|Paint\nA|5|1\nB|5|1",
        "Pins": PINS + "A|Paint|Booth|6\nB|Paint|Booth|7",
    }
    with pytest.raises(NoSolution, match=r"Impossible, because no schedule keeps all the pins.* on Booth"):
        solved(book(**sheets), iterations=500)


@pytest.mark.parametrize("share", [0.2, 0.55])
@pytest.mark.parametrize("name", PLANS)
def test_replanning_keeps_what_has_begun_and_changes_nothing_but_pins_and_now(name, share):
    plan, report = PLANS[name], report_of(PLANS[name])
    for now in (round(share * report.values["makespan"]), round((share + 0.2) * report.values["makespan"])):
        begun = {step: start for step, start in starts(report).items() if start < now}
        plan = report.replanned(plan, now)
        report = report_of(plan, start=[report.schedule])
        assert {step: starts(report)[step] for step in begun} == pytest.approx(begun, abs=1 / 60)
        assert sum(start < now - 1e-6 for start in starts(report).values()) == len(begun)
    changed = {sheet.name for sheet in plan.sheets if sheet != PLANS[name].sheet(sheet.name)}
    assert changed == {"Settings", "Pins"}


def test_with_everything_pinned_there_is_nothing_to_search():
    report = report_of(PLANS["sheet-metal"])
    result = solved(report.replanned(PLANS["sheet-metal"], report.values["makespan"] + 1))
    assert (result.proven, result.moves, len(result.points)) == (True, 0, 1)


@pytest.mark.parametrize("share", np.arange(0.05, 0.9, 0.05).round(2))
@pytest.mark.parametrize("name", ["sheet-metal", "parallel-machines", "springs-small"])
def test_a_new_day_goes_on_as_the_old_one_would_have(name, share):
    """Only a setup that was under way is done again, and only the run that is left gets a repair allowance.

    Jobs that wait in a buffer at Start hold no place there, so buffers are left out too.
    """
    plan, stops = with_setting(PLANS[name], SCHEMA, "Job order", "free"), PLANS[name].sheet("Maintenance")
    plan = plan.with_sheet(stops.without(row for row, cells in enumerate(stops.rows) if "breakdown" in cells))
    stages = plan.sheet("Stages")
    plan = plan.with_sheet(
        stages.without(columns=[n for n, name in enumerate(stages.header) if name == "Buffer"])
    )
    old = report_of(plan)
    setups = [(each["setup_start"], each["start"]) for each in old.as_json()["operations"]]
    moment = next(
        m
        for m in range(round(share * old.values["makespan"]), 10**6)
        if not any(a < m <= b for a, b in setups)
    )
    ends = {(each["job"], each["machine"]): each["end"] - moment for each in old.as_json()["operations"]}
    left = {step: end for step, end in ends.items() if end > 1e-6}
    case = sound(old.new_day(plan, moment))
    new = case.report({m: [job for job in jobs if (job, m) in left] for m, jobs in old.schedule.items()})
    assert {job.name for job in case.problem.jobs} == {job for job, _machine in left}
    assert {
        (each["job"], each["machine"]): each["end"] for each in new.as_json()["operations"]
    } == pytest.approx(left, abs=1e-4)


def test_a_service_that_ends_just_as_the_new_day_begins_is_not_due_again():
    plan = book(Times="Job|Saw\nA|10", Maintenance="Machine|Kind|Duration|Every\nSaw|usage|2|4")
    old = sound(plan).report({"Saw": ["A"]})
    new = sound(old.new_day(plan, 6.0)).report({"Saw": ["A"]})
    assert (old.values["makespan"], new.values["makespan"]) == (14, 8)


def test_a_new_day_moves_start_and_numbers_and_keeps_a_family_that_has_no_job_left():
    plan = book(
        Settings=f"{MONDAY}\nNow|1",
        Jobs="Job|Family|Due\nA|Red|5\nB|Blue|30~31~32\nC|Blue|2027-03-04",
        Times="Job|Saw\nRed|2\nBlue|30",
        Setups="Machine|From|Blue\nSaw|Red|1",
        Maintenance="Machine|Kind|Duration|Every\n*|usage|1|100",
    )
    after = sound(plan).report({"Saw": ["A", "B", "C"]}).new_day(plan, 24)
    assert (setting(after, "Start"), setting(after, "Now")) == ("2027-03-02 00:00", "")
    assert after.sheet("Jobs").rows[1:] == (("B", "Blue", "6~7~8"), ("C", "Blue", "2027-03-04"))
    assert after.sheet("Pins").rows[1:] == (("B", "Cut", "Saw", "2027-03-02 00:00", "", "10"),)
    assert (after.sheet("Machines").cell(1, 2), after.sheet("Families").cell(1, 0)) == ("Blue", "Red")
    assert (after.sheet("Maintenance").rows[1][-1], problems(after)) == ("22", {})


@pytest.mark.parametrize("name", PLANS)
def test_moving_away_and_back_restores_the_plan(name):
    case, first, tried = sound(PLANS[name]), report_of(PLANS[name]), 0
    chart = first.views()["Gantt by machine"]()
    for bar in [bar for bar in chart.bars if bar.activity is Activity.RUN][:120:3]:
        own = first.timed.likely.visits[bar.subject.machine]
        ahead = [None, *(visit.step for visit in own)][own.index(bar.subject)]
        for lane in (lane for lane, refusal in enumerate(chart.hands.refusals(bar)) if not refusal):
            try:
                point = chart.hands.drop(bar, lane, chart.end / 3)
            except ValueError:
                continue
            if point:
                away = case.report(point.solution).views()["Gantt by machine"]()
                runs = [each for each in away.bars if each.activity is Activity.RUN]
                back = next(each for each in runs if each.subject.step == bar.subject.step)
                moment = max(
                    (each.subject.end for each in runs if each.subject.step == ahead),
                    default=0,
                )
                assert away.hands.drop(back, bar.lane, moment).solution is first.schedule
                tried += 1
    assert tried


def test_a_move_to_a_machine_that_skips_drops_the_stage_and_the_way_back_adds_it():
    plant = sound(book(**TWO_STAGES)).problem
    skipping = moved(plant, {"Saw": ["A", "B"], "Booth": ["A", "B"]}, 0, 1, None)
    assert skipping == {"Saw": ("B",), "Laser": ("A",), "Booth": ("B",)}
    assert moved(plant, skipping, 0, 0, None) == {"Saw": ("A", "B"), "Laser": (), "Booth": ("A", "B")}


def test_a_refused_move_says_why():
    plan = book(**TWO_STAGES, Eligibility="Job|Laser\nA|no", Pins=PINS + "B|Cut|Saw")
    chart = sound(plan).report({"Saw": ["A", "B"], "Booth": ["A", "B"]}).views()["Gantt by machine"]()
    a, b = (next(bar for bar in chart.bars if bar.item == item) for item in (0, 1))
    assert [text[:20] for text in chart.hands.refusals(a)] == [
        "",
        "A may not use Laser:",
        "Booth is not a machi",
    ]
    assert chart.hands.refusals(b)[1].startswith("B is pinned to Saw")


@pytest.mark.parametrize("seed", range(60))
def test_the_parts_add_up_to_the_time_in_the_plant(seed):
    plant, schedule = pinned_plant(seed)
    try:
        likely = evaluate(plant, schedule).likely
    except InvalidSchedule:
        likely = evaluate(plant := random_plant(seed), schedule).likely
    for index, (job, route) in enumerate(zip(plant.jobs, likely.by_job, strict=True)):
        own = parts(likely, index)
        assert sum(part.end - part.start for part in own) == pytest.approx(
            route[-1].onward - job.release, abs=1e-5
        )
        assert "batch" in plant.option_rules or (
            sum(p.end - p.start for p in own if p.spent is Spent.RUN)
            >= sum(v.run + v.allowance for v in route) - 1e-5
        )


def test_a_late_job_is_explained_in_plain_words():
    plan = book(
        Settings=MONDAY,
        Jobs="Job|Release|Due\nA|8|30\nB|14|15",
        Times="Job|Saw\nA|12\nB|2",
        Shifts="Days|From|To\nMon-Fri|06:00|22:00",
        Setups="Machine|From|B\nSaw|A|1",
    )
    report = sound(plan).report({"Saw": ["A", "B"]})
    assert report.views()["Gantt by machine"]().story(1).text == (
        "B is 16 h late. Released Mon 1 Mar 14:00; waited 6 h for Saw behind A; 8 h closed; 1 h of setups; "
        "2 h running: 17 h in the plant. It would be late even in an empty plant."
    )
    table = report.views()["Why late"]()
    assert table.rows == [("B", 16, 17, 6, 8, 1, 2, "Saw")]
    assert table.remark.startswith("The bottleneck is Saw, busy for 100%")
    assert table.remark.endswith("Late even in an empty plant: B.")


@pytest.mark.parametrize("seed", range(40))
def test_with_nothing_uncertain_every_replay_is_the_plan(seed):
    plant = next(
        plant
        for plant in map(random_plant, range(100 * seed, 10**6))
        if len(plant.timeline_weights) == 1 and not any(machine.breakdowns for machine in plant.machines)
    )
    schedule = in_order_of_arrival(plant, random_schedule(plant, seed))
    ends = evaluate(plant, schedule).likely.completions
    assert replay(plant, schedule, 3) == pytest.approx(np.tile(ends, (3, 1)))


def test_replays_on_one_machine_have_the_mean_and_the_chance_of_the_closed_form():
    maintenance = "Machine|Kind|Duration|Every\nSaw|breakdown|4|40\nSaw|breakdown|1|20"
    plant = sound(book(Jobs="Job\nA\nB", Times="Job|Saw\nA|10\nB|2~3~10", Maintenance=maintenance)).problem
    ends = replay(plant, {"Saw": ["A", "B"]}, 20_000)
    assert ends.mean(axis=0) == pytest.approx(
        np.array([10, 10 + (2 + 3 + 10) / 3]) * (1 + 4 / 40 + 1 / 20), rel=0.01
    )
    assert (ends[:, 0] == 10).mean() == pytest.approx(exp(-10 / 40 - 10 / 20), abs=0.01)


def test_a_dispatch_list_has_each_days_work_and_what_runs_on_from_the_day_before():
    plan = book(
        Settings=MONDAY,
        Jobs="Job|Quantity|Due\nA|3|2027-03-01\nB",
        Times="Job|Saw\nA|4\nB|2",
        Shifts="Days|From|To\nMon-Fri|08:00|17:00",
    )
    monday, tuesday = sound(plan).report({"Saw": ["A", "B"]}).dispatch_lists()
    assert monday.table.rows == [["A", "", 3, None, "08:00", "Tue 11:00", "Mon 1 Mar (late)", "finished", ""]]
    assert [row[4:6] for row in tuesday.table.rows] == [["Mon 08:00", "11:00"], ["11:00", "13:00"]]


def test_a_move_past_the_makespan_limit_is_refused_with_both_moments():
    plan = book(**TWO_STAGES, Settings=f"{MONDAY}\nMakespan limit|9")
    chart = sound(plan).report({"Saw": ["A", "B"], "Booth": ["A", "B"]}).views()["Gantt by machine"]()
    with pytest.raises(
        ValueError, match="would end Mon 1 Mar 12:00, but the Makespan limit is Mon 1 Mar 09:00"
    ):
        chart.hands.drop(next(bar for bar in chart.bars if (bar.item, bar.lane) == (1, 2)), 2, 0)
