"""From Routes and Links to a plant, with times worked by hand, and all that can be wrong with them."""

import pytest

from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.sheets import edits
from planner_gui.sheets.problems import Severity
from tests.books import MONDAY, ROUTES, problems, routed, sound, spans

LINE = {"Stages": "Stage|Buffer\nTurning\nHeat", "Routes": ROUTES + "Shaft|10|Turning|1\nShaft|20|Oven|1"}


def steps(**sheets):
    """Of the first job: each step's name, and its likely run by machine."""
    plant = sound(routed(**sheets)).problem
    return [
        (step.name, {plant.machines[machine].name: each.run[0] for machine, each in step.options.items()})
        for step in plant.routes[0]
    ]


def test_a_route_comes_back_and_waits_and_shares_its_setup():
    report = sound(routed()).report({"Lathe": ["A", "B", "A", "B"], "Oven": ["A", "B"]})
    assert spans(report) == {
        ("A", "10"): (1, 5),
        ("A", "20"): (5, 8),
        ("A", "30"): (10, 12),
        ("B", "10"): (5, 7),
        ("B", "20"): (8, 11),
        ("B", "30"): (13, 14),
    }
    assert (report.values["makespan"], report.values["setup_time"]) == (14, 1)


@pytest.mark.parametrize(
    ("job", "route"), [("Own|Shaft|Steel", "Own"), ("A|Shaft|Steel", "Shaft"), ("A|Axle|Steel", "Steel")]
)
def test_a_job_takes_its_own_route_or_its_products_or_its_familys(job, route):
    rows = ROUTES + "Steel|Steel|Oven|1\nShaft|Shaft|Oven|1\nOwn|Own|Oven|1"
    assert steps(Jobs=f"Job|Product|Family\n{job}", Routes=rows)[0][0] == route


@pytest.mark.parametrize(
    ("names", "ordered"),
    [("100 20 3.5", "3.5 20 100"), ("100 20 end", "100 20 end"), ("1.1 1.10", "1.1 1.10")],
)
def test_steps_go_by_number_only_if_all_are_numbers(names, ordered):
    rows = ROUTES + "\n".join(f"Shaft|{name}|Oven|1" for name in names.split())
    assert [name for name, _options in steps(Routes=rows)] == ordered.split()


def test_a_machines_row_wins_over_its_stages_and_eligibility_and_costs_apply():
    sheets = {"Routes": ROUTES + "Shaft|10|Spare|1|3\nShaft|10|Turning|2\nShaft|10|Oven|0"}
    assert steps(**sheets) == [("10", {"Lathe": 4, "Spare": 5, "Oven": 0})]
    assert steps(**sheets, Eligibility="Job|Turning|Spare\nA|no|yes") == [("10", {"Spare": 5, "Oven": 0})]
    case = sound(routed(**sheets, Costs="Job|Turning\nA|10"))
    assert case.report({"Spare": ["A", "B"]}).values["cost"] == 50


def test_both_times_may_be_uncertain():
    plant = sound(routed(Routes=ROUTES + "Shaft|10|Oven|1~2~3|10~20~40")).problem
    assert plant.jobs[0].operations[0].options[0].run == (24, 12, 46)


def test_a_transfer_batch_overlaps_steps_and_the_second_never_runs_out():
    plan = routed(
        Jobs="Job|Product|Quantity\nA|Shaft|4", Routes=ROUTES + "Shaft|10|Lathe|2|||1|1\nShaft|20|Oven|1"
    )
    assert spans(sound(plan).report({"Lathe": ["A"], "Oven": ["A"]})) == {
        ("A", "10"): (0, 8),
        ("A", "20"): (6, 10),
    }


@pytest.mark.parametrize(("step", "starts"), [("", [14, 15]), ("20", [0, 14])])
def test_a_link_holds_a_step_until_the_other_job_is_complete(step, starts):
    plan = routed(
        Routes=ROUTES + "A|10|Lathe||4||7\nB|10|Spare|1\nB|20|Oven|1",
        Links=f"Job|After|Step|Wait\nB|A|{step}|3",
    )
    found = spans(sound(plan).report({"Lathe": ["A"], "Spare": ["B"], "Oven": ["B"]}))
    assert [found["B", name][0] for name in ("10", "20")] == starts


