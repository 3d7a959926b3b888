"""The sheets Crew, Tools and Needs, and what is shown of them."""

import pytest

from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.views import Activity
from planner_gui.sheets.edits import with_typed, without_rows
from tests.books import MONDAY, book, problems, routed, sound, spans

NEEDS = "Need|Job|Step|Machine|During|Amount\n"
STOPS = "Machine|Kind|Start|Duration|Every\n"
SHIFTS = "Calendar|Days|From|To\n|Mon-Fri|00:00|16:00\n"
SHIFTS += "Early|Mon-Fri|00:00|08:00\nLate|Mon-Fri|08:00|16:00\nNight|Mon|20:00|22:00"
SIDE_BY_SIDE = {"Saw": ["A"], "Spare": ["B"]}


def shop(**sheets):
    """Two jobs of two hours on two saws, each after a setup of an hour that takes the one setter."""
    usual = {
        "Settings": MONDAY,
        "Machines": "Machine|Stage\nSaw|Cut\nSpare|Cut",
        "Jobs": "Job|Product|Family|Due\nA|Bolt|Steel|3\nB|Nut|Brass|3",
        "Times": "Job|Cut\nA|2\nB|2",
        "Setups": "Machine|From|*\n*|*|1",
        "Shifts": SHIFTS,
        "Crew": "Crew|Count|Calendar|Skills|Cost rate\nAnn||Early|Setting, Sawing|10",
        "Tools": "Tool|Count\nVice",
        "Needs": NEEDS + "Setting||||setup",
    }
    return book(**usual | sheets)


def report_of(**sheets):
    return sound(shop(**sheets)).report(SIDE_BY_SIDE)


def test_two_setups_wait_for_one_setter_and_the_json_says_who_did_them():
    report = report_of()
    assert ([*spans(report).values()], report.values["cost"], problems(shop())) == ([(1, 3), (2, 4)], 20, {})
    assert report.as_json()["operations"][0]["needs"] == [
        {"need": "Setting", "by": "Ann", "during": "setup", "amount": 1}
    ]


@pytest.mark.parametrize(
    ("row", "jobs"),
    [("", "AB"), ("*|*|*", "AB"), ("A", "A"), ("nut", "B"), ("Steel", "A"), ("|cut", "AB"), ("||Spare", "B")],
)
def test_a_row_matches_by_job_product_family_step_and_machine(row, jobs):
    operations = report_of(Needs=f"{NEEDS}Vice|{row}").as_json()["operations"]
    assert "".join(each["job"] for each in operations if each["needs"]) == jobs


@pytest.mark.parametrize(
    ("sheets", "ends"),
    [
        ({"Needs": NEEDS + "Ann|||||0.5"}, [3, 3]),
        ({"Needs": NEEDS + "Vice"}, [3, 6]),
        ({"Crew": "Crew|Skills\nAnn|Setting\nAnn"}, [3, 3]),
        ({"Crew": "Crew|Calendar|Skills\nAnn|Late|Setting"}, [11, 12]),
        ({"Maintenance": STOPS + "Ann|fixed|0|4"}, [7, 8]),
        ({"Maintenance": STOPS + "Vice|fixed|2|1", "Needs": NEEDS + "Vice|A"}, [4, 3]),
    ],
)
def test_amounts_counts_shifts_and_absences(sheets, ends):
    assert [end for _start, end in spans(report_of(**sheets)).values()] == ends


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        (
            {"Needs": NEEDS + "Seting"},
            "Needs!A2",
            "no crew or skill or tool called “Seting”. Did you mean “Setting”",
        ),
        ({"Needs": NEEDS + "Ann|||||2"}, "Needs!F2", "asks for 2, and no crew or tool has more than 1"),
        ({"Needs": NEEDS + "Ann|||||0"}, "Needs!F2", "0"),
        ({"Needs": NEEDS + "Ann||||often"}, "Needs!E2", "setup"),
        ({"Needs": NEEDS + "Ann|Z"}, "Needs!B2", "no job or product or family"),
        ({"Crew": "Crew|Calendar|Skills\nAnn|Night|Setting"}, "Needs!A2", "never there while Saw is open"),
        ({"Crew": "Crew|Count|Skills\nAnn|0|Setting"}, "Needs!A2", "Check its Count"),
        ({"Crew": "Crew|Calendar|Skills\nAnn|Noon|Setting"}, "Crew!B2", "no calendar called"),
        (
            {"Needs": NEEDS + "Ann\nSawing"},
            "Jobs!A2",
            "by row 3 of Needs it needs Sawing on Saw, but that can never",
        ),
        (
            {"Stages": "Stage|Interruptible\nCut|no", "Times": "Job|Cut\nA|9\nB|1", "Needs": NEEDS + "Ann"},
            "Jobs!A2",
            "never there for as long as the work takes",
        ),
        ({"Tools": "Tool\nAnn"}, "Tools!A2", "cannot tell them apart"),
        ({"Maintenance": STOPS + "Ann|usage||1|5"}, "Maintenance!B2", "only a fixed stop"),
        ({"Settings": MONDAY + "\nJob order|first come"}, "Settings!B4", "together with crews and tools"),
        ({"Stages": "Stage|Buffer\nCut|1\nPaint"}, "Stages!B2", "together with crews and tools"),
    ],
)
def test_what_can_never_be_met_is_an_error_with_its_cause(sheets, place, words):
    assert words in {each.place: each.message for each in SHOP.check(shop(**sheets)).errors}[place]


