"""Max wait and holds in the reference timing and the verifier."""

from dataclasses import replace
from itertools import chain
from math import inf

import pytest

from solvers.shop import (
    Calendar,
    InvalidSchedule,
    Job,
    Machine,
    Operation,
    Option,
    Plant,
    Span,
    Stage,
    evaluate,
)
from solvers.shop.analysis.risk import replay
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.rules.timing import Timeline
from solvers.shop.rules.verify import violations
from tests.random_plants import crewed_plant, random_holds, random_plant, random_schedule, waiting_plant

IN_TURN = {"Oven": ["A", "B"], "Press": ["A", "B"]}


def line(max_wait=inf, heating=(1, 1, 1), **rules):
    """Two jobs, heated for an hour and pressed for four."""
    steps = Operation(0, (Option(0, heating, max_wait=max_wait),)), Operation(1, (Option(1, (4, 4, 4)),))
    machines = Machine("Oven", 0), Machine("Press", 1)
    return Plant((Stage("Heat"), Stage("Form")), machines, (Job("A", steps), Job("B", steps)), **rules)


def starts(plant, schedule=IN_TURN, timeline=0):
    return [visit.start for visit in chain(*evaluate(plant, schedule).timelines[timeline].by_job)]


def held(*holds):
    return IN_TURN | {"*held": holds}


@pytest.mark.parametrize(("max_wait", "heated"), [(inf, 1), (3, 1), (2, 2), (0, 4)])
def test_a_step_is_put_off_just_as_far_as_its_max_wait_needs(max_wait, heated):
    assert starts(line(max_wait)) == [0, 1, heated, 5]


def test_a_max_wait_runs_by_the_clock_through_closed_time():
    plant = line(1)
    press = replace(plant.machines[1], calendar=Calendar([Span(8, 4, 24)]))
    assert starts(replace(plant, machines=(plant.machines[0], press))) == [6, 8, 30, 32]


def test_sequences_that_cannot_keep_a_max_wait_are_refused_by_job_and_step():
    with pytest.raises(InvalidSchedule, match="A waits longer than its Max wait after step Heat"):
        evaluate(line(2), {"Oven": ["A", "B"], "Press": ["B", "A"]})


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ({}, [0, 1, 1, 5]),
        ({"may_hold": True}, [0, 1, 1, 5 + 7 * 24]),
        ({"may_hold": True, "makespan_limit": 600}, [0, 1, 1, 500]),
    ],
)
def test_a_hold_needs_the_setting_and_with_no_limit_lasts_a_week_at_most(rules, expected):
    assert starts(line(**rules), held("B @ Form: run from 500")) == expected


def test_in_the_other_timelines_and_in_a_replay_a_hold_means_not_before():
    plant, schedule = line(heating=(2, 1, 9), may_hold=True), held("A @ Form: run from 3")
    assert [starts(plant, schedule, timeline)[1] for timeline in range(3)] == [3, 3, 9]
    ends = replay(plant, schedule, 200)[:, 0]
    assert ends.min() == 7 < ends.max()
    assert replay(plant, IN_TURN, 200)[:, 0].min() < 7


def timetables():
    for seed in range(150):
        plant = waiting_plant(seed, [random_plant, crewed_plant][seed % 3 == 0])
        schedule = random_holds(plant, in_order_of_arrival(plant, random_schedule(plant, seed)), seed)
        try:
            yield plant, schedule, evaluate(plant, schedule)
        except InvalidSchedule:
            continue


def test_the_verifier_refuses_a_wait_that_is_too_long_and_a_hold_that_is_not_allowed():
    assert "longer than its Max wait" in violations(line(2), evaluate(line(), IN_TURN).timelines)[0]
    timelines = evaluate(line(may_hold=True, makespan_limit=600), held("B @ Form: run from 500")).timelines
    assert "may not be" in violations(line(), timelines)[0]
    assert "more than 7 days" in violations(line(may_hold=True), timelines)[0]


def test_the_verifier_refuses_late_work_whose_hold_is_not_on_record():
    refused = 0
    for plant, _, timetable in timetables():
        likely = timetable.likely
        if not plant.has_needs and any(visit.held for visit in chain(*likely.visits)):
            visits = [[replace(visit, held=()) for visit in own] for own in likely.visits]
            assert violations(plant, [Timeline(visits, likely.stops, plant), *timetable.timelines[1:]])
            refused += 1
    assert refused > 20
