"""The work of each machine, work centre, crew and tool in the likely timeline, summed by period."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Activity, Lane
from solvers.shop import Calendar
from solvers.shop.calendar import EPS, Overlap
from solvers.shop.resources import Roster
from solvers.shop.rules.visit import Visit, Wait

Numbers = NDArray[np.float64]


class Task(NamedTuple):
    """It takes up `amount` during its `spans`, and queues from `ready` until the first. Service has no visit."""

    visit: Visit | None
    spans: Sequence[tuple[float, float]]
    ready: float
    amount: float = 1.0
    is_late: bool = False

    @property
    def work(self) -> float:
        return self.amount * sum(end - start for start, end in self.spans)

    def work_in(self, start: float, end: float) -> float:
        return self.amount * sum(max(min(b, end) - max(a, start), 0.0) for a, b in self.spans)

    def queues_at(self, moment: float) -> bool:
        return self.ready < moment - EPS <= self.spans[0][0]


@dataclass(frozen=True)
class Capacity:
    """A machine, a crew or a tool. `waits` are the times in which a machine stands for a crew or a tool."""

    rosters: Sequence[Roster]
    calendar: Calendar
    tasks: Sequence[Task]
    waits: Sequence[Wait]

    def sums(self, edges: Sequence[float]) -> Numbers:
        """From each edge to the next: the time that it has, its work, and its queue at closing: all, and late jobs'."""
        has = sum(each.count * np.array([*map(each.calendar.worked, edges)]) for each in self.rosters)
        starts, ends, amounts = self._spans
        worked = _passed(starts, amounts, edges) - _passed(ends, amounts, edges)
        ready, begun, *works = self._queue
        closings = np.array([*map(self.closing, edges, edges[1:])]) - EPS
        queues = (_before(ready, work, closings) - _before(begun, work, closings) for work in works)
        return np.array([np.diff(has), np.diff(worked), *queues])

    def closing(self, start: float, end: float) -> float:
        """Its last open moment in a period. Work that comes after that could not have been done in it."""
        worked = self.calendar.worked(end)
        return self.calendar.finish(0.0, worked) if worked > self.calendar.worked(start) + EPS else end

    @cached_property
    def _spans(self) -> Numbers:
        return np.reshape([(*span, task.amount) for task in self.tasks for span in task.spans], (-1, 3)).T

    @cached_property
    def _queue(self) -> Numbers:
        tasks = ((task.ready, task.spans[0][0], task.work, task.is_late) for task in self.tasks)
        rows = [(min(ready, begun), begun, work, work * is_late) for ready, begun, work, is_late in tasks]
        return np.reshape(rows, (-1, 4)).T


def rows(timed: Timed) -> Iterator[tuple[Lane, list[Capacity]]]:
    """Each work centre, then its machines if it has several; and last the crews and tools."""
    plant = timed.plant
    for stage, machines in groupby(plant.flow, key=lambda machine: plant.machines[machine].stage):
        parts = {plant.machines[machine].name: _machine(timed, machine) for machine in machines}
        if len(parts) > 1:
            yield Lane(plant.stages[stage].name), [*parts.values()]
        for name, part in parts.items():
            yield Lane(name, plant.stages[stage].name if len(parts) > 1 else ""), [part]
    for by, resource in enumerate(plant.resources):
        if timed.uses[by] or not resource.is_tool:
            yield Lane(resource.name), [_resource(timed, by)]


def _machine(timed: Timed, index: int) -> Capacity:
    calendar, visits = timed.plant.machines[index].calendar, timed.likely.visits[index]
    spans, tasks = dict[int, list[tuple[float, float]]](), []
    for start, end, activity, visit in timed.pieces(index):
        if not visit:
            tasks.append(Task(None, [(start, end)], start))
        elif activity is not Activity.BLOCKED:
            spans.setdefault(visit.step, []).append((start, end))
    tasks += [_task(timed, visit, spans[visit.step]) for visit in visits]
    return Capacity([Roster(1.0, calendar)], calendar, tasks, [wait for v in visits for wait in v.waits])


def _resource(timed: Timed, by: int) -> Capacity:
    """One that never closes counts only while some machine is open, or the nights would hide its load."""
    resource, machines = timed.plant.resources[by], {each.calendar for each in timed.plant.machines}
    rosters, calendar = resource.rosters, resource.calendar
    if resource.is_tool or calendar.always_open:
        plant = Overlap([*machines], 1)
        rosters = tuple(Roster(each.count, Overlap([each.calendar, plant], 2)) for each in rosters)
        calendar = Overlap([calendar, plant], 2)
    tasks = [
        _task(timed, visit, spans, use.need.amount)
        for visit, use in timed.uses[by]
        if (spans := [part for span in use.spans for part in calendar.spans(*span)])
    ]
    waits = [wait for visit in timed.visits for wait in visit.waits if wait.by == by]
    return Capacity(rosters, calendar, tasks, waits)


def _task(timed: Timed, visit: Visit, spans: Sequence[tuple[float, float]], amount: float = 1.0) -> Task:
    """Work that is pinned to its time is in no queue."""
    ready = np.inf if timed.step(visit).pin else visit.arrival
    return Task(visit, spans, ready, amount, visit.job in timed.late)


def _before(moments: Numbers, weights: Numbers, edges: ArrayLike) -> Numbers:
    """For each edge, the sum of the weights of the moments before it."""
    order = moments.argsort()
    return np.append(0.0, weights[order].cumsum())[np.searchsorted(moments[order], np.asarray(edges))]


def _passed(moments: Numbers, weights: Numbers, edges: ArrayLike) -> Numbers:
    """For each edge, the weighted sum of its distances from the moments before it."""
    ahead = np.multiply(edges, _before(moments, weights, edges))
    return np.asarray(ahead - _before(moments, weights * moments, edges))