def test_a_step_that_no_route_has_and_a_stop_that_may_mean_a_crew_are_warned_of():
    found = problems(
        shop(Needs=NEEDS + "Ann||20", Crew="Crew\nAnn\nCut", Maintenance=STOPS + "Cut|fixed|9|1")
    )
    assert "No route has a step “20”" in found["Needs!C2"]
    assert "not the crew of that name" in found["Maintenance!A2"]


def test_crew_and_tools_are_not_checked_until_needs_has_a_row():
    assert problems(shop(Needs=NEEDS, Crew="Crew|Count\nAnn|many", Tools="Tool\nVice\nVice")) == {}


def test_shifts_that_are_only_for_crews_leave_the_machines_open_without_a_warning():
    assert problems(shop(Shifts="Calendar|Days|From|To\nEarly|Mon|00:00|08:00")) == {}


def test_new_names_follow_into_needs_and_a_deleted_job_takes_its_rows():
    plan = shop(Needs=NEEDS + "Setting||Cut\nAnn|A||Saw|run\nVice|B", Maintenance=STOPS + "Ann|fixed|9|1")
    for sheet, place, text in (("Crew", 0, "Anna"), ("Crew", 3, "Tooling, Sawing"), ("Stages", 0, "Sawmill")):
        plan = with_typed(plan, SCHEMA, plan.sheet(sheet), 1, place, text)
    plan = without_rows(plan, SCHEMA, plan.sheet("Jobs"), {2})
    assert plan.sheet("Needs").rows[1:] == (("Tooling", "", "Sawmill"), ("Anna", "A", "", "Saw", "run"))
    assert (plan.sheet("Maintenance").cell(1, 0), problems(plan)) == ("Anna", {})


def test_a_need_may_be_for_one_step_of_a_route():
    plan = routed(Tools="Tool\nChuck", Needs=NEEDS + "Chuck|Shaft|30")
    assert [bool(step.options[min(step.options)].needs) for step in sound(plan).problem.routes[0]] == [
        0,
        0,
        1,
    ]


def test_why_late_names_the_setter_and_a_crew_can_be_the_bottleneck():
    report = report_of()
    story = report.views()["Gantt by machine"]().story(1)
    assert "waited 1 h on Spare for Setting" in story.text
    assert (story.waits, story.others) == ([(1, 0, 1)], {(0, 0)})
    assert report.views()["Why late"]().rows == [("B", 1, 4, 1, 1, 2, "Setting")]
    remark = report_of(Needs=NEEDS + "Ann").views()["Why late"]().remark
    assert remark.startswith(
        "The bottleneck is Ann, with 100% of its time taken up. Late jobs wait longest for Ann"
    )


def drawn(chart, *activities):
    return [(chart.lanes[b.lane].label, b.start, b.end) for b in chart.bars if b.activity in activities]


