"""The plan that the floor is working to: how far a schedule is from it, and how it is repaired."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import chain
from math import inf

from solvers.shop.jobs import Option, Planned, Step
from solvers.shop.plant import LIKELY, Plant
from solvers.shop.routes import best_route
from solvers.shop.rules.lanes import Lane, linked
from solvers.shop.rules.max_wait import likely_timeline
from solvers.shop.rules.timing import InvalidSchedule
from solvers.shop.schedule import Sequences

ELSEWHERE = 1e9
"""What leaving the baseline's machine weighs in the choice of a route, beside the run times."""


def changes(plant: Plant, sequences: Sequences) -> int:
    """The operations on another machine, and the fewest of the others that must move to restore each order."""
    count = 0
    for machine, sequence in enumerate(sequences):
        listed = [planned for number in sequence if (planned := plant.steps[number].baseline)]
        least_ends: list[float] = []  # of a run of each length that is still in order
        for start in (planned.start for planned in listed if planned.machine == machine):
            place = bisect_right(least_ends, start)
            least_ends[place : place + 1] = [start]
        count += len(listed) - len(least_ends)
    return count


def baseline_of(plant: Plant) -> dict[int, Planned]:
    return {step.number: step.baseline for step in plant.steps if step.baseline}


def repaired(plant: Plant, planned: Mapping[int, Planned], at_once: bool = False) -> list[list[int]]:
    """These steps' machines and orders, as far as they can be kept.

    New work goes last unless it is waited for; or `at_once`, about when it can be there but behind frozen work.
    """
    turns = []
    for job, route in zip(plant.jobs, plant.routes, strict=True):
        moment = max(job.release, plant.now, plant.frozen_until) if at_once else inf
        for step in route:
            turn = planned[step.number].start if step.number in planned else moment
            turns.append(
                (
                    turn,
                    step.number not in planned,
                    job.due[0] if turn == inf and job.due else inf,
                    step.number,
                )
            )
            moment = max(moment, turn) + min(
                (o.run[LIKELY] + o.wait for o in step.options.values()), default=0.0
            )
    return _Repair(plant, planned).of(plant.steps[turn[-1]] for turn in sorted(turns))


@lru_cache(4)
def latest_starts(plant: Plant) -> dict[int, float]:
    """By their numbers, when the frozen steps start if nothing goes before them but what must.

    Behind a limited buffer they also wait for later work to make room, as they do in the repaired plan.
    With needs they may also start as the baseline has it, where other work may have had a crew first.
    So they may where it has held them back, or put them off for a Max wait.
    """
    if not plant.frozen:
        return {}
    planned, starts = baseline_of(plant), dict[int, float]()
    if plant.has_needs or plant.may_hold or plant.has_max_waits:
        starts = {number: each.start for number, each in planned.items()}
    plans = [_Repair(plant, planned).of([*plant.frozen, *_pinned(plant)])]
    for sequences in plans + ([repaired(plant, planned)] if plant.has_buffers else []):
        with suppress(InvalidSchedule):
            for visit in chain(*likely_timeline(plant, sequences).visits):
                starts[visit.step] = max(visit.start, starts.get(visit.step, 0.0))
    return {step.number: starts[step.number] for step in plant.frozen if step.number in starts}


def thawed(plant: Plant, sequences: Sequences) -> Iterator[Step]:
    """The frozen steps that have left their machine, or come before one that they should follow."""
    places = {n: (machine, place) for machine, own in enumerate(sequences) for place, n in enumerate(own)}
    latest = [-1] * len(sequences)
    for step in plant.frozen:
        assert step.baseline
        machine, place = places.get(step.number, (-1, -1))
        if machine != step.baseline.machine or place < latest[machine]:
            yield step
        latest[machine] = max(latest[machine], place)


def _pinned(plant: Plant) -> Iterator[Step]:
    return (step for pinned in plant.pinned for step in pinned)


class _Repair:
    """Each step that is asked for goes last on its machine, after whatever it waits for."""

    def __init__(self, plant: Plant, planned: Mapping[int, Planned]) -> None:
        self.planned = planned
        self.plant, self.lanes = plant, [Lane(plant, machine) for machine in range(len(plant.machines))]
        self.ready = [job.release for job in plant.jobs]
        self.left = [[*best_route(plant.machines, route, self._kept)[1]][::-1] for route in plant.routes]

    def of(self, steps: Iterable[Step]) -> list[list[int]]:
        wanted = [*steps][::-1]
        while wanted:
            if not (left := self.left[wanted[-1].job]) or left[-1][0].place > wanted[-1].place:
                wanted.pop()
            elif waits := [self.left[link.job][0][0] for link in left[-1][0].links if self.left[link.job]]:
                wanted += waits
            else:
                self._place(*left.pop())
        return [lane.sequence for lane in self.lanes]

    def _place(self, step: Step, option: Option) -> None:
        skips, machine = self.plant.skips, option.machine
        ready = linked(step, self.ready[step.job], self.ready)
        if self._leaves(step, machine):
            alike = (other for other in step.options if skips(step, other) == skips(step, machine))
            machine = min(alike, key=lambda other: self.lanes[other].finish(step, ready))
        self.ready[step.job] = self.lanes[machine].add(step, ready)

    def _kept(self, total: float, step: Step, option: Option) -> float:
        return total + option.run[LIKELY] + ELSEWHERE * self._leaves(step, option.machine)

    def _leaves(self, step: Step, machine: int) -> bool:
        return step.number not in self.planned or self.planned[step.number].machine != machine
