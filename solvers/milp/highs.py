"""Solving a PuLP model with a true status, a bound, and a stop that takes effect at once."""

import pickle
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from time import perf_counter
from typing import Any, Self

import numpy as np
from pulp import LpAffineExpression, LpConstraint, LpProblem, LpVariable

from solvers.method import Ending
from solvers.watch import Watch

Assignment = Mapping[LpVariable, float]
COMMAND = [sys.executable, "-P", str(Path(__file__).with_name("child.py"))]
GRACE = 0.3
"""How many seconds HiGHS may overstay its time limit before it is killed."""


@dataclass(frozen=True)
class Answer:
    """`settled` is true if the solve reached its gap, or proved that there is no solution."""

    values: Assignment | None
    bound: float
    settled: bool


class Highs:
    """One solve at a time, each of which ends when the watch does."""

    def __init__(self, watch: Watch[Any]) -> None:
        self.watch, self.solves = watch, 0
        self._start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_fault: object) -> None:
        self._kill()

    @property
    def ending(self) -> Ending | None:
        """An iteration is one solve."""
        return self.watch.ending or (
            Ending.ITERATIONS if self.solves == self.watch.budget.iterations else None
        )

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
        """`start` may be partial. `found` hears of each better solution. `options` are those of HiGHS."""
        seconds, values = min(seconds, self.watch.left), None
        if self.ending or seconds <= 0:
            return Answer(None, -inf, False)
        deadline, self.solves = perf_counter() + seconds + GRACE, self.solves + 1
        options |= {
            "time_limit": seconds,
            "mip_rel_gap": gap,
            "random_seed": abs(self.watch.budget.seed) % 2**31,
        }
        variables, task = _as_arrays([*problem.constraints(), *also], objective, start or {})
        self._tasks.put(task | {"options": options})
        while not self.watch.control.stop.is_set() and perf_counter() < deadline:
            self.watch.report()
            with suppress(Empty):
                end, numbers, bound = self._answers.get(timeout=0.05)
                if end == "died":
                    raise RuntimeError("HiGHS ended unexpectedly.")
                if numbers is not None:
                    values = dict(zip(variables, numbers.tolist(), strict=True))
                if end:
                    return Answer(values, inf if end == "infeasible" else bound, end != "cut short")
                if found and values and self._answers.empty():
                    found(values)
        self._kill()
        if not self.watch.ending:
            self._start()
        return Answer(values, -inf, False)

    def _start(self) -> None:
        # In a group of its own, so that Ctrl-C reaches only us.
        self._process = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._tasks, self._answers = SimpleQueue[Any](), SimpleQueue[Any]()
        self._threads = [Thread(target=relay, daemon=True) for relay in (self._write, self._read)]
        for thread in self._threads:
            thread.start()

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as pipe:
            while task := self._tasks.get():
                pickle.dump(task, pipe)
                pipe.flush()

    def _read(self) -> None:
        assert self._process.stdout
        with suppress(EOFError, pickle.UnpicklingError), self._process.stdout as pipe:
            while True:
                self._answers.put(pickle.load(pipe))
        self._answers.put(("died", None, -inf))

    def _kill(self) -> None:
        self._process.kill()
        self._process.wait()
        self._tasks.put(None)
        for thread in self._threads:
            thread.join()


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
