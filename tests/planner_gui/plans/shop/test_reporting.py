"""What the floor reports, and the plan that is carried over to it."""

import pytest

from planner_gui.plans.days import Progress
from planner_gui.plans.shop.schema.lists import JOBS
from planner_gui.plans.shop.schema.moments import PINS
from tests.books import routed, sound, spans
from tests.planner_gui.plans.shop.test_day_on_routes import IN_TURN, bar_of

PAID = {"Crew": "Crew|Cost rate\nAnna|10", "Needs": "Need|Machine\nAnna|Turning"}


def after(plan, step, progress, schedule=IN_TURN):
    """The new sheets, and the report of the plan that is carried over."""
    report = sound(plan).report(schedule)
    plan = report.reported(plan, bar_of(report.views()["Gantt by machine"](), step), progress)
    case = sound(plan)
    return plan, case.report(case.carried(report).solution)


def test_work_that_took_longer_puts_off_what_follows():
    plan, report = after(routed(), 0, Progress(1, 7, 2))
    assert (PINS.cells(plan, "End"), PINS.cells(plan, "Setup took")) == (["7"], ["1"])
    assert [spans(report)[each] for each in (("A", "10"), ("A", "20"), ("B", "10"))] == [
        (1, 7),
        (7, 10),
        (7, 9),
    ]


def test_work_that_was_done_out_of_turn_goes_ahead():
    _plan, report = after(routed(), 3, Progress(0, 2, 1))
    assert (spans(report)["B", "10"], spans(report)["A", "10"]) == ((0, 2), (2, 6))


def test_earlier_steps_are_marked_too_unless_the_plan_has_them_later():
    assert PINS.cells(after(routed(), 2, Progress(11, 13, 2))[0], "End") == ["5", "8", "13"]
    with pytest.raises(ValueError, match="A in step 20 is planned until 8"):
        after(routed(), 2, Progress(6, 9, 2))
    with pytest.raises(ValueError, match="cannot end before it starts"):
        after(routed(), 0, Progress(3, 2, 2))


def test_a_part_quantity_shortens_the_rest_of_the_run_each_time():
    plan, report = after(routed(), 0, Progress(1, 4, 1))
    assert spans(report)["A", "10"] == (4, 6)
    plan, report = after(plan, 0, Progress(4, 5, 1.75), report.schedule)
    assert (spans(report)["A", "10"], JOBS.cells(plan, "Quantity")) == ((5, 5.5), ["2", "1"])


def test_scrap_shortens_the_later_steps():
    plan, report = after(routed(), 0, Progress(1, 5, 1, is_scrap=True))
    assert JOBS.cells(plan, "Quantity") == ["1", "1"]
    assert (spans(report)["A", "10"], spans(report)["A", "30"]) == ((1, 5), (10, 11))


def test_nothing_on_the_menu_loses_what_was_reported():
    plan, report = after(routed(**PAID), 0, Progress(1, 6, 2))
    assert PINS.cells(plan, "Crew cost") == ["60"]
    assert after(plan, 0, Progress(1, 6, 2), report.schedule)[0] == plan
    assert PINS.cells(after(plan, 0, Progress(1, 7, 2), report.schedule)[0], "Crew cost") == ["60"]
    chart = report.views()["Gantt by machine"]()
    assert [*chart.hands.edits(bar_of(chart, 0))] == ["Remove the pin"]


def test_a_new_day_lists_what_it_removes():
    plan, report = after(routed(Links="Job|After|Step\nB|A|30"), 2, Progress(10, 12, 2))
    assert report.removed(plan, report.new_day(plan, 1)).remark == "No job is removed."
    table = report.removed(plan, report.new_day(plan, 13))
    assert (table.rows, table.flagged) == ([("A", "Shaft", 2, 12, "marked as done")], set())
    assert table.remark == "1 finished job is removed. This also removes 1 row of Links, 3 rows of Pins."
    assert report.removed(plan, report.new_day(plan, 20)).flagged == {0}
