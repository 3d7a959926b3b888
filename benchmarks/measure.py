"""What every benchmark does: run the `auto` that users get, and verify what it returns."""

from collections.abc import Callable, Sequence
from multiprocessing import get_context
from typing import Any, NamedTuple, TypeVar

import numpy as np

from solvers import Budget
from solvers.front.choose import Values
from solvers.shop import Plant, auto, evaluate

T = TypeVar("T")

THREADS = 2


class Row(NamedTuple):
    work: str
    seconds: float
    target: str
    measured: str
    met: bool
    peer: str = ""

    def __str__(self) -> str:
        cells = (
            self.work,
            f"{self.seconds:g} s",
            self.target,
            self.measured,
            "yes" if self.met else "**no**",
            self.peer,
        )
        return f"| {' | '.join(cells)} |"


HEADER = "| Work | Time | Target | Measured | Met | Peer |\n|---|---|---|---|---|---|"


def verified_front(plant: Plant, objectives: Sequence[str], seconds: float) -> Values:
    """The values are those of the reference timing, which also verifies each schedule."""
    result = auto.solve(plant, objectives, Budget(seconds=seconds, threads=THREADS))
    timetables = (evaluate(plant, point.solution) for point in result.points)
    return np.array([[timetable.values[name] for name in objectives] for timetable in timetables])


def apart(function: Callable[..., T], *arguments: Any, patience: float | None = None) -> T:
    """Run in a new process: a peer's libraries may clash with ours, and its memory is its own."""
    with get_context("spawn").Pool(1) as pool:
        return pool.apply_async(function, arguments).get(patience)
