"""Runs and studies, solved one after another, each on all of its threads."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from threading import Event
from typing import Any

from PySide6.QtCore import QObject, Signal

from planner_gui.project.failure import why_none
from planner_gui.project.run import Outcome, Run
from planner_gui.project.what_if.study import Study
from planner_gui.runs.pool import Background, PoolExecutor
from planner_gui.words import _
from solvers import Control, NoSolution, Progress
from solvers.method import Declined, OverLimit

Work = Run | Study
Start = Callable[[], Sequence[Any]]
"""Gives the solutions to start from. It is asked only when the run's turn comes."""


class RunQueue(QObject):
    """`changed` is sent for a run or a study whenever there is something new to show of it."""

    changed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.active: Work | None = None
        self.progress: Progress[Any] | None = None
        self._waiting: deque[tuple[Work, Start]] = deque()
        self._stop, self._background = Event(), Background(self)

    def submit(self, work: Work, start: Start = tuple) -> None:
        self._waiting.append((work, start))
        self._begin_next()
        self.changed.emit(work)

    def stop(self, work: Work | None = None) -> None:
        """Stop one, or all. The active one keeps its best so far."""
        for entry in [entry for entry in self._waiting if work in (None, entry[0])]:
            self._waiting.remove(entry)
            entry[0].failure = _("Stopped before it began.")
            self.changed.emit(entry[0])
        if work in (None, self.active):
            self._stop.set()

    def close(self) -> None:
        self._waiting.clear()
        self._stop.set()
        self._background.close()

    def _begin_next(self) -> None:
        if self.active or not self._waiting:
            return
        work, start = self._waiting.popleft()
        self.active, self.progress, self._stop = work, None, Event()
        self._background.start(partial(self._solve, work, start(), self._stop), partial(self._finish, work))

    def _solve(self, work: Work, start: Sequence[Any], stop: Event) -> Outcome | None:
        def report(progress: Progress[Any]) -> None:
            self._background.post(partial(self._advance, work, progress))

        with PoolExecutor(work.budget.threads) as workers:
            control = Control(stop=stop, report=report, executor=workers)
            if isinstance(work, Study):
                work.solve(control)
                return None
            try:
                return work.solve(control, start)
            except OverLimit as over:
                raise NoSolution(why_none(work, over)) from over

    def _advance(self, work: Work, progress: Progress[Any]) -> None:
        self.progress = progress
        if isinstance(work, Run):
            work.advance(progress.points or work.points, progress.bounds, progress.seconds)
        self.changed.emit(work)

    def _finish(self, work: Work, future: Future[Outcome | None]) -> None:
        try:
            if (outcome := future.result()) and isinstance(work, Run):
                work.finish(outcome)
        except (NoSolution, Declined) as reason:
            work.failure = str(reason)
        except Exception as fault:
            work.failure = _("The search failed, through a fault in Shopfront: {}").format(fault)
            raise
        finally:
            self.active = self.progress = None
            self._begin_next()
            self.changed.emit(work)
