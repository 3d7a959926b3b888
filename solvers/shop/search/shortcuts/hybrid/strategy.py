"""The strategy for the makespan of stages of identical machines."""

from collections.abc import Iterator, Sequence
from heapq import heapreplace

import numpy as np

from solvers.shop.plant import JobOrder, Plant
from solvers.shop.search.shortcuts.hybrid.kernel import (
    MOVES_PER_TURN,
    Hybrid,
    anneal_pivot,
    anneal_stages,
    new_hybrid,
)
from solvers.shop.search.shortcuts.plain import (
    best_jobs,
    has_every_option,
    has_setups,
    is_plain_makespan,
    offer_jobs,
    run_times,
)
from solvers.shop.search.worker import Worker

LARGEST_EXPONENT = 800
"""A soft shop's numbers start at exp(-400). The longest path takes them to exp(400), and the count of paths further."""
LAPS = 5
"""After each part of the cooling, a worker that is behind goes on from the best schedule of all."""


def suits(plant: Plant, objectives: Sequence[str]) -> bool:
    return (
        is_plain_makespan(plant, objectives)
        and has_every_option(plant)
        and not has_setups(plant)
        and plant.job_order is JobOrder.FREE
        and {stage.buffer for stage in plant.stages[:-1]} == {None}
        and all(len({option.run for option in s.options}) == 1 for job in plant.jobs for s in job.operations)
    )


def search(worker: Worker) -> Iterator[None]:
    """Single orders first, from the first stage and from the bottleneck; workers start from opposite ends."""
    shop, side, dice = as_hybrid(worker), worker.index % 2, worker.state.dice
    cost, usual = 8e-9 * shop.orders.size, shop.times.mean()
    for pivot in sorted({0, int((shop.times[side].sum(axis=1) / shop.sizes[side]).argmax())}):
        shop.course["side"], shop.course["pivot"] = side, pivot
        for moves, progress in worker.pace.slices(0.04, 2 * cost):
            shop.course["temperature"] = usual * 0.05 * 0.1**progress
            anneal_pivot(shop, dice, moves)
            _offer(worker, shop)
            yield
    soft = as_hybrid(worker)
    soft.orders[:], soft.course["side"] = shop.best, shop.course["best_side"]
    lap = 0
    for moves, progress in worker.pace.slices(1.0, cost):
        last, lap = lap, int(LAPS * progress)
        if lap > last and _lead(worker, shop) < -1e-7:
            soft.orders[:] = as_orders(worker, shop, best_jobs(worker))
            soft.course["side"] = 0
        soften(soft, shop, usual * 0.3 * 0.22**progress)
        soft.course["temperature"] = usual * 0.035 * 0.15**progress
        anneal_stages(soft, shop, dice, moves // MOVES_PER_TURN + 1)
        _offer(worker, shop)
        yield


def as_hybrid(worker: Worker) -> Hybrid:
    stages = worker.model.stages
    return new_hybrid(run_times(worker)[:, stages["first"]].T, stages["stop"] - stages["first"])


def soften(soft: Hybrid, exact: Hybrid, softness: float) -> None:
    span = exact.course["best"][0]
    soft.course["softness"] = softness = max(softness, span / LARGEST_EXPONENT, 1e-9)
    soft.times[:], soft.ends[0] = np.exp(exact.times / softness), np.exp(-span / softness / 2)


def best_sequences(worker: Worker, shop: Hybrid) -> list[list[int]]:
    """Give the jobs of the best orders their machines."""
    side, ready = shop.course["best_side"][0], [0.0] * len(worker.plant.jobs)
    sequences: list[list[int]] = [[] for _ in worker.plant.machines]
    direction = -1 if side else 1
    for stage, order, times in zip(
        worker.model.stages[::direction], shop.best.tolist(), shop.times[side].tolist(), strict=True
    ):
        free = [(0.0, machine) for machine in worker.plant.flow[stage["first"] : stage["stop"]]]
        for job in order:
            moment, machine = free[0]
            ready[job] = max(moment, ready[job]) + times[job]
            heapreplace(free, (ready[job], machine))
            sequences[machine].append(job)
    return [sequence[::direction] for sequence in sequences]


def as_orders(worker: Worker, shop: Hybrid, sequences: Sequence[Sequence[int]]) -> list[list[int]]:
    """Each stage's jobs by their starts, which on side 0 is a schedule that ends no later."""
    ready, orders = [0.0] * len(worker.plant.jobs), []
    for stage, times in zip(worker.model.stages, shop.times[0].tolist(), strict=True):
        starts = {}
        for machine in worker.plant.flow[stage["first"] : stage["stop"]]:
            free = 0.0
            for job in sequences[machine]:
                starts[job] = max(free, ready[job])
                free = ready[job] = starts[job] + times[job]
        orders.append(sorted(starts, key=starts.__getitem__))
    return orders


def _lead(worker: Worker, shop: Hybrid) -> float:
    """Of this worker's best makespan over the shared one."""
    return float(worker.shared.archive.values[0, 0] - shop.course["best"][0] - worker.plant.now)


def _offer(worker: Worker, shop: Hybrid) -> None:
    if _lead(worker, shop) > 1e-7:
        offer_jobs(worker, best_sequences(worker, shop))
