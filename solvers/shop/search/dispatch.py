"""A first schedule from a dispatching rule, in plain Python so that it never waits for compilation."""

from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import inf

from solvers.method import Point
from solvers.shop.calendar import EPS
from solvers.shop.plant import HIGH, LIKELY, Job, JobOrder, Option, Plant, Schedule
from solvers.shop.routes import best_route
from solvers.shop.rules.station import Visit
from solvers.shop.rules.timetable import evaluate
from solvers.shop.rules.timing import ENDED, Buffer, InvalidSchedule, Simulation


def first_point(plant: Plant, objectives: Sequence[str]) -> tuple[Schedule, list[Point[Schedule]]]:
    """The dispatched schedule, and its point unless it breaks a rule."""
    schedule = dispatch(
        plant,
        sorted(range(len(plant.jobs)), key=lambda index: _urgency(plant, plant.jobs[index], objectives)),
    )
    with suppress(InvalidSchedule):
        schedule = in_order_of_arrival(plant, schedule)
        values = evaluate(plant, schedule).values
        return schedule, [Point(tuple(values[name] for name in objectives), schedule)]
    return schedule, []


def dispatch(plant: Plant, order: Iterable[int]) -> Schedule:
    """Take the jobs in order, and give each the route on which it is likely to finish first.

    Pins aside, one order on all machines can never deadlock, whatever the buffers.
    """
    lanes = [_Lane(plant, machine) for machine in range(len(plant.machines))]

    def finish(ready: float, option: Option) -> float:
        return lanes[option.machine].finish(job, ready)

    for index in order:
        job = plant.jobs[index]
        # Where open time has run out, any route gives the search something to mend.
        _, route = best_route(plant.machines, job, finish, ready := job.release)
        for option in route or best_route(plant.machines, job, lambda _, option: option.run[LIKELY])[1]:
            ready = lanes[option.machine].add(index, ready)
    return plant.schedule([[*lane.jobs, *lane.pinned] for lane in lanes])


class _Lane:
    """A machine's jobs so far, roughly timed, and the pinned ones that are still to come."""

    def __init__(self, plant: Plant, index: int) -> None:
        self.plant, self.index, self.machine = plant, index, plant.machines[index]
        self.jobs, self.pinned, self.free = list[int](), deque(plant.pinned[index]), plant.now
        self.last: Job | None = None
        while self.pinned and plant.jobs[self.pinned[0]].pins[index].start <= plant.now:
            self._append(self.pinned.popleft(), 0.0)

    def finish(self, job: Job, ready: float) -> float:
        calendar, pin = self.machine.calendar, job.pins.get(self.index)
        run = job.options[self.index].run[HIGH] * (1 + self.machine.repair)
        if pin:
            return calendar.finish(pin.start, run) if pin.end is None else pin.end
        start, setup = max(ready, self.free), self.machine.setup(self.last, job)
        if self.plant.stages[self.machine.stage].interruptible:
            return calendar.finish(start, setup + run)
        stretches = calendar.stretches(calendar.finish(start, setup))
        return next((opens + run for opens, closes in stretches if opens + run <= closes + EPS), inf)

    def add(self, index: int, ready: float) -> float:
        """Behind the pins that it would hold up. Returns its end."""
        job = self.plant.jobs[index]
        if self.index in job.pins:
            return self.finish(job, ready)
        while self.pinned and self._holds_up(job, ready, self.plant.jobs[self.pinned[0]]):
            self._append(self.pinned.popleft(), 0.0)
        return self._append(index, ready)

    def _holds_up(self, job: Job, ready: float, pinned: Job) -> bool:
        services = sum(stop.duration for stop in self.machine.usage_stops)
        after = self.machine.calendar.finish(
            self.finish(job, ready), self.machine.setup(job, pinned) + services
        )
        return after > pinned.pins[self.index].start

    def _append(self, index: int, ready: float) -> float:
        job = self.plant.jobs[index]
        self.free, self.last = max(self.free, self.finish(job, ready)), job
        self.jobs.append(index)
        return self.free


def in_order_of_arrival(plant: Plant, schedule: Schedule) -> Schedule:
    """The same routes with the sequences that `first come` asks for, if the plant has that rule."""
    if plant.job_order is not JobOrder.FIRST_COME:
        return schedule
    timeline = _FirstCome(plant, plant.sequences(schedule)).run()
    return plant.schedule([[visit.job for visit in visits] for visits in timeline.visits])


def _urgency(plant: Plant, job: Job, objectives: Sequence[str]) -> tuple[float, float]:
    """Jobs under way come first, the furthest on ahead; then those that have a pin to reach."""
    if begun := [
        (-1.0 - plant.machines[m].stage, pin.start) for m, pin in job.pins.items() if pin.start <= plant.now
    ]:
        return min(begun)
    if job.pins:
        return -0.5, min(pin.start for pin in job.pins.values())
    if "weighted_completion" in objectives:
        work = sum(min((option.run[LIKELY] for option in step.options), default=0) for step in job.operations)
        return job.release, (work / job.weight if job.weight else inf)
    return job.release, (job.due[2] if job.due else inf)


class _FirstCome(Simulation):
    """A simulation in which a job joins the queue of its next machine only when its run ends."""

    def __init__(self, plant: Plant, sequences: Sequence[Sequence[int]]) -> None:
        super().__init__(plant, sequences, LIKELY)
        self.buffers = [buffer or Buffer(inf) for buffer in self.buffers]
        self.queues = [
            deque(
                job for job in sequence if self.routes[job][0] == machine or machine in plant.jobs[job].pins
            )
            for machine, sequence in enumerate(sequences)
        ]

    def _needs_place(self, visit: Visit) -> bool:
        return True

    def _handle(self, kind: int, moment: float, visit: Visit) -> None:
        route = self.routes[visit.job]
        if (
            kind == ENDED
            and (following := route[route.index(visit.machine) + 1]) not in self.plant.jobs[visit.job].pins
        ):
            self.queues[following].append(visit.job)
            self.awake.append(following)
        super()._handle(kind, moment, visit)
