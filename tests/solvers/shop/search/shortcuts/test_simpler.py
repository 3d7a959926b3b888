from dataclasses import replace

import pytest

from benchmarks.variants import with_a_calendar, with_a_late_release, with_cost_rates
from solvers import Budget
from solvers.shop import JobOrder, auto, evaluate
from solvers.shop.search.shortcuts.simpler import simpler_plants
from solvers.shop.search.strategies import shortcuts_for
from tests.random_plants import random_schedule
from tests.workers import plain_plant

PLANTS = {
    "line": replace(plain_plant(0, [1] * 6, jobs=40), job_order=JobOrder.SAME),
    "hybrid": plain_plant(0, [2] * 6, jobs=60, identical=True),
}
CHANGES = [
    (with_a_calendar, ["makespan"]),
    (with_a_late_release, ["makespan"]),
    (with_cost_rates, ["makespan", "cost"]),
]


def shortest(plant, objectives):
    result = auto.solve(plant, objectives, Budget(seconds=None, iterations=300, threads=2))
    assert evaluate(plant, result.points[0].solution).values["makespan"] == result.points[0].values[0]
    return plant.machines[0].calendar.worked(result.points[0].values[0])


@pytest.mark.parametrize(("change", "objectives"), CHANGES)
@pytest.mark.parametrize("name", PLANTS)
def test_a_small_change_keeps_the_shortcut_and_about_its_makespan(name, change, objectives):
    plant = PLANTS[name]
    assert shortcuts_for(change(plant), objectives) == {name}
    assert shortest(change(plant), objectives) <= 1.02 * shortest(plant, ["makespan"])


@pytest.mark.parametrize("seed", range(5))
def test_a_common_calendar_disappears_in_open_time(seed):
    plant = with_a_calendar(PLANTS["hybrid"])
    jobs = tuple(replace(job, release=97.0 * number) for number, job in enumerate(plant.jobs))
    plant = replace(plant, jobs=jobs, now=600.0)
    (simpler,), schedule = simpler_plants(plant), random_schedule(plant, seed)
    real, in_open_time = (evaluate(each, schedule).values["makespan"] for each in (plant, simpler))
    assert plant.machines[0].calendar.worked(real) == pytest.approx(in_open_time)


def test_a_plant_far_from_any_shortcut_gets_none():
    plant = PLANTS["hybrid"]
    one_in_shifts = replace(plant, machines=(with_a_calendar(plant).machines[0], *plant.machines[1:]))
    assert not shortcuts_for(one_in_shifts, ["makespan"])
    assert not shortcuts_for(plant, ["weighted_tardiness"])
