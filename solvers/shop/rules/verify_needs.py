"""Checks the rules of crews and tools on finished times, without the ledger that produced them."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from solvers.shop.calendar import Calendar, overlap
from solvers.shop.resources import During, Need
from solvers.shop.rules.ledger import Spans
from solvers.shop.rules.timing import Timeline
from solvers.shop.rules.verify_times import TOLERANCE
from solvers.shop.rules.visit import Visit


class Staff:
    """Works out from the starts, the ends and who does the work when each resource must be in use."""

    def __init__(self, timeline: Timeline) -> None:
        self.plant = plant = timeline.plant
        self.visits = [v for v in chain(*timeline.visits) if self._needs(v)] if plant.has_needs else []
        self._free: dict[int, tuple[np.ndarray, np.ndarray]] = {}

    def calendar(self, visit: Visit, phase: During = During.RUN) -> Calendar:
        """When its setup or its run can go on."""
        there = [self.plant.resources[by].calendar for by in self._amounts(visit, phase)] if visit.who else []
        machine = self.plant.machines[visit.machine].calendar
        return overlap([machine, *there]) if there else machine

    def faults(self) -> Iterator[str]:
        """Each need is met by one that can, and no more is ever in use than is there."""
        taken: dict[int, list[tuple[float, float, float]]] = {}
        for visit in self.visits:
            needs, name = self._needs(visit), self.plant.jobs[visit.job].name
            if len(visit.who) != len(needs) or any(
                by not in need.resources for need, by in zip(needs, visit.who, strict=True)
            ):
                yield f"{name} has a need that is not met on {self.plant.machines[visit.machine].name}."
                continue
            for need, by in zip(needs, visit.who, strict=True):
                taken.setdefault(by, []).extend(
                    (*span, need.amount) for span in self._in_use(visit, need, by)
                )
        for by, spans in taken.items():
            resource, (starts, ends, amounts) = self.plant.resources[by], np.reshape(spans, (-1, 3)).T
            last = max(visit.end for visit in self.visits)
            shifts = [np.ravel([*each.calendar.stretches(0.0, last)]) for each in resource.rosters]
            edges = np.unique(np.concatenate([[0.0], starts, ends, *shifts]))
            middles, used = (edges[:-1] + edges[1:]) / 2, np.zeros(len(edges))
            np.add.at(used, np.searchsorted(edges, starts), amounts)
            np.add.at(used, np.searchsorted(edges, ends), -amounts)
            there = sum(
                each.count * (np.searchsorted(own, middles) % 2)
                for each, own in zip(resource.rosters, shifts, strict=True)
            )
            counted = (np.diff(edges) > TOLERANCE) & (np.asarray(there) > 0)
            free = np.where(counted, there - np.cumsum(used)[:-1], np.inf)
            self._free[by] = edges, free
            if (free < -TOLERANCE).any():
                yield f"More of {resource.name} is in use than there is, at {edges[free.argmin()]:g}."

    def timing_faults(
        self, visit: Visit, set_up_from: float, fed_from: float, length: float
    ) -> Iterator[str]:
        """`set_up_from` is in the machine's open time, and `fed_from` and `length` in that of the run.

        Work waits with reason if, begun an open instant sooner, it would have lacked something.
        """
        machine, pin = self.plant.machines[visit.machine], self.plant.steps[visit.step].pin
        setting, running = self.calendar(visit, During.SETUP), self.calendar(visit)
        set_up = machine.calendar.moment_of(set_up_from)
        if visit.setup:
            if setting.first_open(visit.setup_start) > visit.setup_start + TOLERANCE:
                yield "is set up while the machine is closed or its crew is away"
            waited = setting.worked(visit.setup_start) - setting.worked(set_up)
            set_up = setting.finish(visit.setup_start, visit.setup)
            if waited < -TOLERANCE or (waited > TOLERANCE and not self._lacks(visit, During.SETUP)):
                yield "has its setup at the wrong time"
        elif visit.setup_start != visit.start:
            yield "has its setup at the wrong time"
        started = running.worked(visit.start)
        waited = started - max(
            fed_from, running.worked(max(set_up, visit.arrival, pin.start if pin else 0.0))
        )
        if running.first_open(visit.start) > visit.start + TOLERANCE:
            yield "begins while the machine is closed or its crew is away"
        if abs(running.finish(visit.start, length) - visit.end) > TOLERANCE:
            yield "does not run for its length"
        may_pause = self.plant.stages[machine.stage].interruptible
        if not may_pause and abs(visit.end - visit.start - length) > TOLERANCE:
            yield "pauses, in a stage that may not be interrupted"
        after_a_break = visit.start - running.finish(0.0, started) > TOLERANCE
        if waited < -TOLERANCE or (
            waited > TOLERANCE and not (self._lacks(visit, During.RUN) or (after_a_break and not may_pause))
        ):
            yield "does not start when the machine, the job and its crew are ready"

    def _lacks(self, visit: Visit, phase: During) -> bool:
        """Whether too little is free of something, between the last open instant before a phase and its start."""
        calendar, start = (
            self.calendar(visit, phase),
            visit.start if phase is During.RUN else visit.setup_start,
        )
        since = calendar.moment_of(calendar.worked(start) - 2 * TOLERANCE)
        for by, amount in self._amounts(visit, phase).items():
            edges, free = self._free[by]
            first, stop = np.searchsorted(edges, [since, start - TOLERANCE / 2])
            if (free[max(0, first - 1) : stop] < amount - TOLERANCE).any():
                return True
        return False

    def _needs(self, visit: Visit) -> tuple[Need, ...]:
        return self.plant.steps[visit.step].options[visit.machine].needs

    def _amounts(self, visit: Visit, phase: During) -> dict[int, float]:
        amounts: dict[int, float] = {}
        for need, by in zip(self._needs(visit), visit.who, strict=True):
            if need.during in (phase, During.ALL):
                amounts[by] = amounts.get(by, 0.0) + need.amount
        return amounts

    def _in_use(self, visit: Visit, need: Need, by: int) -> Spans:
        setting = self.calendar(visit, During.SETUP)
        set_up = setting.finish(visit.setup_start, visit.setup)
        if self.plant.resources[by].is_tool:
            start = visit.start if need.during is During.RUN else visit.setup_start
            return ((start, set_up if need.during is During.SETUP else visit.end),)
        setup = () if need.during is During.RUN else setting.spans(visit.setup_start, set_up)
        return setup + (
            () if need.during is During.SETUP else self.calendar(visit).spans(visit.start, visit.end)
        )
