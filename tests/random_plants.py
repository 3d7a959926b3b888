"""Seeded plants that mix every rule, and seeded schedules for them."""

from dataclasses import replace
from math import inf
from random import Random

import numpy as np

from solvers.shop import (
    Breakdown,
    Calendar,
    Job,
    JobOrder,
    Machine,
    Operation,
    Option,
    Pin,
    Plant,
    Span,
    Stage,
    UsageStop,
    evaluate,
)
from solvers.shop.routes import best_route, misfit
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.schedule import named


def random_plant(seed, jobs=None, stages=None):
    """Each rule is in about half of the plants. Times are small whole numbers in half, which makes ties."""
    dice = Random(seed)
    has = {rule for rule in _RULES if dice.random() < 0.5}

    def amount(low, high):
        return float(dice.randint(low, high)) if "whole" in has else dice.uniform(low, high)

    def maybe(rule, value, otherwise):
        return value if rule in has and dice.random() < 0.6 else otherwise

    def calendar():
        shifts = [Span(0, amount(25, 40), 100), Span(amount(40, 50), amount(30, 50), 100)]
        stops = [Span(amount(0, 90), amount(1, 9), dice.choice([None, 170.0]))]
        return Calendar(dice.choice([shifts, shifts, None]), stops)

    job_count = jobs or dice.randint(1, 8)
    stage_count = stages or dice.randint(1, 4)
    groups = dice.randint(1, 5)
    stage_list = [
        Stage(f"S{s}", maybe("buffers", dice.randint(0, 2), None), maybe("whole runs", False, True))
        for s in range(stage_count)
    ]
    stage_of = [s for s in range(stage_count) for _ in range(dice.randint(1, 3))]
    dice.shuffle(stage_of)
    machines = [
        Machine(
            f"M{m}",
            stage,
            amount(0, 9),
            amount(0, 9),
            maybe("idle", amount(0, 3), 0.0),
            maybe(
                "skips",
                frozenset(s for s in range(stage + 1, stage_count) if dice.random() < 0.4),
                frozenset(),
            ),
            maybe(
                "setups", np.array([[amount(0, 4) for _ in range(groups)] for _ in range(groups + 1)]), None
            ),
            maybe("calendars", calendar(), Calendar()),
            tuple(
                UsageStop(amount(8, 30), amount(0, 6), amount(0, 9))
                for _ in range(maybe("usage", dice.randint(1, 2), 0))
            ),
            maybe("repair", (Breakdown(20, dice.choice([5, 2])),), ()),
        )
        for m, stage in enumerate(stage_of)
    ]

    def options(stage):
        for index, machine in enumerate(machines):
            run = maybe("zero", 0.0, 1.0) * amount(1, 10) if dice.random() < 0.3 else amount(1, 10)
            spread = maybe("uncertain", amount(0, 3), 0.0)
            option = Option(index, (run, max(0.0, run - spread), run + spread), amount(0, 9))
            fits = stage_list[stage].interruptible or not misfit(machine, option)
            if machine.stage == stage and fits and dice.random() < 0.8:
                yield option

    job_list = []
    while len(job_list) < job_count:
        visited = [s for s in range(stage_count) if dice.random() < 0.85] or [0]
        due = sorted(amount(0, 60) for _ in range(4))
        job = Job(
            f"J{len(job_list)}",
            tuple(Operation(s, tuple(options(s))) for s in visited),
            "",
            dice.randrange(groups),
            maybe("releases", amount(0, 20), 0.0),
            dice.choice([None, tuple(due), (due[1],) * 4]),
            amount(0, 5),
            amount(0, 3),
            maybe("deterioration", dice.choice([0.02, 0.05]), 0.0),
        )
        if best_route(machines, job, lambda total, _: total)[0] < inf:
            job_list.append(job)
    plant = Plant(tuple(stage_list), tuple(machines), tuple(job_list), dice.choice(list(JobOrder)))
    return replace(
        plant,
        setups_ahead="ahead" in has,
        deteriorates_from_start="from start" in has,
        now=maybe("releases", amount(0, 9), 0.0),
        hours_per_unit=dice.choice([1.0, 1 / 60]),
    )


def random_schedule(plant, seed):
    """Random routes in one random job order, which cannot deadlock."""
    dice, sequences = Random(seed), [[] for _ in plant.machines]
    for job in dice.sample(range(len(plant.jobs)), len(plant.jobs)):
        for option in best_route(plant.machines, plant.jobs[job], lambda total, _: total + dice.random())[1]:
            sequences[option.machine].append(job)
    return named(plant, sequences)


def pinned_plant(seed, **size):
    """A random plant, replanned at a random moment of a schedule, with some later work pinned or done too.

    Returns the schedule as well, which the pins most often leave valid.
    """
    plant, dice = random_plant(seed, **size), Random(seed)
    schedule = in_order_of_arrival(plant, random_schedule(plant, seed))
    likely = evaluate(plant, schedule).likely
    now, jobs = max(plant.now, dice.choice([0, 0.3, 0.6]) * max(route[-1].end for route in likely.by_job)), []
    for job, route in zip(plant.jobs, likely.by_job, strict=True):
        pins, fixed = {}, {}
        for visit in route:
            machine, option = plant.machines[visit.machine], job.options[visit.machine]
            if visit.end < now or dice.random() < 0.05:
                run = machine.calendar.worked(visit.end) - machine.calendar.worked(visit.start)
                pins[visit.machine], option = Pin(visit.start, visit.end), option._replace(run=(run,) * 3)
            elif visit.setup_start < now or dice.random() < 0.15:
                pins[visit.machine] = Pin(visit.start, under_way=dice.random() < 0.2)
            fixed[machine.stage] = (option,)
        last = max((plant.machines[machine].stage for machine in pins), default=-1)
        steps = (Operation(s, fixed.get(s, ())) if s <= last else Operation(s, o) for s, o in job.operations)
        jobs.append(replace(job, operations=tuple(steps), pins=pins))
    return replace(plant, jobs=tuple(jobs), now=now), schedule


_RULES = [
    "whole",
    "buffers",
    "whole runs",
    "idle",
    "skips",
    "setups",
    "calendars",
    "usage",
    "repair",
    "zero",
    "uncertain",
    "releases",
    "deterioration",
    "ahead",
    "from start",
]
