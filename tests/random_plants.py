"""Seeded plants that mix every rule, and seeded schedules for them."""

from dataclasses import replace
from math import inf
from random import Random

import numpy as np

from solvers.shop import (
    Breakdown,
    Calendar,
    During,
    Job,
    JobOrder,
    Link,
    Machine,
    Need,
    Operation,
    Option,
    Pin,
    Planned,
    Plant,
    Rate,
    Resource,
    Roster,
    Span,
    Stage,
    Tariff,
    UsageStop,
    evaluate,
)
from solvers.shop.routes import after_their_links, best_route, has_route, misfit
from solvers.shop.rules.crewing import unmet
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.schedule import Hold, named, numbered, turns_of


def random_plant(seed, jobs=None, stages=None):
    """Each rule is in about half of the plants. Times are small whole numbers in half, which makes ties.

    Of each three seeds, one is a plain line, one a line with waits and links, and one has routes that cross.
    """
    plant = random_line(seed, jobs, stages)
    return _with_routes(plant, Random(f"routes {seed}"), crossing=seed % 3 == 2) if seed % 3 else plant


def _with_routes(plant, dice, crossing):
    has = {rule for rule in ("setup", "wait", "batch", "links") if dice.random() < 0.6}

    def maybe(rule, value, otherwise=0.0):
        return value if rule in has and dice.random() < 0.5 else otherwise

    def detailed(option):
        fixed = (min(option.run) * dice.choice([0, 0, 0.5, 1]),) * 3
        batch = maybe("batch", dice.choice([0.25, 0.5]), 1.0) if crossing else 1.0
        setup, wait = maybe("setup", dice.randint(1, 4)), maybe("wait", dice.randint(1, 9))
        return replace(option, setup=setup, wait=wait, fixed=fixed, batch=batch)

    pool, jobs = [step for job in plant.jobs for step in job.operations if step.options], []
    for index, job in enumerate(plant.jobs):
        steps = job.operations
        if crossing:
            steps = [dice.choice(pool) for _ in steps]
            elsewhere = {o.machine: o for o in (*dice.choice(pool).options[:1], *steps[0].options)}
            steps[0] = replace(steps[0], options=tuple(elsewhere.values()))
        steps = tuple(replace(step, options=tuple(map(detailed, step.options))) for step in steps)
        # Under `first come`, a link to a later step may leave no schedule at all.
        places = len(steps) if crossing or plant.job_order is not JobOrder.FIRST_COME else 1
        after = [Link(other, dice.randrange(places), dice.choice([0, 3])) for other in range(index)]
        links = tuple(link for link in after if "links" in has and dice.random() < 0.25)
        jobs.append(replace(job, operations=steps, route=dice.choice(["", "A", "A"]), after=links))
    plant = replace(plant, jobs=tuple(jobs))
    if not crossing:
        return plant
    stages = tuple(replace(stage, buffer=None) for stage in plant.stages)
    machines = tuple(replace(machine, skips=frozenset()) for machine in plant.machines)
    return replace(plant, stages=stages, machines=machines, job_order=JobOrder.FREE)


def crewed_plant(seed, **size):
    """A random plant with teams that hand over, people who are away at times, and tools."""
    plant, dice = random_plant(seed, **size), Random(f"crews {seed}")

    def calendar():
        early, late = [Span(0, 30, 50)], [Span(dice.choice([20, 30]), 20, 50)]
        away = [Span(dice.randint(0, 40), dice.randint(1, 9))] * (dice.random() < 0.3)
        return Calendar(dice.choice([early, late, None, None]), away)

    def resource(index):
        if dice.random() < 0.35:
            return Resource(f"T{index}", (Roster(dice.randint(1, 2), calendar()),), is_tool=True)
        rows = range(dice.randint(1, 2))
        return Resource(
            f"C{index}", tuple(Roster(dice.randint(1, 2), calendar(), dice.randint(0, 9)) for _ in rows)
        )

    resources = tuple(map(resource, range(dice.randint(1, 4))))
    pool = [
        Need(
            f"N{n}",
            tuple(dice.sample(range(len(resources)), dice.randint(1, min(2, len(resources))))),
            dice.choice(list(During)),
            dice.choice([0.5, 1.0, 1.0, 1.0, 2.0]),
        )
        for n in range(4)
    ]

    def staffed(option):
        machine = plant.machines[option.machine]
        needy = replace(option, needs=tuple(dice.sample(pool, dice.choice([0, 1, 1, 2, 3]))))
        # With room to spare, since changeovers, usage stops and deterioration make work longer.
        longer = replace(needy, run=(2 * max(option.run) + 12,) * 3, setup=option.setup + 4)
        return (
            option if unmet(resources, machine, plant.stages[machine.stage].interruptible, longer) else needy
        )

    jobs = (
        replace(
            job, operations=tuple(replace(s, options=tuple(map(staffed, s.options))) for s in job.operations)
        )
        for job in plant.jobs
    )
    stages = tuple(replace(stage, buffer=None) for stage in plant.stages)
    order = JobOrder.FREE if plant.job_order is JobOrder.FIRST_COME else plant.job_order
    return replace(plant, jobs=tuple(jobs), stages=stages, job_order=order, resources=resources)


