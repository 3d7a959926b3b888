"""How much later work could be without harm."""

from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter
from itertools import chain, pairwise
from math import inf

from solvers.shop.plant import ON_TIME
from solvers.shop.rules.objectives import lateness
from solvers.shop.rules.timetable import Timetable
from solvers.shop.rules.timing import Timeline


def deadlines(timeline: Timeline) -> list[float]:
    """By job, when it must be complete so as to be neither late nor later. One with no Due has no time to spare."""
    jobs = zip(timeline.plant.jobs, timeline.completions, strict=True)
    return [max(end, job.due[0]) if job.due else end for job, end in jobs]


def harmed(before: Timetable, after: Timetable) -> list[int]:
    """The jobs that become late or later. `after` may have more jobs, at the end."""
    found = []
    for index, job in enumerate(before.likely.plant.jobs):
        old, new = ([line.completions[index] for line in each.timelines] for each in (before, after))
        was, now = lateness(job, old), lateness(job, new)
        loss = now.tardiness - was.tardiness if job.due else new[0] - old[0]
        if loss > ON_TIME or now.late > was.late:
            found.append(index)
    return found


def slack(timeline: Timeline, ends: Sequence[float] = ()) -> dict[int, float]:
    """By step, the open time by which it can be put off if pinned and frozen work stays and jobs keep these `ends`.

    It is an estimate: the sequences stay, work takes as long as it does now, and crews are left out.
    """
    plant, visits = timeline.plant, {visit.step: visit for visit in chain(*timeline.visits)}
    followers: dict[int, dict[int, float]] = {number: {} for number in visits}
    for own in timeline.visits:
        for visit, following in pairwise(own):
            followers[visit.step][following.step] = 0.0
    for route in timeline.by_job:
        for visit, following in pairwise(route):
            followers[visit.step][following.step] = max(0.0, visit.onward - visit.end)
    for visit in visits.values():
        for link in plant.steps[visit.step].links:
            last = timeline.by_job[link.job][-1]
            followers[last.step][visit.step] = last.onward - last.end + link.wait

    firm, spare, latest = {step.number for step in plant.frozen}, dict[int, float](), dict[int, float]()
    for number in TopologicalSorter(followers).static_order():
        visit = visits[number]
        calendar = plant.machines[visit.machine].calendar
        end = min((latest[each] - wait for each, wait in followers[number].items()), default=inf)
        if ends and visit is timeline.by_job[visit.job][-1]:
            end = min(end, ends[visit.job] - (visit.onward - visit.end))
        if number in firm or plant.steps[number].pin or end <= visit.end:
            spare[number], latest[number] = 0.0, visit.setup_start
        elif end == inf:
            spare[number] = latest[number] = inf
        else:
            spare[number] = calendar.worked(end) - calendar.worked(visit.end)
            latest[number] = calendar.moment_of(calendar.worked(visit.setup_start) + spare[number])
    return spare


def share_of(spare: Mapping[int, float], share: float) -> dict[int, float]:
    return {number: time if time == inf else share * time for number, time in spare.items()}
