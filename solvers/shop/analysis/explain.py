"""Where a job's time in the plant goes, in the likely timeline."""

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import pairwise
from math import inf
from typing import NamedTuple

from solvers.shop.calendar import EPS
from solvers.shop.jobs import Link, Option, Step
from solvers.shop.plant import LIKELY, Plant
from solvers.shop.routes import after_their_links, best_route
from solvers.shop.rules.objectives import load
from solvers.shop.rules.station import Station, Visit
from solvers.shop.rules.timing import Timeline
from solvers.shop.rules.visit import Wait


class Spent(Enum):
    RUN = auto()
    SETUP = auto()
    QUEUE = auto()
    """The machine has other jobs to do first."""
    CREW = auto()
    """A crew or a tool that it needs is busy or away."""
    SERVICE = auto()
    CLOSED = auto()
    HELD = auto()
    """By Now, by a pin, until the machine is open for long enough, or so as not to run out of batches."""
    ON_PURPOSE = auto()
    """Held back because that pays."""
    MAX_WAIT = auto()
    """Put off, or the job would wait too long for its next step."""
    REST = auto()
    """The Wait that its route has after a step."""
    LINK = auto()
    """Until another job is complete, and for the link's Wait."""


class Part(NamedTuple):
    spent: Spent
    start: float
    end: float
    visit: Visit
    wait: Wait | None = None


def parts(timeline: Timeline, job: int) -> list[Part]:
    """They follow each other without a gap, from the job's release to its completion.

    Where steps overlap, they follow the first batch.
    """
    plant, found = timeline.plant, list[Part]()
    ready = plant.jobs[job].release
    for visit in timeline.by_job[job]:
        leaves = visit.onward - plant.steps[visit.step].options[visit.machine].wait
        for part in (
            Part(Spent.LINK, ready, visit.arrival, visit),
            *_parts_at(timeline, visit, visit.arrival, leaves),
            Part(Spent.REST, leaves, visit.onward, visit),
        ):
            if part.end - part.start > EPS:
                joins = (
                    found
                    and found[-1].visit is visit
                    and (found[-1].spent, found[-1].wait) == (part.spent, part.wait)
                )
                found.append(found.pop()._replace(end=part.end) if joins else part)
        ready = visit.onward
    return found


def awaited(timeline: Timeline, visit: Visit) -> Link:
    """Of a step's links, the one that frees it last."""
    links = timeline.plant.steps[visit.step].links
    return max(links, key=lambda link: timeline.completions[link.job] + link.wait)


def ahead_of(timeline: Timeline, visit: Visit, since: float) -> list[Visit]:
    """What the machine did from that moment until this visit's turn."""
    visits = timeline.visits[visit.machine]
    return [other for other in visits[: visits.index(visit)] if other.leave > since + EPS]


def busy_shares(timeline: Timeline) -> list[float]:
    """By machine, the share of its open time from the first setup to the last end that is taken up."""
    plant, shares, (start, end) = timeline.plant, [], _span(timeline)
    for index, machine in enumerate(plant.machines):
        spent = load(timeline, index)
        available = machine.calendar.worked(end) - machine.calendar.worked(start)
        shares.append((spent.run + spent.setup + spent.maintenance) / available if available else 0.0)
    return shares


def resource_shares(timeline: Timeline) -> list[float]:
    """By crew or tool, the share that is taken up of all that is there in that time. Done work takes up nothing."""
    plant, (start, end) = timeline.plant, _span(timeline)
    used = [0.0] * len(plant.resources)
    for use in (use for visits in timeline.visits for visit in visits for use in visit.uses):
        used[use.by] += use.need.amount * sum(b - max(a, plant.now) for a, b in use.spans if b > plant.now)
    start = min(max(start, plant.now), end)
    there = [
        sum(
            each.count * (each.calendar.worked(end) - each.calendar.worked(start))
            for each in resource.rosters
        )
        for resource in plant.resources
    ]
    return [taken / whole if whole else 0.0 for taken, whole in zip(used, there, strict=True)]


def alone(plant: Plant, jobs: Iterable[int]) -> dict[int, float]:
    """When these jobs, and those that they wait for, would be complete if each had the plant to itself."""
    completions: dict[int, float] = {}
    feeders: dict[tuple[int, float], Visit] = {}

    def onward(ready: float, step: Step, option: Option) -> float:
        station, upstream = Station(plant, option.machine, LIKELY), feeders.get((step.job, ready))
        arrival = max([ready, *(completions[link.job] + link.wait for link in step.links)])
        if arrival == inf:
            return inf
        earlier = plant.routes[step.job][: step.place]
        station.previous = next((each for each in earlier if option.machine in each.options), None)
        visit = station.take(step, arrival, upstream)
        feeders.setdefault((step.job, visit.onward), visit)
        return visit.onward

    for job in after_their_links(plant, jobs):
        completions[job] = best_route(plant.machines, plant.routes[job], onward, plant.jobs[job].release)[0]
    return completions


def _span(timeline: Timeline) -> tuple[float, float]:
    routes = timeline.by_job
    return min(route[0].setup_start for route in routes), max(route[-1].end for route in routes)


def _parts_at(timeline: Timeline, visit: Visit, ready: float, leaves: float) -> Iterator[Part]:
    step = timeline.plant.steps[visit.step]
    plant, calendar = timeline.plant, timeline.plant.machines[visit.machine].calendar
    stops = [stop for stop in timeline.stops[visit.machine] if stop[1] > ready and stop[0] < visit.end]
    turn = max((other.leave for other in ahead_of(timeline, visit, ready)), default=ready)
    set_up = (
        visit.setup_spans[-1][1] if visit.setup_spans else calendar.finish(visit.setup_start, visit.setup)
    )
    now = 0.0 if step.pin else plant.now
    edges = [edge for span in (*calendar.stretches(ready, visit.end), *stops) for edge in span]
    edges += [edge for wait in visit.waits for edge in (wait.start, wait.end)]
    edges += [edge for held in visit.held for edge in (held.since, held.until)]
    cuts = {ready, now, turn, visit.setup_start, set_up, visit.start, leaves, *edges}
    for start, end in pairwise(sorted(cut for cut in cuts if ready <= cut <= leaves)):
        middle = (start + end) / 2
        wait = next((wait for wait in visit.waits if wait.start < middle < wait.end), None)
        held = next((held for held in visit.held if held.since < middle < held.until), None)
        causes = {
            Spent.MAX_WAIT: held is not None and held.for_max_wait,
            Spent.ON_PURPOSE: held is not None,
            Spent.CLOSED: calendar.first_open(middle) > middle and not step.is_done,
            Spent.SERVICE: any(since < middle < until for since, until in stops),
            Spent.CREW: wait is not None and middle > turn,
            Spent.RUN: middle > visit.start,
            Spent.SETUP: visit.setup_start < middle < set_up,
            Spent.QUEUE: now < middle < turn,
            Spent.HELD: True,
        }
        spent = next(spent for spent, holds in causes.items() if holds)
        yield Part(spent, start, end, visit, wait if spent is Spent.CREW else None)
