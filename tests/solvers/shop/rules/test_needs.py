"""Crews and tools, on plants small enough to time by hand. Job n has machine n to itself."""

import json
from dataclasses import replace

import pytest

from solvers.shop import (
    Calendar,
    During,
    InvalidSchedule,
    Job,
    JobOrder,
    Machine,
    Need,
    Operation,
    Option,
    Pin,
    Plant,
    Resource,
    Roster,
    Span,
    Stage,
    evaluate,
)
from solvers.shop.rules.bounds import lower_bounds
from solvers.shop.rules.crewing import Lack, unmet
from solvers.shop.rules.pins import Cause, conflicts
from solvers.shop.rules.verify import violations
from solvers.shop.schedule import Turns, named, turns_of
from tests.random_plants import crewed_plant, pinned_plant, random_schedule

EARLY, LATE, DAY = (Calendar([Span(start, length, 24)]) for start, length in [(0, 8), (8, 8), (0, 16)])
ONE = Resource("One")
ALL, SETUP, RUN = (Need("Hand", (0,), during) for during in During)


def cell(resources, *work, calendar=Calendar(), may_pause=True):  # noqa: B008
    """`work` has each job's setup, its run and its needs."""
    jobs = (
        Job(f"J{n}", (Operation(0, (Option(n, (run,) * 3, setup=setup, needs=tuple(needs)),)),))
        for n, (setup, run, *needs) in enumerate(work)
    )
    machines = tuple(Machine(f"M{n}", 0, calendar=calendar) for n in range(len(work)))
    return Plant((Stage("S", interruptible=may_pause),), machines, tuple(jobs), resources=tuple(resources))


def timed(plant, order=(), who=None):
    return evaluate(plant, named(plant, [[n] for n in range(len(plant.jobs))], Turns(order, who or {})))


def times(plant, order=(), who=None):
    return [(v.setup_start, v.start, v.end) for (v,) in timed(plant, order, who).likely.by_job]


def pinned(plant, job, pin):
    jobs = list(plant.jobs)
    jobs[job] = replace(jobs[job], operations=(replace(jobs[job].operations[0], pin=pin),))
    return replace(plant, jobs=tuple(jobs))


def test_one_setter_sets_up_one_machine_after_the_other_in_the_order_that_is_given():
    plant = cell([ONE], (2, 5, SETUP), (3, 5, SETUP))
    assert times(plant) == [(0, 2, 7), (2, 5, 10)]
    assert times(plant, [1, 0]) == [(3, 5, 10), (0, 3, 8)]
    assert timed(plant).likely.by_job[1][0].waits == ((SETUP, 0, 0, 2, False),)


def test_half_an_operator_tends_two_machines_and_a_third_stands_set_up():
    plant = cell([ONE], *[(1, 4, RUN._replace(amount=0.5))] * 3)
    assert times(plant) == [(0, 1, 5), (0, 1, 5), (0, 5, 9)]


def test_later_work_fills_a_gap_only_if_it_fits_whole():
    assert times(cell([ONE], (3, 2, RUN), (0, 3, RUN), (0, 4, RUN)), [0, 2, 1])[1:] == [(0, 0, 3), (5, 5, 9)]


def test_a_setup_of_no_length_needs_nothing():
    (visit,) = timed(cell([Resource("Late", (Roster(1, LATE),))], (0, 2, SETUP))).likely.by_job[0]
    assert (visit.start, visit.uses) == (0, ())


def test_a_team_hands_over_at_the_change_of_shift_if_enough_come():
    team = Resource("Team", (Roster(2, EARLY), Roster(1, LATE)))
    assert times(cell([team], (0, 10, RUN), (0, 10, RUN))) == [(0, 0, 10), (10, 10, 28)]


def test_work_pauses_while_its_crew_is_away_and_says_so():
    (visit,) = timed(
        cell([Resource("Early", (Roster(1, EARLY),))], (0, 10, RUN), calendar=DAY)
    ).likely.by_job[0]
    assert (visit.run_spans, visit.waits) == (((0, 8), (24, 26)), ((RUN, 0, 8, 16, True),))


def test_a_run_that_may_not_pause_waits_for_a_whole_shift_of_its_crew():
    plant = cell([Resource("Early", (Roster(1, EARLY),))], (3, 6, RUN), may_pause=False)
    assert times(plant) == [(0, 24, 30)]


@pytest.mark.parametrize(("is_tool", "start"), [(False, 8), (True, 26)])
def test_a_tool_stays_through_a_pause_and_a_crew_does_not(is_tool, start):
    plant = cell([Resource("R", is_tool=is_tool)], (0, 10, ALL), (0, 2, ALL))
    plant = replace(plant, machines=(replace(plant.machines[0], calendar=EARLY), plant.machines[1]))
    assert times(plant)[1] == (start, start, start + 2)


def test_a_tool_is_held_while_the_machine_waits_for_its_operator():
    tool = Need("Tool", (1,))
    plant = cell([ONE, Resource("Tool", is_tool=True)], (0, 6, RUN), (1, 2, RUN, tool), (0, 2, tool))
    assert times(plant, [0, 1, 2]) == [(0, 0, 6), (0, 6, 8), (8, 8, 10)]


