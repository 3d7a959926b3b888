"""Where a job's time in the plant goes, in the likely timeline."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import pairwise
from math import inf
from typing import NamedTuple

from solvers.shop.calendar import EPS
from solvers.shop.jobs import Option
from solvers.shop.plant import LIKELY, Plant
from solvers.shop.routes import best_route
from solvers.shop.rules.objectives import load
from solvers.shop.rules.station import Station, Visit
from solvers.shop.rules.timing import Timeline


class Spent(Enum):
    RUN = auto()
    SETUP = auto()
    QUEUE = auto()
    """The machine has other jobs to do first."""
    SERVICE = auto()
    CLOSED = auto()
    HELD = auto()
    """By Now, by a pin, or until the machine is open for long enough."""


class Part(NamedTuple):
    spent: Spent
    start: float
    end: float
    visit: Visit


def parts(timeline: Timeline, job: int) -> list[Part]:
    """They follow each other without a gap, from the job's release to its completion."""
    found: list[Part] = []
    ready = timeline.plant.jobs[job].release
    for visit in timeline.by_job[job]:
        for part in _parts_at(timeline, visit, ready):
            joins = found and found[-1].visit is visit and found[-1].spent is part.spent
            found.append(found.pop()._replace(end=part.end) if joins else part)
        ready = visit.end
    return found


def ahead_of(timeline: Timeline, visit: Visit, since: float) -> list[Visit]:
    """What the machine did from that moment until this visit's turn."""
    visits = timeline.visits[visit.machine]
    return [other for other in visits[: visits.index(visit)] if other.leave > since + EPS]


def busy_shares(timeline: Timeline) -> list[float]:
    """By machine, the share of its open time from the first setup to the last end that is taken up."""
    plant, shares = timeline.plant, []
    start = min(route[0].setup_start for route in timeline.by_job)
    end = max(route[-1].end for route in timeline.by_job)
    for index, machine in enumerate(plant.machines):
        spent = load(timeline, index)
        available = machine.calendar.worked(end) - machine.calendar.worked(start)
        shares.append((spent.run + spent.setup + spent.maintenance) / available if available else 0.0)
    return shares


def alone(plant: Plant, index: int) -> float:
    """When a job would be done if it had the plant to itself."""
    job = plant.jobs[index]

    def finish(ready: float, option: Option) -> float:
        first = plant.machines[option.machine].stage == job.operations[0].stage
        return Station(plant, option.machine, LIKELY).take(index, ready, first).end if ready < inf else inf

    return best_route(plant.machines, job, finish, job.release)[0]


def _parts_at(timeline: Timeline, visit: Visit, ready: float) -> Iterator[Part]:
    plant, calendar = timeline.plant, timeline.plant.machines[visit.machine].calendar
    stops = [stop for stop in timeline.stops[visit.machine] if stop[1] > ready and stop[0] < visit.end]
    turn = max((other.leave for other in ahead_of(timeline, visit, ready)), default=ready)
    set_up = calendar.finish(visit.setup_start, visit.setup)
    now = 0.0 if visit.machine in plant.jobs[visit.job].pins else plant.now
    edges = [edge for span in (*calendar.stretches(ready, visit.end), *stops) for edge in span]
    cuts = {ready, now, turn, visit.setup_start, set_up, visit.start, visit.end, *edges}
    for start, end in pairwise(sorted(cut for cut in cuts if ready <= cut <= visit.end)):
        middle = (start + end) / 2
        causes = {
            Spent.CLOSED: calendar.first_open(middle) > middle
            and not plant.jobs[visit.job].is_done(visit.machine),
            Spent.SERVICE: any(since < middle < until for since, until in stops),
            Spent.RUN: middle > visit.start,
            Spent.SETUP: visit.setup_start < middle < set_up,
            Spent.QUEUE: now < middle < turn,
            Spent.HELD: True,
        }
        if end - start > EPS:
            yield Part(next(spent for spent, holds in causes.items() if holds), start, end, visit)