def test_a_machine_with_no_stage_is_one_by_itself():
    plan = routed(
        Machines="Machine\nLathe\nOven",
        Routes=ROUTES + "Shaft|10|Oven|1",
        Pins="Job|Stage|Machine\nA|Oven|Oven",
    )
    assert [stage.name for stage in sound(plan).problem.stages] == ["Lathe", "Oven"]


def test_times_win_over_a_route_with_a_warning_and_name_the_steps_after_the_stages():
    assert steps(Times="Job|Turning|Oven\nA|1|2") == [
        ("Turning", {"Lathe": 2, "Spare": 2}),
        ("Heat", {"Oven": 4}),
    ]
    assert "Times is used" in problems(routed(Times="Job|Turning|Oven\nA|1|2"))["Jobs!A2"]


def test_the_rules_of_a_line_hold_for_routes_that_follow_the_stages():
    assert sound(routed(**LINE | {"Stages": "Stage|Buffer\nTurning|0\nHeat"})).problem.has_buffers


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        ({"Routes": ROUTES + "Shaft|10|Oven"}, "Routes!D2", "Enter a Time or a Fixed time"),
        ({"Routes": ROUTES + "Shaft|10|Ovem|1"}, "Routes!C2", "Did you mean “Oven”?"),
        ({"Routes": ROUTES + "Shaft||Oven|1"}, "Routes!B2", "Step is blank"),
        ({"Routes": ROUTES + "Shaft|10|Oven|1\nshaft|10|Oven|2"}, "Routes!C3", "already in row 2"),
        ({"Routes": ROUTES + "Shaft|10|Oven|1||||0"}, "Routes!H2", "above 0"),
        ({"Jobs": "Job|Product\nA|Shafts"}, "Jobs!B2", "steps for Shafts in Routes. Did you mean “Shaft”?"),
        ({"Eligibility": "Job|Oven\nA|no"}, "Jobs!A2", "may use no machine in step 20"),
        (
            {"Stages": "Stage\nPaint", "Routes": ROUTES + "A|1|Paint|1\nB|1|Oven|1"},
            "Jobs!A2",
            "has no machine",
        ),
        ({"Links": "Job|After\nA|C"}, "Links!B2", "no job called “C”"),
        ({"Links": "Job|After|Step\nA|B|25"}, "Links!C2", "no step “25”. Enter one of: 10, 20, 30."),
        ({"Links": "Job|After\nA|A"}, "Links!B2", "circle: A after A."),
        (
            {"Jobs": "Job|Product\nA|Shaft\nB|Shaft\nC|Shaft", "Links": "Job|After\nA|B\nB|C\nC|A"},
            "Links!B2",
            "circle: A after B after C after A.",
        ),
        (
            {"Stages": "Stage|Buffer\nTurning|1\nHeat"},
            "Stages!B2",
            "route of Shaft goes from Heat to Turning",
        ),
        (
            {"Settings": "Setting|Value\nJob order|same"},
            "Settings!B2",
            "Job order “same” is a rule of a flow line",
        ),
        (
            {"Machines": "Machine|Stage|Skips\nLathe|Turning|Heat\nOven|Heat"},
            "Machines!C2",
            "Skips is a rule",
        ),
        (
            {
                "Stages": "Stage|Buffer\nTurning|1",
                "Routes": ROUTES + "Shaft|10|Lathe|1||||1\nShaft|20|Oven|1",
            },
            "Stages!B2",
            "has a Transfer batch in step 10",
        ),
        (
            {"Pins": "Job|Stage|Machine\nA|Turning|Lathe"},
            "Pins!B2",
            "more than once. Enter the Step: 10 or 30.",
        ),
        ({"Pins": "Job|Step|Machine\nA|40|Lathe"}, "Pins!B2", "no step “40”"),
        ({"Pins": "Job|Step|Machine\nA||Lathe"}, "Pins!A2", "Enter its Step or its Stage"),
        ({"Pins": "Job|Step|Machine\nA|20|Lathe"}, "Pins!C2", "may not use Lathe"),
        ({"Pins": "Job|Step|Stage|Machine\nA||Heat|Oven\nA|20||Oven"}, "Pins!B3", "already in row 2"),
        (
            {"Pins": "Job|Step|Machine|Start|End\nA|20|Oven|-3|-1"},
            "Pins!E2",
            "A in step 10 must have been too",
        ),
        (
            {"Pins": "Job|Step|Machine|Start\nA|10|Lathe|1\nA|20|Oven|5\nA|30|Lathe|9"},
            "Pins!D4",
            "before 10.",
        ),
        (
            {"Links": "Job|After\nA|B", "Pins": "Job|Step|Machine|Start\nA|10|Lathe|2"},
            "Pins!D2",
            "It waits for B.",
        ),
    ],
)
def test_a_fault_is_named_by_its_cell_with_a_remedy(sheets, place, words):
    assert words in {each.place: each.message for each in SHOP.check(routed(**sheets)).errors}[place]


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        ({"Stages": "Stage\nTurnin\nHeat"}, "Machines!B2", "Did you mean “Turnin”?"),
        ({"Machines": "Machine|Stage|Last step\nLathe|Turning|Shaft @ 5\nOven"}, "Machines!C2", "no step"),
        (
            {"Settings": MONDAY, "Shifts": "Calendar|Days|From|To\nDay|Mon|6|14"},
            "Machines!A2",
            "always open: Lathe",
        ),
        (
            {"Settings": MONDAY, "Jobs": "Job|Product|Due\nA|Shaft|2027-03-04\nB|Shaft|11.3"},
            "Jobs!C3",
            "among dates",
        ),
    ],
)
def test_what_may_be_a_slip_is_pointed_out_but_does_not_block(sheets, place, words):
    (problem,) = SHOP.check(routed(**sheets)).problems
    assert (problem.place, problem.severity, words in problem.message) == (place, Severity.WARNING, True)