def waiting_plant(seed, make=random_plant, **size):
    """A random plant that may hold work back, with a tariff. Two in three have Max waits, and some Skips by job."""
    plant, dice = make(seed, **size), Random(f"waiting {seed}")
    share, own_skips = (
        dice.choice([0, 0.3, 0.7]),
        plant.has_skips and not any(plant.pinned) and dice.random() < 0.5,
    )

    def limited(option):
        if own_skips and dice.random() < 0.5:
            later = range(plant.machines[option.machine].stage + 1, len(plant.stages))
            option = replace(option, skips=plant.machines[option.machine].skips | {*later[-1:]})
        room = dice.choice([0, 2, 5, 8, 30]) + (8 if dice.random() < 0.8 and not plant.setups_ahead else 0)
        return replace(option, max_wait=option.wait + room) if dice.random() < share else option

    def rate(span):
        return Rate(span, dice.choice([-0.1 * (seed % 4 == 0), 0.1, 0.2, 0.5]), dice.uniform(0.1, 0.6))

    spans = [Span(0, 24, 24), *(Span(dice.randint(-9, 40), dice.randint(1, 12), 48) for _ in range(3))]
    spans += [Span(dice.uniform(0, 70), dice.uniform(1, 5)) for _ in range(dice.randint(0, 4))]
    jobs = (
        replace(
            job, operations=tuple(replace(s, options=tuple(map(limited, s.options))) for s in job.operations)
        )
        for job in plant.jobs
    )
    return replace(plant, jobs=tuple(jobs), tariff=Tariff([*map(rate, spans)]), may_hold=seed % 5 > 0)


def random_holds(plant, schedule, seed):
    """The schedule with about a third of its setups and runs held, some for longer than is allowed."""
    dice = Random(seed)

    def moment():
        return dice.choice([0, 0, 0, 0, dice.randint(0, 60), dice.uniform(0, 250)])

    holds = {step.number: Hold(moment(), moment()) for step in plant.steps if not step.pin}
    return named(plant, numbered(plant, schedule), turns_of(plant, schedule)._replace(holds=holds))


def random_line(seed, jobs=None, stages=None):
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
        if has_route(machines, job):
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
    for job in after_their_links(plant, dice.sample(range(len(plant.jobs)), len(plant.jobs))):
        for step, option in best_route(
            plant.machines, plant.routes[job], lambda total, *_: total + dice.random()
        )[1]:
            sequences[option.machine].append(step.number)
    return named(plant, sequences)


def released_plant(seed, make=random_plant, **size):
    """A random plant with a schedule as its baseline, less some jobs that are new. Half have a frozen stretch."""
    plant, dice = make(seed, **size), Random(seed)
    likely = evaluate(plant, in_order_of_arrival(plant, random_schedule(plant, seed))).likely
    jobs = []
    for job, route in zip(plant.jobs, likely.by_job, strict=True):
        steps, is_new = list(job.operations), dice.random() < 0.2
        for visit in () if is_new else route:
            place = plant.steps[visit.step].place
            steps[place] = replace(steps[place], baseline=Planned(visit.machine, visit.start))
        jobs.append(replace(job, operations=tuple(steps)))
    return replace(plant, jobs=tuple(jobs), frozen_until=dice.choice([-inf, 0.4 * max(likely.completions)]))


def pinned_plant(seed, make=random_plant, **size):
    """A random plant, replanned at a random moment of a schedule, with some later work pinned or done too.

    Returns the schedule as well, which the pins most often leave valid.
    """
    plant, dice = make(seed, **size), Random(seed)
    schedule = in_order_of_arrival(plant, random_schedule(plant, seed))
    likely = evaluate(plant, schedule).likely
    now, jobs = max(plant.now, dice.choice([0, 0.3, 0.6]) * max(route[-1].end for route in likely.by_job)), []
    for job, route in zip(plant.jobs, likely.by_job, strict=True):
        fixed = {}
        for visit in route:
            step, worked = plant.steps[visit.step], plant.machines[visit.machine].calendar.worked
            option, pin = step.options[visit.machine], None
            if visit.end < now or dice.random() < 0.05:
                run = worked(visit.end) - worked(visit.start)
                pin = Pin(visit.start, visit.end, setup=visit.setup * (seed % 3))
                option = replace(option, run=(visit.run if seed % 2 else run,) * 3)
            elif visit.setup_start < now or dice.random() < 0.15:
                pin = Pin(visit.start, under_way=dice.random() < 0.2)
            fixed[step.place] = replace(job.operations[step.place], options=(option,), pin=pin)
        last = max((place for place, step in fixed.items() if step.pin), default=-1)
        steps = (
            fixed.get(n, replace(s, options=())) if n <= last else s for n, s in enumerate(job.operations)
        )
        jobs.append(replace(job, operations=tuple(steps)))
    return replace(plant, jobs=tuple(jobs), now=now), named(plant, likely.sequences, likely.turns)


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
