"""Moving one operation by hand, with whatever else has to follow for the rules to hold."""

from collections.abc import Sequence
from contextlib import suppress
from math import inf

from solvers.shop.jobs import Option
from solvers.shop.plant import LIKELY, JobOrder, Plant
from solvers.shop.routes import Route, best_route, common_order, routes_of
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.rules.timetable import evaluate
from solvers.shop.rules.timing import InvalidSchedule, Simulation
from solvers.shop.schedule import Schedule, named, numbered


def route_through(plant: Plant, job: int, visited: Sequence[int], target: int) -> Route:
    """The route with this machine that keeps the most of those visited; empty if there is none."""
    machines, stage = plant.machines, plant.machines[target].stage

    def extend(total: float, option: Option) -> float:
        machine = machines[option.machine]
        if (machine.stage == stage and option.machine != target) or stage in machine.skips:
            return inf
        return total + (option.machine not in visited) * (1e12 + option.run[LIKELY])

    return best_route(machines, plant.jobs[job], extend)[1] if target in plant.jobs[job].options else ()


def moved(plant: Plant, schedule: Schedule, job: int, target: int, after: int | None) -> Schedule:
    """A job goes on the target machine behind another, or first. Raises `InvalidSchedule` if it has no route there.

    The result may still break a rule: it is the nearest to the wish.
    """
    old = numbered(plant, schedule)
    visited = routes_of(plant, old)[job]
    if not (route := [option.machine for option in route_through(plant, job, visited, target)]):
        raise InvalidSchedule(f"{plant.jobs[job].name} has no route through {plant.machines[target].name}.")
    sequences = [
        [other for other in jobs if other != job or (machine in route and machine != target)]
        for machine, jobs in enumerate(old)
    ]
    sequences[target].insert(0 if after is None else sequences[target].index(after) + 1, job)
    if sequences == old:
        return schedule
    _join_new_queues(
        plant, old, sequences, job, [machine for machine in route if machine not in (*visited, target)]
    )
    if plant.job_order is JobOrder.SAME and common_order(plant.unpinned(sequences)) is None:
        _follow_in_all_stages(plant, sequences, job, target)
    schedule = named(plant, sequences)
    if plant.job_order is JobOrder.FIRST_COME:
        with suppress(InvalidSchedule):
            evaluate(plant, schedule)
            return schedule
        return in_order_of_arrival(plant, schedule)
    return schedule


def _join_new_queues(
    plant: Plant, old: list[list[int]], sequences: list[list[int]], job: int, machines: list[int]
) -> None:
    """In a stage that it used to skip, a job goes behind those that began before it got this far."""
    timeline = Simulation(plant, old, LIKELY).run() if machines else None
    for machine in machines:
        assert timeline
        stage = plant.machines[machine].stage
        ends = [visit.end for visit in timeline.by_job[job] if plant.machines[visit.machine].stage < stage]
        sequences[machine].insert(
            sum(visit.start <= max(ends, default=0) for visit in timeline.visits[machine]), job
        )


def _follow_in_all_stages(plant: Plant, sequences: list[list[int]], job: int, target: int) -> None:
    """The job takes, in the one order of the others, the place that it was given on the target."""
    free = plant.unpinned(sequences)
    order = common_order([other for other in jobs if other != job] for jobs in free) or []
    ahead = free[target][: free[target].index(job)]
    before = set(order[: order.index(ahead[-1]) + 1] if ahead else ())
    for machine, jobs in enumerate(sequences):
        if machine != target and job in free[machine]:
            jobs.remove(job)
            behind = [other for other in free[machine] if other != job and other not in before]
            jobs.insert(jobs.index(behind[0]) if behind else len(jobs), job)
