"""Releasing a plan, counting changes from it, freezing it, and replanning close to it."""

import pytest

from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.views import Activity
from planner_gui.project import exchange
from planner_gui.sheets.edits import setting, with_setting, with_typed, without_rows
from tests.books import MONDAY, book, case_book, problems, routed, solved, sound, spans

BASELINE = "Job|Step|Machine|Start\n"
SAWS = {
    "Machines": "Machine|Stage\nSaw|Cut\nSpare|Cut",
    "Jobs": "Job|Due\nA|9\nB|9\nC|2",
    "Times": "Job|Cut\nA|2\nB|2\nC|2",
    "Baseline": BASELINE + "A|Cut|Saw|0\nB|Cut|Saw|2\nC|Cut|Saw|4",
}
TURNED = BASELINE + "A|10|Lathe|1\nA|20|Oven|5\nA|30|Lathe|10\nB|10|Lathe|5"
PLANS = {each.folder: exchange.example(each) for each in SHOP.examples if "large" not in each.folder}
PLANS |= {name: case_book(name) for name in ("blocking-7", "everything-3", "sheet-metal-4")}


def report_of(plan):
    return sound(plan).report(solved(plan, iterations=10, threads=1).points[0].solution)


def frozen(until, more=""):
    return f"Setting|Value\nTime unit|hours\nFrozen until|{until}\n{more}"


@pytest.mark.parametrize(
    ("saw", "spare", "count", "notes"),
    [("ABC", "", 0, {}), ("CAB", "", 1, {"C": "out of turn"}), ("AC", "B", 1, {"B": "other machine"})],
)
def test_the_figure_and_the_table_agree_on_the_changes(saw, spare, count, notes):
    report = sound(book(**SAWS)).report({"Saw": [*saw], "Spare": [*spare]})
    assert report.figures([])["changes"] == (str(count), "of 3")
    assert {row[0]: row[-1] for row in report.changes_since_release(None, "it").rows if row[-1]} == notes


def test_a_machine_that_is_gone_is_a_change_and_a_job_or_step_that_is_gone_is_ignored():
    plan = book(**SAWS | {"Baseline": BASELINE + "A|Cut|Old saw|0\nb|cut|saw|2\nZ|Cut|Saw|1\nC|Paint|Saw|0"})
    report = sound(plan).report({"Saw": ["A", "B", "C"]})
    assert (
        report.values["changes"]
        == solved(plan, objectives=["changes"], iterations=20).points[0].values[0]
        == 1
    )
    assert "Old saw" in report.changes_since_release(None, "it").rows[0]
    assert [*problems(plan)] == ["Baseline!A4"]


def test_releasing_lists_what_is_not_done_and_keeps_the_planners_own_column():
    plan = book(
        **SAWS | {"Baseline": "Why|" + BASELINE + "gone|Z|Cut|Saw|0\nurgent|C|Cut|Saw|9"},
        Settings=MONDAY,
        Pins="Job|Stage|Machine|Start|End\nA|Cut|Saw|0|2",
    )
    assert sound(plan).report({"Saw": ["A", "C"], "Spare": ["B"]}).released(plan).sheet("Baseline").rows[
        1:
    ] == (
        ("urgent", "C", "Cut", "Saw", "2027-03-01 02:00"),
        ("", "B", "Cut", "Spare", "2027-03-01 00:00"),
    )


@pytest.mark.parametrize(("until", "lateness"), [("", 0), (3, 0), (5, 4)])
def test_frozen_work_keeps_its_machine_and_its_turn(until, lateness):
    plan = book(**SAWS, Settings=frozen(until, "Objectives|weighted_tardiness"))
    assert solved(plan, iterations=200).points[0].values == (lateness,)


