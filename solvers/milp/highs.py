"""Solving a PuLP model with a true status, a bound, and a stop that takes effect at once."""

import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from queue import Empty
from typing import Any, Self

import numpy as np
from pulp import LpAffineExpression, LpConstraint, LpProblem, LpVariable

from solvers.method import Ending
from solvers.milp.process import Process
from solvers.watch import Watch

Assignment = Mapping[LpVariable, float]
GRACE = 0.3
"""How many seconds HiGHS may overstay its time limit before it is killed."""
SLOWEST_START = 120.0
MOST_DEATHS = 3


@dataclass(frozen=True)
class Answer:
    """`settled` is true if the solve reached its gap, or proved that there is no solution."""

    values: Assignment | None
    bound: float
    settled: bool


class Highs:
    """One solve at a time, each of which ends when the watch does.

    A process that dies is replaced, and its task is tried again. If that keeps happening, the method stops
    with what it has.
    """

    def __init__(self, watch: Watch[Any]) -> None:
        self.watch, self.solves, self._deaths = watch, 0, 0
        self._process: Process | None = None
        self._start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_fault: object) -> None:
        self._kill()

    @property
    def ending(self) -> Ending | None:
        """An iteration is one solve."""
        if self.watch.fault:
            return Ending.STOPPED
        return self.watch.ending or (
            Ending.ITERATIONS if self.solves == self.watch.budget.iterations else None
        )

    def started(self) -> Process | None:
        """Waits off the clock, so that a slow start takes nothing from the budget."""
        if self._process and not self.watch.wait_for(self._process.started, False, SLOWEST_START):
            self._kill()
            if not self.watch.ending:
                self._give_up(f"it did not start in {SLOWEST_START:g} s")
        return self._process

    def minimise(
        self,
        problem: LpProblem,
        objective: LpAffineExpression,
        also: Sequence[LpConstraint] = (),
        *,
        seconds: float = inf,
        gap: float = 0.0,
        start: Assignment | None = None,
        found: Callable[[Assignment], object] | None = None,
        **options: float | str,
    ) -> Answer:
        """`start` may be partial. `found` hears of each better solution. `options` are those of HiGHS.

        Against the clock, one that is already outdone is passed over. Otherwise none is, so that a run repeats.
        """
        watch, seconds, values = self.watch, min(seconds, self.watch.left), None
        if self.ending or seconds <= 0:
            return Answer(None, -inf, False)
        until, self.solves = watch.seconds + seconds, self.solves + 1
        options |= {"mip_rel_gap": gap, "random_seed": abs(watch.budget.seed) % 2**31}
        variables, task = _as_arrays([*problem.constraints(), *also], objective, start or {})
        for end, numbers, bound, is_latest in self._answers(task, options, until):
            if numbers is not None:
                values = dict(zip(variables, numbers.tolist(), strict=True))
            if end:
                return Answer(values, inf if end == "infeasible" else bound, end != "cut short")
            if found and values and (is_latest or until == inf):
                found(values)
        return Answer(values, -inf, False)

    def _answers(
        self, task: dict[str, Any], options: dict[str, float | str], until: float
    ) -> Iterator[tuple[str, Any, float, bool]]:
        """What the process says, until the watch shows `until`. One that is still busy then is replaced."""
        watch = self.watch
        while watch.seconds < until and (process := self.started()):
            process.tasks.put(task | {"options": options | {"time_limit": max(0.0, until - watch.seconds)}})
            while not watch.control.stop.is_set() and (
                watch.seconds < until + GRACE or not process.answers.empty()
            ):
                watch.report()
                try:
                    answer = process.answers.get(timeout=0.05)
                except Empty:
                    continue
                if answer is None:
                    self._mourn(process)
                    break
                end, numbers, bound = answer
                if numbers is not None:
                    task = task | {"start": (np.arange(len(numbers), dtype=np.int32), numbers)}
                yield end, numbers, bound, process.answers.empty()
            self._kill()
            if not (watch.ending or watch.fault):
                self._start()

    def _start(self) -> None:
        try:
            self._process = Process()
        except OSError as fault:
            self._give_up(str(fault))

    def _kill(self) -> None:
        if self._process:
            self._process.kill()
        self._process = None

    def _mourn(self, process: Process) -> None:
        process.kill()
        self._deaths += 1
        if self._deaths == MOST_DEATHS:
            self._give_up(process.cause_of_death())

    def _give_up(self, cause: str) -> None:
        self.watch.fault = f"the process of the HiGHS solver failed ({cause})."
        logging.getLogger(__name__).warning("Part of the search was given up, because %s", self.watch.fault)


def minimise_here(problem: LpProblem, objective: LpAffineExpression) -> Assignment | None:
    """For a small linear program, which is over before anyone could want to stop it."""
    from solvers.milp import child  # Not at the top: HiGHS cannot share a process with some other solvers.

    variables, task = _as_arrays(problem.constraints(), objective, {})
    end, numbers, _ = child.solve(task | {"options": {}}, found=list)
    return dict(zip(variables, numbers.tolist(), strict=True)) if end == "solved" else None


def _as_arrays(
    rows: Sequence[LpConstraint], objective: LpAffineExpression, start: Assignment
) -> tuple[list[LpVariable], dict[str, Any]]:
    def number(limit: float | None, otherwise: float) -> float:
        return otherwise if limit is None else limit

    place = {variable: column for column, variable in enumerate(objective)}
    columns = [place.setdefault(variable, len(place)) for row in rows for variable in row.keys()]  # noqa: SIM118
    started = [variable for variable in start if variable in place]
    return list(place), {
        "offset": objective.constant,
        "columns": (
            np.array([objective.get(variable, 0.0) for variable in place], float),
            np.array([number(variable.lowBound, -inf) for variable in place], float),
            np.array([number(variable.upBound, inf) for variable in place], float),
            np.array([variable.cat == "Integer" for variable in place], np.uint8),
        ),
        "rows": (
            np.array([number(row.getLb(), -inf) for row in rows], float),
            np.array([number(row.getUb(), inf) for row in rows], float),
            np.cumsum([0, *map(len, rows)], dtype=np.int32)[:-1],
            np.array(columns, np.int32),
            np.array([factor for row in rows for factor in row.values()], float),
        ),
        "start": (
            np.array([place[v] for v in started], np.int32),
            np.array([start[v] for v in started], float),
        ),
    }
