"""The steps to undo that change which plan is on view."""

from PySide6.QtGui import QUndoCommand

from planner_gui.project.carrying import replaces
from planner_gui.project.run import Move, Run
from planner_gui.window.workspace import Workspace
from solvers import Point


class MoveByHand(QUndoCommand):
    """A move that brings the solver's plan back is that plan again."""

    def __init__(self, title: str, workspace: Workspace, run: Run, point: Point[object], move: Move) -> None:
        super().__init__(title)
        is_own = point.solution is not run.base.solution
        self._workspace, self._run = workspace, run
        self._before = (run.pick, run.offer, run.own, run.own_shown, run.moves)
        moves = (*run.moves, move) if run.own_shown else (move,)
        self._after = (
            run.pick if run.offer else run.picked,
            run.offer,
            point if is_own else None,
            is_own,
            moves,
        )

    def redo(self) -> None:
        run = self._run
        run.pick, run.offer, run.own, run.own_shown, run.moves = self._after
        self._show()

    def undo(self) -> None:
        run = self._run
        run.pick, run.offer, run.own, run.own_shown, run.moves = self._before
        self._show()

    def _show(self) -> None:
        if self._run in self._workspace.runs:
            self._workspace.view(self._run)


class CarryOver(QUndoCommand):
    """An edit of the sheets, together with the run that carries the `earlier` one's plan over to them."""

    def __init__(self, title: str, workspace: Workspace, earlier: Run, run: Run) -> None:
        super().__init__(title)
        self._workspace, self._earlier, self._run = workspace, earlier, run
        self._book, self._replaces = workspace.document.book, replaces(run, earlier)

    def redo(self) -> None:
        self._workspace.document.become(self._run.book, "")
        self._exchange(self._earlier if self._replaces else None, self._run)

    def undo(self) -> None:
        self._workspace.document.become(self._book, "")
        self._exchange(self._run, self._earlier)

    def _exchange(self, gone: Run | None, shown: Run) -> None:
        runs = self._workspace.runs
        runs[:] = [run for run in runs if run is not gone]
        if shown not in runs:
            shown.number = max((run.number for run in runs), default=0) + 1
            runs.append(shown)
        self._workspace.view(shown)
        self._workspace.runs_changed.emit()
