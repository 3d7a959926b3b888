"""Bad input is named by sheet and cell, all of it at once, and never raises."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner_gui.plans.shop import SHOP
from planner_gui.sheets.book import Book
from planner_gui.sheets.problems import Severity
from tests.books import MONDAY, book, case_book, errors, sound

UPKEEP = "Machine|Kind|Start|Duration|Every\n"


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        ({"Machines": "Machine|Stage\nSaw|Cutt"}, "Machines!B2", "Did you mean “Cut”?"),
        ({"Times": "Job|Saw\nA|2\nGhost|1"}, "Times!A3", "Add it to Jobs"),
        ({"Times": "Job|Saw|Sew\nA|2|3"}, "Times!C1", "no machine or stage called “Sew”"),
        ({"Times": "Job|Saw|saw\nA|2|3"}, "Times!C1", "two columns"),
        ({"Times": "Job|Saw\nA|2|3"}, "Times!C1", "no heading"),
        ({"Jobs": "Job\nA\n\n a"}, "Jobs!A4", "already in row 2"),
        ({"Jobs": "Job|Weight\nA|heavy"}, "Jobs!B2", "Enter a number"),
        ({"Jobs": "Job|Quantity\nA|1,200"}, "Jobs!B2", "no thousands separator"),
        ({"Jobs": "Job|Weight\nA|nan"}, "Jobs!B2", "cannot be read"),
        ({"Jobs": "Job|Weight\nA|1e999"}, "Jobs!B2", "too large"),
        ({"Jobs": "Job|Weight\nA\n|2"}, "Jobs!A3", "Job is blank"),
        ({"Jobs": "Job|Due\nA|2027-03-01"}, "Jobs!B2", "Enter Start in Settings"),
        ({"Jobs": "Job|Due\nA|01/02/2027", "Settings": MONDAY}, "Jobs!B2", "2027-03-01"),
        ({"Jobs": "Job|Due\nA|1405/10/01", "Settings": MONDAY}, "Jobs!B2", "cannot be read"),
        ({"Jobs": "Name\nA", "Times": "Job|Saw"}, "Jobs!A1", "column Job is missing"),
        ({"Times": "Job|Saw\nA|-2"}, "Times!B2", "negative"),
        ({"Times": "Job|Saw\nA|3~2~4"}, "Times!B2", "out of order"),
        ({"Times": "Job|Saw\nA|#DIV/0!"}, "Times!B2", "in Excel"),
        ({"Times": "Job|Saw\nA"}, "Jobs!A2", "A has no operation"),
        ({"Eligibility": "Job|Saw\nA|no"}, "Jobs!A2", "may use no machine in Cut"),
        ({"Machines": "Machine|Stage|Skips\nSaw|Cut|Cut"}, "Machines!C2", "after its own"),
        ({"Machines": "Machine|Stage|Calendar\nSaw|Cut|Nights"}, "Machines!C2", "Add it to Shifts"),
        ({"Stages": "Stage|Buffer\nCut|1.5"}, "Stages!B2", "whole number"),
        ({"Settings": "Setting|Value\nObjectives|speed"}, "Settings!B2", "makespan"),
        ({"Shifts": "Days|From|To\nMon|08:00|17:00"}, "Shifts!A2", "Start"),
        ({"Shifts": "Days|From|To\nMon|08:00|25:00", "Settings": MONDAY}, "Shifts!C2", "24:00"),
        ({"Shifts": "Days|From|To\n2020-01-01|08:00|17:00", "Settings": MONDAY}, "Machines!A2", "never open"),
        ({"Maintenance": UPKEEP + "Saw|fixed|0|12|24\nSaw|fixed|12|12|24"}, "Machines!A2", "never open"),
        ({"Maintenance": UPKEEP + "Saw|fixed|0|24|24"}, "Maintenance!E2", "never open"),
        ({"Maintenance": UPKEEP + "Saw|fixed|0|1|0"}, "Maintenance!E2", "Every is 0"),
        ({"Maintenance": UPKEEP + "Saw|usage||1|0"}, "Maintenance!E2", "Every is 0"),
        ({"Maintenance": UPKEEP + "Saw|breakdown||1|0"}, "Maintenance!E2", "Every is 0"),
        ({"Maintenance": UPKEEP + "Saw|usage||1|1e-9"}, "Maintenance!E2", "longer Every"),
        ({"Maintenance": UPKEEP + "Saw|usage||1"}, "Maintenance!E2", "needs Every"),
        ({"Maintenance": UPKEEP + "Saw|fixed||1"}, "Maintenance!C2", "needs Start"),
        ({"Pins": "Job|Stage\nA|Cut"}, "Pins!A2", "needs its machine"),
    ],
)
def test_a_fault_is_named_by_its_cell_with_a_remedy(sheets, place, words):
    assert words in errors(**sheets)[place]


def test_all_faults_are_found_in_one_pass_and_none_twice():
    found = errors(
        Jobs="Job|Weight\nA|x\nB\nB\nC",
        Times="Job|Saw\nA|-1\nB|soon",
        Machines="Machine|Stage|Run power\nSaw|Cut|lots",
    )
    assert list(found) == ["Machines!C2", "Jobs!B2", "Jobs!A4", "Jobs!A5", "Times!B2", "Times!B3"]


def test_an_empty_book_names_the_sheets_that_it_needs():
    assert [problem.sheet for problem in SHOP.check(Book()).errors] == ["Stages", "Machines", "Jobs", "Times"]


def test_names_match_whatever_their_case_or_spacing():
    case = sound(
        book(
            Settings="SETTING|value\njoborder|First  Come\nObjectives|Late jobs",
            Jobs="job|EARLYCOST\nWO 1|3",
            Times="Job|s a w\nwo1|2",
        )
    )
    assert (case.problem.job_order, case.objectives, case.problem.jobs[0].early_cost) == (
        "first come",
        ("late_jobs",),
        3,
    )


def test_the_planners_own_columns_are_no_problem():
    assert (
        SHOP.check(
            book(Jobs="Job|Customer\nA|Acme", Times="Job|Saw|Notes|# Drawing\nA|2|sharp|4711")
        ).problems
        == ()
    )


@pytest.mark.parametrize(
    ("sheets", "place", "severity"),
    [
        ({"Jobs": "Job|Wieght\nA|2"}, "Jobs!B1", Severity.WARNING),
        ({"Setup": "Machine|From"}, "Setup!A1", Severity.WARNING),
        ({"Settings": "Setting|Value\nJob ordr|same"}, "Settings!A2", Severity.WARNING),
        ({"Jobs": "Job|Family\nA|X", "Times": "Job|Saw\nX|1\nY|2"}, "Times!A3", Severity.WARNING),
        ({"Maintenance": UPKEEP + "Saw|usage|5|1|9"}, "Maintenance!C2", Severity.WARNING),
        ({"Stages": "Stage\nCut\nBake"}, "Times!A2", Severity.NOTE),
    ],
)
def test_what_plays_no_part_is_pointed_out_but_does_not_block(sheets, place, severity):
    checked = SHOP.check(book(**sheets))
    assert checked.case
    assert [(problem.place, problem.severity) for problem in checked.problems] == [(place, severity)]


def test_a_job_barred_from_a_stage_may_still_skip_it():
    sheets = {"Stages": "Stage\nCut\nBake", "Times": "Job|Saw|Oven\nA|1|1", "Eligibility": "Job|Oven\nA|no"}
    assert "Jobs!A2" in errors(Machines="Machine|Stage\nSaw|Cut\nOven|Bake", **sheets)
    assert not errors(Machines="Machine|Stage|Skips\nSaw|Cut|Bake\nOven|Bake", **sheets)


EVERYTHING = case_book("everything-3")
ODD = [
    "",
    "0",
    "-1",
    "1e9",
    "1e-9",
    "*",
    "start",
    "~",
    "1~2",
    "24:00",
    "2199-12-31",
    "Hinge",
    "Coating",
    "Job",
    "fixed",
    "²",
]


@given(
    st.lists(
        st.tuples(
            st.sampled_from(EVERYTHING.sheets),
            st.integers(0, 5),
            st.integers(0, 7),
            st.sampled_from(ODD) | st.text(max_size=4),
        ),
        max_size=4,
    )
)
def test_any_text_in_any_cell_gives_a_case_or_errors(changes):
    plan = EVERYTHING
    for sheet, row, column, text in changes:
        plan = plan.with_sheet(plan.sheet(sheet.name).with_cells({(row, column): text}))
    checked = SHOP.check(plan)
    assert (checked.case is None) == bool(checked.errors)