@pytest.mark.parametrize(
    ("plan", "place", "words"),
    [
        (book(**SAWS, Eligibility="Job|Saw\nB|no"), "C3", "B in Cut is frozen on Saw, but may not use it"),
        (book(**SAWS, Pins="Job|Stage|Machine\nB|Cut|Spare"), "C3", "or is pinned to another"),
        (book(**SAWS | {"Machines": "Machine|Stage\nSpare|Cut"}), "C2", "that machine is gone"),
        (
            book(**SAWS, Links="Job|After\nA|B"),
            "D3",
            "B in Cut is frozen on Saw, but work that is frozen ahead",
        ),
        (routed(Baseline=BASELINE + "A|30|Lathe|1\nA|10|Lathe|2"), "D3", "A in step 10 is frozen on Lathe"),
    ],
)
def test_where_freezing_cannot_hold_the_error_names_the_operation(plan, place, words):
    sound(plan)
    found = {
        each.place: each.message
        for each in SHOP.check(with_setting(plan, SCHEMA, "Frozen until", "9")).errors
    }
    assert words in found[f"Baseline!{place}"]


@pytest.mark.parametrize("order", ["same", "first come"])
def test_frozen_turns_have_to_suit_the_job_order(order):
    plan = book(
        Settings=frozen(20, f"Job order|{order}"),
        Stages="Stage\nCut\nPaint",
        Machines="Machine|Stage\nSaw|Cut\nBooth|Paint",
        Jobs="Job\nA\nB",
        Times="Job|Cut|Paint\nA|1|1\nB|1|1",
        Baseline=BASELINE + "A|Cut|Saw|0\nB|Cut|Saw|1\nB|Paint|Booth|2\nA|Paint|Booth|3",
    )
    assert f"A in Paint is frozen on Booth, but Job order is {order}" in problems(plan)["Baseline!D5"]


def test_freezing_or_counting_changes_with_no_baseline_is_warned_of():
    found = problems(book(Settings=frozen(4, "Objectives|changes")))
    assert "nothing is frozen" in found["Settings!B3"]
    assert "no changes are counted" in found["Settings!B4"]


def test_frozen_work_cannot_be_dragged_or_overtaken():
    chart = sound(book(**SAWS, Settings=frozen(3))).report({"Saw": [*"ABC"]}).views()["Gantt by machine"]()
    _first, second, third = (bar for bar in chart.bars if bar.activity is Activity.RUN)
    for bar, lane in ((second, 1), (second, 0), (third, 0)):
        with pytest.raises(ValueError, match="frozen"):
            chart.hands.drop(bar, lane, 0)
    assert chart.hands.drop(third, 1, 0).solution["Spare"] == ("C",)


def typed(plan, sheet, row, place, text):
    return with_typed(plan, SCHEMA, plan.sheet(sheet), row, place, text)


def test_new_names_follow_into_the_baseline():
    plan = typed(
        typed(typed(book(**SAWS), "Jobs", 1, 0, "Z"), "Machines", 1, 0, "Band"), "Stages", 1, 0, "Sawing"
    )
    assert (plan.sheet("Baseline").rows[1], problems(plan)) == (("Z", "Sawing", "Band", "0"), {})


def test_a_steps_new_name_follows_only_into_the_jobs_on_its_route():
    plan = routed(
        Jobs="Job|Product\nA|Shaft\nB|Pin",
        Machines="Machine|Last step\nLathe|Shaft @ 10\nOven",
        Routes="Product|Step|Machine|Time\nShaft|10|Lathe|1\nShaft|20|Oven|1\nShaft|30|Lathe|1\nPin|10|Lathe|1",
        Baseline=TURNED,
        Pins="Job|Step|Machine\nA|10|Lathe",
    )
    plan = typed(plan, "Routes", 1, 1, "15")
    assert plan.sheet("Baseline").column(1) == ["15", "20", "30", "10"]
    assert (plan.sheet("Pins").cell(1, 1), plan.sheet("Machines").cell(1, 1)) == ("15", "Shaft @ 15")
    assert problems(plan) == {}


def test_a_deleted_job_takes_its_rows_and_a_deleted_machine_leaves_them():
    plan = book(**SAWS)
    for sheet in ("Jobs", "Machines"):
        plan = without_rows(plan, SCHEMA, plan.sheet(sheet), {1})
    assert plan.sheet("Baseline").column(0) == ["B", "C"]
    assert sound(plan).report({"Spare": ["B", "C"]}).values["changes"] == 2