def test_a_run_is_drawn_as_it_pauses_for_its_crew_while_its_tool_stays():
    views = report_of(Needs=NEEDS + "Ann|A\nVice|A", Maintenance=STOPS + "Ann|fixed|2|3").views()
    assert drawn(views["Gantt by machine"](), Activity.RUN)[:2] == [("Saw", 1, 2), ("Saw", 5, 6)]
    assert drawn(views["By crew"](), Activity.RUN, Activity.MAINTENANCE) == [
        ("Ann", 2, 5),
        ("Ann", 1, 2),
        ("Ann", 5, 6),
    ]
    assert drawn(views["By tool"](), Activity.SETUP, Activity.RUN) == [("Vice", 0, 1), ("Vice", 1, 6)]
    assert "waited 3 h on Saw for Ann (away)" in views["By crew"]().story(0).text


@pytest.mark.parametrize(("amount", "lanes"), [(1, ["Team 1", "Team 2"]), (0.5, ["at Saw", "at Spare"])])
def test_a_team_has_a_lane_for_each_member_or_for_each_machine_that_it_shares_its_time_among(amount, lanes):
    views = report_of(Crew="Crew|Count\nTeam|3", Needs=f"{NEEDS}Team|||||{amount}").views()
    assert [lane.label for lane in views["By crew"]().lanes] == lanes
    ((name, steps),) = views["Use"]().by_name.items()
    assert (name, steps().moments, steps().levels, steps().limits) == (
        f"Team: {2 * amount / 3:.0%} in use",
        [0, 1, 3],
        [2 * amount] * 2,
        [3, 3],
    )


def test_dispatch_lists_name_the_crew_which_has_a_list_of_its_own():
    lists = {
        each.machine: each.table
        for each in report_of(Needs=NEEDS + "Setting||||setup\nVice|B").dispatch_lists()
    }
    assert (
        dict(zip(lists["Spare"].headings, lists["Spare"].rows[0], strict=True))["With"] == "Ann (setup), Vice"
    )
    assert lists["Ann"].rows == [
        ["A", "Saw", "set up", 1, "00:00", "01:00", "", ""],
        ["B", "Spare", "set up", 1, "01:00", "02:00", "Vice", ""],
    ]


def test_a_dragged_bar_takes_its_crew_along():
    case = sound(shop(Needs=NEEDS + "Ann"))
    chart = case.report({"Saw": ["A", "B"]}).views()["Gantt by machine"]()
    point = chart.hands.drop([bar for bar in chart.bars if bar.activity is Activity.RUN][1], 1, 0)
    assert (point.solution["Spare"], point.values) == (("B",), (6,))


@pytest.mark.parametrize("now", [half / 2 for half in range(1, 20)])
def test_replanning_keeps_the_times_and_what_the_crew_has_cost(now):
    plan = shop(Needs=NEEDS + "Ann", Maintenance=STOPS + "Ann|fixed|2|1.5")
    old = sound(plan).report(SIDE_BY_SIDE)
    new = sound(old.replanned(plan, now)).report(SIDE_BY_SIDE)
    assert (spans(new), new.values) == (spans(old), pytest.approx(old.values))


def test_a_new_day_resumes_a_run_when_its_crew_is_back_and_keeps_the_rows_of_needs_valid():
    plan = shop(Times="Job|Cut\nA|9\nB|1", Needs=NEEDS + "Ann|A\nVice|Nut\nVice|B||Saw")
    after = sound(plan).report(SIDE_BY_SIDE).new_day(plan, 10)
    assert (after.sheet("Needs").column(1), problems(after)) == (["A", "Nut"], {})
    assert spans(sound(after).report({"Saw": ["A"]})) == {("A", "Cut"): (14, 16)}


def test_pins_that_want_one_person_at_once_name_the_need_and_the_other_row():
    pins = "Job|Stage|Machine|Start\nA|Cut|Saw|2\nB|Cut|Spare|3"
    found = problems(shop(Needs=NEEDS + "Sawing||||run", Pins=pins))
    assert "B needs Sawing on Spare, which is away or busy then. Row 2 pins A on Saw" in found["Pins!D3"]


def test_one_person_has_one_lane_though_other_work_falls_between_a_setup_and_its_run():
    plan = shop(Needs=NEEDS + "Ann", Pins="Job|Stage|Machine|Start\nA|Cut|Saw|5")
    chart = sound(plan).report(SIDE_BY_SIDE).views()["By crew"]()
    assert sorted(drawn(chart, Activity.SETUP, Activity.RUN)) == [
        ("Ann", 0, 1),
        ("Ann", 1, 2),
        ("Ann", 2, 4),
        ("Ann", 5, 7),
    ]
