import pytest

from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.sheets import edits
from tests.books import book, case_book, sound

PLAN = case_book("everything-3")


def typed(plan, sheet, row, column, text):
    return edits.with_typed(plan, SCHEMA, plan.sheet(sheet), row, column, text)


def count(plan, text):
    return sum(row.count(text) for sheet in plan.sheets for row in sheet.rows)


@pytest.mark.parametrize(
    ("sheet", "row", "column"), [("Machines", 1, 0), ("Stages", 2, 0), ("Stages", 3, 0), ("Jobs", 2, 1)]
)
def test_a_rename_follows_into_every_sheet(sheet, row, column):
    old, renamed = PLAN.sheet(sheet).cell(row, column), typed(PLAN, sheet, row, column, "New")
    assert (count(renamed, old), count(renamed, "New")) == (0, count(PLAN, old))
    assert sound(renamed)


def test_moving_one_job_to_another_family_renames_nothing():
    assert count(typed(PLAN, "Jobs", 1, 1, "New"), "New") == 1
    assert typed(PLAN, "Jobs", 2, 1, "Hinge").sheet("Times") == PLAN.sheet("Times")


def test_a_rename_leaves_a_stage_of_the_same_name_alone():
    renamed = typed(book(Machines="Machine|Stage\nCut|Cut", Times="Job|Cut\nA|1"), "Machines", 1, 0, "Saw")
    assert (renamed.sheet("Machines").rows[1], renamed.sheet("Times").header) == (
        ("Saw", "Cut"),
        ("Job", "Saw"),
    )


def test_a_deleted_job_takes_its_rows_and_columns_with_it():
    plan = case_book("springs-4")
    left = edits.without_rows(plan, SCHEMA, plan.sheet("Jobs"), {2})
    assert (count(left, "Spring 2"), len(sound(left).problem.jobs)) == (0, 3)


def test_times_offers_a_row_for_each_new_job_and_a_column_for_each_new_machine():
    plan = book(Jobs="Job|Family\nA\nB\nC|X\nD|X", Machines="Machine|Stage\nSaw|Cut\nLaser|Cut")
    assert edits.completed(plan, SCHEMA, "Times").rows == (
        ("Job", "Saw", "Laser"),
        ("A", "2"),
        ("B",),
        ("X",),
    )
