"""The reference timing of one machine: its setups, runs, repair allowances and usage stops."""

from copy import copy
from math import inf
from typing import Self

from solvers.shop.calendar import EPS, Calendar
from solvers.shop.jobs import Option, Pin, Step
from solvers.shop.plant import ON_TIME, Plant
from solvers.shop.resources import Crewing
from solvers.shop.rules.ledger import Ledger
from solvers.shop.rules.machine_state import MachineState
from solvers.shop.rules.placing import Placing
from solvers.shop.rules.staffing import Placement, staff
from solvers.shop.rules.visit import Visit as Visit
from solvers.shop.schedule import NO_HOLD, Hold


class Station(MachineState):
    """A machine as it works through its jobs in one timeline."""

    def __init__(self, plant: Plant, index: int, timeline: int, ledger: Ledger | None = None) -> None:
        super().__init__(plant, index, timeline, ledger)
        self.visits: list[Visit] = []

    def fork(self) -> Self:
        """One that goes on from here by itself, and remembers only the last visit. The ledger is shared."""
        fork = copy(self)
        fork.visits, fork.stops, fork.used = self.visits[-1:], [], [*self.used]
        return fork

    def take(
        self,
        step: Step,
        ready: float,
        upstream: Visit | None,
        who: Crewing | None = None,
        hold: Hold = NO_HOLD,
        put_off: float = 0.0,
    ) -> Visit:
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
            visit = self._as_planned(
                step, ready, Placing(self, step, ready, upstream, hold, put_off).best(who)
            )
        self.visits.append(visit)
        self.previous = step
        return visit

    def would_end(self, step: Step, ready: float, upstream: Visit | None) -> float:
        """If it were taken next, and no usage stop had to go before it."""
        return Placing(self, step, ready, upstream).best().end

    def _as_planned(self, step: Step, ready: float, placed: Placement) -> Visit:
        option = step.options[self.index]
        start, end, run = placed.start, placed.end, placed.run
        if self.used and end < inf:
            self._count(placed.calendar, start, run)
        times = placed.setup_start if placed.setup else start, start, end, end
        visit = Visit(
            step.job, step.number, self.index, ready, *times, placed.setup, run, run * self.machine.repair
        )
        visit.onward = self._first_batch_done(placed.calendar, option, visit) + option.wait
        visit.held = placed.held
        if option.needs and end < inf:
            staff(visit, option.needs, placed, self.calendar, self.ledger)
        return visit

    def _first_batch_done(self, calendar: Calendar, option: Option, visit: Visit) -> float:
        if option.batch == 1 or visit.end == inf:
            return visit.end
        length = calendar.worked(visit.end) - calendar.worked(visit.start)
        return min(visit.end, calendar.finish(visit.start, length * option.first_batch(self.timeline)))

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
