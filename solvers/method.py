"""The one way in which every method is called, watched and stopped."""

import os
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from enum import StrEnum
from threading import Event
from typing import Any, Generic, TypeVar

Solution = TypeVar("Solution")


def all_cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True, kw_only=True)
class Budget:
    """What a method may spend. It ends at the first limit that it reaches.

    A run that ends by `iterations` is repeatable for the same `seed` and `threads`. With neither limit, it
    runs to the method's own end, which for a shop's `auto` is a proof or an hour.
    """

    seconds: float | None = 10.0
    iterations: int | None = None
    threads: int = field(default_factory=all_cores)
    seed: int = 0
    points: int = 300

    def __post_init__(self) -> None:
        if self.threads < 1 or self.points < 1:
            raise ValueError("A budget needs at least one thread and one point.")


@dataclass(frozen=True)
class Point(Generic[Solution]):
    """A solution, with its values of the chosen objectives."""

    values: tuple[float, ...]
    solution: Solution


@dataclass(frozen=True, kw_only=True)
class Progress(Generic[Solution]):
    """The front so far. `preparing` is true while the method waits for one-off compilation."""

    fraction: float
    seconds: float
    points: tuple[Point[Solution], ...]
    bounds: tuple[float, ...]
    preparing: bool = False


class Ending(StrEnum):
    """Why a method stopped."""

    TIME = "time"
    ITERATIONS = "iterations"
    STOPPED = "stopped"
    PROVEN = "proven"


@dataclass(frozen=True, kw_only=True)
class Result(Generic[Solution]):
    """Mutually non-dominated points, sorted by the first objective, with a lower bound per objective.

    A `bargain` is a sliver worse than the suggested point, and much better on a figure that was not chosen.
    """

    points: tuple[Point[Solution], ...]
    bounds: tuple[float, ...]
    ending: Ending
    seconds: float
    moves: int = 0
    bargain: Point[Solution] | None = None

    @property
    def proven(self) -> bool:
        return self.ending is Ending.PROVEN


@dataclass(frozen=True, kw_only=True)
class Control:
    """The caller's hold on a running method.

    Setting `stop` makes the method return the best so far. Its workers run on `executor`, or
    on plain threads if there is none.
    """

    stop: Event = field(default_factory=Event)
    report: Callable[[Progress[Any]], None] | None = None
    executor: Executor | None = None

    def workers(self, threads: int) -> AbstractContextManager[Executor]:
        return nullcontext(self.executor) if self.executor else ThreadPoolExecutor(threads)


class NoSolution(Exception):
    """No solution to return. The message says whether there is none, or none was found in time."""


class Declined(Exception):
    """The method cannot honour something in the problem, or it is too large. The message says which."""


class OverLimit(NoSolution):
    """Its message has moments in it, which whoever has a clock can put in other words."""

    def __init__(self, text: str, *moments: float) -> None:
        super().__init__(text.format(*(f"{moment:g}" for moment in moments)))
        self.text, self.moments = text, moments
