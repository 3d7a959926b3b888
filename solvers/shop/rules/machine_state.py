"""What a machine's next operation finds: when it is free, what it did last, and how near its usage stops are."""

from math import ceil

from solvers.shop.calendar import EPS, Calendar
from solvers.shop.jobs import Step
from solvers.shop.plant import Plant
from solvers.shop.rules.crewing import Phase
from solvers.shop.rules.ledger import Ledger


class MachineState:
    """In one timeline. Its last job has `left`, and it is `free` after any usage stop that follows.

    Work with no needs goes on `alone`.
    """

    def __init__(self, plant: Plant, index: int, timeline: int, ledger: Ledger | None = None) -> None:
        self.ledger = ledger or Ledger(plant.resources, plant.hours_per_unit)
        self.plant, self.index, self.timeline = plant, index, timeline
        self.machine = plant.machines[index]
        self.calendar = self.machine.calendar
        self.alone = Phase(self.calendar, {})
        self.may_pause = plant.stages[self.machine.stage].interruptible
        self.stops: list[tuple[float, float]] = []
        self.previous: Step | None = None
        self.used = [stop.used for stop in self.machine.usage_stops]
        self.free = self.left = 0.0
        self.vacate(0.0 if plant.pinned[index] else plant.now)

    def vacate(self, moment: float) -> None:
        """Free the machine; a usage stop that has come due follows at once."""
        self.free = self.left = moment
        for row, stop in enumerate(self.machine.usage_stops):
            if self.used[row] >= stop.every - EPS:
                self._service(row)

    def stopped(self, run: float) -> float:
        """The time of the usage stops that fall inside a run."""
        return sum(
            stop.duration * max(0, ceil((used + run - EPS) / stop.every) - 1)
            for used, stop in zip(self.used, self.machine.usage_stops, strict=True)
        )

    def _count(self, calendar: Calendar, start: float, run: float) -> None:
        """Count a run toward the usage stops. Those that interrupt it pause when it would."""
        inside = []
        for row, stop in enumerate(self.machine.usage_stops):
            self.used[row] += run
            while self.may_pause and self.used[row] > stop.every + EPS:
                self.used[row] -= stop.every
                inside.append((run - self.used[row], stop.duration))
        stopped = 0.0
        for run_so_far, duration in sorted(inside):
            since = calendar.finish(start, run_so_far + stopped)
            if calendar is self.calendar:
                self._stop(since, duration)
            else:
                self.stops += calendar.spans(since, calendar.finish(since, duration))
            stopped += duration

    def _service(self, row: int) -> None:
        self.free = self._stop(self.free, self.machine.usage_stops[row].duration)
        self.used[row] = 0.0

    def _stop(self, earliest: float, duration: float) -> float:
        end = self.calendar.finish(earliest, duration)
        if duration:
            self.stops.append((self.calendar.first_open(earliest), end))
        return end
