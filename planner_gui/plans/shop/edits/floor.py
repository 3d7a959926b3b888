"""The state in which a schedule has the plant at one moment."""

from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Activity
from solvers.shop import Pin
from solvers.shop.calendar import EPS
from solvers.shop.plant import LIKELY
from solvers.shop.rules.station import Visit


class Floor:
    """`begun` and `serviced_until` are by machine. Work that was done by the old Start is in neither."""

    def __init__(self, timed: Timed, moment: float) -> None:
        self.timed, self.plant, self.moment = timed, timed.plant, moment
        self.begun = [
            [
                visit
                for visit in visits
                if visit.start < moment - EPS and timed.step(visit).pin != Pin(0.0, 0.0)
            ]
            for visits in timed.likely.visits
        ]
        # A service that is the first thing to happen from the moment on counts as begun.
        self.reopens = [machine.calendar.first_open(moment) + EPS for machine in self.plant.machines]
        self.serviced_until = [
            max([moment, *(end for start, end in stops if start <= reopens)])
            for stops, reopens in zip(timed.likely.stops, self.reopens, strict=True)
        ]

    def resumes(self, visit: Visit) -> float:
        """A run that is fed in batches goes on no sooner than the run that feeds it."""
        earliest, feeder = self.serviced_until[visit.machine], self._feeder(visit)
        return self.timed.run_calendar(visit).first_open(
            max(earliest, self.resumes(feeder)) if feeder else earliest
        )

    def left(self, visit: Visit) -> float:
        """Of a run that is under way. One that is fed in batches lasts until it has worked the last."""
        left, machine = visit.run - self._run_by_then(visit), self.plant.machines[visit.machine]
        if not (feeder := self._feeder(visit)):
            return left
        last_batch = self.timed.option(visit).time_for(self.timed.option(feeder).batch, LIKELY)
        worked = self.timed.run_calendar(visit).worked
        until_fed = worked(self._end(feeder)) - worked(self.resumes(visit))
        return max(left, (until_fed + last_batch) / (1 + machine.repair))

    def _feeder(self, visit: Visit) -> Visit | None:
        """The job's operation before this one, if that is still running."""
        route = self.timed.likely.by_job[visit.job]
        return next((each for each in route[: route.index(visit)][-1:] if each.end > self.moment + EPS), None)

    def _end(self, visit: Visit) -> float:
        """Of a run that is under way, once what is left of it has a repair allowance of its own."""
        machine, resumes = self.plant.machines[visit.machine], self.resumes(visit)
        worked, stops = machine.calendar.worked, self.timed.likely.stops[visit.machine]
        inside = (stop for stop in stops if self.reopens[visit.machine] < stop[0] < visit.end - EPS)
        stopped = sum(worked(end) - worked(start) for start, end in inside)
        return self.timed.run_calendar(visit).finish(
            resumes, self.left(visit) * (1 + machine.repair) + stopped
        )

    def _run_by_then(self, visit: Visit) -> float:
        """The allowance for repairs comes last, as it does where the timing places usage stops."""
        if visit.end <= self.moment + EPS:
            return visit.run
        pieces = (
            piece
            for piece in self.timed.pieces(visit.machine)
            if piece[2] is Activity.RUN and piece[3] is visit
        )
        worked = sum(max(0.0, min(end, self.moment) - start) for start, end, *_about in pieces)
        return min(visit.run, worked)

    def used(self, index: int, row: int) -> float:
        """A usage row's count at the moment. A service that has begun by then has reset it."""
        machine, begun = self.plant.machines[index], self.begun[index]
        every, _duration, used = machine.usage_stops[row]
        may_pause = self.plant.stages[machine.stage].interruptible
        for visit in begun:
            base = 0.0 if may_pause else self.timed.option(visit).run[LIKELY]
            used = (0.0 if used >= every - EPS or used + base > every + EPS else used) + self._run_by_then(
                visit
            )
            while may_pause and used > every + EPS:
                used -= every
        since = min(begun[-1].end, self.moment) if begun else 0.0
        serviced = any(
            since - EPS <= start <= self.reopens[index] or start < since <= end + EPS
            for start, end in self.timed.likely.stops[index]
        )
        following = self.timed.likely.visits[index][len(begun) :][: not may_pause]
        base = sum(self.timed.option(visit).run[LIKELY] for visit in following)
        return 0.0 if serviced and (used >= every - 1e-6 or used + base > every + EPS) else used
