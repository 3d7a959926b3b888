"""Where a machine's next setup and run go: past closed time, holds, and the work that has its crews and tools."""

from math import inf

from solvers.shop.calendar import EPS, Calendar
from solvers.shop.jobs import Step
from solvers.shop.plant import MISSED, ON_TIME
from solvers.shop.resources import Crewing, During
from solvers.shop.rules.crewing import Phase, crewings, phases
from solvers.shop.rules.ledger import Clash
from solvers.shop.rules.machine_state import MachineState
from solvers.shop.rules.staffing import Placement
from solvers.shop.rules.visit import Held, Visit
from solvers.shop.schedule import NO_HOLD, Hold


class Placing:
    """A step whose job is there from `ready`. Its run is `put_off` to that moment for the sake of its Max wait."""

    def __init__(
        self,
        state: MachineState,
        step: Step,
        ready: float,
        upstream: Visit | None,
        hold: Hold = NO_HOLD,
        put_off: float = 0.0,
    ) -> None:
        self.state, self.plant, self.step, self.option = state, state.plant, step, step.options[state.index]
        self.ready, self.upstream, self.hold, self.put_off = ready, upstream, hold, put_off

    def best(self, who: Crewing | None = None) -> Placement:
        """With whoever keeps the pin and ends soonest, unless it is given who."""
        if who or not self.option.needs:
            return self._with(who or (), inf)
        best, least, pin = Placement((), self.state.calendar), inf, self.step.pin
        for each in crewings(self.plant, self.option):
            placed = self._with(each, inf if pin else best.end)
            rank = placed.end + MISSED * bool(pin and placed.start > pin.start + ON_TIME)
            if rank < least - ON_TIME:
                best, least = placed, rank
        return best

    def _with(self, who: Crewing, before: float) -> Placement:
        """The setup at its first fit and then the run at its own; or never, if that is not `before` that moment."""
        plant, state, pin = self.plant, self.state, self.step.pin
        setup = plant.setup(state.index, state.previous, self.step)
        setting = running = state.alone
        if who:
            setting, running, between = phases(plant.resources, state.calendar, self.option.needs, who)
        free = max(state.free, 0.0 if pin else plant.now, 0.0 if plant.setups_ahead else self.ready)
        setup_held = (
            self._held(During.SETUP, state.calendar, free, self.hold.setup)
            if setup and self.hold.setup
            else ()
        )
        moment = free = setup_held[0].until if setup_held else free
        fed = max(self.ready, self._not_to_starve(running.calendar))
        clashes: list[Clash] = []
        while moment < before:
            set_up = setup_start = setting.calendar.first_open(moment) if setup else moment
            if setup:
                if (set_up := setting.calendar.finish(setup_start, setup)) == inf:
                    break
                if who and (clash := self._clash(setting, setup_start, set_up, clashes)):
                    moment = clash.until
                    continue
            earliest = max(set_up, fed)
            if pin and earliest < pin.start + ON_TIME:
                earliest = pin.start
            if run_held := self._held(During.RUN, running.calendar, earliest, self.hold.run, self.put_off):
                earliest = run_held[0].until
            start, run, end = self._run_from(running, earliest)
            while who and end < before and (clash := self._clash(running, start, end, clashes)):
                start, run, end = self._run_from(running, clash.until)
            if not end < before:
                break
            if who and setup and (clash := state.ledger.last_clash(between, ((set_up, start),))):
                clashes.append(clash)
                moment = clash.until
                continue
            times, held = (free, setup_start, set_up, earliest, start, end), setup_held + run_held
            return Placement(who, running.calendar, setting.calendar, setup, run, *times, clashes, held)
        return Placement(who, state.calendar)

    def _held(
        self, during: During, calendar: Calendar, earliest: float, wish: float, put_off: float = 0.0
    ) -> tuple[Held, ...]:
        """Nothing, unless it makes the work wait. The other timelines get holds that are cut to length already."""
        if not (wish or put_off):
            return ()
        since = calendar.first_open(earliest)
        wish = wish if self.state.timeline else min(wish, since + self.plant.longest_hold)
        if (until := max(wish, put_off)) <= since + ON_TIME:
            return ()
        return (Held(during, since, calendar.first_open(until), put_off > wish),)

    def _clash(self, phase: Phase, start: float, end: float, met: list[Clash]) -> Clash | None:
        if clash := self.state.ledger.last_clash(phase.amounts, phase.calendar.spans(start, end)):
            met.append(clash)
        return clash

    def _run_from(self, phase: Phase, earliest: float) -> tuple[float, float, float]:
        """The run's start, length and end, as far as the calendar decides."""
        state, upstream = self.state, self.upstream
        rate, since = (self.plant.jobs[self.step.job].deterioration, upstream.end) if upstream else (0.0, 0.0)
        if self.plant.deteriorates_from_start:
            rate, since = (rate if state.previous else 0.0), 0.0
        start, run = self._fit(phase.calendar, earliest, rate, since)
        if not start + run < inf:
            return inf, 0.0, inf
        stopped = state.stopped(run) if state.used and state.may_pause else 0.0
        return start, run, phase.calendar.finish(start, run + run * state.machine.repair + stopped)

    def _fit(self, calendar: Calendar, earliest: float, rate: float, since: float) -> tuple[float, float]:
        """The first start at which the run may begin, and its length if it begins then."""
        state, base = self.state, self.option.run[self.state.timeline]
        if state.may_pause or calendar.always_open:
            start = calendar.first_open(earliest)
            return start, base + rate * max(0.0, start - since) if rate else base
        for start, close in calendar.stretches(earliest):
            run = base + rate * max(0.0, start - since)
            if start + run * (1 + state.machine.repair) <= close + EPS:
                return start, run
        return inf, base

    def _not_to_starve(self, calendar: Calendar) -> float:
        """The start from which a run that is fed in batches does not end before it has worked the last."""
        state, upstream = self.state, self.upstream
        if not upstream or (feeder := self.plant.steps[upstream.step].options[upstream.machine]).batch == 1:
            return 0.0
        run = self.option.run[state.timeline]
        delivered, last_batch = upstream.end + feeder.wait, self.option.time_for(feeder.batch, state.timeline)
        end = delivered + last_batch
        # No run ends while the machine is closed, so then the last batch takes its time in open time.
        if calendar.finish(0.0, calendar.worked(end)) < end - ON_TIME:
            if not last_batch:
                return end
            end = calendar.finish(delivered, last_batch)
        length = run * (1 + state.machine.repair) + state.stopped(run)
        return calendar.moment_of(calendar.worked(end) - length)
