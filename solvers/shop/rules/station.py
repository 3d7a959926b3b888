"""The reference timing of one machine: its setups, runs, repair allowances and usage stops."""

from dataclasses import dataclass
from math import ceil, inf

from solvers.shop.calendar import EPS
from solvers.shop.jobs import Option, Step
from solvers.shop.plant import ON_TIME, Plant


@dataclass(slots=True)
class Visit:
    """One timed operation. `setup`, `run` and `allowance` are amounts of open time.

    `step` is its number in the plant. The job is there from `arrival`, and at its next step or complete from `onward`.
    """

    job: int
    step: int
    machine: int
    arrival: float
    setup_start: float
    start: float
    end: float
    leave: float
    setup: float
    run: float
    allowance: float
    onward: float = inf


class Station:
    """A machine as it works through its jobs in one timeline."""

    def __init__(self, plant: Plant, index: int, timeline: int) -> None:
        self.plant, self.index, self.timeline = plant, index, timeline
        self.machine = plant.machines[index]
        self.calendar = self.machine.calendar
        self.may_pause = plant.stages[self.machine.stage].interruptible
        self.visits: list[Visit] = []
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

    def take(self, step: Step, ready: float, upstream: Visit | None) -> Visit:
        """Time a job that arrives at that moment. The machine then holds it until `vacate`."""
        option, pin = step.options[self.index], step.pin
        if not pin:
            self.free = max(self.free, self.plant.now)
        if not self.may_pause:
            for row, stop in enumerate(self.machine.usage_stops):
                if self.used[row] + option.run[self.timeline] > stop.every + EPS:
                    self._service(row)

        if pin and pin.end is not None:
            visit = self._as_reported(step, ready, option.run[self.timeline], pin.start, pin.end)
        else:
            visit = self._as_planned(step, ready, upstream)
        visit.onward = self._first_batch_done(option, visit) + option.wait
        self.visits.append(visit)
        self.previous = step
        return visit

    def _as_planned(self, step: Step, ready: float, upstream: Visit | None) -> Visit:
        option, setup = step.options[self.index], self.plant.setup(self.index, self.previous, step)
        setup_start = self.calendar.first_open(
            self.free if self.plant.setups_ahead else max(self.free, ready)
        )
        earliest = max(ready, self.calendar.finish(setup_start, setup), self._not_to_starve(option, upstream))

        if step.pin and earliest < step.pin.start + ON_TIME:
            earliest = step.pin.start
        rate, since = (self.plant.jobs[step.job].deterioration, upstream.end) if upstream else (0.0, 0.0)
        if self.plant.deteriorates_from_start:
            rate, since = (rate if self.previous else 0.0), 0.0
        start, run = self._fit(earliest, option.run[self.timeline], rate, since)
        allowance = run * self.machine.repair
        stopped = self._count(start, run) if self.used and start + run < inf else 0.0
        end = self.calendar.finish(start, run + allowance + stopped)
        times = setup_start if setup else start, start, end, end
        return Visit(step.job, step.number, self.index, ready, *times, setup, run, allowance)

    def _first_batch_done(self, option: Option, visit: Visit) -> float:
        if option.batch == 1 or visit.end == inf:
            return visit.end
        length = self.calendar.worked(visit.end) - self.calendar.worked(visit.start)
        return min(visit.end, self.calendar.finish(visit.start, length * option.first_batch(self.timeline)))

    def _not_to_starve(self, option: Option, upstream: Visit | None) -> float:
        """The start from which a run that is fed in batches does not end before it has worked the last."""
        if not upstream or (feeder := self.plant.steps[upstream.step].options[upstream.machine]).batch == 1:
            return 0.0
        calendar, run = self.calendar, option.run[self.timeline]
        delivered, last_batch = upstream.end + feeder.wait, option.time_for(feeder.batch, self.timeline)
        end = delivered + last_batch
        # No run ends while the machine is closed, so then the last batch takes its time in open time.
        if calendar.finish(0.0, calendar.worked(end)) < end - ON_TIME:
            if not last_batch:
                return end
            end = calendar.finish(delivered, last_batch)
        stops = sum(
            stop.duration * max(0, ceil((used + run - EPS) / stop.every) - 1)
            for used, stop in zip(self.used, self.machine.usage_stops, strict=True)
        )
        return calendar.moment_of(calendar.worked(end) - run * (1 + self.machine.repair) - stops)

    def _as_reported(self, step: Step, ready: float, run: float, start: float, end: float) -> Visit:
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
        return Visit(step.job, step.number, self.index, ready, start, start, end, end, 0.0, run, 0.0)

    def _fit(self, earliest: float, base: float, rate: float, since: float) -> tuple[float, float]:
        """The first start at which the run may begin, and its length if it begins then."""
        if self.calendar.always_open:
            return earliest, base + rate * max(0.0, earliest - since)
        for start, close in self.calendar.stretches(earliest):
            run = base + rate * max(0.0, start - since)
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
