"""The strategy for the makespan of a line: ever wider beams, and iterated greedy from the best order."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.plant import JobOrder, Plant
from solvers.shop.search.shortcuts.line.beam import deepen, new_beam, new_nodes
from solvers.shop.search.shortcuts.line.greedy import Line, iterate, new_greedy
from solvers.shop.search.shortcuts.plain import (
    best_jobs,
    has_every_option,
    has_setups,
    is_plain_makespan,
    offer_jobs,
    run_times,
    setup_groups,
    setup_times,
)
from solvers.shop.search.worker import Worker

LONGEST_LEVEL = 0.05
"""The seconds that one level of a beam may take, which bounds its width and so its memory."""


def suits(plant: Plant, objectives: Sequence[str]) -> bool:
    if not (is_plain_makespan(plant, objectives) and has_every_option(plant)):
        return False
    buffers = {stage.buffer for stage in plant.stages[:-1]}
    # With no buffers, or under `first come`, no job of a line can overtake another.
    blocking = buffers == {0} and not has_setups(plant)
    ordered = buffers == {None} and plant.job_order is not JobOrder.FREE
    return len(plant.machines) == len(plant.stages) and (
        blocking or (ordered and (plant.setups_ahead or not has_setups(plant)))
    )


def search(worker: Worker) -> Iterator[None]:
    """The beam's two guides win on different lines, so a plain line gets both."""
    data, jobs = as_line(worker), len(worker.plant.jobs)
    longest_first = np.argsort(-data.times[0].sum(axis=1), kind="stable")
    yield from _greedy(
        worker, data, longest_first, 0, min(0.04, worker.pace.share_for(50 * jobs, _cost(data)))
    )
    if len(data.groups) or data.blocking[0]:
        yield from _beams(worker, data, until=0.45 if worker.index == 0 else 0.0, by_gap=False)
    elif worker.index < 2:
        yield from _beams(worker, data, until=0.4 if worker.index else 0.8, by_gap=not worker.index)
    while True:
        best = np.array(best_jobs(worker)[0])
        yield from _greedy(worker, data, best, jobs, 0.25)


def as_line(worker: Worker) -> Line:
    times, setups = run_times(worker), setup_times(worker).transpose(1, 2, 0)
    groups = setup_groups(worker) if setups.any() else np.zeros(0, int)
    both_setups = np.array([setups, setups.transpose(1, 0, 2)[:, :, ::-1]], order="C")
    blocking = np.array([worker.plant.stages[0].buffer == 0])
    return Line(np.array([times, times[:, ::-1]]), both_setups, groups, blocking)


def _offer(worker: Worker, order: Array) -> None:
    offer_jobs(worker, [order.tolist()] * len(worker.plant.machines))


def _cost(data: Line) -> float:
    """Of one insertion."""
    return float(3e-9 * data.times[0].size + 2e-7)


def _greedy(worker: Worker, data: Line, order: Array, placed: int, share: float) -> Iterator[None]:
    greedy, offered, usual = new_greedy(data, order, placed), np.inf, data.times.mean()
    for insertions, progress in worker.pace.slices(share, _cost(data)):
        greedy.walk["temperature"] = usual * 0.08 * 0.35**progress
        iterate(data, greedy, worker.state.dice, insertions)
        if greedy.walk["best"][0] < offered:
            offered = greedy.walk["best"][0]
            _offer(worker, greedy.best)
        yield


def _beams(worker: Worker, data: Line, until: float, by_gap: bool) -> Iterator[None]:
    """Each beam is three times as wide as the last, and the final one as wide as can still finish."""
    pace, jobs, cost = worker.pace, len(worker.plant.jobs), _cost(data) / 2
    width, affordable = 1, (until - pace.spent) / pace.share_for(jobs, cost)
    while width <= affordable:
        began, count, expanded = pace.spent, 1, 0
        beam, parents, nodes = new_beam(data, width), new_nodes(data, width), new_nodes(data, width)
        for _ in range(jobs):
            pace.count(count, cost)
            expanded += count
            to_beat = worker.shared.archive.values[0, 0] - worker.plant.now - 1e-3
            count, parents, nodes = deepen(data, beam, parents, count, nodes, to_beat, by_gap), nodes, parents
            yield
            if not count:
                break
        for node in np.argsort(beam.children["guide"][:count])[:3]:
            _offer(worker, parents.order[node])
        share_per_width = (pace.spent - began + 1e-12) / expanded * jobs
        affordable = min((until - pace.spent) / share_per_width, LONGEST_LEVEL / cost)
        if width >= 16 and affordable < 1.3 * width:
            return
        width = int(affordable) if width >= 16 and affordable < 7 * width else 3 * width
        # A narrow beam's time is mostly overhead, and says little about a wide one's.
        if width < 30 and pace.spent < until / 2:
            affordable = width
