"""The reference timing of one machine: its setups, runs, repair allowances and usage stops."""

from math import ceil, inf

from solvers.shop.calendar import EPS, Calendar
from solvers.shop.jobs import Option, Pin, Step
from solvers.shop.plant import MISSED, ON_TIME, Plant
from solvers.shop.resources import Crewing
from solvers.shop.rules.crewing import Phase, crewings, phases
from solvers.shop.rules.ledger import Clash, Ledger
from solvers.shop.rules.staffing import Placement, staff
from solvers.shop.rules.visit import Visit as Visit


class Station:
    """A machine as it works through its jobs in one timeline."""

    def __init__(self, plant: Plant, index: int, timeline: int, ledger: Ledger | None = None) -> None:
        self.ledger = ledger or Ledger(plant.resources, plant.hours_per_unit)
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

    def take(self, step: Step, ready: float, upstream: Visit | None, who: Crewing | None = None) -> Visit:
        """Time a job that arrives at that moment. The machine then holds it until `vacate`."""
        option, pin = step.options[self.index], step.pin
        if not pin:
            self.free = max(self.free, self.plant.now)
        if not self.may_pause:
            for row, stop in enumerate(self.machine.usage_stops):
                if self.used[row] + option.run[self.timeline] > stop.every + EPS:
                    self._service(row)

        if pin and pin.end is not None:
            visit = self._as_reported(step, ready, option.run[self.timeline], pin, pin.end)
            visit.onward = self._first_batch_done(self.calendar, option, visit) + option.wait
        else:
            visit = self._as_planned(step, ready, upstream, who)
        self.visits.append(visit)
        self.previous = step
        return visit

    def would_end(self, step: Step, ready: float, upstream: Visit | None) -> float:
        """If it were taken next, and no usage stop had to go before it."""
        return self._best_placement(step, ready, upstream, None).end

    def _as_planned(self, step: Step, ready: float, upstream: Visit | None, who: Crewing | None) -> Visit:
        option, placed = step.options[self.index], self._best_placement(step, ready, upstream, who)
        start, end, run = placed.start, placed.end, placed.run
        if self.used and end < inf:
            self._count(placed.calendar, start, run)
        times = placed.setup_start if placed.setup else start, start, end, end
        visit = Visit(
            step.job, step.number, self.index, ready, *times, placed.setup, run, run * self.machine.repair
        )
        visit.onward = self._first_batch_done(placed.calendar, option, visit) + option.wait
        if option.needs and end < inf:
            staff(visit, option.needs, placed, self.calendar, self.ledger)
        return visit

    def _best_placement(
        self, step: Step, ready: float, upstream: Visit | None, who: Crewing | None
    ) -> Placement:
        """With whoever keeps the pin and ends soonest, unless it is given who."""
        option = step.options[self.index]
        if who or not option.needs:
            return self._placement(step, ready, upstream, who or (), inf)
        best, least, pin = Placement((), self.calendar), inf, step.pin
        for each in crewings(self.plant, option):
            placed = self._placement(step, ready, upstream, each, inf if pin else best.end)
            if (
                rank := placed.end + MISSED * bool(pin and placed.start > pin.start + ON_TIME)
            ) < least - ON_TIME:
                best, least = placed, rank
        return best

    def _placement(
        self, step: Step, ready: float, upstream: Visit | None, who: Crewing, before: float
    ) -> Placement:
        """The setup at its first fit and then the run at its own; or never, if that is not `before` that moment."""
        option, setup = step.options[self.index], self.plant.setup(self.index, self.previous, step)
        setting = running = Phase(self.calendar, {})
        if who:
            setting, running, between = phases(self.plant.resources, self.calendar, option.needs, who)
        moment = free = max(
            self.free, 0.0 if step.pin else self.plant.now, 0.0 if self.plant.setups_ahead else ready
        )
        fed, clashes = max(ready, self._not_to_starve(running.calendar, option, upstream)), list[Clash]()
        while moment < before:
            set_up = setup_start = setting.calendar.first_open(moment) if setup else moment
            if setup:
                if (set_up := setting.calendar.finish(setup_start, setup)) == inf:
                    break
                if who and (clash := self._clash(setting, setup_start, set_up, clashes)):
                    moment = clash.until
                    continue
            earliest = max(set_up, fed)
            if step.pin and earliest < step.pin.start + ON_TIME:
                earliest = step.pin.start
            start, run, end = self._run_from(running, step, upstream, earliest)
            while who and end < before and (clash := self._clash(running, start, end, clashes)):
                start, run, end = self._run_from(running, step, upstream, clash.until)
            if not end < before:
                break
            if who and setup and (clash := self.ledger.last_clash(between, ((set_up, start),))):
                clashes.append(clash)
                moment = clash.until
                continue
            times = free, setup_start, set_up, earliest, start, end
            return Placement(who, running.calendar, setting.calendar, setup, run, *times, clashes)
        return Placement(who, self.calendar)

    def _clash(self, phase: Phase, start: float, end: float, met: list[Clash]) -> Clash | None:
        if clash := self.ledger.last_clash(phase.amounts, phase.calendar.spans(start, end)):
            met.append(clash)
        return clash

    def _run_from(
        self, phase: Phase, step: Step, upstream: Visit | None, earliest: float
    ) -> tuple[float, float, float]:
        """The run's start, length and end, as far as the calendar decides."""
        rate, since = (self.plant.jobs[step.job].deterioration, upstream.end) if upstream else (0.0, 0.0)
        if self.plant.deteriorates_from_start:
            rate, since = (rate if self.previous else 0.0), 0.0
        start, run = self._fit(
            phase.calendar, earliest, step.options[self.index].run[self.timeline], rate, since
        )
        if not start + run < inf:
            return inf, 0.0, inf
        stopped = self._stopped(run) if self.used and self.may_pause else 0.0
        return start, run, phase.calendar.finish(start, run + run * self.machine.repair + stopped)

    def _stopped(self, run: float) -> float:
        """The time of the usage stops that fall inside a run."""
        return sum(
            stop.duration * max(0, ceil((used + run - EPS) / stop.every) - 1)
            for used, stop in zip(self.used, self.machine.usage_stops, strict=True)
        )

    def _first_batch_done(self, calendar: Calendar, option: Option, visit: Visit) -> float:
        if option.batch == 1 or visit.end == inf:
            return visit.end
        length = calendar.worked(visit.end) - calendar.worked(visit.start)
        return min(visit.end, calendar.finish(visit.start, length * option.first_batch(self.timeline)))

    def _not_to_starve(self, calendar: Calendar, option: Option, upstream: Visit | None) -> float:
        """The start from which a run that is fed in batches does not end before it has worked the last."""
        if not upstream or (feeder := self.plant.steps[upstream.step].options[upstream.machine]).batch == 1:
            return 0.0
        run = option.run[self.timeline]
        delivered, last_batch = upstream.end + feeder.wait, option.time_for(feeder.batch, self.timeline)
        end = delivered + last_batch
        # No run ends while the machine is closed, so then the last batch takes its time in open time.
        if calendar.finish(0.0, calendar.worked(end)) < end - ON_TIME:
            if not last_batch:
                return end
            end = calendar.finish(delivered, last_batch)
        return calendar.moment_of(calendar.worked(end) - run * (1 + self.machine.repair) - self._stopped(run))

    def _as_reported(self, step: Step, ready: float, run: float, pin: Pin, end: float) -> Visit:
        """Done work. A usage stop that it leaves no room for counts as taken, within the reported time."""
        worked, last_end = self.calendar.worked, self.visits[-1].end if self.visits else 0.0
        start, length = pin.start, max(run, worked(end) - worked(pin.start))
        if max(ready, last_end) > start + ON_TIME or worked(self.left) > worked(start) + ON_TIME:
            start = self.calendar.first_open(max(ready, self.left, start))
            end = self.calendar.finish(start, length)
        room = worked(start) - worked(self.left if self.plant.setups_ahead else max(self.left, ready))
        setup = min(pin.setup, room) if room > ON_TIME else 0.0
        setup_start = self.calendar.moment_of(worked(start) - setup) if setup else start
        while self.stops and worked(self.stops[-1][1]) > worked(setup_start) + ON_TIME:
            self.stops.pop()
        for row, stop in enumerate(self.machine.usage_stops):
            self.used[row] += run
            while self.may_pause and self.used[row] > stop.every + EPS:
                self.used[row] -= stop.every
        times = setup_start, start, end, end
        return Visit(step.job, step.number, self.index, ready, *times, setup, run, length - run)

    def _fit(
        self, calendar: Calendar, earliest: float, base: float, rate: float, since: float
    ) -> tuple[float, float]:
        """The first start at which the run may begin, and its length if it begins then."""
        if calendar.always_open:
            return earliest, base + rate * max(0.0, earliest - since)
        for start, close in calendar.stretches(earliest):
            run = base + rate * max(0.0, start - since)
            if self.may_pause or start + run * (1 + self.machine.repair) <= close + EPS:
                return start, run
        return inf, base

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