def test_whoever_ends_soonest_does_the_work_unless_the_schedule_says_who():
    crews = [Resource("Cheap", (Roster(1, LATE, 10),)), Resource("Dear", (Roster(1, EARLY, 30),))]
    plant = cell(crews, (1, 2, Need("Skill", (0, 1), amount=0.5)))
    assert (times(plant), timed(plant).values["cost"]) == ([(0, 1, 3)], 45)
    assert (times(plant, who={0: (0,)}), timed(plant, who={0: (0,)}).values["cost"]) == ([(8, 9, 11)], 15)
    assert lower_bounds(plant, ["cost"]) == (15,)


def test_each_shift_is_paid_at_its_own_rate():
    team = Resource("Team", (Roster(1, EARLY, 10), Roster(1, LATE, 20)))
    assert timed(cell([team], (0, 10, RUN))).values["cost"] == pytest.approx(8 * 10 + 2 * 20)


def test_the_work_of_a_crew_bounds_the_makespan():
    plant = cell([Resource("Early", (Roster(2, EARLY),))], *[(0, 6, RUN)] * 3)
    assert lower_bounds(plant, ["makespan"]) == pytest.approx((25,), abs=1e-3)


def test_other_work_is_planned_around_a_pin_and_done_work_needs_nothing():
    plant = cell([ONE], (0, 4, RUN), (0, 4, RUN))
    assert times(pinned(plant, 1, Pin(2))) == [(6, 6, 10), (2, 2, 6)]
    assert times(pinned(plant, 1, Pin(2, 6))) == [(0, 0, 4), (2, 2, 6)]


def test_pins_that_need_one_crew_at_once_or_one_that_is_away_conflict():
    plant = pinned(cell([Resource("Early", (Roster(1, EARLY),))], (0, 4, RUN), (0, 4, RUN)), 0, Pin(0))
    for start, other in [(3, plant.steps[0].number), (9, None)]:
        (found,) = conflicts(pinned(plant, 1, Pin(start)))
        assert (found.cause, found.need, found.other and found.other.number) == (
            Cause.UNSTAFFED,
            "Hand",
            other,
        )
    assert not [*conflicts(pinned(plant, 1, Pin(4)))]


@pytest.mark.parametrize(
    ("needs", "run", "expected"),
    [
        ([Need("Early", (0,))], 20, None),
        ([Need("Welder", ())], 1, (0, Lack.NOBODY, 0)),
        ([Need("Early", (0,), amount=3)], 1, (0, Lack.TOO_FEW, 2)),
        ([Need("Early", (0,)), Need("Night", (2,))], 1, (1, Lack.NEVER_THERE, 1)),
        ([Need("Team", (3,), amount=2)], 9, (0, Lack.TOO_SHORT, 2)),
        ([Need("Early", (0,)), Need("Late", (1,))], 1, (1, Lack.NOT_TOGETHER, 0)),
        ([Need("Late", (1,)), Need("Late", (1,))], 1, (1, Lack.NOT_TOGETHER, 0)),
    ],
)
def test_a_need_that_can_never_be_met_has_its_cause(needs, run, expected):
    early, late, night = Roster(2, EARLY), Roster(1, LATE), Roster(1, Calendar([Span(16, 8, 24)]))
    resources = [Resource("R", rosters) for rosters in [(early,), (late,), (night,), (early, late)]]
    option = Option(0, (run,) * 3, needs=tuple(needs))
    assert unmet(resources, Machine("M", 0, calendar=DAY), True, option) == expected


def test_first_come_is_refused_by_name():
    with pytest.raises(InvalidSchedule, match="together with first come"):
        timed(replace(cell([ONE], (0, 1, RUN)), job_order=JobOrder.FIRST_COME))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"setup_start": 1, "start": 4, "end": 9, "leave": 9, "onward": 9}, "More of One is in use"),
        ({"setup_start": 3, "start": 6, "end": 11, "leave": 11, "onward": 11}, "setup at the wrong time"),
        ({"start": 6, "end": 11, "leave": 11, "onward": 11}, "does not start when"),
        ({"end": 9, "leave": 9, "onward": 9}, "does not run for its length"),
        ({"who": (1,)}, "a need that is not met"),
    ],
)
def test_the_verifier_finds_times_that_were_tampered_with(changes, fault):
    plant = cell([ONE, ONE], (2, 5, SETUP), (3, 5, SETUP))
    likely = timed(plant).likely
    wrong = replace(likely, visits=[likely.visits[0], [replace(likely.visits[1][0], **changes)]])
    assert any(fault in text for text in violations(plant, [wrong]))


@pytest.mark.parametrize("seed", range(60))
def test_turns_survive_json_and_stale_ones_are_mended(seed):
    plant = crewed_plant(seed)
    first = evaluate(plant, random_schedule(plant, seed))
    schedule = json.loads(json.dumps(named(plant, first.likely.sequences, first.likely.turns)))
    assert turns_of(plant, schedule) == first.likely.turns or not plant.has_needs
    assert evaluate(plant, schedule).values == first.values
    assert evaluate(plant, schedule | random_schedule(plant, seed + 1) | {"* Gone": ["J0 @ S0 #1"]})


@pytest.mark.parametrize("seed", range(60))
def test_pins_that_a_schedule_keeps_do_not_conflict(seed):
    plant, schedule = pinned_plant(seed, crewed_plant)
    try:
        evaluate(plant, schedule)
    except InvalidSchedule as fault:
        assert "pinned to" in str(fault)
    else:
        assert not [*conflicts(plant)]
