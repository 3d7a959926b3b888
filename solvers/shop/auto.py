"""The `auto` method for shop plans."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor, wait
from contextlib import nullcontext, suppress
from dataclasses import replace
from math import inf
from time import perf_counter

import numpy as np

from solvers.front.archive import Archive
from solvers.method import Budget, Control, Ending, NoSolution, Point, Progress, Result
from solvers.shop.bounds import lower_bounds
from solvers.shop.calendar import EPS
from solvers.shop.dispatch import dispatch, in_order_of_arrival
from solvers.shop.kernels.model import NEVER, flatten
from solvers.shop.objectives import OBJECTIVES
from solvers.shop.plant import Plant, Schedule
from solvers.shop.search.compiling import is_cached, prepared
from solvers.shop.search.start import refit
from solvers.shop.search.stored import Stored
from solvers.shop.search.structure import choose_strategy, needs_timing
from solvers.shop.search.team import Team
from solvers.shop.search.worker import Quest
from solvers.shop.timetable import evaluate
from solvers.shop.timing import InvalidSchedule

Points = tuple[Point[Schedule], ...]
Sequences = Sequence[Sequence[int]]

REPORT_EVERY = 0.2
ARCHIVE_POINTS, ARCHIVE_OPERATIONS = 1500, 10_000_000


def solve(
    plant: Plant,
    objectives: Sequence[str] = ("makespan",),
    budget: Budget | None = None,
    control: Control | None = None,
    start: Sequence[Schedule] = (),
) -> Result[Schedule]:
    """Search for the front of one to three objectives. Raises `NoSolution` if no schedule is found.

    The result is nowhere worse than the schedules in `start`, as far as they suit the plant and `budget.points`.
    """
    budget, control = budget or Budget(), control or Control()
    if not 1 <= len(set(objectives) & set(OBJECTIVES)) == len(objectives) <= 3:
        raise ValueError(f"Choose one to three of {', '.join(OBJECTIVES)}.")
    with (
        nullcontext(control.executor) if control.executor else ThreadPoolExecutor(budget.threads) as executor
    ):
        return _Search(plant, objectives, budget, control, executor).run(start)


class _Search:
    def __init__(
        self, plant: Plant, objectives: Sequence[str], budget: Budget, control: Control, executor: Executor
    ) -> None:
        self.plant, self.objectives, self.budget = plant, objectives, budget
        self.control, self.executor = control, executor
        self.began, self.reported, self.moves = perf_counter(), -inf, 0
        self.bounds = (0.0,) * len(objectives)
        # A schedule that outlasts a calendar ends after NEVER in some timeline, and is over this limit.
        self.limit = min(plant.makespan_limit + EPS, NEVER / 10)

    def run(self, start: Sequence[Schedule]) -> Result[Schedule]:
        plant = self.plant
        dispatched, first = self._first_schedule()
        if not start:
            self._report(0.0, lambda: first)
        self.bounds, self.model = lower_bounds(plant, self.objectives), flatten(plant)
        if not self._wait_for_kernels(first):
            if not first:
                raise NoSolution("Stopped before a schedule was found.")
            return self._result(first, Ending.STOPPED)

        fallback = plant.sequences(dispatched)
        team = self._team(self.objectives, self.limit, len(start))
        earlier = list(self._refitted(start, fallback))
        team.seed(earlier)
        team.quest.archive.promise()
        team.seed([fallback])
        if not team.quest.archive:
            team.seed([self._within_limit([*earlier, fallback])])
        archive = team.quest.archive
        ending = self._play(team, self.bounds, lambda: self._points(archive))
        if ending is Ending.PROVEN and archive.grain.any():
            ending = Ending.TIME
        return self._result(self._points(archive), ending)

    def _refitted(self, start: Sequence[Schedule], fallback: Sequences) -> Iterator[Stored | Sequences]:
        for old in start:
            if isinstance(old, Stored) and old.plant is self.plant:
                yield old
            elif not self.control.stop.is_set() and (sequences := refit(self.plant, old, fallback)):
                yield sequences

    def _first_schedule(self) -> tuple[Schedule, Points]:
        schedule = dispatch(self.plant, self.objectives)
        with suppress(InvalidSchedule):
            schedule = in_order_of_arrival(self.plant, schedule)
            values = evaluate(self.plant, schedule).values
            return schedule, (Point(tuple(values[name] for name in self.objectives), schedule),)
        return schedule, ()

    def _wait_for_kernels(self, points: Points) -> bool:
        """False if told to stop meanwhile. The wait is not counted against the budget."""
        since, compiling = perf_counter(), not prepared().done() and not is_cached()
        while not wait([prepared()], timeout=0.05).done and not self.control.stop.is_set():
            self._report(0.0, lambda: points, preparing=compiling)
        self.began += perf_counter() - since
        if prepared().done():
            prepared().result()
        return prepared().done()

    def _team(self, objectives: Sequence[str], limit: float, room: int = 0) -> Team:
        capacity = min(ARCHIVE_POINTS, ARCHIVE_OPERATIONS // len(self.model.operations))
        archive = Archive[Stored](
            len(objectives), max(capacity, 2 * room, min(2 * self.budget.points, 20_000))
        )
        indices, timed = [OBJECTIVES.index(name) for name in objectives], needs_timing(self.plant, objectives)
        quest = Quest(self.plant, self.model, indices, limit, timed, archive, self.budget.threads)
        return Team(quest, choose_strategy(self.plant, objectives), self.budget, self.began, self.control)

    def _play(self, team: Team, enough: Sequence[float], points: Callable[[], Points]) -> Ending:
        """Search until the budget ends, or a point reaches `enough` in every objective."""
        target = np.array(enough) * (1 + 1e-10) + EPS
        while not (ending := Ending.PROVEN if (team.quest.archive.values <= target).all() else team.ending):
            team.play_round(self.executor)
            self._report(team.spent, points)
        self.moves += sum(worker.pace.moves for worker in team.workers)
        return ending

    def _within_limit(self, schedules: Sequence[Stored | Sequences]) -> Stored:
        """Shorten the makespan until a schedule keeps the limit."""
        team, (bound,) = self._team(["makespan"], 1e300), lower_bounds(self.plant, ["makespan"])
        team.seed(schedules)
        archive = team.quest.archive
        if not archive:
            raise NoSolution("None found: every schedule that was tried deadlocks or never ends.")
        proven = self._play(team, [max(self.limit - EPS, min(bound, NEVER))], tuple) is Ending.PROVEN
        shortest = float(archive.values[0, 0])
        if shortest <= self.limit:
            return archive.items[0]
        opening = "Impossible, because" if proven or bound > self.limit else "None found in the time:"
        if shortest > NEVER / 10:
            raise NoSolution(f"{opening} the machines' open time runs out before the work is done.")
        reason = f"no schedule can end before {shortest if proven else bound:g}"
        if not proven and bound <= self.limit:
            reason = "every schedule tried ends later than the limit"
        raise NoSolution(
            f"{opening} {reason}. The makespan limit is {self.plant.makespan_limit:g}, "
            f"and the shortest makespan found is {shortest:g}."
        )

    def _points(self, archive: Archive[Stored]) -> Points:
        rows = archive.best(self.budget.points)
        return tuple(Point[Schedule](tuple(archive.values[row].tolist()), archive.items[row]) for row in rows)

    def _report(self, fraction: float, points: Callable[[], Points], preparing: bool = False) -> None:
        if self.control.report and perf_counter() >= self.reported + REPORT_EVERY:
            self.reported = perf_counter()
            seconds = 0.0 if preparing else self.reported - self.began
            progress = Progress(fraction=fraction, seconds=seconds, points=points(), bounds=self.bounds)
            self.control.report(replace(progress, preparing=preparing))

    def _result(self, points: Points, ending: Ending) -> Result[Schedule]:
        bounds = self.bounds
        if ending is Ending.PROVEN:
            bounds = tuple(np.min([point.values for point in points], axis=0).tolist())
        seconds = perf_counter() - self.began
        return Result(points=points, bounds=bounds, ending=ending, seconds=seconds, moves=self.moves)
