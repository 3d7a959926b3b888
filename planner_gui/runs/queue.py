"""Runs, solved one after another, each on all of its threads."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from threading import Event
from typing import Any

from PySide6.QtCore import QObject, Signal

from planner_gui.project.run import Outcome, Run
from planner_gui.runs.pool import Background, PoolExecutor
from planner_gui.words import _
from solvers import Control, NoSolution, Progress
from solvers.method import Declined, OverLimit

Start = Callable[[], Sequence[Any]]
"""Gives the solutions to start from. It is asked only when the run's turn comes."""


class RunQueue(QObject):
    """`changed` is sent for a run whenever there is something new to show of it."""

    changed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.active: Run | None = None
        self.progress: Progress[Any] | None = None
        self._waiting: deque[tuple[Run, Start]] = deque()
        self._stop, self._background = Event(), Background(self)

    def submit(self, run: Run, start: Start) -> None:
        self._waiting.append((run, start))
        self._begin_next()
        self.changed.emit(run)

    def stop(self, run: Run | None = None) -> None:
        """Stop one run, or all. The active one keeps its best so far."""
        for entry in [entry for entry in self._waiting if run in (None, entry[0])]:
            self._waiting.remove(entry)
            entry[0].failure = _("Stopped before it began.")
            self.changed.emit(entry[0])
        if run in (None, self.active):
            self._stop.set()

    def close(self) -> None:
        self._waiting.clear()
        self._stop.set()
        self._background.close()

    def _begin_next(self) -> None:
        if self.active or not self._waiting:
            return
        run, start = self._waiting.popleft()
        self.active, self.progress, self._stop = run, None, Event()
        self._background.start(partial(self._solve, run, start(), self._stop), partial(self._finish, run))

    def _solve(self, run: Run, start: Sequence[Any], stop: Event) -> Outcome:
        def report(progress: Progress[Any]) -> None:
            self._background.post(partial(self._advance, run, progress))

        with PoolExecutor(run.budget.threads) as workers:
            try:
                return run.solve(Control(stop=stop, report=report, executor=workers), start)
            except OverLimit as over:
                clock = run.clock
                moments = map(clock.show if clock.start else clock.show_length, over.moments)
                raise NoSolution(over.text.format(*moments)) from over

    def _advance(self, run: Run, progress: Progress[Any]) -> None:
        self.progress = progress
        run.advance(progress.points or run.points, progress.bounds, progress.seconds)
        self.changed.emit(run)

    def _finish(self, run: Run, outcome: Future[Outcome]) -> None:
        try:
            run.finish(outcome.result())
        except (NoSolution, Declined) as reason:
            run.failure = str(reason)
        except Exception as fault:
            run.failure = _("The search failed, through a fault in Shopfront: {}").format(fault)
            raise
        finally:
            self.active = self.progress = None
            self._begin_next()
            self.changed.emit(run)
