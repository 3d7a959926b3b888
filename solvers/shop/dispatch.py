"""A first schedule from a dispatching rule, in plain Python so that it never waits for compilation."""

from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from math import inf

from solvers.method import Point
from solvers.shop.calendar import EPS
from solvers.shop.plant import HIGH, LIKELY, Job, JobOrder, Option, Plant, Schedule
from solvers.shop.routes import best_route
from solvers.shop.station import Visit
from solvers.shop.timetable import evaluate
from solvers.shop.timing import ENDED, Buffer, InvalidSchedule, Simulation


def first_point(plant: Plant, objectives: Sequence[str]) -> tuple[Schedule, list[Point[Schedule]]]:
    """The dispatched schedule, and its point unless it breaks a rule."""
    schedule = dispatch(plant, objectives)
    with suppress(InvalidSchedule):
        schedule = in_order_of_arrival(plant, schedule)
        values = evaluate(plant, schedule).values
        return schedule, [Point(tuple(values[name] for name in objectives), schedule)]
    return schedule, []


def dispatch(plant: Plant, objectives: Sequence[str]) -> Schedule:
    """Take the jobs by urgency, and give each the route on which it is likely to finish first.

    One order on all machines can never deadlock, whatever the buffers.
    """
    sequences: list[list[int]] = [[] for _ in plant.machines]
    free = [plant.now] * len(plant.machines)
    last: list[Job | None] = [None] * len(plant.machines)
    may_pause = [plant.stages[machine.stage].interruptible for machine in plant.machines]

    def finish(ready: float, option: Option) -> float:
        machine = plant.machines[option.machine]
        start = max(ready, free[option.machine])
        setup, run = machine.setup(last[option.machine], job), option.run[HIGH] * (1 + machine.repair)
        if may_pause[option.machine]:
            return machine.calendar.finish(start, setup + run)
        stretches = machine.calendar.stretches(machine.calendar.finish(start, setup))
        return next((opens + run for opens, closes in stretches if opens + run <= closes + EPS), inf)

    for index in sorted(range(len(plant.jobs)), key=lambda index: _urgency(plant.jobs[index], objectives)):
        job = plant.jobs[index]
        ready = job.release
        # Where open time has run out, any route gives the search something to mend.
        _, route = best_route(plant.machines, job, finish, ready)
        for option in route or best_route(plant.machines, job, lambda _, option: option.run[LIKELY])[1]:
            ready = free[option.machine] = finish(ready, option)
            last[option.machine] = job
            sequences[option.machine].append(index)
    return plant.schedule(sequences)


def in_order_of_arrival(plant: Plant, schedule: Schedule) -> Schedule:
    """The same routes with the sequences that `first come` asks for, if the plant has that rule."""
    if plant.job_order is not JobOrder.FIRST_COME:
        return schedule
    timeline = _FirstCome(plant, plant.sequences(schedule)).run()
    return plant.schedule([[visit.job for visit in visits] for visits in timeline.visits])


def _urgency(job: Job, objectives: Sequence[str]) -> tuple[float, float]:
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
            deque(job for job in sequence if self.routes[job][0] == machine)
            for machine, sequence in enumerate(sequences)
        ]

    def _handle(self, kind: int, moment: float, visit: Visit) -> None:
        if kind == ENDED:
            following = self.routes[visit.job][len(self.done[visit.job])]
            self.queues[following].append(visit.job)
            self.awake.append(following)
        super()._handle(kind, moment, visit)