@pytest.mark.parametrize(("until", "then"), [(2, ""), (5, "2")])
def test_a_new_day_keeps_the_baseline_of_what_is_left(until, then):
    plan = book(**SAWS, Settings=frozen(until))
    after = sound(plan).report({"Saw": [*"ABC"]}).new_day(plan, 3)
    assert after.sheet("Baseline").rows[1:] == (("B", "Cut", "Saw", "-1"), ("C", "Cut", "Saw", "1"))
    assert (setting(after, "Frozen until"), problems(after)) == (then, {})
    assert sound(after).repaired(["changes", "makespan"]).values == (0, 3)


def test_the_repaired_plan_waits_out_a_breakdown_and_puts_a_new_order_last():
    plan = book(
        **SAWS | {"Jobs": "Job\nNew\nA\nB\nC", "Times": "Job|Saw\nNew|1\nA|2\nB|2\nC|2"},
        Maintenance="Machine|Kind|Start|Duration\nSaw|fixed|1|5",
    )
    point = sound(plan).repaired(["makespan", "changes"])
    assert (point.values, point.solution["Saw"]) == ((12, 0), ("A", "B", "C", "New"))


@pytest.mark.parametrize(
    ("aims", "then"),
    [("", "makespan, changes"), ("cost, changes", "cost, changes"), ("cost, energy, makespan",) * 2],
)
def test_changes_become_an_objective_where_there_is_room(aims, then):
    plan = book(Settings=f"{MONDAY}\nObjectives|{aims}")
    plan = report_of(plan).steadied(plan, 8)
    assert (setting(plan, "Objectives"), setting(plan, "Frozen until")) == (then, "2027-03-01 08:00")


@pytest.mark.parametrize("name", PLANS)
def test_replanning_at_any_moment_keeps_the_times_and_reports_no_saving(name):
    plan, old = PLANS[name], report_of(PLANS[name])
    for now in (old.values["makespan"] * share / 23 for share in range(23)):
        case = sound(old.steadied(old.replanned(old.released(plan), now), 1.3 * now))
        says_more = case.problem.has_needs or case.problem.may_hold  # than Baseline does
        point = case.repaired(["changes"], old.schedule if says_more else None, holds=True)
        new = case.report(point.solution)
        assert point.values == (0,)
        assert spans(new) == {step: pytest.approx(span, abs=0.1) for step, span in spans(old).items()}
        assert new.values["setup_time"] == pytest.approx(old.values["setup_time"], rel=1e-3)
        if not old.timed.uncertain:
            # Pins do not say when a setup was, so one that was done ahead of a hold gets another price.
            assert new.values == pytest.approx(old.values, rel=2e-2 if case.problem.tariff else 1e-3)


@pytest.mark.parametrize("interruptible", ["yes", "no"])
@pytest.mark.parametrize("now", [half / 2 for half in range(1, 44)])
def test_a_service_or_repair_within_done_work_is_not_run_time(now, interruptible):
    plan = book(
        Stages=f"Stage|Interruptible\nCut|{interruptible}",
        Machines="Machine|Stage|Cost rate|Run power|Idle power\nSaw|Cut|10|3|1",
        Jobs="Job\nA\nB\nC\nD",
        Times="Job|Saw\nA|3\nB|3\nC|3\nD|3",
        Setups="Machine|From|*\nSaw|*|0.5",
        Maintenance="Machine|Kind|Duration|Every\nSaw|usage|2|4\nSaw|breakdown|1|10",
    )
    old = sound(plan).report({"Saw": [*"ABCD"]})
    new = sound(old.replanned(plan, now)).report(old.schedule)
    assert new.values == pytest.approx(old.values)
    assert [*spans(new).values()] == [pytest.approx(span) for span in spans(old).values()]


def test_done_work_is_drawn_with_its_setup_as_far_as_there_was_room():
    pins = "Job|Stage|Machine|Start|End|Setup took\nA|Cut|Saw|1|3|1\nB|Cut|Saw|3.5|5|2\nC|Cut|Saw"
    report = sound(book(**SAWS, Pins=pins)).report({"Saw": [*"ABC"]})
    bars = report.views()["Gantt by machine"]().bars
    assert [(bar.start, bar.end) for bar in bars if bar.activity is Activity.SETUP] == [(0, 1), (3, 3.5)]
    assert "for work that is done" in problems(book(**SAWS, Pins=pins + "|7||1"))["Pins!F4"]
