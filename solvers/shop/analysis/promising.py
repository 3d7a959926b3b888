"""When a new job can be complete, in a plan that is otherwise changed as little as that needs.

The search runs on a stand-in for the plant, in which each other job is due at its deadline and the old plan is the
baseline. First only the new job moves. Then the general annealing may move others too, at a price for each change.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from math import inf
from typing import Any

import numpy as np

from solvers.front.archive import Archive
from solvers.method import Budget, Control, NoSolution
from solvers.shop.analysis import slotting
from solvers.shop.analysis.queues import Queues
from solvers.shop.analysis.slack import deadlines, share_of, slack
from solvers.shop.jobs import Job, Planned
from solvers.shop.plant import ON_TIME, Plant
from solvers.shop.rules.timetable import Timetable
from solvers.shop.schedule import Schedule
from solvers.shop.search.compiling import general_group, wait_for_kernels
from solvers.shop.search.general.prices import new_annealing
from solvers.shop.search.general.rolling import cool, is_long
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.flattening import flatten
from solvers.shop.search.general.timing.model import CHANGES, NEVER, TARDINESS
from solvers.shop.search.team import Team
from solvers.shop.search.worker import SharedSearch, Worker
from solvers.watch import Watch

MEEK, BOLD = 1e-6, 1e4
"""The new job's weight beside the others': where none may pay, and where it is wanted by a date."""

CHANGE = 0.05
"""What a change has to gain, in usual runs."""

VERIFIED = 4
"""So many are offered. With uncertain times or frozen work, the stand-in is only nearly the plant."""

PLACING, IN_VAIN, COOLINGS = 0.6, 12, 6
"""The share of the budget for placing the job, and after how many attempts that gain nothing this ends."""


def promises(
    plant: Plant, before: Timetable, by: float | None, budget: Budget, control: Control
) -> Iterator[Schedule]:
    """Schedules to verify, the best first. `before` is a plan of the same plant without its last job.

    That job is as early as it can be without harm to the others; or else complete `by` then, with the least harm.
    """
    watch = Watch[Any](1, budget, control)
    search = _Search(plant, before, by, budget.threads)
    if not wait_for_kernels(watch, [general_group(plant, bool(before.likely.holds))]):
        raise NoSolution("Stopped before a date was found.")
    team = Team(search.shared, search.strategy, budget, watch.began, control)
    search.begin(team)
    with control.workers(budget.threads) as executor:
        while not team.ending:
            team.play_round(executor)
    found = {id(each): each for own in search.found for each in own}
    return map(dict, [*sorted(found.values(), key=search.worth)[:VERIFIED], search.last])


class _Search:
    """`found` is by worker, each better than the one before."""

    def __init__(self, plant: Plant, before: Timetable, by: float | None, workers: int) -> None:
        self.by, self.timeline, self.plant = by, before.likely, _stand_in(plant, before, by)
        self.model = flatten(self.plant, bool(before.likely.holds))
        spare = slack(before.likely, deadlines(before.likely))
        self.spares = [share_of(spare, 0.0), share_of(spare, 0.5), spare, slack(before.likely)]
        archive, limit = Archive[Stored](1, 10, Stored.ties), min(plant.makespan_limit + ON_TIME, NEVER / 10)
        self.shared = SharedSearch(self.plant, self.model, [TARDINESS], limit, True, archive, workers)
        self.price = CHANGE * self.model.options["run"][:, 0].mean() * (MEEK if by is None else 1.0)
        self.end = max(before.likely.completions)
        self.last = self._rushed(self.end, 0)
        self.found: list[list[Stored]] = [[] for _ in range(workers)]

    def worth(self, stored: Stored) -> float:
        return float(stored.scores[TARDINESS] + self.price * stored.scores[CHANGES])

    def begin(self, team: Team) -> None:
        for stored in (self.last, self._rushed(0.0, -1)):
            self._note(team.workers[0], stored)
        self.found = [[*self.found[0]] for _ in self.found]
        team.seed([])

    def strategy(self, worker: Worker) -> Iterator[None]:
        yield from self._place(worker)
        yield from self._anneal(worker)

    def _place(self, worker: Worker) -> Iterator[None]:
        """For a date, the harm that is allowed falls while the date is met, and rises while it is not."""
        slots, random, gained = slotting.Slotting(worker, self.last), worker.random, 0
        allowed = ON_TIME if self.by is None else self.price * len(self.plant.jobs) * worker.index + ON_TIME
        for tried in count():
            if (tried and worker.pace.spent > PLACING) or tried > gained + IN_VAIN:
                break
            if slotting.suits(self.plant) and (self.by is None or tried % 3 < 2):
                bound = self._completion(worker) if self.by is None else self.by + ON_TIME
                stored = yield from slots.attempt(allowed, bound, 0.25 * bool(tried))
                if self.by is not None:
                    allowed = allowed / 3 + ON_TIME if stored else 5 * (allowed + self.price)
            else:
                latest = self._completion(worker) if self.by is None else self.by
                stored = self._rushed(
                    min(latest, self.end) * random.random(), int(random.integers(len(self.spares)))
                )
                worker.pace.count(len(self.plant.steps) // 5, 1e-5)
            gained = tried if stored and self._note(worker, stored) else gained
            yield

    def _anneal(self, worker: Worker) -> Iterator[None]:
        """Not where work is held on purpose: the stand-in has no objective that would keep a hold."""
        own, coolings = self.found[worker.index], 1 if is_long(worker) else COOLINGS
        for left in range(coolings, 0, -1) if own and not self.timeline.holds else ():
            annealing = new_annealing(worker, {TARDINESS: 1 / self.price, CHANGES: 1.0})
            share = (0.95 - worker.pace.spent) / left
            self._note(worker, (yield from cool(worker, annealing, own[-1], share, 0.5 if left % 2 else 3.0)))
            self._note(worker, worker.best(np.ones(1)))

    def _completion(self, worker: Worker) -> float:
        """Of the job in this worker's best schedule; far beyond that, if it harms another."""
        own = self.found[worker.index]
        return float(own[-1].scores[TARDINESS]) / MEEK if own else inf

    def _note(self, worker: Worker, stored: Stored) -> bool:
        own, timed = self.found[worker.index], worker.offer(stored)
        if is_better := bool(timed and (not own or self.worth(timed) < self.worth(own[-1]) * (1 - 1e-9))):
            own += filter(None, [timed])
        return is_better

    def _rushed(self, since: float, boldness: int) -> Stored:
        queues = Queues(self.plant, self.timeline, self.spares[boldness])
        queues.add(len(self.plant.jobs) - 1, since)
        return Stored.of(self.plant, self.model, *queues.plan())


def _stand_in(plant: Plant, before: Timetable, by: float | None) -> Plant:
    ends, jobs = np.max([deadlines(line) for line in before.timelines], axis=0).tolist(), list[Job]()
    frozen = {step.number for step in plant.frozen}
    for job, route, end in zip(plant.jobs[:-1], before.likely.by_job, ends, strict=True):
        operations = [replace(each, baseline=None) for each in job.operations]
        for visit in route:
            step, planned = (
                plant.steps[visit.step],
                Planned(visit.machine, max(visit.start, plant.frozen_until)),
            )
            kept = step.baseline if visit.step in frozen else planned
            operations[step.place] = replace(operations[step.place], baseline=kept)
        due, weight = (
            min(end, max(plant.makespan_limit, route[-1].onward)),
            1.0 if by is None else job.weight + 0.01,
        )
        jobs.append(replace(job, operations=tuple(operations), due=(due, due, due, due), weight=weight))
    due, weight = (0.0, MEEK) if by is None else (by, BOLD)
    return replace(plant, jobs=(*jobs, replace(plant.jobs[-1], due=(due, due, due, due), weight=weight)))
