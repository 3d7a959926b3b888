"""A first schedule from a dispatching rule, in plain Python so that it never waits for compilation."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from math import inf

from solvers.method import Point
from solvers.shop.calendar import EPS
from solvers.shop.jobs import Option, Step
from solvers.shop.plant import HIGH, LIKELY, Plant
from solvers.shop.routes import after_their_links, best_route
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.rules.timetable import evaluate
from solvers.shop.rules.timing import InvalidSchedule
from solvers.shop.schedule import Schedule, named


def first_point(plant: Plant, objectives: Sequence[str]) -> tuple[Schedule, list[Point[Schedule]]]:
    """The dispatched schedule, and its point unless it breaks a rule."""
    schedule = dispatch(
        plant, sorted(range(len(plant.jobs)), key=lambda job: _urgency(plant, job, objectives))
    )
    with suppress(InvalidSchedule):
        schedule = in_order_of_arrival(plant, schedule)
        values = evaluate(plant, schedule).values
        return schedule, [Point(tuple(values[name] for name in objectives), schedule)]
    return schedule, []


def dispatch(plant: Plant, order: Iterable[int]) -> Schedule:
    """Give each step the machine on which it is likely to finish first."""
    lanes = [_Lane(plant, machine) for machine in range(len(plant.machines))]
    (_job_by_job if plant.is_line else _as_they_arrive)(plant, lanes, after_their_links(plant, order))
    return named(plant, [[step.number for step in (*lane.steps, *lane.pinned)] for lane in lanes])


def _job_by_job(plant: Plant, lanes: list["_Lane"], order: list[int]) -> None:
    """Pins aside, one order on all machines can never deadlock, whatever the buffers."""
    ready = [job.release for job in plant.jobs]

    def finish(moment: float, step: Step, option: Option) -> float:
        return lanes[option.machine].finish(step, _linked(step, moment, ready)) + option.wait

    for job in order:
        # Where open time has run out, any route gives the search something to mend.
        _, route = best_route(plant.machines, plant.routes[job], finish, ready[job])
        for step, option in (
            route or best_route(plant.machines, plant.routes[job], lambda total, *_: total)[1]
        ):
            ready[job] = lanes[option.machine].add(step, _linked(step, ready[job], ready))


def _as_they_arrive(plant: Plant, lanes: list["_Lane"], order: list[int]) -> None:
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
        if (first := next((link.job for link in step.links if link.job not in complete), None)) is not None:
            held[first].append(step)
        else:
            ready[step.job] = _linked(step, ready[step.job], ready)
            turn = -1.0 if step.place <= urgent[step.job] else max(ready[step.job], plant.now)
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


def _linked(step: Step, moment: float, completions: list[float]) -> float:
    return (
        max([moment, *(completions[link.job] + link.wait for link in step.links)]) if step.links else moment
    )


class _Lane:
    """A machine's steps so far, roughly timed, and the pinned ones that are still to come."""

    def __init__(self, plant: Plant, index: int) -> None:
        self.plant, self.index, self.machine = plant, index, plant.machines[index]
        self.steps, self.pinned, self.free = list[Step](), deque(plant.pinned[index]), plant.now
        while self.pinned and _start(self.pinned[0]) <= plant.now:
            self._append(self.pinned.popleft(), 0.0)

    def finish(self, step: Step, ready: float) -> float:
        calendar, pin = self.machine.calendar, step.pin
        run = step.options[self.index].run[HIGH] * (1 + self.machine.repair)
        if pin:
            return calendar.finish(pin.start, run) if pin.end is None else pin.end
        start = max(ready, self.free)
        setup = self.plant.setup(self.index, self.steps[-1] if self.steps else None, step)
        if self.plant.stages[self.machine.stage].interruptible:
            return calendar.finish(start, setup + run)
        stretches = calendar.stretches(calendar.finish(start, setup))
        return next((opens + run for opens, closes in stretches if opens + run <= closes + EPS), inf)

    def add(self, step: Step, ready: float) -> float:
        """Behind the pins that it would hold up. Returns when the job moves on."""
        if step.pin:
            return self.finish(step, ready) + step.options[self.index].wait
        while self.pinned and self._holds_up(step, ready, self.pinned[0]):
            self._append(self.pinned.popleft(), 0.0)
        return self._append(step, ready) + step.options[self.index].wait

    def _holds_up(self, step: Step, ready: float, pinned: Step) -> bool:
        if pinned.job == step.job:
            return pinned.place < step.place
        services = sum(stop.duration for stop in self.machine.usage_stops)
        between = self.plant.setup(self.index, step, pinned) + services
        return self.machine.calendar.finish(self.finish(step, ready), between) > _start(pinned)

    def _append(self, step: Step, ready: float) -> float:
        self.free = max(self.free, self.finish(step, ready))
        self.steps.append(step)
        return self.free


def _start(step: Step) -> float:
    return step.pin.start if step.pin else inf


def _urgency(plant: Plant, index: int, objectives: Sequence[str]) -> tuple[float, float]:
    """Jobs under way come first, the furthest on ahead; then those that have a pin to reach."""
    job, route = plant.jobs[index], plant.routes[index]
    if begun := [(-1.0 - step.stage, _start(step)) for step in route if _start(step) <= plant.now]:
        return min(begun)
    if (first_pin := min(map(_start, route))) < inf:
        return -0.5, first_pin
    if "weighted_completion" in objectives:
        work = sum(min((option.run[LIKELY] for option in step.options), default=0) for step in job.operations)
        return job.release, (work / job.weight if job.weight else inf)
    return job.release, (job.due[2] if job.due else inf)
