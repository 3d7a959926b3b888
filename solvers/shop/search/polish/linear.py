"""The best holds near a timing, as a linear programme in the shifts of its setups and runs.

Nothing leaves its open stretch or its period of the tariff, so that all costs are straight lines. With neither,
and with certain times, this is the best timing of the sequences. It knows nothing of crews, buffers or deterioration.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import chain
from math import inf

from solvers.shop.calendar import EPS
from solvers.shop.plant import LIKELY, ON_TIME, Plant
from solvers.shop.rules.holding import PRICED
from solvers.shop.rules.timing import Timeline
from solvers.shop.rules.visit import Visit
from solvers.shop.schedule import Hold
from solvers.shop.search.polish.shifts import FIXED, Shifts

FAR = 1e9
"""No moment is shifted further."""


def suits(plant: Plant) -> bool:
    return not (plant.has_needs or plant.has_buffers or any(job.deterioration for job in plant.jobs))


def best_holds(
    timeline: Timeline, weights: Mapping[str, float], give_up: Callable[[], bool]
) -> dict[int, Hold] | None:
    """For every step that is not pinned. Objectives that only ever gain by haste get no worse."""
    programme = _Programme(timeline, defaultdict(float, weights))
    if (shifts := programme.shifts.cheapest(give_up)) is None:
        return None
    return {
        visit.step: Hold(
            (visit.setup_start + shifts[programme.begins[visit.step]]) * (visit.setup > 0),
            visit.start + shifts[programme.runs[visit.step]],
        )
        for visit in chain(*timeline.visits)
        if not timeline.plant.steps[visit.step].pin
    }


class _Programme:
    """By step, the moment of its run, and the one with which it `begins`: its setup's, or else the same."""

    def __init__(self, timeline: Timeline, weights: Mapping[str, float]) -> None:
        self.timeline, self.plant, self.weights, self.shifts = timeline, timeline.plant, weights, Shifts()
        self.runs, self.begins = dict[int, int](), dict[int, int]()
        self.awaited = defaultdict[int, list[tuple[float, int]]](list)
        for visit in chain(*timeline.visits):
            self._add(visit)
        for machine in range(len(self.plant.machines)):
            self._on_machine(machine)
        for route in timeline.by_job:
            self._on_route(route)
            self._complete(route[-1])
        for moment, awaited in self.awaited.items():
            # A hold is measured from what the work waits for longest, which is taken to stay the same.
            held, other = min(awaited)
            self.shifts.limit(moment, other, self.plant.longest_hold - held)

    def _add(self, visit: Visit) -> None:
        machine, is_pinned = self.plant.machines[visit.machine], bool(self.plant.steps[visit.step].pin)
        run = self.runs[visit.step] = self.shifts.add()
        begin = self.begins[visit.step] = self.shifts.add() if visit.setup else run
        length = machine.calendar.worked(visit.end) - machine.calendar.worked(visit.start)
        power = machine.run_power * visit.run / length if length else 0.0
        self._draws(run, visit, visit.start, visit.end, power - machine.idle_power)
        if visit.setup:
            set_up = machine.calendar.finish(visit.setup_start, visit.setup)
            self._draws(begin, visit, visit.setup_start, set_up, machine.setup_power - machine.idle_power)
            self._after(begin, run, visit.start - set_up)
        self._after(FIXED, begin, visit.setup_start - self.plant.now)
        for moment in {begin, run} if is_pinned else ():
            self.shifts.limit(moment, FIXED, 0.0)
            self.shifts.limit(FIXED, moment, 0.0)

    def _draws(self, moment: int, visit: Visit, start: float, end: float, power: float) -> None:
        for edge, is_end in ((start, False), (end, end > start)):
            since, until, _ = self._piece(visit, edge, is_end)
            self.shifts.limit(FIXED, moment, edge - since)
            self.shifts.limit(moment, FIXED, min(FAR, until - edge))
        self.shifts.slopes[moment] += power * (
            self._piece(visit, end, end > start)[2] - self._piece(visit, start, False)[2]
        )

    def _piece(self, visit: Visit, moment: float, is_end: bool) -> tuple[float, float, float]:
        """The stretch around a start or an end in which nothing changes, and the worth of a kW in it."""
        calendar, tariff, weights = (
            self.plant.machines[visit.machine].calendar,
            self.plant.tariff,
            self.weights,
        )
        inside = max(0.0, moment - ON_TIME * is_end)
        since, (_, until), worth = (
            calendar.opening(inside),
            next(calendar.stretches(inside), (inf, inf)),
            weights["energy"],
        )
        # No run ends just as its machine opens, and none starts just as it closes.
        since, until = (
            (since + self.plant.grain * (since > 0), until) if is_end else (since, until - self.plant.grain)
        )
        if tariff and any(weights[name] for name in PRICED):
            period = tariff.at(inside)
            since, until = max(since, period.start), min(until, period.end)
            worth += weights["energy_cost"] * period.price + weights["carbon"] * period.carbon
        return since, until, worth * self.plant.hours_per_unit

    def _after(self, earlier: int, moment: int, gap: float) -> None:
        self.shifts.limit(earlier, moment, gap)
        self.awaited[moment].append((gap, earlier))

    def _on_machine(self, index: int) -> None:
        visits, idle = self.timeline.visits[index], self.plant.machines[index].idle_power
        stops = [*reversed(self.timeline.stops[index])]
        for before, visit in zip([None, *visits], visits, strict=False):
            free, serviced = before.end if before else 0.0, 0.0
            while stops and stops[-1][0] < visit.setup_start - EPS:
                start, end = stops.pop()
                serviced += (end - start if before else end - serviced) * (start > free - EPS)
            earlier = self.runs[before.step] if before else FIXED
            self._after(earlier, self.begins[visit.step], visit.setup_start - free - serviced)
        if visits:
            first, last = visits[0], visits[-1]
            self.shifts.slopes[self.begins[first.step]] -= (
                idle * self._piece(first, first.setup_start, False)[2]
            )
            self.shifts.slopes[self.runs[last.step]] += (
                idle * self._piece(last, last.end, last.end > last.start)[2]
            )

    def _on_route(self, route: list[Visit]) -> None:
        plant, by_job = self.plant, self.timeline.by_job
        for before, visit in zip([None, *route], route, strict=False):
            sources = [
                (self.runs[before.step], before.onward) if before else (FIXED, plant.jobs[visit.job].release)
            ]
            for link in plant.steps[visit.step].links:
                sources.append(
                    (self.runs[by_job[link.job][-1].step], by_job[link.job][-1].onward + link.wait)
                )
            run = self.runs[visit.step]
            moment, taken = (
                (run, visit.start) if plant.setups_ahead else (self.begins[visit.step], visit.setup_start)
            )
            for source, arrival in sources:
                self._after(source, moment, taken - arrival)
            if before:
                step, earlier = plant.steps[before.step], self.runs[before.step]
                self.shifts.limit(
                    run, earlier, plant.max_wait(step, before.machine) - visit.start + before.end
                )
                if (feeder := step.options[before.machine]).batch < 1:
                    last_batch = plant.steps[visit.step].options[visit.machine].time_for(feeder.batch, LIKELY)
                    self._after(earlier, run, visit.end - before.end - feeder.wait - last_batch)

    def _complete(self, visit: Visit) -> None:
        """A due date that is uncertain counts as a quarter at each of its corners."""
        job, run, end, weights = self.plant.jobs[visit.job], self.runs[visit.step], visit.onward, self.weights
        latest = [max(self.timeline.completions) if weights["makespan"] else self.plant.makespan_limit]
        latest += [end] * bool(weights["weighted_completion"] and job.weight)
        if job.due:
            latest += [job.due[0]] * bool(weights["weighted_tardiness"] and job.weight)
            latest += [job.due[2]] * bool(weights["late_jobs"] and end <= job.due[2] + EPS)
            for due in {*job.due}:
                share = weights["earliness_tardiness"] * job.due.count(due) / 4
                self.shifts.charge(run, FIXED, due - end, share * job.weight)
                self.shifts.charge(FIXED, run, end - due, share * job.early_cost)
        self.shifts.limit(run, FIXED, min(latest) - end)
