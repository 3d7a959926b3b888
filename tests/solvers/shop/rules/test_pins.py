"""Seeded plants with pins, on which the kernels, the reference, the verifier and the bounds have to agree."""

from contextlib import suppress
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from solvers import Budget, NoSolution
from solvers.front.archive import Archive
from solvers.shop import OBJECTIVES, InvalidSchedule, evaluate
from solvers.shop.auto import solve
from solvers.shop.rules.bounds import lower_bounds
from solvers.shop.rules.pins import conflicts
from solvers.shop.rules.verify import violations
from tests.random_plants import pinned_plant
from tests.solvers.shop.test_auto import QUICK, every_schedule, values_of


def valid(plant, schedule):
    with suppress(InvalidSchedule):
        return evaluate(plant, schedule)
    return None


@pytest.mark.parametrize("seed", range(200))
def test_the_search_keeps_pins_at_the_references_values_and_never_loses_the_old_plan(seed):
    (plant, old), objectives = pinned_plant(seed), Random(seed).sample(OBJECTIVES, 3)
    before = valid(plant, old)
    try:
        result = solve(plant, objectives, QUICK, start=[old])
    except NoSolution:
        assert not before
        return
    assert [*conflicts(plant)] == []
    for point in result.points:
        timetable = evaluate(plant, point.solution)
        assert point.values == pytest.approx([timetable.values[name] for name in objectives], abs=1e-5)
        for visit in (visit for visits in timetable.likely.visits for visit in visits):
            pin = plant.steps[visit.step].pin
            assert visit.start == pytest.approx(pin.start) if pin else visit.setup_start >= plant.now
    if before:
        assert (
            (values_of(result) <= np.array([before.values[name] for name in objectives]) + 1e-5)
            .all(axis=1)
            .any()
        )


def test_pinning_a_schedules_own_times_nearly_always_leaves_it_valid():
    """Done work counts wholly as run time, which can bring on a usage stop."""
    assert sum(bool(valid(*pinned_plant(seed))) for seed in range(200)) >= 190


@pytest.mark.parametrize("seed", range(60))
def test_a_proven_front_with_pins_is_that_of_all_schedules(seed):
    plant, objectives = pinned_plant(seed, jobs=3, stages=2)[0], Random(seed).sample(OBJECTIVES, 2)
    everything = np.array([[*values.values()] for values in every_schedule(plant)])
    budget = Budget(seconds=None, iterations=500)
    if not len(everything):
        with pytest.raises(NoSolution, match=r"^Impossible.* pins"):
            solve(plant, objectives, budget)
        return
    assert (everything.min(axis=0) >= np.array(lower_bounds(plant, OBJECTIVES)) - 1e-6).all()
    expected = Archive(2, 1000)
    expected.add(everything[:, [OBJECTIVES.index(name) for name in objectives]], [None] * len(everything))
    result = solve(plant, objectives, budget)
    assert (result.proven, values_of(result)) == (True, pytest.approx(expected.values, abs=1e-5))


@pytest.mark.parametrize("seed", range(40))
def test_the_verifier_rejects_a_schedule_whose_pin_has_moved(seed):
    plant, old = pinned_plant(seed, jobs=6)
    timetable = valid(plant, old)
    for step in (step for step in plant.steps if step.pin and timetable):
        jobs, steps = list(plant.jobs), list(plant.jobs[step.job].operations)
        steps[step.place] = replace(steps[step.place], pin=step.pin._replace(start=step.pin.start - 0.5))
        jobs[step.job] = replace(jobs[step.job], operations=tuple(steps))
        assert "pinned to" in " ".join(violations(replace(plant, jobs=tuple(jobs)), timetable.timelines))
