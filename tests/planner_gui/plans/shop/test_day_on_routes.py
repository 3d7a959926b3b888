"""Pins, moves by hand, replanning, a new day, explanations and hand-outs where jobs have routes and links."""

import pytest

from planner_gui.plans.shop import SHOP
from planner_gui.plans.views import Activity, Link
from planner_gui.project import exchange
from solvers.shop.analysis.risk import replay
from tests.books import ROUTES, case_book, problems, routed, solved, sound, spans

IN_TURN = {"Lathe": ["A", "B", "A", "B"], "Oven": ["A", "B"]}
"""A: 1-5, 5-8, a wait, 10-12. B: 5-7, 8-11, a wait, 13-14."""
LINKED = {
    "Jobs": "Job|Due\nA|9\nB|10",
    "Routes": ROUTES + "A|10|Lathe||4||7\nB|10|Spare|1\nB|20|Oven|1",
    "Links": "Job|After|Step|Wait\nB|A|20|3",
}
APART = {"Lathe": ["A"], "Spare": ["B"], "Oven": ["B"]}
"""A: 0-4, complete at 11. B: 0-1, 14-15."""
OVERLAP = {
    "Jobs": "Job|Product|Quantity\nA|Shaft|4",
    "Routes": ROUTES + "Shaft|10|Lathe|2|1||1|1\nShaft|20|Oven|3",
}
"""1 + 8 on the lathe. The first unit is there at 3 + 1, and the oven takes until 16."""
SHOP_EXAMPLE = exchange.example(next(each for each in SHOP.examples if each.folder == "machine-shop"))


def chart_of(plan, schedule, by="machine"):
    return sound(plan).report(schedule).views()[f"Gantt by {by}"]()


def bar_of(chart, step):
    return next(bar for bar in chart.bars if bar.activity is Activity.RUN and bar.subject.step == step)


def next_day(plan, schedule, moment):
    """The new sheets, and the report of the same sequences without what is done."""
    old = sound(plan).report(schedule)
    sheets, left = old.new_day(plan, moment), {}
    case = sound(sheets)
    for each in sorted(old.as_json()["operations"], key=lambda each: each["start"]):
        job = case.problem.job_index.get(each["job"])
        if job is not None and any(step.name == each["step"] for step in case.problem.routes[job]):
            left.setdefault(each["machine"], []).append(f"{each['job']} @ {each['step']}")
    return sheets, case.report(left)


def test_a_pin_from_the_chart_names_its_step_and_replaces_one_by_stage():
    plan = routed(Pins="Job|Stage|Machine\nA|Heat|Oven")
    chart = chart_of(plan, IN_TURN)
    for step in (1, 2):
        plan = chart.hands.edits(bar_of(chart, step))["Keep at this time"](plan)
    assert plan.sheet("Pins").rows[1:] == (
        ("A", "", "Oven", "5", "", "", "20"),
        ("A", "", "Lathe", "10", "", "", "30"),
    )
    assert [step.pin and step.pin.start for step in sound(plan).problem.routes[0]] == [None, 5, 10]
    assert chart.hands.edits(bar_of(chart, 2))["Remove the pin"](plan).sheet("Pins").column(6) == ["20"]


def test_a_drop_that_would_deadlock_goes_to_the_nearest_place():
    chart = chart_of(routed(), IN_TURN)
    assert chart.hands.slot(bar_of(chart, 2), 0, 0) == 5
    assert chart.hands.drop(bar_of(chart, 2), 0, 0).solution["Lathe"] == (
        "A @ 10",
        "A @ 30",
        "B @ 10",
        "B @ 30",
    )


@pytest.mark.parametrize(
    ("step", "moment", "words"),
    [
        (3, 0, "B in step 10 cannot go ahead of A in step 30"),
        (2, 99, "A in step 30 cannot go behind B in step 10"),
    ],
)
def test_a_drop_with_no_nearer_place_is_refused_with_the_reason(step, moment, words):
    chart = chart_of(routed(Links="Job|After\nB|A"), {"Lathe": ["A", "A", "B", "B"], "Oven": ["A", "B"]})
    with pytest.raises(ValueError, match=words):
        chart.hands.drop(bar_of(chart, step), 0, moment)


def test_no_drop_deadlocks():
    plan = case_book("workshop-4")
    chart, outcomes = chart_of(plan, solved(plan, iterations=50).points[0].solution), set()
    for bar in (bar for bar in chart.bars if bar.activity is Activity.RUN):
        for lane in (lane for lane, refusal in enumerate(chart.hands.refusals(bar)) if not refusal):
            for moment in range(0, 32, 2):
                try:
                    outcomes.add("moved" if chart.hands.drop(bar, lane, moment) else "stayed")
                except ValueError as refusal:
                    outcomes.add("refused" if "has to wait" in str(refusal) else str(refusal))
    assert outcomes == {"moved", "stayed", "refused"}


@pytest.mark.parametrize("now", range(1, 17))
@pytest.mark.parametrize(
    ("sheets", "schedule"), [({}, IN_TURN), (LINKED, APART), (OVERLAP, {"Lathe": ["A"], "Oven": ["A"]})]
)
def test_replanning_alone_moves_nothing(sheets, schedule, now):
    old = sound(plan := routed(**sheets)).report(schedule)
    assert spans(sound(old.replanned(plan, now)).report(schedule)) == spans(old)


def test_a_new_day_keeps_what_is_left_of_a_wait():
    _sheets, report = next_day(routed(), IN_TURN, 9)
    assert spans(report) == {("A", "30"): (1, 3), ("B", "20"): (0, 2), ("B", "30"): (4, 5)}


