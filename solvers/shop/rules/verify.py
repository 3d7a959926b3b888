"""Checks the rules on finished times, without the code that produced them.

Where the timing moves forward through a calendar, the verifier measures open time between moments.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil

from solvers.shop.calendar import EPS, Calendar
from solvers.shop.plant import LIKELY, ON_TIME, JobOrder, Plant
from solvers.shop.resources import During
from solvers.shop.routes import common_order, is_route
from solvers.shop.rules.baseline import latest_starts, thawed
from solvers.shop.rules.station import Visit
from solvers.shop.rules.timing import Timeline
from solvers.shop.rules.verify_buffers import leaving_faults
from solvers.shop.rules.verify_needs import Staff
from solvers.shop.rules.verify_times import before, differ, fault
from solvers.shop.rules.verify_waiting import waiting_faults


def violations(plant: Plant, timelines: Sequence[Timeline]) -> list[str]:
    """Every broken rule, in words; empty for a sound schedule."""
    if found := [each for timeline in timelines for each in _routes(plant, timeline)]:
        return found
    for number, timeline in enumerate(timelines):
        if timeline.sequences != timelines[LIKELY].sequences:
            found.append("The timelines follow different sequences.")
        earlier = {id(b): a for route in timeline.by_job for a, b in pairwise(route)}
        if timeline.turns.who != timelines[LIKELY].turns.who:
            found.append("The timelines differ in who does the work.")
        if faults := [*(staff := Staff(timeline)).faults()]:
            return faults
        found += _arrivals(plant, timeline, number, staff)
        for machine in range(len(plant.machines)):
            found += _machine(plant, timeline.visits[machine], number, earlier, staff)
        found += leaving_faults(plant, timeline)
    likely = timelines[LIKELY]
    found += waiting_faults(plant, timelines)
    return [*found, *_job_order(plant, likely), *_frozen(plant, likely), *_limit(plant, timelines)]


def _routes(plant: Plant, timeline: Timeline) -> Iterator[str]:
    for job, route in enumerate(timeline.by_job):
        if not is_route(plant, job, [(visit.step, visit.machine) for visit in route]):
            yield f"{plant.jobs[job].name} does not follow a route that is open to it."


def _arrivals(plant: Plant, timeline: Timeline, line: int, staff: Staff) -> Iterator[str]:
    """A job moves on after its run or first batch and its wait, and arrives once its links allow."""
    for job, route in zip(plant.jobs, timeline.by_job, strict=True):
        ready = job.release
        for visit in route:
            step = plant.steps[visit.step]
            option = step.options[visit.machine]
            for link in step.links:
                ready = max(ready, timeline.completions[link.job] + link.wait)
            if differ(visit.arrival, ready):
                yield fault(plant, visit, "does not arrive when its route and its links let it")
            ready, passed = visit.onward, visit.onward - option.wait
            if option.batch == 1:
                wrong = differ(passed, visit.end)
            else:
                start, middle, end = map(staff.calendar(visit).worked, (visit.start, passed, visit.end))
                first = option.fixed[line] + option.time_for(option.batch, line)
                share = min(1.0, first / option.run[line]) if option.run[line] else 1.0
                wrong = differ(middle, start + share * (end - start)) or before(passed, visit.start)
            if wrong:
                yield fault(plant, visit, "moves on at the wrong time")


def _fed_from(
    plant: Plant, calendar: Calendar, visit: Visit, upstream: Visit | None, line: int, length: float
) -> float:
    """In open time, the first start of a run of this length that is fed in batches."""
    if not upstream or (feeder := plant.steps[upstream.step].options[upstream.machine]).batch == 1:
        return 0.0
    worked = calendar.worked
    last_batch = plant.steps[visit.step].options[visit.machine].time_for(feeder.batch, line)
    delivered = upstream.end + feeder.wait
    end = delivered + last_batch
    if end < 2 * ON_TIME or worked(end - 2 * ON_TIME) < worked(end) - EPS:
        return worked(end) - length
    return worked(delivered) + last_batch - length if last_batch else worked(end)


def _machine(
    plant: Plant, visits: Sequence[Visit], timeline: int, earlier: dict[int, Visit], staff: Staff
) -> Iterator[str]:
    """Each setup and run has its length, in open time, and begins as early as it may."""
    if not visits:
        return
    machine = plant.machines[visits[0].machine]
    calendar, worked, first_open = machine.calendar, machine.calendar.worked, machine.calendar.first_open
    may_pause, now = plant.stages[machine.stage].interruptible, worked(plant.now)
    used = [stop.used for stop in machine.usage_stops]
    previous, free = None, 0.0 if plant.pinned[visits[0].machine] else plant.now
    for visit in visits:
        job, upstream = plant.jobs[visit.job], earlier.get(id(visit))
        step, ready = plant.steps[visit.step], visit.arrival
        base, pin, done = step.options[visit.machine].run[timeline], step.pin, step.is_done
        setup = plant.setup(visit.machine, previous, step)
        rate = job.deterioration if upstream and (previous or not plant.deteriorates_from_start) else 0.0
        since = 0.0 if plant.deteriorates_from_start or not upstream else upstream.end
        run = base + rate * max(0.0, visit.start - since) * (not done)

        overdue = forward = stops_inside = foreseen = 0.0
        for row, (every, duration, _) in enumerate(machine.usage_stops):
            if used[row] >= every - EPS:
                overdue, used[row] = overdue + duration, 0.0
            if not may_pause and used[row] + base > every + EPS:
                forward, used[row] = forward + duration, 0.0
            count = max(0, ceil((used[row] + run - EPS) / every) - 1) if may_pause else 0
            stops_inside += count * duration
            foreseen += max(0, ceil((used[row] + base - EPS) / every) - 1) * duration
            used[row] += run - count * every

        if pin and timeline == LIKELY and differ(visit.start, pin.start):
            yield fault(plant, visit, "cannot start at the time that it is pinned to")
        if done:
            yield from _reported(plant, visit, ready, free)
            previous, free = step, visit.leave
            continue
        set_up_from = max(worked(free) + overdue, 0.0 if pin else now) + forward
        there, running = worked(ready), staff.calendar(visit) if visit.who else calendar
        if not plant.setups_ahead:
            set_up_from = max(set_up_from, there)
        set_up_from = max(set_up_from, worked(visit.held_until(During.SETUP))) if visit.held else set_up_from
        unworn = base * (1 + machine.repair) + foreseen
        fed_from = _fed_from(plant, running, visit, upstream, timeline, unworn)
        if visit.held:
            fed_from = max(fed_from, running.worked(visit.held_until(During.RUN)))
        run_from = max(set_up_from + setup, fed_from, there, worked(pin.start) if pin else 0.0)
        started, ended = worked(visit.start), worked(visit.end)
        length = run * (1 + machine.repair)

        if differ(visit.setup, setup) or differ(visit.run, run) or differ(run + visit.allowance, length):
            yield fault(plant, visit, "is booked with the wrong setup, run or allowance")
        if visit.who:
            faults = staff.timing_faults(visit, set_up_from, fed_from, length + stops_inside)
            yield from (fault(plant, visit, text) for text in faults)
            previous, free = step, visit.leave
            continue
        if differ(worked(visit.setup_start), set_up_from) if setup else visit.setup_start != visit.start:
            yield fault(plant, visit, "has its setup at the wrong time")
        if differ(ended, started + length + stops_inside):
            yield fault(plant, visit, "does not run for its length")
        if not calendar.always_open:
            if before(visit.start, first_open(visit.start)) or before(
                visit.setup_start, first_open(visit.setup_start)
            ):
                yield fault(plant, visit, "begins while the machine is closed")
            if differ(visit.end, calendar.finish(visit.start, ended - started)):
                yield fault(plant, visit, "ends while the machine is closed")
        if may_pause or before(started, run_from):
            if differ(started, run_from):
                yield fault(plant, visit, "does not start when the machine and the job are ready")
        elif differ(visit.end, visit.start + length):
            yield fault(plant, visit, "pauses, in a stage that may not be interrupted")
        elif before(run_from, started):
            for opens, closes in calendar.stretches(max(free, ready)):
                start = opens + max(0.0, run_from - worked(opens))
                if not before(start, visit.start):
                    break
                if before(start + (base + rate * max(0.0, start - since)) * (1 + machine.repair), closes):
                    yield fault(plant, visit, "passes over an open stretch that would hold it")
        previous, free = step, visit.leave


def _reported(plant: Plant, visit: Visit, ready: float, free: float) -> Iterator[str]:
    """Done work has its reported length, and follows what came before it."""
    worked, pin = plant.machines[visit.machine].calendar.worked, plant.steps[visit.step].pin
    assert pin and pin.end is not None
    length, as_pinned = worked(pin.end) - worked(pin.start), not differ(visit.start, pin.start)
    room = worked(visit.start) - worked(free if plant.setups_ahead else max(free, ready))
    if (
        differ(visit.setup, min(pin.setup, max(0.0, room)))
        or differ(worked(visit.setup_start) + visit.setup, worked(visit.start))
        or differ(visit.run + visit.allowance, length)
        or (as_pinned and differ(visit.end, pin.end))
    ):
        yield fault(plant, visit, "is not taken as it was reported")
    elif differ(worked(visit.end), worked(visit.start) + length):
        yield fault(plant, visit, "does not run for its length")
    if before(visit.start, max(ready, pin.start)) or before(worked(visit.start), worked(free)):
        yield fault(plant, visit, "starts before the machine and the job are ready")


def _job_order(plant: Plant, likely: Timeline) -> Iterator[str]:
    if plant.job_order is JobOrder.SAME and common_order(plant, likely.sequences) is None:
        yield "The machines do not follow one job order."
    if plant.job_order is JobOrder.FIRST_COME:
        came = {
            id(b): a.end for route in likely.by_job for a, b in pairwise(route) if not plant.steps[b.step].pin
        }
        for visits in likely.visits:
            for first, second in pairwise(visit for visit in visits if id(visit) in came):
                if before(came[id(second)], came[id(first)]):
                    yield fault(plant, first, "goes ahead of a job that came first")


def _frozen(plant: Plant, likely: Timeline) -> Iterator[str]:
    for step in thawed(plant, likely.sequences) if plant.frozen else ():
        yield f"{plant.jobs[step.job].name} is frozen at {step.name}, and has left its machine or its turn."
    latest = latest_starts(plant)
    for visit in (visit for visits in likely.visits for visit in visits if visit.step in latest):
        if before(latest[visit.step], visit.start):
            yield fault(plant, visit, "is frozen, and is delayed by work that need not go before it")


def _limit(plant: Plant, timelines: Sequence[Timeline]) -> Iterator[str]:
    ends = [max(timeline.completions) for timeline in timelines]
    makespan = sum(weight * end for weight, end in zip(plant.timeline_weights, ends, strict=True))
    if before(plant.makespan_limit, makespan):
        yield f"The makespan of {makespan:g} is over the limit of {plant.makespan_limit:g}."
