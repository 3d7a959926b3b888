"""Weighted completion in one stage, where a job's end follows from the run time before it: annealing.

Most weight per time first (WSPT) is a machine's best order but for its usage stops, so moved jobs go near
that place, and only the machines that change are priced again.
"""

from math import ceil

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import Dice, below, mostly_small, tolerated, uniform
from solvers.compiled.jit import inner, kernel
from solvers.shop.calendar import EPS

ITEM = record(job=int, time=float, weight=float)
CELL = record(start=float, stretch=float, every=float, duration=float, used=float)
"""A machine: when it can begin, its clock time per run time, and its one usage stop."""
ROW = record(count=int, cost=float, changed=bool)
NOW, KEPT = range(2)
LONGEST_CHAIN = 4


class Cells(Bundle):
    """`times[job, machine]`; `ranking[job]` has the `choices[job]` machines that it may use, the best first."""

    machines: Array
    times: Array
    weights: Array
    ranking: Array
    choices: Array


class Sharing(Bundle):
    """`items[copy, machine]` holds `rows[copy, machine].count` jobs. `home` is each job's kept machine."""

    items: Array
    rows: Array
    home: Array
    touched: Array


def new_sharing(cells: Cells, start: list[list[int]]) -> Sharing:
    jobs, machines = cells.times.shape
    items, rows, home = np.zeros((2, machines, jobs), ITEM), np.zeros((2, machines), ROW), np.zeros(jobs, int)
    for machine, sequence in enumerate(start):
        own = items[:, machine, : len(sequence)]
        own["job"] = sequence
        own["time"] = cells.times[sequence, machine]
        own["weight"] = cells.weights[sequence]
        rows["count"][:, machine], home[sequence] = len(sequence), machine
    return Sharing(items, rows, home, np.zeros(LONGEST_CHAIN + 1, int))


def sequences(sharing: Sharing) -> list[list[int]]:
    counts = sharing.rows["count"][KEPT]
    return [jobs[:count].tolist() for jobs, count in zip(sharing.items["job"][KEPT], counts, strict=True)]


@kernel
def share_out(cells: Cells, sharing: Sharing, dice: Dice, temperature: float, moves: int) -> float:
    """Make that many trials; return the weighted completion of the last accepted one."""
    rows, total = sharing.rows, 0.0
    for machine in range(len(cells.machines)):
        rows[KEPT, machine].cost = _cost(cells, sharing, machine)
        total += rows[KEPT, machine].cost
    for _ in range(moves):
        touched, worse = sharing.touched[: _pass_on(cells, sharing, dice)], 0.0
        for machine in touched:
            rows[NOW, machine].cost = _cost(cells, sharing, machine)
            worse += rows[NOW, machine].cost - rows[KEPT, machine].cost
        accepted = tolerated(dice, worse, temperature)
        total += worse * accepted
        for machine in touched:
            rows[NOW, machine].changed = False
            source, target = (NOW, KEPT) if accepted else (KEPT, NOW)
            rows[target, machine] = rows[source, machine]
            for place in range(rows[source, machine].count):
                sharing.items[target, machine, place] = sharing.items[source, machine, place]
            for place in range(rows[NOW, machine].count if accepted else 0):
                sharing.home[sharing.items[NOW, machine, place].job] = machine
    return total


@inner
def _cost(cells: Cells, sharing: Sharing, machine: int) -> float:
    cell, items, run, cost = cells.machines[machine], sharing.items[NOW, machine], 0.0, 0.0
    per_run = 1 / cell.every
    for place in range(sharing.rows[NOW, machine].count):
        run += items[place].time
        stops = ceil((cell.used + run - EPS) * per_run) - 1
        cost += items[place].weight * (cell.start + run * cell.stretch + stops * cell.duration)
    return cost


@inner
def _pass_on(cells: Cells, sharing: Sharing, dice: Dice) -> int:
    """Move a job, which may push a neighbour on, and so forth. Return how many machines that touched."""
    job = below(dice, len(sharing.home))
    machine = sharing.home[job]
    place, touched = 0, _touch(sharing, machine, 0)
    while sharing.items[NOW, machine, place].job != job:
        place += 1
    for link in range(LONGEST_CHAIN):
        job = _take_out(sharing, machine, place)
        if link or uniform(dice) < 0.85:
            machine = _another(cells, dice, job, machine)
        touched = _touch(sharing, machine, touched)
        place, count = _put_in(cells, sharing, dice, job, machine), sharing.rows[NOW, machine].count
        if count < 2 or uniform(dice) < (0.6 if link else 0.3):
            break
        place = _near(dice, place, count)
    return touched


@inner
def _another(cells: Cells, dice: Dice, job: int, machine: int) -> int:
    """Each machine is twice as likely as the next best."""
    rank = 0
    while rank + 1 < cells.choices[job] and (cells.ranking[job, rank] == machine or uniform(dice) < 0.5):
        rank += 1
    return int(cells.ranking[job, rank])


@inner
def _near(dice: Dice, place: int, count: int) -> int:
    step = 1 + mostly_small(dice, min(count, 30))
    return min(max(place + (step if uniform(dice) < 0.5 else -step), 0), count - 1)


@inner
def _touch(sharing: Sharing, machine: int, touched: int) -> int:
    if sharing.rows[NOW, machine].changed:
        return touched
    sharing.rows[NOW, machine].changed, sharing.touched[touched] = True, machine
    return touched + 1


@inner
def _take_out(sharing: Sharing, machine: int, place: int) -> int:
    items, row = sharing.items[NOW, machine], sharing.rows[NOW, machine]
    job, row.count = items[place].job, row.count - 1
    for later in range(place, row.count):
        items[later] = items[later + 1]
    return int(job)


@inner
def _put_in(cells: Cells, sharing: Sharing, dice: Dice, job: int, machine: int) -> int:
    items, row = sharing.items[NOW, machine], sharing.rows[NOW, machine]
    time, weight, place = cells.times[job, machine], cells.weights[job], 0
    for other in range(row.count):
        place += items[other].time * weight < time * items[other].weight
    if uniform(dice) < 0.25:
        place = _near(dice, place, row.count + 1)
    for later in range(row.count, place, -1):
        items[later] = items[later - 1]
    items[place].job, items[place].time, items[place].weight = job, time, weight
    row.count += 1
    return place
