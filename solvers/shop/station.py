"""The reference timing of one machine: its setups, runs, repair allowances and usage stops."""

from dataclasses import dataclass
from math import inf

from solvers.shop.calendar import EPS
from solvers.shop.plant import Job, Plant


@dataclass(slots=True)
class Visit:
    """One timed operation. `setup`, `run` and `allowance` are amounts of open time."""

    job: int
    machine: int
    setup_start: float
    start: float
    end: float
    leave: float
    setup: float
    run: float
    allowance: float


class Station:
    """A machine as it works through its jobs in one timeline."""

    def __init__(self, plant: Plant, index: int, timeline: int) -> None:
        self.plant, self.index, self.timeline = plant, index, timeline
        self.machine = plant.machines[index]
        self.calendar = self.machine.calendar
        self.may_pause = plant.stages[self.machine.stage].interruptible
        self.visits: list[Visit] = []
        self.stops: list[tuple[float, float]] = []
        self.previous: Job | None = None
        self.used = [stop.used for stop in self.machine.usage_stops]
        self.free = 0.0
        self.vacate(plant.now)

    def vacate(self, moment: float) -> None:
        """Free the machine; a usage stop that has come due follows at once."""
        self.free = moment
        for row, stop in enumerate(self.machine.usage_stops):
            if self.used[row] >= stop.every - EPS:
                self._service(row)

    def take(self, index: int, ready: float, first_operation: bool) -> Visit:
        """Time a job that is ready at that moment. The machine then holds it until `vacate`."""
        job = self.plant.jobs[index]
        base = job.options[self.index].run[self.timeline]
        if not self.may_pause:
            for row, stop in enumerate(self.machine.usage_stops):
                if self.used[row] + base > stop.every + EPS:
                    self._service(row)

        setup = self.machine.setup(self.previous, job)
        setup_start = self.calendar.first_open(
            self.free if self.plant.setups_ahead else max(self.free, ready)
        )
        earliest = max(ready, self.calendar.finish(setup_start, setup))

        rate, since = job.deterioration, ready
        if self.plant.deteriorates_from_start:
            rate, since = (rate if self.previous else 0.0), 0.0
        start, run = self._fit(earliest, base, 0.0 if first_operation else rate, since)
        allowance = run * self.machine.repair
        stopped = self._count(start, run) if self.used and start + run < inf else 0.0
        end = self.calendar.finish(start, run + allowance + stopped)

        visit = Visit(
            index, self.index, setup_start if setup else start, start, end, end, setup, run, allowance
        )
        self.visits.append(visit)
        self.previous = job
        return visit

    def _fit(self, earliest: float, base: float, rate: float, since: float) -> tuple[float, float]:
        """The first start at which the run may begin, and its length if it begins then."""
        if self.calendar.always_open:
            return earliest, base + rate * (earliest - since)
        for start, close in self.calendar.stretches(earliest):
            run = base + rate * (start - since)
            if self.may_pause or start + run * (1 + self.machine.repair) <= close + EPS:
                return start, run
        return inf, base

    def _count(self, start: float, run: float) -> float:
        """Count a run toward the usage stops; return the time of those that interrupt it."""
        inside = []
        for row, stop in enumerate(self.machine.usage_stops):
            self.used[row] += run
            while self.may_pause and self.used[row] > stop.every + EPS:
                self.used[row] -= stop.every
                inside.append((run - self.used[row], stop.duration))
        stopped = 0.0
        for run_so_far, duration in sorted(inside):
            self._stop(self.calendar.finish(start, run_so_far + stopped), duration)
            stopped += duration
        return stopped

    def _service(self, row: int) -> None:
        self.free = self._stop(self.free, self.machine.usage_stops[row].duration)
        self.used[row] = 0.0

    def _stop(self, earliest: float, duration: float) -> float:
        end = self.calendar.finish(earliest, duration)
        if duration:
            self.stops.append((self.calendar.first_open(earliest), end))
        return end
