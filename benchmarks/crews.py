"""Plants whose limit is a crew or a tool: the public projects, and machine shops with setters and operators."""

import json
import multiprocessing
import sys
from collections.abc import Iterator
from dataclasses import replace
from math import ceil, isfinite
from pathlib import Path
from random import Random
from statistics import fmean

from benchmarks.instances import instances
from benchmarks.measure import THREADS, Arrivals, Row, Setting, apart, book_in, plant_of, verified_front
from benchmarks.public_sets import MODEL_BUILDING
from solvers import Budget
from solvers.shop import (
    Job,
    Link,
    Machine,
    Need,
    Operation,
    Option,
    Plant,
    Resource,
    Roster,
    Stage,
    auto,
    evaluate,
)
from solvers.shop.routes import after_their_links

SECONDS, OTHER_SHOPS = 10, range(1, 5)


def machine_shop(setting: Setting) -> Iterator[Row]:
    arrivals = Arrivals()
    plant, _ = plant_of(book_in(setting.workbooks, "machine-shop-300-crew"))
    late = _late_orders(plant, arrivals)
    measured = f"{late} orders late; {arrivals.first_schedule:.1f} s from the file to the first schedule"
    yield Row("machine-shop-300-crew", SECONDS, measured)
    others = [_late_orders(another_shop(plant, seed), Arrivals()) for seed in OTHER_SHOPS]
    yield Row(
        f"{len(others)} other seeds of such a shop", SECONDS, f"{', '.join(map(str, others))} orders late"
    )


def another_shop(plant: Plant, seed: int) -> Plant:
    """The same orders with their releases shuffled, each due on the morning after a hidden plan completes it.

    That plan comes from a short search for the least weighted completion, under weights of its own.
    """
    dice, releases = Random(seed), [job.release for job in plant.jobs]
    dice.shuffle(releases)
    for job in reversed(after_their_links(plant, range(len(releases)))):
        for link in plant.jobs[job].after:
            releases[link.job] = min(releases[link.job], releases[job])
    jobs = [
        replace(job, release=release, due=None) for job, release in zip(plant.jobs, releases, strict=True)
    ]
    hidden = replace(plant, jobs=tuple(replace(job, weight=dice.randint(1, 5)) for job in jobs))
    budget = Budget(seconds=None, iterations=300, threads=1, seed=seed)
    ends = evaluate(
        hidden, auto.solve(hidden, ["weighted_completion"], budget).points[0].solution
    ).likely.completions
    day = 24 / plant.hours_per_unit
    dues = (day * (ceil(end / day) + dice.randint(0, 2)) for end in ends)
    return replace(
        plant, jobs=tuple(replace(job, due=(d, d, d, d)) for job, d in zip(jobs, dues, strict=True))
    )


def projects(setting: Setting) -> Iterator[Row]:
    ours, theirs = [], []
    for instance in instances(setting.instances, "projects"):
        found = float(verified_front(project(instance.path), ["makespan"], SECONDS)[0, 0])
        peer = _peer(instance.path) if setting.peer_every else None
        ours.append(instance.gap(found))
        theirs += [] if peer is None else [instance.gap(peer)]
        print(
            f"{instance.name}: best known {instance.best:g}, auto {found:g}, PyJobShop {peer}",
            file=sys.stderr,
        )
    compared = f"PyJobShop solved {len(theirs)} of {len(ours)}: {fmean(theirs):.2f}%" if theirs else ""
    yield Row("projects", SECONDS, f"mean gap {fmean(ours):.2f}%", compared)


def project(path: Path) -> Plant:
    """Each job has one step, on a machine of its own."""
    given, jobs = json.loads(path.read_text()), []
    tools = tuple(Resource(f"R{r + 1}", (Roster(count),), True) for r, count in enumerate(given["capacity"]))
    for number, ((((machine, time),),), amounts) in enumerate(
        zip(given["jobs"], given["demand"], strict=True)
    ):
        needs = tuple(Need(tools[r].name, (r,), amount=amount) for r, amount in enumerate(amounts) if amount)
        step = Operation(machine, (Option(machine, (float(time),) * 3, needs=needs),))
        links = tuple(Link(first) for job, first in given["after"] if job == number)
        jobs.append(Job(f"J{number + 1}", (step,), after=links))
    names = [f"M{machine + 1}" for machine in range(given["machines"])]
    machines = tuple(map(Machine, names, range(len(names))))
    return Plant(tuple(map(Stage, names)), machines, tuple(jobs), resources=tools)


def _late_orders(plant: Plant, arrivals: Arrivals) -> int:
    result = auto.solve(
        plant, ["weighted_tardiness"], Budget(seconds=SECONDS, threads=THREADS), arrivals.control
    )
    return round(evaluate(plant, result.points[0].solution).values["late_jobs"])


def _peer(path: Path) -> float | None:
    try:
        return apart(_by_pyjobshop, path, patience=SECONDS + MODEL_BUILDING)
    except multiprocessing.TimeoutError:
        return None


def _by_pyjobshop(path: Path) -> float | None:
    from pyjobshop import Model

    given, model = json.loads(path.read_text()), Model()
    tools = [model.add_renewable(count) for count in given["capacity"]]
    tasks = [model.add_task() for _ in given["jobs"]]
    for task, (((_, time),),), amounts in zip(tasks, given["jobs"], given["demand"], strict=True):
        model.add_mode(task, tools, time, amounts)
    for job, first in given["after"]:
        model.add_end_before_start(tasks[first], tasks[job])
    objective = float(model.solve(time_limit=SECONDS, num_workers=THREADS, display=False).objective)
    return objective if isfinite(objective) else None