def test_a_route_for_a_product_with_no_order_today_is_no_problem():
    assert problems(routed(Routes=ROUTES + "Shaft|10|Oven|1\nAxle|10|Oven|1")) == {}


def typed(plan, sheet, row, column, text):
    return edits.with_typed(plan, SCHEMA, plan.sheet(sheet), row, column, text)


OWN_ROUTE = {
    "Routes": ROUTES + "A|10|Oven|1\nShaft|10|Turning|1\nAxle|10|Oven|1",
    "Jobs": "Job|Product\nA\nB|Shaft",
    "Links": "Job|After\nB|A",
    "Stages": "Stage\nTurning\nHeat",
}


@pytest.mark.parametrize(
    ("sheet", "row", "column", "times"),
    [("Jobs", 1, 0, 3), ("Jobs", 2, 1, 2), ("Machines", 3, 0, 3), ("Stages", 1, 0, 4)],
)
def test_a_rename_follows_into_routes_and_links(sheet, row, column, times):
    renamed = typed(routed(**OWN_ROUTE), sheet, row, column, "New")
    assert sum(cells.count("New") for each in renamed.sheets for cells in each.rows) == times
    assert problems(renamed) == {}


def test_giving_a_job_a_product_that_has_a_route_renames_nothing():
    plan = routed(**OWN_ROUTE)
    assert typed(plan, "Jobs", 2, 1, "Axle").sheet("Routes") == plan.sheet("Routes")


def test_a_deleted_job_takes_its_route_and_links_but_a_deleted_machine_drops_no_step():
    plan = routed(**OWN_ROUTE)
    left = edits.without_rows(plan, SCHEMA, plan.sheet("Jobs"), {1})
    assert (left.sheet("Routes").column(0), left.sheet("Links").column(0)) == (["Shaft", "Axle"], [])
    left = edits.without_rows(plan, SCHEMA, plan.sheet("Machines"), {3})
    assert "no machine or stage called “Oven”" in problems(left)["Routes!C2"]


def test_a_job_that_is_named_after_its_product_leaves_the_route_to_the_others():
    plan = routed(Jobs="Job|Product\nShaft|Shaft\nB|Shaft")
    assert edits.without_rows(plan, SCHEMA, plan.sheet("Jobs"), {1}).sheet("Routes") == plan.sheet("Routes")
