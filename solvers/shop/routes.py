"""The ways that a job can take through the plant."""

from collections.abc import Callable, Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from math import inf

from solvers.shop.calendar import EPS
from solvers.shop.jobs import Job, Option, Step, steps_of
from solvers.shop.plant import HIGH, Machine, Plant
from solvers.shop.schedule import Sequences

Route = tuple[tuple[Step, Option], ...]
Placed = list[tuple[int, int]]
"""A job's steps in order, by their numbers, each with its machine."""


def best_route(
    machines: Sequence[Machine],
    steps: Sequence[Step],
    extend: Callable[[float, Step, Option], float],
    start: float = 0.0,
) -> tuple[float, Route]:
    """The route on which `extend`, applied from `start` at each step, ends lowest; infinity if none.

    Two part-routes compete only if they skip the same stages from here on.
    """
    reached: dict[frozenset[int], tuple[float, Route]] = {frozenset(): (start, ())}
    for step in steps:
        earlier, reached = reached, {}
        for skipped, (value, route) in earlier.items():
            if step.stage in skipped:
                if value < reached.get(rest := skipped - {step.stage}, (inf,))[0]:
                    reached[rest] = value, route
                continue
            for option in step.options.values():
                skips = machines[option.machine].skips_for(option)
                ahead = skipped | skips if skips else skipped
                if (extended := extend(value, step, option)) < reached.get(ahead, (inf,))[0]:
                    reached[ahead] = extended, (*route, (step, option))
    return min(reached.values(), key=lambda each: each[0], default=(inf, ()))


def has_route(machines: Sequence[Machine], job: Job) -> bool:
    return best_route(machines, steps_of(job, [""] * len(job.operations)), lambda total, *_: total)[0] < inf


def is_route(plant: Plant, job: int, placed: Placed) -> bool:
    """Whether these are all and only the steps that the job has to take, on machines that it may use."""
    skipped: frozenset[int] = frozenset()
    left, has_skips = placed[::-1], plant.has_skips
    for step in plant.routes[job]:
        if step.stage in skipped:
            continue
        number, machine = left.pop() if left else (-1, -1)
        if number != step.number or machine not in step.options:
            return False
        if has_skips:
            skipped |= plant.skips(step, machine)
    return not left


def routes_of(plant: Plant, sequences: Sequences) -> list[Placed]:
    routes: list[Placed] = [[] for _ in plant.jobs]
    for machine, sequence in enumerate(sequences):
        for number in sequence:
            routes[plant.steps[number].job].append((number, machine))
    return [sorted(route) for route in routes]


def common_order(plant: Plant, sequences: Iterable[Sequence[int]]) -> list[int] | None:
    """One job order that all the sequences follow, pins aside, if there is one."""
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for sequence in sequences:
        jobs = [step.job for step in map(plant.steps.__getitem__, sequence) if not step.pin]
        for job in jobs[:1]:
            sorter.add(job)
        for earlier, later in pairwise(jobs):
            sorter.add(later, earlier)
    try:
        return list(sorter.static_order())
    except CycleError:
        return None


def after_their_links(plant: Plant, order: Iterable[int]) -> list[int]:
    """The jobs in this order, but with those that a job waits for brought ahead of it."""
    placed: dict[int, None] = {}
    entered: set[int] = set()
    stack = [*order][::-1]
    while stack:
        if stack[-1] in entered:
            placed.setdefault(stack.pop())
        else:
            entered.add(stack[-1])
            stack += [link.job for link in plant.jobs[stack[-1]].after if link.job not in entered]
    return [*placed]


def misfit(machine: Machine, option: Option) -> tuple[float, float] | None:
    """If a run that may not pause can never fit on the machine: the time it needs, and the most there is."""
    run = option.run[HIGH]
    limits = [(run * (1 + machine.repair), machine.calendar.longest)]
    limits += [(run, stop.every) for stop in machine.usage_stops]
    return next(((needed, most) for needed, most in limits if needed > most + EPS), None)
