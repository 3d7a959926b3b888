"""The makespan of one stage, where a machine's end is the sum of its runs and setups: ruin and recreate."""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import Dice, below, uniform
from solvers.compiled.jit import inner, kernel
from solvers.compiled.permute import reinsert, shuffle

AIM = record(best=float, target=float, step=float, temperature=float)
NOW, KEPT, BEST = range(3)
"""The copies of the schedule."""

EXCESS = 2.0
BLINK = 0.01
"""How often an insertion overlooks a place, so that the same ruin is not always rebuilt alike."""


class Bank(Bundle):
    """`times[job, machine]`, with each job's machines quickest first, and `setups[machine, group, group]`.

    `groups` has one more job, the stopper, which stands before and after every sequence.
    """

    times: Array
    quickest: Array
    setups: Array
    groups: Array


class Rebuild(Bundle):
    """`jobs[copy, machine]` holds `counts[copy, machine]` jobs between two stoppers."""

    aim: Array
    jobs: Array
    counts: Array
    loads: Array
    changed: Array
    loose: Array
    groups: Array


def new_rebuild(bank: Bank, start: list[list[int]]) -> Rebuild:
    jobs, machines = bank.times.shape
    queues, loads = np.full((3, machines, jobs + 2), jobs), np.zeros((3, machines))
    for machine, sequence in enumerate(start):
        queues[:, machine, 1 : len(sequence) + 1] = sequence
        groups = bank.groups[[-1, *sequence]]
        loads[:, machine] = (
            bank.times[sequence, machine].sum() + bank.setups[machine, groups[:-1], groups[1:]].sum()
        )
    aim = np.zeros(1, AIM)
    aim["best"] = aim["target"] = loads.max()
    counts = np.tile([*map(len, start)], (3, 1))
    return Rebuild(
        aim, queues, counts, loads, np.zeros(machines, bool), np.zeros(jobs, int), np.zeros(jobs + 2, int)
    )


def sequences(search: Rebuild, copy: int) -> list[Array]:
    return [jobs[1 : count + 1] for jobs, count in zip(search.jobs[copy], search.counts[copy], strict=True)]


@kernel
def rebuild(bank: Bank, search: Rebuild, dice: Dice, rounds: int) -> None:
    """Anneal the sum of the loads, in which what lies above a target just under the best counts for more."""
    aim, machines = search.aim[0], len(search.changed)
    worth = _worth(search)
    for _ in range(rounds):
        loose = search.loose[: _ruin(bank, search, dice)]
        shuffle(dice, loose)
        limit = worth - aim.temperature * np.log(uniform(dice))
        for job in loose:
            _insert(bank, search, dice, job)
        for machine in range(machines):
            while search.changed[machine] and _exchange(bank, search, machine):
                pass
        tried, span = _worth(search), 0.0
        for machine in range(machines):
            span = max(span, search.loads[NOW, machine])
        if span < aim.best - 1e-9:
            aim.best, aim.target = span, span - aim.step
            for machine in range(machines):
                _copy(search, NOW, BEST, machine)
            limit = inf
        for machine in range(machines):
            if search.changed[machine]:
                search.changed[machine] = False
                _copy(search, NOW if tried <= limit else KEPT, KEPT if tried <= limit else NOW, machine)
        worth = _worth(search)


@inner
def _burden(aim: Array, load: float) -> float:
    return float(load + EXCESS * max(0.0, load - aim.target))


@inner
def _worth(search: Rebuild) -> float:
    worth = 0.0
    for load in search.loads[NOW]:
        worth += _burden(search.aim[0], load)
    return worth


@inner
def _copy(search: Rebuild, source: int, target: int, machine: int) -> None:
    search.counts[target, machine] = search.counts[source, machine]
    search.loads[target, machine] = search.loads[source, machine]
    for place in range(search.counts[source, machine] + 2):
        search.jobs[target, machine, place] = search.jobs[source, machine, place]


