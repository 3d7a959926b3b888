"""The planner's own columns reach all that is shown of a plan."""

from datetime import date

import pytest

from planner_gui.plans.views import Activity
from planner_gui.plans.views.traits import COLOURS, Trait
from tests.books import routed, sound

JOBS = """Job|Product|Customer|Due|Part no|# Start|Unused|Ordered
A|Shaft|Acme|1|00123|soon||2027-02-01

B|Shaft||1|4711"""
ROUTES = """Product|Step|Machine|Fixed time|Program
Shaft|10|Turning|2|O100
Shaft|10|Spare|2|O101
Shaft|20|Oven|3"""


@pytest.fixture
def report():
    return sound(routed(Jobs=JOBS, Routes=ROUTES)).report(
        {"Lathe": ["A"], "Spare": ["B"], "Oven": ["A", "B"]}
    )


def column(table, heading):
    return [row[table.headings.index(heading)] for row in table.plain_rows()]


def test_two_follow_the_name_and_the_rest_come_last_with_their_types(report):
    table = report.tables()["Job results"]
    assert table.headings[:4] == ["Job", "Customer", "Part no", "Product"]
    assert table.headings[-2:] == ["Start", "Ordered"]
    assert column(table, "Part no") == ["00123", 4711]
    assert column(table, "Ordered") == [date(2027, 2, 1), None]


@pytest.mark.parametrize("title", ["Jobs", "Operations", "Why late"])
def test_each_row_has_the_cells_of_its_own_job(report, title):
    table = report.views()[title]()
    assert {*zip(column(table, "Job"), column(table, "Customer"), strict=True)} == {
        ("A", "Acme"),
        ("B", None),
    }


def test_a_step_has_the_cell_of_the_alternative_that_is_used(report):
    assert column(report.tables()["Schedule by job"], "Program") == ["O100", None, "O101", None]


def test_one_with_the_name_of_one_of_ours_is_kept_beside_it():
    report = sound(routed(Jobs="Job|Product|Route|Route\nA|Shaft|by sea|by air", Routes=ROUTES)).report(
        {"Lathe": ["A"], "Oven": ["A"]}
    )
    table = report.tables()["Job results"]
    cells = [column(table, heading)[0] for heading in ("Route", "Route (own)", "Route (2)")]
    assert cells == ["Lathe → Oven", "by sea", "by air"]


def test_they_are_in_tooltips_and_dispatch_lists(report):
    chart = report.views()["Gantt by machine"]()
    bar = next(bar for bar in chart.bars if bar.activity is Activity.RUN and bar.label == "B")
    assert chart.describe(bar)[1:3] == ["Program: O101", "Part no: 4711"]
    notes = {each.machine: each.notes for each in report.dispatch_lists()}
    assert notes["Spare"] == ["Program: O101  ·  Part no: 4711"]
    assert notes["Oven"][0].startswith("Customer: Acme")


@pytest.mark.parametrize(
    ("now", "pins", "where"),
    [
        (0, "", "goes on Lathe for step 10 next, at 0 h. It is complete at 5 h, 4 h late."),
        (1, "A|10|Lathe|0", "is on Lathe for step 10, until 2. It is complete at 5 h, 4 h late."),
        (9, "A|10|Lathe|0|2\nA|20|Oven|2|5", "has had all its steps. It is complete at 5 h, 4 h late."),
    ],
)
def test_a_job_that_is_found_says_where_it_is(now, pins, where):
    plan = routed(
        Settings=f"Setting|Value\nTime unit|hours\nNow|{now}", Routes=ROUTES,
        Jobs="Job|Product|Due|Customer\nA|Shaft|1|Acme", Pins=f"Job|Step|Machine|Start|End\n{pins}",
    )  # fmt: skip
    chart = sound(plan).report({"Lathe": ["A"], "Oven": ["A"]}).views()["Gantt by job"]()
    assert chart.story(0).whereabouts == f"A (Acme) {where}"


def test_the_commonest_values_have_colours_of_their_own_unless_they_are_too_few():
    values = [f"C{number}" for number in range(1, 19)]
    trait = Trait([*values, *values[2:], ""], str)
    assert trait.key[:2] + trait.key[-2:] == [("C3", 0), ("C4", 1), ("C18", 15), ("2 more, blank", COLOURS)]
    assert [*map(trait.colour, ["C4", "C1", ""])] == [1, COLOURS, COLOURS]
    many = Trait([*map(str, range(40))], str)
    assert (many.key, many.colour("9")) == ([("40 different ones, so colours repeat", None)], 1)