def test_a_new_day_keeps_the_setup_that_is_in_place():
    sheets, report = next_day(routed(), IN_TURN, 5)
    assert spans(report)["B", "10"] == (0, 2)
    assert sheets.sheet("Machines").rows[1] == ("Lathe", "Turning", "Shaft @ 10")


@pytest.mark.parametrize(("moment", "jobs", "links"), [(5, "AB", 1), (12, "AB", 1), (14, "B", 0)])
def test_a_job_stays_in_a_new_day_while_its_wait_or_that_of_a_link_runs(moment, jobs, links):
    sheets, report = next_day(routed(**LINKED), APART, moment)
    assert (sheets.sheet("Jobs").column(0), len(sheets.sheet("Links").rows) - 1) == ([*jobs], links)
    assert (spans(report)["B", "20"], problems(sheets)) == ((14 - moment, 15 - moment), {})
    assert report.values["weighted_tardiness"] == 5 + 2 * (moment < 11)


def test_a_wait_goes_on_through_several_new_days():
    sheets, report = next_day(routed(**LINKED), APART, 5)
    for left in (6, 3, 1):
        sheets, report = next_day(sheets, report.schedule, spans(report)["B", "20"][0] - left)
        assert spans(report)["B", "20"] == (left, left + 1)


def test_a_job_that_only_waits_leaves_its_machine_set_up_for_the_later_one():
    plan = routed(
        Jobs="Job|Family\nA|Red\nB|Blue\nC|Blue",
        Routes=ROUTES + "Red|10|Lathe|1|||50\nBlue|10|Lathe|1",
        Setups="Machine|From|Blue\nLathe|Red|5",
    )
    _sheets, report = next_day(plan, {"Lathe": ["A", "B", "C"]}, 7)
    assert (spans(report)["C", "10"], report.values["makespan"]) == ((0, 1), 44)


@pytest.mark.parametrize("moment", [1, 2, 3, 5, 8, 9, 12])
def test_a_new_day_goes_on_with_an_overlap(moment):
    _sheets, report = next_day(routed(**OVERLAP), {"Lathe": ["A"], "Oven": ["A"]}, moment)
    assert spans(report)["A", "20"] == pytest.approx((max(0, 4 - moment), 16 - moment))


def test_a_run_that_is_under_way_does_not_end_before_the_one_that_feeds_it():
    """The oven's 4 hours of run are over at 8, and the allowance comes last. The lathe has until 9."""
    plan = routed(
        Jobs=OVERLAP["Jobs"],
        Routes=ROUTES + "Shaft|10|Lathe|2|1|||1\nShaft|20|Oven|1",
        Maintenance="Machine|Kind|Duration|Every\nOven|breakdown|1|2",
    )
    _sheets, report = next_day(plan, {"Lathe": ["A"], "Oven": ["A"]}, 8)
    assert spans(report) == {("A", "10"): (0, 1), ("A", "20"): pytest.approx((0, 2))}


@pytest.mark.parametrize("hour", range(3, 80, 7))
def test_the_machine_shop_can_be_replanned_or_begun_anew_at_any_hour(hour):
    old = sound(SHOP_EXAMPLE).report(solved(SHOP_EXAMPLE, iterations=5, threads=1).points[0].solution)
    for sheets in (old.replanned(SHOP_EXAMPLE, 60 * hour), old.new_day(SHOP_EXAMPLE, 60 * hour)):
        assert problems(sheets) == {}
    again = sound(old.replanned(SHOP_EXAMPLE, 60 * hour)).report(old.schedule)
    assert again.values["makespan"] == pytest.approx(old.values["makespan"], abs=1)
    assert next_day(SHOP_EXAMPLE, old.schedule, 60 * hour)[1].values["makespan"] > 0


def test_why_late_names_a_link_and_a_wait():
    report = sound(routed(**LINKED)).report(APART)
    assert report.views()["Why late"]().rows == [
        ("B", 5, 15, 13, None, 2, "A (link)"),
        ("A", 2, 11, None, 7, 4, "Wait after step 10"),
    ]
    assert report.views()["Why late"]().remark.endswith("Late even in an empty plant: B, A.")
    assert (
        "waited 13 h for A and the link's Wait; 2 h running"
        in chart_of(routed(**LINKED), APART).story(1).text
    )


@pytest.mark.parametrize(("by", "lane"), [("machine", 2), ("job", 1)])
def test_a_clicked_job_shows_its_links_and_its_waits(by, lane):
    first, second = map(chart_of(routed(**LINKED), APART, by).story, (0, 1))
    assert first.text.endswith("It is needed for B.")
    assert first.links == second.links == [Link(0, 11, lane, 14)]
    assert (first.rests, first.waits, first.others, second.others) == (
        [(0, 4, 11)],
        [],
        {(1, lane)},
        {(0, 0)},
    )


def test_risk_counts_links_and_the_last_wait():
    assert replay(sound(routed(**LINKED)).problem, APART, 2).tolist() == [[11, 15]] * 2


def test_tables_hand_outs_and_changes_tell_two_visits_to_a_machine_apart():
    case = sound(routed())
    report = case.report(IN_TURN)
    table = report.tables()["Schedule by job"]
    assert (table.headings[:5], table.rows[2][:5]) == (
        ["Job", "Product", "Step", "Stage", "Machine"],
        ("A", "Shaft", "30", "Turning", "Lathe"),
    )
    lathe, oven = report.dispatch_lists()
    assert [row[0] + row[2] for row in lathe.table.rows] == ["A10", "B10", "A30", "B30"]
    assert oven.table.rows[0][-2] == "Lathe after 2 h"
    moved = case.report({"Lathe": ["A", "B", "B"], "Spare": ["A @ 30"], "Oven": ["A", "B"]})
    assert [row[:6] for row in moved.changes(report, "Run 1").rows] == [
        ["A", "30", "Turning", "Spare", 10, "Lathe"]
    ]
