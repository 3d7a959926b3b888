"""The verifier accepts what the timing gives, and refuses it once any one rule is broken."""

from dataclasses import replace
from functools import cache
from random import Random

import pytest

from solvers.shop import Calendar, InvalidSchedule, JobOrder, evaluate
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.rules.timing import Timeline
from solvers.shop.rules.verify import violations
from tests.random_plants import random_plant, random_schedule


@cache
def example(seed):
    plant = random_plant(seed)
    schedule = in_order_of_arrival(plant, random_schedule(plant, seed))
    return plant, schedule, evaluate(plant, schedule)


def all_moments(timetable):
    visits = (visit for line in timetable.timelines for route in line.by_job for visit in route)
    return [moment for v in visits for moment in (v.setup_start, v.start, v.end, v.leave)]


def every(part, **changes):
    return lambda plant: replace(
        plant, **{part: tuple(replace(each, **changes) for each in getattr(plant, part))}
    )


def every_option(**changes):
    def changed(job):
        steps = (replace(s, options=tuple(replace(o, **changes) for o in s.options)) for s in job.operations)
        return replace(job, operations=tuple(steps))

    return lambda plant: replace(plant, jobs=tuple(map(changed, plant.jobs)))


IGNORING = {
    "links": every("jobs", after=()),
    "shared routes": every("jobs", route=""),
    "own setups": every_option(setup=0.0),
    "waits": every_option(wait=0.0),
    "transfer batches": every_option(batch=1.0),
    "fixed times": every_option(fixed=(0.0, 0.0, 0.0)),
    "releases": every("jobs", release=0.0),
    "deterioration": every("jobs", deterioration=0.0),
    "setups": every("machines", setups=None),
    "calendars": every("machines", calendar=Calendar()),
    "usage stops": every("machines", usage_stops=()),
    "breakdowns": every("machines", breakdowns=()),
    "buffers": every("stages", buffer=None),
    "buffer places": lambda p: replace(p, stages=tuple(replace(s, buffer=s.buffer and 0) for s in p.stages)),
    "whole runs": every("stages", interruptible=True),
    "setup timing": lambda plant: replace(plant, setups_ahead=not plant.setups_ahead),
    "the basis of deterioration": lambda p: replace(p, deteriorates_from_start=not p.deteriorates_from_start),
    "now": lambda plant: replace(plant, now=0.0),
}


@pytest.mark.parametrize("rule", IGNORING)
def test_times_made_without_one_rule_are_refused_wherever_the_rule_matters(rule):
    mattered = 0
    for plant, schedule, right in map(example, range(240)):
        wrong = evaluate(replace(IGNORING[rule](plant), job_order=JobOrder.FREE), schedule)
        if all_moments(wrong) != pytest.approx(all_moments(right), abs=1e-3):
            mattered += 1
            assert violations(plant, wrong.timelines)
    assert mattered >= 5


@pytest.mark.parametrize(
    "field", ["arrival", "onward", "setup_start", "start", "end", "leave", "setup", "run", "allowance"]
)
@pytest.mark.parametrize("shift", [-0.37, 0.37])
def test_one_wrong_number_is_refused(field, shift):
    for seed in range(100):
        (plant, _, timetable), dice = example(seed), Random(seed)
        visits = [[replace(visit) for visit in machine] for machine in timetable.likely.visits]
        victim = dice.choice([visit for machine in visits for visit in machine])
        setattr(victim, field, getattr(victim, field) + shift)
        assert violations(
            plant, [Timeline(visits, timetable.likely.stops, plant), *timetable.timelines[1:]]
        ), seed


def test_a_missing_operation_is_refused():
    for plant, _, timetable in map(example, range(30)):
        first = next(number for number, visits in enumerate(timetable.likely.visits) if visits)
        visits = [
            each[1:] if number == first else each for number, each in enumerate(timetable.likely.visits)
        ]
        assert "route" in violations(plant, [Timeline(visits, timetable.likely.stops, plant)])[0]


def test_a_makespan_over_the_limit_is_refused():
    plant, schedule, timetable = example(1)
    evaluate(replace(plant, makespan_limit=timetable.values["makespan"]), schedule)
    with pytest.raises(InvalidSchedule, match="over the limit"):
        evaluate(replace(plant, makespan_limit=timetable.values["makespan"] - 0.01), schedule)