@inner
def _detour(bank: Bank, machine: int, before: int, job: int, after: int) -> float:
    setups, groups = bank.setups[machine], bank.groups
    one, middle, other = groups[before], groups[job], groups[after]
    return float(bank.times[job, machine] + setups[one, middle] + setups[middle, other] - setups[one, other])


@inner
def _ruin(bank: Bank, search: Rebuild, dice: Dice) -> int:
    """Take out short strings of jobs, each from a machine that would suit the job taken last."""
    machines, count = len(search.changed), 0
    machine = below(dice, machines)
    for _ in range(2 + below(dice, 2)):
        jobs = search.jobs[NOW, machine]
        length = min(search.counts[NOW, machine], 1 + below(dice, 3))
        place = 1 + below(dice, search.counts[NOW, machine] - length + 1)
        for _ in range(length):
            search.loose[count], count = jobs[place], count + 1
            search.loads[NOW, machine] -= _detour(
                bank, machine, jobs[place - 1], jobs[place], jobs[place + 1]
            )
            for following in range(place, search.counts[NOW, machine] + 1):
                jobs[following] = jobs[following + 1]
            search.counts[NOW, machine] -= 1
            search.changed[machine] = True
        rank = int(uniform(dice) ** 2 * machines)
        machine = bank.quickest[search.loose[count - 1], rank] if count else below(dice, machines)
    return count


@inner
def _insert(bank: Bank, search: Rebuild, dice: Dice, job: int) -> None:
    """Put a job where it adds least."""
    aim = search.aim[0]
    least, chosen, at, added = inf, -1, 0, 0.0
    for machine in bank.quickest[job]:
        load, jobs = search.loads[NOW, machine], search.jobs[NOW, machine]
        if bank.times[job, machine] >= least:
            break
        for place in range(1, search.counts[NOW, machine] + 2):
            detour = _detour(bank, machine, jobs[place - 1], job, jobs[place])
            if detour < least:
                rise = _burden(aim, load + detour) - _burden(aim, load)
                if rise < least and (chosen < 0 or uniform(dice) > BLINK):
                    least, chosen, at, added = rise, machine, place, detour
    jobs = search.jobs[NOW, chosen]
    for place in range(search.counts[NOW, chosen] + 2, at, -1):
        jobs[place] = jobs[place - 1]
    jobs[at], search.changed[chosen] = job, True
    search.counts[NOW, chosen] += 1
    search.loads[NOW, chosen] += added


@inner
def _exchange(bank: Bank, search: Rebuild, machine: int) -> bool:
    """Be rid of a machine's longest setup by letting two stretches of its sequence trade places, if that pays.

    Arc n leads from place n to the next, and the stoppers close the sequence into a ring.
    """
    jobs, setups, groups = search.jobs[NOW, machine], bank.setups[machine], search.groups
    arcs, x, longest = search.counts[NOW, machine] + 1, 0, 0.0
    for place in range(arcs + 1):
        groups[place] = bank.groups[jobs[place]]
    for arc in range(arcs):
        if setups[groups[arc], groups[arc + 1]] > longest:
            x, longest = arc, setups[groups[arc], groups[arc + 1]]
    most, second, third = 1e-9, x, x
    for y in range(arcs):
        opening = longest - setups[groups[x], groups[y + 1]]
        if opening > 0:
            opening += setups[groups[y], groups[y + 1]]
            for step in range(y + 1, x if y < x else x + arcs):
                z = step if step < arcs else step - arcs
                closing = setups[groups[y], groups[z + 1]] + setups[groups[z], groups[x + 1]]
                gain = opening + setups[groups[z], groups[z + 1]] - closing
                if gain > most:
                    most, second, third = gain, y, z
    if second == x:
        return False
    first, last = min(x, second, third), max(x, second, third)
    for _ in range(last - (x + second + third - first - last)):
        reinsert(jobs, last, first + 1)
    search.loads[NOW, machine] -= most
    return True
