"""The `auto` method for shop plans."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from math import ceil
from time import perf_counter
from typing import Any

import numpy as np

from solvers.front.archive import Archive
from solvers.front.choose import suggested
from solvers.method import Budget, Control, Ending, NoSolution, Point, Result
from solvers.pace import OPEN_ENDED
from solvers.shop.calendar import EPS
from solvers.shop.plant import Plant
from solvers.shop.rules.bounds import lower_bounds
from solvers.shop.rules.crewing import impossible
from solvers.shop.rules.holding import holds_back, minds_the_clock, unkept
from solvers.shop.rules.objectives import OBJECTIVES
from solvers.shop.schedule import Schedule, Sequences, Turns, numbered, turns_of
from solvers.shop.search.compiling import wait_for_kernels
from solvers.shop.search.dispatch import dispatch, first_point
from solvers.shop.search.excuses import why_none
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.ties import TieBreak, by_importance, live_ties
from solvers.shop.search.general.timing.flattening import flatten
from solvers.shop.search.general.timing.model import NEVER, Model
from solvers.shop.search.polish.plans import polished
from solvers.shop.search.refit import from_baseline, refit
from solvers.shop.search.strategies import choose_strategy, kernels_for, needs_timing
from solvers.shop.search.team import Team
from solvers.shop.search.worker import SharedSearch
from solvers.watch import Watch

TIE_SHARE, UNTIMED_TIE_SHARE, AFTER_A_PROOF = 0.1, 0.25, 1.5
"""Of the budget, and in seconds. A search that needs no timing is soon done, and leaves the times wild."""
POLISH_SHARE, LEAST_POLISH = 0.08, 0.2
"""Likewise, for the holds of the final plans."""
OTHER_ORDERS, REFITTED_THOROUGHLY = 200, 4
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
    with control.workers(budget.threads) as executor:
        return _Search(plant, objectives, budget, control, executor).run(start)


class _Search:
    def __init__(
        self, plant: Plant, objectives: Sequence[str], budget: Budget, control: Control, executor: Executor
    ) -> None:
        self.plant, self.objectives, self.budget = plant, objectives, budget
        self.control = control
        self.executor, self._models = executor, dict[bool, Model]()
        self.for_polish = POLISH_SHARE * holds_back(plant, objectives)
        self.watch = Watch[Any](len(objectives), budget, control)
        # A schedule that outlasts a calendar ends after NEVER in some timeline, and is over this limit.
        self.limit = min(plant.makespan_limit + EPS, NEVER / 10)

    def run(self, start: Sequence[Schedule]) -> Result[Schedule]:
        plant, watch = self.plant, self.watch
        if reason := impossible(plant) or unkept(plant):
            raise NoSolution(reason)
        dispatched, first = first_point(plant, self.objectives)
        if first and not plant.has_needs and all(step.pin or not step.options for step in plant.steps):
            watch.add(*first)
            return watch.result(Ending.PROVEN)
        if not start:
            watch.add(*first)
            watch.report()
        watch.bounds, self.model = lower_bounds(plant, self.objectives), self._model(self.objectives)
        if not wait_for_kernels(watch, kernels_for(plant, self.objectives)):
            watch.add(*first)
            return watch.result(Ending.STOPPED)
        fallback = numbered(plant, dispatched)
        ties, timed = (
            live_ties(plant, self.objectives),
            bool(plant.frozen) or needs_timing(plant, self.objectives),
        )
        for_ties = (TIE_SHARE if timed else UNTIMED_TIE_SHARE) if ties else 0.0
        team = self._team(self.objectives, self.limit, timed, 1 - for_ties - self.for_polish, len(start))
        earlier = [*self._refitted(start, fallback), *self._stored(from_baseline(plant))]
        team.seed(earlier)
        team.shared.archive.promise()
        team.seed(self._stored([(fallback, turns_of(plant, dispatched))]))
        if not team.shared.archive:
            team.seed([self._within_limit([*earlier, fallback])])
        watch.archive = team.shared.archive
        ending = self._play(team, watch.bounds)
        bargain = self._break_ties(team.shared, ties, for_ties, ending) if ties else None
        if self.for_polish:
            bargain = self._polish(team, bargain)
        if ending is Ending.PROVEN and watch.archive.grain.any():
            ending = Ending.TIME
        elif ending is not Ending.PROVEN and self.control.stop.is_set():
            ending = Ending.STOPPED
        return replace(watch.result(ending), bargain=bargain)

    def _break_ties(
        self, shared: SharedSearch, ties: list[int], share: float, ending: Ending
    ) -> Point[Any] | None:
        """In what is left of the time, or a moment more after a proof. Returns a bargain, if one turns up."""
        archive, seconds = shared.archive, self.watch.left - self.for_polish * (self.budget.seconds or 0.0)
        if ending is Ending.PROVEN:
            seconds = min(seconds, AFTER_A_PROOF)
        if ending is Ending.STOPPED or seconds <= 0:
            return None
        budget = _part(self.budget, share)
        budget = replace(
            budget, seconds=min(seconds, OPEN_ENDED * share) if budget.iterations is None else budget.seconds
        )
        strategy = TieBreak(archive.values, archive.items, self.objectives, ties)
        team = Team(replace(shared, timed=True), strategy, budget, perf_counter(), self.control)
        while not team.ending:
            team.play_round(self.executor)
            self.watch.report()
        found = strategy.bargain(archive.items[suggested(archive.values, self.objectives)])
        return Point(tuple(found.scores[shared.objectives].tolist()), found) if found else None

    def _polish(self, team: Team, bargain: Point[Any] | None) -> Point[Any] | None:
        """The plans that will be returned, the suggested one first. A search that is stopped still gets a moment."""
        watch, began = self.watch, perf_counter()
        rows = watch.archive.best(self.budget.points)
        values, plans = watch.archive.values[rows], [watch.archive.items[row] for row in rows]
        plans = [plans[row] for row in by_importance(values, self.objectives)]

        def give_up() -> bool:
            return bool(watch.ending) and perf_counter() > began + LEAST_POLISH

        plans = polished(
            team.workers, [*plans, *([bargain.solution] if bargain else [])], self.executor, give_up
        )
        points = [Point(tuple(plan.scores[team.shared.objectives].tolist()), plan) for plan in plans]
        bargain, grain = points.pop() if bargain else None, watch.archive.grain
        watch.archive = Archive(len(self.objectives), len(points))
        watch.archive.grain = grain
        watch.add(*points)
        return bargain

    def _model(self, objectives: Sequence[str]) -> Model:
        if (waiting := minds_the_clock(self.plant, objectives)) not in self._models:
            self._models[waiting] = flatten(self.plant, waiting)
        return self._models[waiting]

    def _refitted(self, start: Sequence[Schedule], fallback: Sequences) -> Iterator[Stored]:
        for number, old in enumerate(start):
            if isinstance(old, Stored) and old.plant is self.plant and not self.plant.may_hold:
                yield old
            elif not self.control.stop.is_set():
                thoroughly = number % (len(start) // REFITTED_THOROUGHLY + 1) == 0
                yield from self._stored(refit(self.plant, old, fallback, thoroughly))

    def _stored(self, plans: Iterable[tuple[Sequences, Turns]]) -> Iterator[Stored]:
        for sequences, turns in plans:
            yield Stored.of(
                self.plant, self.model, sequences, turns if self.for_polish else turns._replace(holds={})
            )

    def _team(
        self, objectives: Sequence[str], limit: float, timed: bool, share: float, room: int = 0
    ) -> Team:
        capacity = min(ARCHIVE_POINTS, ARCHIVE_OPERATIONS // len(self.model.operations))
        archive = Archive[Stored](
            len(objectives), max(capacity, 2 * room, min(2 * self.budget.points, 20_000)), Stored.ties
        )
        indices = [OBJECTIVES.index(name) for name in objectives]
        shared = SharedSearch(
            self.plant, self._model(objectives), indices, limit, timed, archive, self.budget.threads
        )
        return Team(
            shared,
            choose_strategy(self.plant, objectives),
            _part(self.budget, share),
            self.watch.began,
            self.control,
        )

    def _play(self, team: Team, enough: Sequence[float]) -> Ending:
        """Search until the budget ends, or a point reaches `enough` in every objective."""
        target = np.array(enough) * (1 + 1e-10) + EPS
        while not (ending := Ending.PROVEN if (team.shared.archive.values <= target).all() else team.ending):
            team.play_round(self.executor)
            self.watch.fraction = team.spent * (1 - TIE_SHARE)
            self.watch.report()
        self.watch.moves += sum(worker.pace.moves for worker in team.workers)
        return ending

    def _within_limit(self, schedules: Sequence[Stored | Sequences]) -> Stored:
        """Shorten the makespan until a schedule keeps the limit."""
        team, (bound,) = self._team(["makespan"], 1e300, True, 1.0), lower_bounds(self.plant, ["makespan"])
        team.seed(schedules)
        archive, dice = team.shared.archive, np.random.default_rng(abs(self.budget.seed))
        # Pins and limited buffers together can deadlock the usual order of dispatch.
        for _ in range(OTHER_ORDERS):
            if not archive and not self.watch.ending:
                team.seed(
                    [
                        numbered(
                            self.plant, dispatch(self.plant, dice.permutation(len(self.plant.jobs)).tolist())
                        )
                    ]
                )
        if not archive:
            raise NoSolution("None found: every schedule that was tried deadlocks or never ends.")
        proven = self._play(team, [max(self.limit - EPS, min(bound, NEVER))]) is Ending.PROVEN
        shortest = float(archive.values[0, 0])
        if shortest <= self.limit:
            return archive.items[0]
        raise why_none(self.plant, archive.items[0], shortest, bound, proven)


def _part(budget: Budget, share: float) -> Budget:
    seconds, iterations = budget.seconds, budget.iterations
    return replace(
        budget, seconds=seconds and seconds * share, iterations=iterations and ceil(iterations * share)
    )
