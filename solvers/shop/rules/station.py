"""The reference timing of one machine: its setups, runs, repair allowances and usage stops."""

from dataclasses import dataclass
from math import inf

from solvers.shop.calendar import EPS
from solvers.shop.plant import ON_TIME, Job, Plant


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
        self.free = self.left = 0.0
        self.vacate(0.0 if plant.pinned[index] else plant.now)

    def vacate(self, moment: float) -> None:
        """Free the machine; a usage stop that has come due follows at once."""
        self.free = self.left = moment
        for row, stop in enumerate(self.machine.usage_stops):
            if self.used[row] >= stop.every - EPS:
                self._service(row)

    def take(self, index: int, ready: float, first_operation: bool) -> Visit:
        """Time a job that is ready at that moment. The machine then holds it until `vacate`."""
        job = self.plant.jobs[index]
        base, pin = job.options[self.index].run[self.timeline], job.pins.get(self.index)
        if not pin:
            self.free = max(self.free, self.plant.now)
        if not self.may_pause:
            for row, stop in enumerate(self.machine.usage_stops):
                if self.used[row] + base > stop.every + EPS:
                    self._service(row)

        if pin and pin.end is not None:
            return self._note(self._as_reported(index, ready, base, pin.start, pin.end))
        setup = self.machine.setup(self.previous, job) if not pin or pin.has_setup else 0.0
        setup_start = self.calendar.first_open(
            self.free if self.plant.setups_ahead else max(self.free, ready)
        )
        earliest = max(ready, self.calendar.finish(setup_start, setup))

        if pin and earliest < pin.start + ON_TIME:
            earliest = pin.start
        rate, since = job.deterioration, ready
        if self.plant.deteriorates_from_start:
            rate, since = (rate if self.previous else 0.0), 0.0
        start, run = self._fit(earliest, base, 0.0 if first_operation else rate, since)
        allowance = run * self.machine.repair
        stopped = self._count(start, run) if self.used and start + run < inf else 0.0
        end = self.calendar.finish(start, run + allowance + stopped)

        return self._note(
            Visit(index, self.index, setup_start if setup else start, start, end, end, setup, run, allowance)
        )

    def _note(self, visit: Visit) -> Visit:
        self.visits.append(visit)
        self.previous = self.plant.jobs[visit.job]
        return visit

    def _as_reported(self, index: int, ready: float, run: float, start: float, end: float) -> Visit:
        """Done work. A usage stop that it leaves no room for counts as taken, within the reported time."""
        worked, last_end = self.calendar.worked, self.visits[-1].end if self.visits else 0.0
        if max(ready, last_end) > start + ON_TIME or worked(self.left) > worked(start) + ON_TIME:
            start = self.calendar.first_open(max(ready, self.left, start))
            end = self.calendar.finish(start, run)
        while self.stops and worked(self.stops[-1][1]) > worked(start) + ON_TIME:
            self.stops.pop()
        for row, stop in enumerate(self.machine.usage_stops):
            self.used[row] += run
            while self.may_pause and self.used[row] > stop.every + EPS:
                self.used[row] -= stop.every
        return Visit(index, self.index, start, start, end, end, 0.0, run, 0.0)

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
