"""What a timed schedule is worth. All objectives are minimised."""

from collections.abc import Sequence
from typing import NamedTuple

from solvers.shop.calendar import EPS
from solvers.shop.jobs import Job
from solvers.shop.plant import LIKELY, Plant
from solvers.shop.rules.baseline import changes
from solvers.shop.rules.power import bill, draws
from solvers.shop.rules.timing import Timeline

OBJECTIVES = (
    "makespan",
    "cost",
    "energy",
    "weighted_completion",
    "weighted_tardiness",
    "earliness_tardiness",
    "late_jobs",
    "setup_time",
    "changes",
    "energy_cost",
    "carbon",
)
TIES = ("changes", "weighted_tardiness", "makespan", "setup_time", "cost", "energy")
"""Of schedules that are equal on the chosen objectives, the better has less of these, in this order."""


class Load(NamedTuple):
    """How a machine spends its open time, from its first setup until its last job leaves."""

    run: float = 0.0
    setup: float = 0.0
    maintenance: float = 0.0
    blocked: float = 0.0
    idle: float = 0.0


class Lateness(NamedTuple):
    tardiness: float = 0.0
    earliness: float = 0.0
    late: bool = False


def score(plant: Plant, timelines: Sequence[Timeline]) -> dict[str, float]:
    """Every objective, by name."""
    values = dict.fromkeys(OBJECTIVES, 0.0)
    for weight, timeline in zip(plant.timeline_weights, timelines, strict=True):
        values["makespan"] += weight * max(timeline.completions)
        for job, completion in zip(plant.jobs, timeline.completions, strict=True):
            values["weighted_completion"] += weight * job.weight * completion
        for machine in range(len(plant.machines)):
            spent = load(timeline, machine)
            values["cost"] += weight * (cost(timeline, machine) + wages(timeline, machine))
            values["energy"] += weight * energy(plant, machine, spent)
            values["setup_time"] += weight * spent.setup
            for name, value in bill(plant, draws(timeline, machine))._asdict().items():
                values[name] += weight * value
    for index, job in enumerate(plant.jobs):
        if job.due:
            tardiness, earliness, late = lateness(job, [line.completions[index] for line in timelines])
            values["weighted_tardiness"] += job.weight * tardiness
            values["earliness_tardiness"] += job.weight * tardiness + job.early_cost * earliness
            values["late_jobs"] += late
    values["changes"] += changes(plant, timelines[LIKELY].sequences)
    return values


def load(timeline: Timeline, machine: int) -> Load:
    visits = timeline.visits[machine]
    if not visits:
        return Load()
    worked = timeline.plant.machines[machine].calendar.worked
    first, last = visits[0].setup_start, visits[-1].leave
    stops = [
        worked(end) - worked(start) for start, end in timeline.stops[machine] if first <= start < last - EPS
    ]
    parts = (
        sum(visit.run for visit in visits),
        sum(visit.setup for visit in visits),
        sum(visit.allowance for visit in visits) + sum(stops),
        sum(worked(visit.leave) - worked(visit.end) for visit in visits if visit.leave > visit.end),
    )
    return Load(*parts, idle=max(0.0, worked(last) - worked(first) - sum(parts)))


def cost(timeline: Timeline, machine: int) -> float:
    steps = timeline.plant.steps
    rated = (steps[v.step].options[machine].cost_rate * (v.setup + v.run) for v in timeline.visits[machine])
    return sum(rated) * timeline.plant.hours_per_unit


def wages(timeline: Timeline, machine: int) -> float:
    """What the crews cost that work on a machine."""
    return sum(use.cost for visit in timeline.visits[machine] for use in visit.uses)


def energy(plant: Plant, index: int, spent: Load) -> float:
    machine = plant.machines[index]
    return plant.hours_per_unit * (
        machine.run_power * spent.run
        + machine.setup_power * spent.setup
        + machine.idle_power * (spent.idle + spent.blocked)
    )


def lateness(job: Job, completions: Sequence[float]) -> Lateness:
    """The job's completions, one per timeline, as a triangle against the trapezoid of its due date."""
    if job.due is None:
        return Lateness()
    d1, d2, d3, d4 = job.due
    ordered = sorted(completions)
    c1, c2, c3 = ordered[0], ordered[len(ordered) // 2], ordered[-1]
    return Lateness(
        tardiness=(positive_area(c1 - d4, c2 - d3) + positive_area(c3 - d1, c2 - d2)) / 2,
        earliness=(positive_area(d1 - c3, d2 - c2) + positive_area(d4 - c1, d3 - c2)) / 2,
        late=completions[LIKELY] > d3 + EPS,
    )


def positive_area(at_0: float, at_1: float) -> float:
    """The integral over [0, 1] of the positive part of a straight line."""
    low, high = min(at_0, at_1), max(at_0, at_1)
    if high <= 0:
        return 0.0
    return (low + high) / 2 if low >= 0 else high * high / (2 * (high - low))
