"""Where the best timing of a schedule is a linear programme, the search's holds are as good as HiGHS's."""

from dataclasses import replace
from itertools import chain, pairwise
from math import inf
from random import Random

import highspy
import pytest

from solvers import Budget
from solvers.shop import Job, Link, Machine, Operation, Option, Plant, Stage, evaluate
from solvers.shop.auto import solve

QUICK = Budget(seconds=None, iterations=30, threads=2)


def just_in_time_shop(seed, jobs=9, machines=4):
    dice = Random(seed)

    def step(place):
        machine, wait = dice.randrange(machines), dice.choice([0, 0, 1.5])
        most = wait + dice.choice([3, 6]) if seed % 2 and place == 0 else inf
        run = (dice.uniform(1, 6),) * 3
        option = Option(machine, run, setup=dice.choice([0, 1]), wait=wait, max_wait=most)
        return Operation(machine, (option,), str(place))

    def job(number):
        terms = {
            "weight": dice.randint(1, 5),
            "early_cost": dice.uniform(0, 3),
            "release": dice.uniform(0, 9),
        }
        after = (Link(number - 1, wait=1),) * (number % 4 == 3)
        return Job(
            f"J{number}", tuple(map(step, range(3))), due=(dice.uniform(15, 70),) * 4, after=after, **terms
        )

    names = [f"M{machine}" for machine in range(machines)]
    parts = map(Stage, names), map(Machine, names, range(machines)), map(job, range(jobs))
    return Plant(*map(tuple, parts), may_hold=True)


def least_penalty(timeline):
    """Of any timing of these sequences."""
    plant, lp, penalties = timeline.plant, highspy.Highs(), []
    lp.silent()
    start = {visit.step: lp.addVariable() for visit in chain(*timeline.visits)}

    def option(visit):
        return plant.steps[visit.step].options[visit.machine]

    def end(visit):
        return start[visit.step] + visit.run

    for one, other in chain(*map(pairwise, timeline.visits)):
        lp.addConstr(start[other.step] - other.setup >= end(one))
    for job, route in zip(plant.jobs, timeline.by_job, strict=True):
        begins = start[route[0].step] - route[0].setup
        lp.addConstr(begins >= job.release)
        for link in job.after:
            last = timeline.by_job[link.job][-1]
            lp.addConstr(begins >= end(last) + option(last).wait + link.wait)
        for one, other in pairwise(route):
            lp.addConstr(start[other.step] - other.setup >= end(one) + option(one).wait)
            if option(one).max_wait < inf:
                lp.addConstr(start[other.step] <= end(one) + option(one).max_wait)
        early, late = lp.addVariable(), lp.addVariable()
        lp.addConstr(end(route[-1]) + option(route[-1]).wait + early - late == job.due[0])
        penalties.append(job.early_cost * early + job.weight * late)
    lp.minimize(sum(penalties))
    return lp.getObjectiveValue()


def test_earliness_is_the_least_for_the_sequences_that_are_returned():
    gained = 0
    for seed in range(16):
        plant = just_in_time_shop(seed)
        (point,) = solve(plant, ["earliness_tardiness"], QUICK).points
        timetable, hasty = (
            evaluate(each, point.solution) for each in (plant, replace(plant, may_hold=False))
        )
        penalty = timetable.values["earliness_tardiness"]
        assert penalty == pytest.approx(least_penalty(timetable.likely), abs=1e-4), seed
        gained += hasty.values["earliness_tardiness"] > penalty + 1
    assert gained > 12


@pytest.mark.parametrize("seed", range(0, 8, 2))
def test_nothing_is_held_where_no_objective_gains_by_it(seed):
    plant = just_in_time_shop(seed)
    for point in solve(plant, ["weighted_tardiness", "setup_time"], QUICK).points:
        assert not any(visit.held for visit in chain(*evaluate(plant, point.solution).likely.visits))
