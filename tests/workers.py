"""A worker on its own, and the plain plants that shortcuts are tried on."""

from dataclasses import replace
from math import inf
from random import Random

import numpy as np

from benchmarks.instances import shop
from solvers import Budget
from solvers.front.archive import Archive
from solvers.pace import Pace
from solvers.shop import OBJECTIVES, evaluate
from solvers.shop.rules.holding import minds_the_clock
from solvers.shop.schedule import by_steps, named, numbered
from solvers.shop.search.general.timing.flattening import flatten
from solvers.shop.search.strategies import choose_strategy, needs_timing
from solvers.shop.search.worker import SharedSearch, Worker
from tests.random_plants import random_schedule


def worker_for(plant, objectives=("makespan",), seed=0):
    indices, archive = [OBJECTIVES.index(name) for name in objectives], Archive(len(objectives), 50)
    model = flatten(plant, minds_the_clock(plant, objectives))
    shared = SharedSearch(plant, model, indices, inf, needs_timing(plant, objectives), archive, 1)
    worker = Worker(shared, 0, Pace(Budget(), 0.0), seed)
    worker.catch_up()
    return worker


def plain_plant(seed, sizes, jobs, with_setups=False, identical=False):
    random = np.random.default_rng(seed)
    times = random.integers(0, 30, (jobs, len(sizes) if identical else sum(sizes))).astype(float)
    plant = shop(np.repeat(times, sizes, axis=1) if identical else times, sizes)
    if with_setups:
        tables = random.integers(0, 20, (sum(sizes), jobs + 1, jobs)).astype(float)
        plant = replace(
            plant, machines=tuple(replace(m, setups=t) for m, t in zip(plant.machines, tables, strict=True))
        )
    return plant


def makespan(plant, sequences):
    return evaluate(plant, named(plant, by_steps(plant, sequences))).values["makespan"]


def weighed_plant(seed, machines):
    dice = Random(seed)
    plant = shop(np.random.default_rng(seed).integers(1, 30, (14, machines)) * 1.0, [machines])
    dues = [dice.choice([None, (dice.uniform(-5, 90),) * 4, (20.0,) * 4]) for _ in plant.jobs]
    jobs = (
        replace(job, weight=dice.randint(0, 9), due=due) for job, due in zip(plant.jobs, dues, strict=True)
    )
    return replace(plant, jobs=tuple(jobs), now=dice.choice([0.0, 7.0]))


def started_worker(plant, objective, strategy):
    assert choose_strategy(plant, [objective]).__module__.split(".")[-2] == strategy
    worker = worker_for(plant, [objective])
    worker.offer(numbered(plant, random_schedule(plant, 0)))
    ((values, stored),) = worker.collect()
    worker.shared.archive.add(values[None], [stored])
    worker.catch_up()
    return worker
