"""Stages that are skipped by job and machine together."""

import pytest

from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.sheets.edits import with_typed, without_rows
from solvers.shop import InvalidSchedule
from tests.books import book, problems, routed, solved, sound
from tests.imports import read, rows, workbook

SHEETS = {
    "Stages": "Stage\nCut\nBake\nPaint",
    "Machines": "Machine|Stage|Skips\nSaw|Cut\nLaser|Cut|Bake\nOven|Bake\nBooth|Paint",
    "Jobs": "Job|Family\nA|Thin\nB|Thin",
    "Times": "Job|Saw|Laser|Oven|Booth\nThin|1|2|10|5",
}


def line(skips, **sheets):
    return book(**SHEETS | {"Skips": skips} | sheets)


def skipped(plan):
    plant = sound(plan).problem
    return [[sorted(plant.skips(route[0], machine)) for machine in (0, 1)] for route in plant.routes]


@pytest.mark.parametrize(
    ("skips", "by_job"),
    [
        ("Job|Saw", [[[], [1]], [[], [1]]]),
        ("Job|Saw|Laser\nA|Bake, Paint|None", [[[1, 2], []], [[], [1]]]),
        ("Job|Cut|Laser\nThin|Paint\nB||none", [[[2], [2]], [[2], []]]),
    ],
)
def test_the_first_filled_cell_replaces_the_machines_own(skips, by_job):
    assert skipped(line(skips)) == by_job


def test_a_schedule_has_to_take_the_stages_that_are_left():
    case = sound(line("Job|Laser\nA|none"))
    assert case.report({"Laser": "AB", "Oven": "A", "Booth": "BA"}).values["makespan"] == 17
    with pytest.raises(InvalidSchedule):
        case.report({"Laser": "AB", "Booth": "AB"})


@pytest.mark.parametrize("method", ["auto", "epsilon", "nsga2", "sa"])
def test_every_method_finds_the_machine_on_which_each_job_skips(method):
    result = solved(line("Job|Saw|Laser\nA|Bake, Paint|none"), method, ["weighted_completion"], iterations=5)
    assert result.points[0].values == (1 + 7,)


def test_a_pin_keeps_its_job_off_the_machines_that_would_skip_it():
    pins = "Job|Stage|Machine\nA|Paint|Booth"
    first = sound(line("Job|Saw\nA|Paint", Pins=pins)).problem.routes[0][0]
    assert [*first.options] == [1]
    assert (
        "A skips Paint after Saw" in problems(line("Job|Saw\nA|Paint", Pins=pins + "\nA|Cut|Saw"))["Pins!B2"]
    )


@pytest.mark.parametrize(
    ("plan", "place", "words"),
    [
        (line("Job|Saw|Oven\nA||Cut"), "Skips!C2", "after its own"),
        (line("Job|Saw\nA|Pant"), "Skips!B2", "Did you mean “Paint”?"),
        (line("Job|Saw\nA|none, Paint"), "Skips!B2", "not both"),
        (line("Job|Lazer\nA|Paint"), "Skips!B1", "Did you mean “Laser”?"),
        (routed(Skips="Job|Lathe\nA|Heat"), "Skips!B2", "rule of a flow line"),
    ],
)
def test_bad_input_is_named_at_its_cell(plan, place, words):
    assert words in {each.place: each.message for each in SHOP.check(plan).errors}[place]


def test_a_stages_new_name_follows_into_the_cells_and_its_end_leaves_the_rows():
    plan = line("Job|Saw\nA|Bake, Paint")
    assert with_typed(plan, SCHEMA, plan.sheet("Stages"), 3, 0, "Coat").sheet("Skips").rows[1] == (
        "A",
        "Bake, Coat",
    )
    assert without_rows(plan, SCHEMA, plan.sheet("Stages"), {3}).sheet("Skips") == plan.sheet("Skips")


@pytest.mark.parametrize(
    ("text", "name", "first"),
    [
        ("Job|Machine|Skips\nA|Saw|Paint", "Skips", "A|Paint"),
        ("Job|Bin|Collected\nA|7|Friday", "Skips (own)", "A|7|Friday"),
    ],
)
def test_a_list_is_imported_as_the_table_and_a_sheet_about_something_else_stays_the_planners(
    tmp_path, text, name, first
):
    result = read(workbook(tmp_path, **SHEETS, Skips=text))
    assert (rows(result, name)[1], problems(result.book)) == (first, {})
