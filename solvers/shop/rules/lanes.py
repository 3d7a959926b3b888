"""Machines' queues that grow a step at a time, roughly timed, with room kept for pinned work."""

from collections import deque
from math import inf

from solvers.shop.calendar import EPS
from solvers.shop.jobs import Step
from solvers.shop.plant import HIGH, Plant
from solvers.shop.rules.crewing import crewings


def linked(step: Step, moment: float, completions: list[float]) -> float:
    return (
        max([moment, *(completions[link.job] + link.wait for link in step.links)]) if step.links else moment
    )


class Lane:
    """A machine's steps so far, roughly timed, and the pinned ones that are still to come."""

    def __init__(self, plant: Plant, index: int) -> None:
        self.plant, self.index, self.machine = plant, index, plant.machines[index]
        self.steps, self.pinned, self.free = list[Step](), deque(plant.pinned[index]), plant.now
        while self.pinned and pinned_at(self.pinned[0]) <= plant.now:
            self._append(self.pinned.popleft(), 0.0)

    @property
    def sequence(self) -> list[int]:
        return [step.number for step in (*self.steps, *self.pinned)]

    def finish(self, step: Step, ready: float) -> float:
        calendar, pin = self.machine.calendar, step.pin
        run = step.options[self.index].run[HIGH] * (1 + self.machine.repair)
        if pin:
            return calendar.finish(pin.start, run) if pin.end is None else pin.end
        if step.options[self.index].needs and not crewings(self.plant, step.options[self.index]):
            return inf
        start = max(ready, self.free)
        setup = self.plant.setup(self.index, self.steps[-1] if self.steps else None, step)
        if self.plant.stages[self.machine.stage].interruptible:
            return calendar.finish(start, setup + run)
        stretches = calendar.stretches(calendar.finish(start, setup))
        return next((opens + run for opens, closes in stretches if opens + run <= closes + EPS), inf)

    def add(self, step: Step, ready: float) -> float:
        """Behind the pins that it would hold up. Returns when the job moves on."""
        if step.pin:
            return self.finish(step, ready) + step.options[self.index].wait
        while self.pinned and self._holds_up(step, ready, self.pinned[0]):
            self._append(self.pinned.popleft(), 0.0)
        return self._append(step, ready) + step.options[self.index].wait

    def _holds_up(self, step: Step, ready: float, pinned: Step) -> bool:
        if pinned.job == step.job:
            return pinned.place < step.place
        services = sum(stop.duration for stop in self.machine.usage_stops)
        between = self.plant.setup(self.index, step, pinned) + services
        return self.machine.calendar.finish(self.finish(step, ready), between) > pinned_at(pinned)

    def _append(self, step: Step, ready: float) -> float:
        self.free = max(self.free, self.finish(step, ready))
        self.steps.append(step)
        return self.free


def pinned_at(step: Step) -> float:
    return step.pin.start if step.pin else inf
