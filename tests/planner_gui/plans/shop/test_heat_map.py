"""The load by period, and the queue that waits at its end."""

import numpy as np
import pytest

from planner_gui.plans.shop.views import heat_map, workload
from planner_gui.plans.views import Heat
from solvers.shop.rules import objectives
from tests.books import MONDAY, book, sound
from tests.planner_gui.plans.shop.test_views import random_report

SHIFTS = "Days|From|To\nMon-Fri|08:00|16:00"


def maps(schedule, **sheets):
    plan = book(**{"Settings": MONDAY, "Shifts": SHIFTS} | sheets)
    return heat_map.load(sound(plan).report(schedule).timed).by_name


def two_saws(**sheets):
    """The first saw has 6 + 4 + 3 hours from Monday on. D comes on Monday night, and E in the next week."""
    return maps(
        {"Saw": ["A", "B", "C", "D", "E"]},
        Machines="Machine|Stage\nSaw|Cut\nSpare|Cut",
        Jobs="Job|Release|Due\nA\nB\nC||20\nD|20\nE|168",
        Times="Job|Cut\nA|6\nB|4\nC|3\nD|1\nE|2",
        **sheets,
    )


def test_a_day_has_its_share_and_the_work_that_was_there_but_not_begun():
    days = two_saws()["Days"]
    assert [lane.label for lane in days.rows] == ["Cut", "Saw", "Spare"]
    assert [period.name for period in days.periods][4:] == ["Fri 5 Mar", "Mon 8 Mar"]
    assert days.cells[1][:3] == [Heat(1.0, "3 h", True, True), Heat(0.75), Heat(0.0)]
    assert days.cells[0][0] == Heat(0.5, "3 h")
    assert days.describe(1, 0)[1:] == [
        "8 h of work in 8 h: 100%",
        "Still waiting at the end: 3 h (1 job, 1 late)",
    ]
    assert [row[:3] for row in days.work(1, 0).table.rows] == [
        ("C", "waits", 3),
        ("A", "runs", 6),
        ("B", "runs", 2),
    ]
    assert days.verdict(0) == "Mon 1 Mar: Saw (+3 h) is overloaded."
    assert days.verdict(1) == "Tue 2 Mar: nothing is overloaded."


def test_a_week_has_all_its_shifts():
    assert [heat.share for heat in two_saws()["Weeks"].cells[1]] == [14 / 40, 2 / 40]


def test_time_before_now_is_no_spare_time():
    days = maps({"Saw": ["A"]}, Settings=MONDAY + "\nNow|2027-03-02 12:00")["Days"]
    assert (days.periods[0].name, days.cells[0][0].share) == ("Tue 2 Mar", 0.5)


def test_a_machine_that_is_down_keeps_its_queue():
    days = two_saws(Maintenance="Machine|Kind|Start|Duration\nSaw|fixed|0|24")["Days"]
    assert days.cells[1][0] == Heat(None, "14 h", True, True)


def test_a_crew_is_overloaded_though_its_machines_have_room():
    days = maps(
        {"Saw": ["A", "C"], "Spare": ["B"], "*": ["A @ Cut", "B @ Cut", "C @ Cut"]},
        Machines="Machine|Stage\nSaw|Cut\nSpare|Cut",
        Jobs="Job\nA\nB\nC",
        Times="Job|Cut\nA|4\nB|4\nC|4",
        Crew="Crew\nAnna",
        Tools="Tool|Count\nJig|2",
        Needs="Need\nAnna\nJig",
    )["Days"]
    assert days.verdict(0) == "Mon 1 Mar: Anna (+4 h) is overloaded."
    assert (days.rows[4].label, days.cells[4][0].share) == ("Jig", 0.5)
    assert days.describe(2, 0)[1:] == ["4 h of work in 8 h: 50%", "Machines stand 4 h for Anna"]


def test_a_plan_without_dates_has_round_periods():
    (periods,) = maps({"Saw": ["A"]}, Settings="Setting|Value", Shifts="Days", Times="Job|Saw\nA|45").values()
    assert [period.name for period in periods.periods][::8] == ["0–5 min", "40–45 min"]


@pytest.mark.parametrize("seed", range(30))
def test_the_periods_add_up_to_the_work_and_each_figure_to_its_list(seed):
    timed = random_report(seed).timed
    edges = np.linspace(0, 1.01 * max(visit.end for visit in timed.visits), 8).tolist()
    rows = {lane.label: parts for lane, parts in workload.rows(timed)}
    for index, machine in enumerate(timed.plant.machines):
        (part,), load = rows[machine.name], objectives.load(timed.likely, index)
        service = sum(task.work for task in part.tasks if not task.visit)
        allowances = sum(visit.allowance for visit in timed.likely.visits[index])
        assert part.sums(edges)[1].sum() == pytest.approx(
            load.run + load.setup + allowances + service, abs=1e-5
        )
    for part in (part for parts in rows.values() for part in parts):
        for start, end, (has, work, queue, _late) in zip(edges, edges[1:], part.sums(edges).T, strict=False):
            assert work <= has + 1e-5
            assert work == pytest.approx(sum(task.work_in(start, end) for task in part.tasks), abs=1e-6)
            waiting = [task.work for task in part.tasks if task.queues_at(part.closing(start, end))]
            assert queue == pytest.approx(sum(waiting), abs=1e-6)
