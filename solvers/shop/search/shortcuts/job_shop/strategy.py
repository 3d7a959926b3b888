"""The strategy for the makespan of routes: tabu searches, each from between two good schedules."""

from collections.abc import Generator, Iterator, Sequence
from math import inf, sqrt

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.calendar import EPS
from solvers.shop.plant import JobOrder, Plant
from solvers.shop.search.shortcuts.job_shop import tabu
from solvers.shop.search.shortcuts.job_shop.elite import Elite, Member, Start, at_random, from_sequences
from solvers.shop.search.shortcuts.job_shop.graph import Graph, new_graph
from solvers.shop.search.shortcuts.plain import has_setups
from solvers.shop.search.worker import Worker

PATIENCE = 25
"""The steps per operation that a tabu search goes on after its last gain."""
LARGEST_ELITE = 30
APART_UNTIL = 0.6
"""The share of the budget after which workers take up each other's best."""


def suits(plant: Plant, objectives: Sequence[str]) -> bool:
    """A line is left to searches on job orders, which move a job in all its stages at once."""
    return (
        list(objectives) == ["makespan"]
        and (plant.has_links or not plant.is_line)
        and plant.job_order is JobOrder.FREE
        and len(plant.timeline_weights) == 1
        and plant.option_rules <= {"wait"}
        and not (has_setups(plant) or any(plant.pinned) or plant.frozen or plant.has_needs)
        and all(stage.buffer is None for stage in plant.stages)
        and all(m.calendar.always_open and not (m.usage_stops or m.repair or m.skips) for m in plant.machines)
        and not any(job.deterioration for job in plant.jobs)
    )


def search(worker: Worker) -> Iterator[None]:
    graph, pace = new_graph(worker.model), worker.pace
    searches = 1 / pace.share_for(2 * PATIENCE * len(graph.order), _cost(graph))
    elite, least = Elite(int(np.clip(0.8 * sqrt(searches), 2, LARGEST_ELITE))), inf
    while True:
        if not elite.members or (pace.spent > APART_UNTIL and _shared_best(worker) < least - EPS):
            start = from_sequences(worker, worker.best(np.ones(1)).sequences())
        else:
            start = elite.between(worker.random) if elite.is_full else at_random(worker)
        found = yield from improve(worker, graph, start)
        elite.add(found, min(1.0, pace.spent))
        least = min(least, found.span)


def improve(worker: Worker, graph: Graph, start: Start) -> Generator[None, None, Member]:
    """One tabu search. Plants differ in the settings that suit them, so each search draws its own."""
    graph.order[:], graph.nodes["option"][:-1] = start
    state, random, offered = tabu.new_tabu(graph), worker.random, inf
    walk, queue = state.walk[0], len(graph.order) / len(graph.lanes)
    walk["tenure"] = random.uniform(3, 6) + min(queue, 60) * random.uniform(0.05, 0.25)
    walk["machine_tenure"], walk["thrift"] = random.integers(10, 35), random.random() ** 2
    for steps, _ in worker.pace.slices(1.0, _cost(graph)):
        tabu.search(graph, state, worker.state.dice, min(steps, PATIENCE * len(graph.order)))
        if walk["best"] < min(offered, _shared_best(worker)) - EPS:
            offered = walk["best"]
            worker.offer(sequences(graph, state.best))
        yield
        if walk["step"] - walk["improved"] >= PATIENCE * len(graph.order):
            break
    return Member(float(walk["best"]), state.best)


def sequences(graph: Graph, kept: Array) -> list[list[int]]:
    order = np.argsort(kept["rank"])
    machines = graph.options["machine"][kept["option"][order]]
    return [order[machines == machine].tolist() for machine in range(len(graph.lanes))]


def _shared_best(worker: Worker) -> float:
    return float(worker.shared.archive.values[0, 0] - worker.plant.now)


def _cost(graph: Graph) -> float:
    """Of one step: the timing, and the other machines of about one machine's worth of operations."""
    operations = len(graph.order)
    return 5e-7 + 5e-9 * operations + 4e-8 * (len(graph.options) - operations) / len(graph.lanes)
