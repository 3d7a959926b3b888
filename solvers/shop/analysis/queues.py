"""The machines' queues, roughly timed, in which a few steps go ahead. All other work keeps its machine and its turn."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from itertools import chain
from math import inf
from operator import attrgetter
from typing import NamedTuple

from solvers.shop.calendar import EPS
from solvers.shop.jobs import Option, Step
from solvers.shop.plant import LIKELY, JobOrder, Plant
from solvers.shop.routes import after_their_links, best_route, common_order, routes_of
from solvers.shop.rules.lanes import Lane, linked
from solvers.shop.rules.timing import Timeline
from solvers.shop.rules.turns import listed_turns
from solvers.shop.rules.visit import Visit
from solvers.shop.schedule import Sequences, Turns


class Slot(NamedTuple):
    """A step in a machine's queue. Its `rank` never falls along a queue, a route or a link, so nothing deadlocks."""

    rank: float
    step: int
    machine: int
    begins: float
    ends: float


class Queues:
    """The `plant` may have more jobs than the timeline's, at the end.

    A step goes ahead of another only if that is put off by no more than its `spare` time. `ready` and `ranks` are by
    job, after the last of its steps that was asked for.
    """

    def __init__(self, plant: Plant, timeline: Timeline, spare: Mapping[int, float]) -> None:
        self.plant, self.timeline, self.spare = plant, timeline, spare
        self.queues = [
            [Slot(visit.start, visit.step, visit.machine, visit.setup_start, visit.leave) for visit in visits]
            for visits in timeline.visits
        ]
        self.lanes = [Lane(plant, machine) for machine in range(len(plant.machines))]
        self.ready, self.ranks = [job.release for job in plant.jobs], [-inf] * len(plant.jobs)
        self.moved: dict[int, Slot] = {}
        self._began = {slot.step: slot.begins for slot in chain(*self.queues)}
        self._firm = {step.number for step in chain(plant.frozen, *plant.pinned)}

    def advance(self, visit: Visit, machines: Iterable[int], wish: float = -inf) -> None:
        """To where it ends soonest, but need not begin before the `wish`. Earlier steps are to be asked for first."""
        step, own = self.plant.steps[visit.step], self.queues[visit.machine]
        old = own.pop(place := [slot.step for slot in own].index(visit.step))
        ready = self.ready[step.job]
        slots = (
            self._first_fit(step, each, ready, wish) for each in machines if step.number not in self._firm
        )
        if ahead := [slot for slot in slots if slot.rank < old.rank and slot.ends < old.ends - EPS]:
            best = min(ahead, key=attrgetter("ends"))
            if best.machine != old.machine or bisect_right(own, best.rank, key=attrgetter("rank")) < place:
                self._take(best)
                return
            old = old._replace(begins=best.begins, ends=best.ends)
        own.insert(place, old)
        self._pass(old)

    def add(self, job: int, since: float) -> None:
        """A job that the timeline does not have, from that moment on."""

        def onward(ready: float, step: Step, option: Option) -> float:
            return self._first_fit(step, option.machine, ready).ends + option.wait

        self.ready[job] = max(since, self.ready[job])
        for step, option in best_route(self.plant.machines, self.plant.routes[job], onward, self.ready[job])[
            1
        ]:
            self._take(self._first_fit(step, option.machine, self.ready[job]))

    def plan(self) -> tuple[Sequences, Turns]:
        """It may still break a rule. A step that has moved gets its crews at about the time that it begins."""
        plant, sequences = self.plant, [[slot.step for slot in queue] for queue in self.queues]
        if plant.job_order is JobOrder.SAME or plant.has_buffers:
            self._keep_one_order(sequences)
        turns = self.timeline.turns.without(self.moved)
        if not plant.has_needs:
            return sequences, turns
        order, starts = [*turns.order], sorted(self._began[number] for number in turns.order)
        for slot in sorted(self.moved.values(), key=attrgetter("begins", "step"), reverse=True):
            order.insert(bisect_left(starts, slot.begins), slot.step)
        queues, machines = (
            [*map(iter, sequences)],
            listed_turns(plant, sequences, routes_of(plant, sequences), order),
        )
        return sequences, turns._replace(order=[next(queues[machine]) for machine in machines])

    def _keep_one_order(self, sequences: list[list[int]]) -> None:
        """If the others follow one. Behind a limited buffer, overtaking is what deadlocks."""
        plant, steps = self.plant, self.plant.steps
        if (order := common_order(plant, self.timeline.sequences)) is None or common_order(plant, sequences):
            return
        for job, slot in {steps[n].job: slot for n, slot in reversed(self.moved.items())}.items():
            own, order = sequences[slot.machine], [each for each in order if each != job]
            ahead = {steps[n].job for n in own[: own.index(slot.step)] if not steps[n].pin}
            order.insert(max((place for place, each in enumerate(order, 1) if each in ahead), default=0), job)
        ranks = {job: place for place, job in enumerate(after_their_links(plant, order))}
        for own in sequences:
            free = iter(sorted((n for n in own if not steps[n].pin), key=lambda n: ranks[steps[n].job]))
            own[:] = [n if steps[n].pin else next(free) for n in own]

    def _first_fit(self, step: Step, machine: int, ready: float, wish: float = -inf) -> Slot:
        """Behind the work that is more than half over when it arrives, and the work that is over by the `wish`."""
        plant, queue, lane = self.plant, self.queues[machine], self.lanes[machine]
        arrival = max(linked(step, ready, self.ready), plant.now)
        rank = max(self.ranks[job] for job in (step.job, *(link.job for link in step.links)))
        first = max(
            bisect_right(queue, rank, key=attrgetter("rank")),
            bisect_left(queue, arrival, key=lambda slot: (slot.begins + slot.ends) / 2),
            bisect_right(queue, wish + EPS, key=attrgetter("ends")),
        )
        for place in range(first, len(queue) + 1):
            before = queue[max(place - 1, 0) : place]
            lane.steps, lane.free = (
                [plant.steps[s.step] for s in before],
                max([arrival, *(s.ends for s in before)]),
            )
            ends = lane.finish(step, arrival)
            if place == len(queue) or self._can_wait(queue[place], step, ends, lane.steps):
                break
        return Slot(max([rank, *(slot.rank for slot in before)]), step.number, machine, lane.free, ends)

    def _can_wait(self, slot: Slot, step: Step, ends: float, before: list[Step]) -> bool:
        plant, machine, following = self.plant, slot.machine, self.plant.steps[slot.step]
        if slot.step in self.moved:
            return ends <= slot.begins
        worked = plant.machines[machine].calendar.worked
        setup = plant.setup(machine, step, following) - plant.setup(
            machine, next(iter(before), None), following
        )
        return worked(ends) - worked(self._began[slot.step]) + setup <= self.spare[slot.step] + EPS

    def _take(self, slot: Slot) -> None:
        """It puts off what follows on its machine."""
        queue, calendar = self.queues[slot.machine], self.plant.machines[slot.machine].calendar
        queue.insert(first := bisect_right(queue, slot.rank, key=attrgetter("rank")), slot)
        for place in range(first + 1, len(queue)):
            if (free := queue[place - 1].ends) <= (pushed := queue[place]).begins:
                break
            length = calendar.worked(pushed.ends) - calendar.worked(pushed.begins)
            queue[place] = pushed._replace(begins=free, ends=calendar.finish(free, length))
        self.moved[slot.step] = slot
        self._pass(slot)

    def _pass(self, slot: Slot) -> None:
        step = self.plant.steps[slot.step]
        option = step.options[slot.machine]
        self.ready[step.job] = slot.ends - option.run[LIKELY] * (1 - option.first_batch(LIKELY)) + option.wait
        self.ranks[step.job] = slot.rank
