"""Ties, changes from a baseline, and a frozen stretch."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from benchmarks.instances import shop
from solvers import Budget, NoSolution
from solvers.shop import (
    OBJECTIVES,
    InvalidSchedule,
    Job,
    JobOrder,
    Machine,
    Operation,
    Option,
    Planned,
    Plant,
    Stage,
    evaluate,
)
from solvers.shop.auto import solve
from tests.random_plants import released_plant

QUICK = Budget(seconds=None, iterations=30, threads=2, points=8)


def released(starts, frozen_until=-1.0, new=()):
    """Jobs of an hour, which the baseline has on the first of two machines."""
    options = (Option(0, (1, 1, 1)), Option(1, (1, 1, 1)))
    planned = {name: Planned(0, start) for name, start in starts.items()} | dict.fromkeys(new)
    jobs = tuple(Job(name, (Operation(0, options, baseline=own),)) for name, own in planned.items())
    return Plant((Stage("S"),), (Machine("M", 0), Machine("N", 0)), jobs, frozen_until=frozen_until)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("ABCDX", "", 0),
        ("XABCD", "", 0),
        ("BCDAX", "", 1),
        ("DCBA", "X", 3),
        ("ACD", "BX", 1),
        ("CAX", "DB", 3),
    ],
)
def test_changes_are_the_fewest_operations_to_put_back(first, second, expected):
    plant = released({"A": 0, "B": 1, "C": 2, "D": 3}, new="X")
    assert evaluate(plant, {"M": first, "N": second}).values["changes"] == expected


@pytest.mark.parametrize(
    ("first", "second", "fault"),
    [("BACX", "", "its turn"), ("ACX", "B", "its machine"), ("AXBC", "", "is delayed")],
)
def test_frozen_work_keeps_its_machine_its_order_and_its_time(first, second, fault):
    plant = released({"A": 0, "B": 1, "C": 2}, frozen_until=1.5, new="X")
    evaluate(plant, {"M": "ABX", "N": "C"})
    with pytest.raises(InvalidSchedule, match=f"frozen.*{fault}"):
        evaluate(plant, {"M": first, "N": second})


def test_other_work_may_go_ahead_of_frozen_work_where_it_fits():
    plant = released({"A": 2}, frozen_until=3.0, new="X")
    plant = replace(plant, jobs=(replace(plant.jobs[0], release=2.0), plant.jobs[1]))
    assert evaluate(plant, {"M": "XA"}).values["makespan"] == 3


@pytest.mark.parametrize("seed", range(120))
def test_the_search_counts_changes_and_keeps_frozen_work_as_the_reference_does(seed):
    plant, objectives = released_plant(seed), ["changes", Random(seed).choice(OBJECTIVES[:8])]
    try:
        result = solve(plant, objectives, QUICK)
    except NoSolution:
        assert plant.frozen and (plant.job_order is not JobOrder.FREE or plant.has_buffers)
        return
    for point in filter(None, [*result.points, result.bargain]):
        values = evaluate(plant, point.solution).values
        assert point.values == pytest.approx([values[name] for name in objectives], abs=1e-6)
    if plant.job_order is JobOrder.FREE and not plant.has_buffers:
        assert result.points[0].values[0] == 0


def test_of_equally_good_plans_the_baseline_is_kept():
    plant = released(dict(zip("DBCA", range(4), strict=True)))
    (point,) = solve(plant, ["cost"], QUICK).points
    assert dict(point.solution) == {"M": tuple("DBCA"), "N": ()}


def test_a_bound_that_is_met_at_once_still_leaves_time_for_the_makespan():
    plant = shop(np.random.default_rng(1).integers(1, 99, (20, 4)) * 1.0, [1] * 4)
    plant = replace(plant, jobs=tuple(replace(job, due=(1e6,) * 4) for job in plant.jobs))
    budget = replace(QUICK, iterations=3000)
    result = solve(plant, ["weighted_tardiness"], budget)
    shortest = solve(plant, ["makespan"], replace(budget, iterations=300)).points[0].values[0]
    assert result.proven
    assert evaluate(plant, result.points[0].solution).values["makespan"] <= 1.02 * shortest


def test_a_sliver_of_energy_that_buys_much_time_is_offered():
    plant = shop(np.full((30, 2), 10.0), [2])
    machines = (replace(m, run_power=power) for m, power in zip(plant.machines, (100, 101), strict=True))
    plant = replace(plant, machines=tuple(machines))
    result = solve(plant, ["energy"], replace(QUICK, iterations=1000))
    best, bargain = (evaluate(plant, point.solution).values for point in (*result.points, result.bargain))
    assert (best["energy"], best["makespan"], bargain["energy"], bargain["makespan"]) == (
        30000,
        300,
        30150,
        150,
    )
