"""The sheet Tariff, and the setting Waiting."""

import pytest

from planner_gui.plans.shop import SHOP
from planner_gui.sheets.problems import Severity
from tests.books import MONDAY, book, problems, sound

TARIFF = "Days|From|To|Price|CO2\n"
ALL_WEEK = TARIFF + "Mon-Sun|00:00|24:00|0.2|0.4\n"


def priced(tariff=ALL_WEEK, settings=MONDAY, release=0):
    """Two hours at 10 kW."""
    machines = "Machine|Stage|Run power\nSaw|Cut|10"
    return book(Settings=settings, Machines=machines, Jobs=f"Job|Release\nA|{release}", Tariff=tariff)


@pytest.mark.parametrize(
    ("rows", "release", "cost", "carbon"),
    [
        ("", 0, 4, 8),
        ("Mon|01:00|05:00|0.5|0.1", 0, 2 + 5, 4 + 1),
        ("Sun|22:00|01:00|0.1|0.5", 0, 1 + 2, 5 + 4),
        ("Mon|00:00|02:00|0.5|1\nMon-Fri|01:00|02:00|-0,3|0", 0, 5 - 3, 10),
        ("2027-03-01|00:15|00:30|1|0.4", 0, 4 + 2.5 * 0.8, 8),
        ("2027-03-01|00:00|24:00|1|1", 7 * 24, 4, 8),
        ("2027-03-01|00:00|24:00|1|1\nMon|00:00|01:00|0|0", 0, 10, 10),
    ],
)
def test_each_kwh_has_the_price_of_the_last_row_that_holds(rows, release, cost, carbon):
    values = sound(priced(ALL_WEEK + rows, release=release)).report({"Saw": ["A"]}).values
    assert (values["energy_cost"], values["carbon"]) == pytest.approx((cost, carbon))


def test_the_week_is_laid_out_from_a_start_in_its_middle_and_in_any_unit():
    plan = priced(ALL_WEEK + "Thu|06:00|14:00|1|0", "Setting|Value\nTime unit|days\nStart|2027-03-04 12:00")
    assert sound(plan).report({"Saw": ["A"]}).values["energy_cost"] == pytest.approx(20 + 46 * 2)


@pytest.mark.parametrize(
    ("plan", "place", "words"),
    [
        (priced(TARIFF + "Mon-Fri|00:00|00:00|1|1"), "Tariff!A2", "no row for Sat 00:00 to Sun 24:00."),
        (
            priced(TARIFF + "Mon-Sun|06:00|22:00|1|1\nTue-Sun|22:00|06:00|1|1"),
            "Tariff!A2",
            "no row for Mon 22:00 to Tue 06:00.",
        ),
        (priced(TARIFF + "Mon-Sun|00:00|23:45|1|1"), "Tariff!A2", "Mon 23:45 to 24:00, Tue 23:45"),
        (priced(TARIFF + "2027-03-01|00:00|24:00|1|1"), "Tariff!A2", "first row for Mon-Sun"),
        (priced(settings="Setting|Value"), "Tariff!A2", "needs the plan's Start"),
        (priced(ALL_WEEK + "Mon|00:00|01:00|1|-1"), "Tariff!E3", "negative"),
        (priced(ALL_WEEK + "Mon|00:00|01:00|cheap|1"), "Tariff!D3", "cannot be read"),
        (priced(TARIFF + "Daily|00:00|24:00|1|1"), "Tariff!A2", "cannot be read"),
        (priced(settings=MONDAY + "\nWaiting|when it pay"), "Settings!B4", "never, when it pays"),
    ],
)
def test_bad_input_is_named_at_its_cell_and_only_there(plan, place, words):
    (error,) = SHOP.check(plan).errors
    assert (error.place, words in error.message) == (place, True)


def test_a_blank_among_filled_cells_is_warned_of():
    assert "counts as 0" in problems(priced(ALL_WEEK + "Mon|00:00|01:00|1"))["Tariff!E3"]
    assert problems(priced(TARIFF + "Mon-Sun|00:00|24:00|1")) == {}


def test_an_objective_that_has_nothing_to_count_is_warned_of():
    settings = MONDAY + "\nWaiting|when it pays\nObjectives|energy_cost, carbon"
    assert problems(priced(settings=settings)) == {}
    assert problems(priced(TARIFF + "Mon-Sun|00:00|24:00|1", settings)) == {
        "Settings!B5": "Carbon is 0 for every plan, since Tariff has no CO2. Fill that in."
    }


@pytest.mark.parametrize(
    ("settings", "offered", "may_hold"),
    [
        ("Objectives|energy_cost", True, False),
        ("Objectives|makespan, carbon\nWaiting|never", True, False),
        ("Objectives|earliness_tardiness", True, False),
        ("Objectives|makespan", False, False),
        ("Objectives|energy_cost\nWaiting|When it Pays", False, True),
    ],
)
def test_waiting_is_offered_where_it_would_serve(settings, offered, may_hold):
    checked = SHOP.check(priced(settings=f"{MONDAY}\n{settings}"))
    assert [(each.severity, each.offers) for each in checked.problems] == [
        (Severity.NOTE, ("Waiting", "when it pays"))
    ] * offered
    assert checked.case.problem.may_hold == may_hold
