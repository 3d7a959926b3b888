"""Bringing a whole job forward, or a step with all that it waits for."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import inf

from solvers.shop.analysis.queues import Queues
from solvers.shop.analysis.slack import share_of, slack
from solvers.shop.plant import LIKELY, Plant
from solvers.shop.routes import after_their_links
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.rules.timing import InvalidSchedule, Simulation, Timeline
from solvers.shop.rules.visit import Visit
from solvers.shop.schedule import Schedule, named

BOLDNESS = (1.0, 0.4, 0.0)
"""The shares of the slack before pinned and frozen work that are used up, in one try after another."""


def soonest(plant: Plant, timeline: Timeline) -> float:
    """About when the plant's last job, which the timeline lacks, is complete if it goes ahead of all that can wait."""
    (queues := Queues(plant, timeline, slack(timeline))).add(len(plant.jobs) - 1, 0.0)
    sequences, turns = queues.plan()
    with suppress(InvalidSchedule):
        return Simulation(plant, sequences, LIKELY, turns).run().completions[-1]
    return queues.ready[-1]


def awaited(timeline: Timeline, visit: Visit) -> list[Visit]:
    """Its job's earlier steps and their components, each after those that it waits for."""
    plant, route = timeline.plant, timeline.by_job[visit.job]
    own = route[: route.index(visit)]
    parts = (link.job for each in (*own, visit) for link in plant.steps[each.step].links)
    return [each for job in after_their_links(plant, parts) for each in timeline.by_job[job]] + own


def done_first(timeline: Timeline, job: int) -> Iterator[Schedule]:
    """Schedules to try, with a job and its components as early as pinned and frozen work allows."""
    plant, last = timeline.plant, timeline.by_job[job][-1]

    def advance(queues: Queues) -> None:
        for visit in (*awaited(timeline, last), last):
            step = plant.steps[visit.step]
            alike = (m for m in step.options if plant.skips(step, m) == plant.skips(step, visit.machine))
            queues.advance(visit, alike)

    return _tries(timeline, advance)


def pulled_along(timeline: Timeline, visit: Visit, machine: int, start: float) -> Iterator[Schedule]:
    """Schedules to try, in which a step begins about then, and what it waits for comes forward as far as it must."""
    plant, earlier, wishes = timeline.plant, awaited(timeline, visit), {visit.step: start}
    needed = [inf] * len(plant.jobs)
    for each in (visit, *reversed(earlier)):
        step, calendar = plant.steps[each.step], plant.machines[each.machine].calendar
        if each is not visit:
            option = step.options[each.machine]
            ends = calendar.worked(max(0.0, needed[each.job] - option.wait))
            length = max(each.setup, option.setup) + each.run + each.allowance
            is_in_time = each.onward <= needed[each.job]
            wishes[each.step] = (
                each.setup_start if is_in_time else calendar.finish(0.0, max(0.0, ends - length))
            )
        needed[each.job] = wishes[each.step]
        for link in step.links:
            needed[link.job] = min(needed[link.job], wishes[each.step] - link.wait)

    def advance(queues: Queues) -> None:
        for each in earlier:
            queues.advance(each, [each.machine] * (wishes[each.step] < each.setup_start), wishes[each.step])
        queues.advance(visit, [machine], start)

    return _tries(timeline, advance)


def _tries(timeline: Timeline, advance: Callable[[Queues], None]) -> Iterator[Schedule]:
    plant, spare, tried = timeline.plant, slack(timeline), [timeline.sequences]
    for boldness in BOLDNESS:
        advance(queues := Queues(plant, timeline, share_of(spare, boldness)))
        sequences, turns = queues.plan()
        if sequences not in tried:
            tried.append([[*own] for own in sequences])
            with suppress(InvalidSchedule):
                yield in_order_of_arrival(plant, named(plant, sequences, turns))
