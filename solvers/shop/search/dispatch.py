"""A first schedule from a dispatching rule, in plain Python so that it never waits for compilation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from math import inf

from solvers.method import Point
from solvers.shop.jobs import Option, Step
from solvers.shop.plant import LIKELY, Plant
from solvers.shop.routes import after_their_links, best_route
from solvers.shop.rules.baseline import baseline_of, repaired
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.rules.lanes import Lane, linked, pinned_at
from solvers.shop.rules.timetable import evaluate
from solvers.shop.rules.timing import InvalidSchedule
from solvers.shop.schedule import Schedule, named


def first_point(plant: Plant, objectives: Sequence[str]) -> tuple[Schedule, list[Point[Schedule]]]:
    """The dispatched schedule, and its point unless it breaks a rule."""
    schedule = dispatch(
        plant, sorted(range(len(plant.jobs)), key=lambda job: _urgency(plant, job, objectives))
    )
    if plant.frozen:
        schedule = named(plant, repaired(plant, baseline_of(plant)))
    with suppress(InvalidSchedule):
        schedule = in_order_of_arrival(plant, schedule)
        timetable = evaluate(plant, schedule)
        if plant.has_needs:
            schedule = named(plant, timetable.likely.sequences, timetable.likely.turns)
        values = timetable.values
        return schedule, [Point(tuple(values[name] for name in objectives), schedule)]
    return schedule, []


def dispatch(plant: Plant, order: Iterable[int]) -> Schedule:
    """Give each step the machine on which it is likely to finish first."""
    lanes = [Lane(plant, machine) for machine in range(len(plant.machines))]
    (_job_by_job if plant.is_line else _as_they_arrive)(plant, lanes, after_their_links(plant, order))
    return named(plant, [lane.sequence for lane in lanes])


def _job_by_job(plant: Plant, lanes: list[Lane], order: list[int]) -> None:
    """Pins aside, one order on all machines can never deadlock, whatever the buffers."""
    ready = [job.release for job in plant.jobs]

    def finish(moment: float, step: Step, option: Option) -> float:
        return lanes[option.machine].finish(step, linked(step, moment, ready)) + option.wait

    for job in order:
        # Where open time has run out, any route gives the search something to mend.
        _, route = best_route(plant.machines, plant.routes[job], finish, ready[job])
        for step, option in (
            route or best_route(plant.machines, plant.routes[job], lambda total, *_: total)[1]
        ):
            ready[job] = lanes[option.machine].add(step, linked(step, ready[job], ready))


def _as_they_arrive(plant: Plant, lanes: list[Lane], order: list[int]) -> None:
    """Where routes cross, job after job would leave most machines waiting. Work that leads to a pin goes first."""
    ready, rank = [job.release for job in plant.jobs], {job: place for place, job in enumerate(order)}
    urgent, complete, held = [-1] * len(plant.jobs), set[int](), defaultdict[int, list[Step]](list)
    for job in reversed(order):
        urgent[job] = max([urgent[job], *(step.place for step in plant.routes[job] if step.pin)])
        for link in plant.jobs[job].after:
            if link.operation <= urgent[job]:
                urgent[link.job] = len(plant.routes[link.job])
    queue: list[tuple[float, int, int]] = []

    def announce(step: Step) -> None:
        """Steps with a Max wait between them go in one stroke, so that each can be put off for the next."""
        links = (link for each in _hurried_after(plant, step) for link in each.links)
        if (first := next((link.job for link in links if link.job not in complete), None)) is not None:
            held[first].append(step)
        else:
            ready[step.job] = linked(step, ready[step.job], ready)
            turn = -1.0 if step.place <= urgent[step.job] else max(ready[step.job], plant.now)
            if step.place and _has_max_wait(plant.routes[step.job][step.place - 1]):
                turn = -2.0
            heappush(queue, (turn, rank[step.job], step.number))

    for route in plant.routes:
        announce(route[0])
    while queue:
        step = plant.steps[heappop(queue)[2]]
        machine = min(step.options, key=lambda machine: lanes[machine].finish(step, ready[step.job]))
        ready[step.job] = lanes[machine].add(step, ready[step.job])
        if not (following := plant.routes[step.job][step.place + 1 : step.place + 2]):
            complete.add(step.job)
        for each in following or held.pop(step.job, []):
            announce(each)


def _has_max_wait(step: Step) -> bool:
    return any(option.max_wait < inf for option in step.options.values())


def _hurried_after(plant: Plant, step: Step) -> Iterator[Step]:
    """A step, and those after it for as long as each has a Max wait."""
    yield step
    while plant.has_max_waits and _has_max_wait(step):
        yield (step := plant.steps[step.number + 1])


def _urgency(plant: Plant, index: int, objectives: Sequence[str]) -> tuple[float, float]:
    """Jobs under way come first, the furthest on ahead; then those that have a pin to reach."""
    job, route = plant.jobs[index], plant.routes[index]
    if begun := [(-1.0 - step.stage, pinned_at(step)) for step in route if pinned_at(step) <= plant.now]:
        return min(begun)
    if (first_pin := min(map(pinned_at, route))) < inf:
        return -0.5, first_pin
    if "weighted_completion" in objectives:
        work = sum(min((option.run[LIKELY] for option in step.options), default=0) for step in job.operations)
        return job.release, (work / job.weight if job.weight else inf)
    return job.release, (job.due[2] if job.due else inf)
