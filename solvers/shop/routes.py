"""The ways that a job can take through the plant."""

from collections.abc import Callable, Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from math import inf

from solvers.shop.calendar import EPS
from solvers.shop.plant import HIGH, Job, Machine, Option, Plant

Route = tuple[Option, ...]


def best_route(
    machines: Sequence[Machine], job: Job, extend: Callable[[float, Option], float], start: float = 0.0
) -> tuple[float, Route]:
    """The route on which `extend`, applied from `start` at each step, ends lowest; infinity if none.

    Two part-routes compete only if they skip the same stages from here on.
    """
    reached: dict[frozenset[int], tuple[float, Route]] = {frozenset(): (start, ())}
    for stage, options in job.operations:
        earlier, reached = reached, {}
        for skipped, (value, route) in earlier.items():
            if stage in skipped:
                if value < reached.get(rest := skipped - {stage}, (inf,))[0]:
                    reached[rest] = value, route
                continue
            for option in options:
                skips = machines[option.machine].skips
                ahead = skipped | skips if skips else skipped
                if (extended := extend(value, option)) < reached.get(ahead, (inf,))[0]:
                    reached[ahead] = extended, (*route, option)
    return min(reached.values(), default=(inf, ()))


def is_route(plant: Plant, job: Job, visited: Sequence[int]) -> bool:
    """Whether these machines, in this order, are all and only what the job has to visit."""
    skipped: frozenset[int] = frozenset()
    left = list(reversed(visited))
    for stage, _ in job.operations:
        if stage in skipped:
            continue
        if not left or (machine := left.pop()) not in job.options or plant.machines[machine].stage != stage:
            return False
        skipped |= plant.machines[machine].skips
    return not left


def routes_of(plant: Plant, sequences: Sequence[Sequence[int]]) -> list[list[int]]:
    """For each job, the machines whose sequences hold it, in stage order."""
    routes: list[list[int]] = [[] for _ in plant.jobs]
    for machine in plant.flow:
        for job in sequences[machine]:
            routes[job].append(machine)
    return routes


def common_order(sequences: Iterable[Sequence[int]]) -> list[int] | None:
    """One job order that all the sequences follow, if there is one."""
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for sequence in sequences:
        for job in sequence[:1]:
            sorter.add(job)
        for earlier, later in pairwise(sequence):
            sorter.add(later, earlier)
    try:
        return list(sorter.static_order())
    except CycleError:
        return None


def misfit(machine: Machine, option: Option) -> tuple[float, float] | None:
    """If a run that may not pause can never fit on the machine: the time it needs, and the most there is."""
    run = option.run[HIGH]
    limits = [(run * (1 + machine.repair), machine.calendar.longest)]
    limits += [(run, stop.every) for stop in machine.usage_stops]
    return next(((needed, most) for needed, most in limits if needed > most + EPS), None)
