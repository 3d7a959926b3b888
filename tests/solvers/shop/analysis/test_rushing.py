from contextlib import suppress

import pytest

from solvers.shop import InvalidSchedule, evaluate
from solvers.shop.analysis.rushing import awaited, done_first, pulled_along
from solvers.shop.rules.first_come import in_order_of_arrival
from tests.books import ROUTES, routed, sound
from tests.random_plants import crewed_plant, random_plant, random_schedule

QUEUE = {
    "Jobs": "Job|Product\nA|Shaft\nB|Shaft\nC|Shaft\nD|Shaft",
    "Routes": ROUTES + "Shaft|10|Lathe|2\nShaft|20|Oven|3",
}
IN_TURN = {"Lathe": [*"ABCD"], "Oven": [*"ABCD"]}
"""The lathe takes them at 0, 2, 4 and 6, and the oven at 2, 5, 8 and 11."""


def timeline(**sheets):
    return evaluate(sound(routed(**QUEUE | sheets)).problem, IN_TURN).likely


def queues(schedules):
    schedule = next(schedules)
    return "".join(schedule["Lathe"]), "".join(schedule["Oven"])


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({}, ("DABC", "DABC")),
        ({"Links": "Job|After\nD|C"}, ("CADB", "CADB")),
        ({"Jobs": "Job|Product|Release\nA|Shaft\nB|Shaft\nC|Shaft\nD|Shaft|4"}, ("ABDC", "ADBC")),
        ({"Pins": "Job|Step|Machine|Start\nB|20|Oven|5"}, ("ABDC", "ABDC")),
    ],
    ids=["alone", "with its component", "from its release", "behind what leads to a pin"],
)
def test_an_order_goes_first(sheets, expected):
    assert queues(done_first(timeline(**sheets), 3)) == expected


def test_an_order_that_is_first_already_has_nothing_to_try():
    assert [*done_first(timeline(), 0)] == []


def test_earlier_steps_are_pulled_only_as_far_as_needed():
    old = timeline()
    assert queues(pulled_along(old, old.by_job[3][1], 2, 5.0)) == ("ADBC", "ADBC")
    assert queues(pulled_along(old, old.by_job[3][1], 2, 8.0)) == ("ABCD", "ABDC")


@pytest.mark.parametrize("make", [random_plant, crewed_plant])
def test_on_any_plant_the_last_job_gains_and_the_others_keep_their_turns(make):
    tried = gained = 0
    for seed in range(60):
        plant = make(seed, jobs=6)
        old = evaluate(plant, in_order_of_arrival(plant, random_schedule(plant, seed))).likely
        job = old.completions.index(max(old.completions))
        own = {job, *(visit.job for visit in awaited(old, old.by_job[job][-1]))}
        for schedule in done_first(old, job):
            tried += 1
            with suppress(InvalidSchedule):
                new = evaluate(plant, schedule).likely
                gained += new.completions[job] < old.completions[job]
                before, after = (
                    [[v.step for v in vs if v.job not in own] for vs in t.visits] for t in (old, new)
                )
                assert before == after or plant.job_order == "first come"
            break
    assert gained > 0.85 * tried > 30
