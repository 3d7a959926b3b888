"""The strategy for weighted completion in one stage with no setups, releases or shifts."""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.calendar import EPS
from solvers.shop.plant import Machine, Plant, UsageStop
from solvers.shop.search.shortcuts.completion.kernel import CELL, Cells, new_sharing, sequences, share_out
from solvers.shop.search.shortcuts.plain import (
    has_setups,
    run_times,
)
from solvers.shop.search.worker import Worker

MOVES_PER_JOB = 500_000
"""How long one cooling is."""
HOTTEST, COLDEST = 2.0, 0.12
"""In what a usual job's own run adds to the objective."""


def suits(plant: Plant, objectives: Sequence[str]) -> bool:
    """If the run time that a machine has done tells the moment."""
    return (
        list(objectives) == ["weighted_completion"]
        and not has_setups(plant)
        and plant.is_line
        and not (any(plant.pinned) or plant.has_links or plant.option_rules)
        and len(plant.stages) == len(plant.timeline_weights) == 1
        and plant.stages[0].interruptible
        and plant.makespan_limit == inf
        and all(m.calendar.always_open and len(m.usage_stops) <= 1 for m in plant.machines)
        and all(job.release <= plant.now for job in plant.jobs)
        and all(option.run[0] > 0 for job in plant.jobs for option in job.options.values())
    )


def search(worker: Worker) -> Iterator[None]:
    cells, pace = as_cells(worker), worker.pace
    jobs, machines = cells.times.shape
    cost, usual = 1.5e-7 + 6e-9 * jobs / machines, float(np.mean(cells.weights * _lengths(cells).min(axis=1)))
    while True:
        sharing, offered = new_sharing(cells, worker.best(np.ones(1)).sequences()), 0.0
        for moves, progress in pace.slices(pace.share_for(MOVES_PER_JOB * jobs, cost), cost):
            temperature = usual * HOTTEST * (COLDEST / HOTTEST) ** progress * min(1, 30 * (1 - progress))
            total = share_out(cells, sharing, worker.state.dice, temperature, moves)
            # Offering takes as long as a slice, and only the last ones are likely to stay the best.
            if total < worker.shared.archive.values[0, 0] and (progress > 0.98 or progress >= offered):
                offered = progress + 0.02
                worker.offer(sequences(sharing))
            yield


def as_cells(worker: Worker) -> Cells:
    machines = np.array([_cell(machine, worker.plant.now) for machine in worker.plant.machines], CELL)
    times = run_times(worker)
    cells = Cells(
        machines,
        times,
        worker.model.jobs["weight"].copy(),
        np.zeros(times.shape, int),
        (times < np.inf).sum(axis=1),
    )
    cells.ranking[:] = np.argsort(_lengths(cells), axis=1, kind="stable")
    return cells


def _lengths(cells: Cells) -> Array:
    """Each run with its share of repairs and stops."""
    machines = cells.machines
    return cells.times * (machines["stretch"] + machines["duration"] / machines["every"])


def _cell(machine: Machine, now: float) -> tuple[float, ...]:
    ((every, duration, used),) = machine.usage_stops or (UsageStop(1.0, 0.0),)
    overdue = used >= every - EPS
    return now + duration * overdue, 1 + machine.repair, every, duration, 0.0 if overdue else used
