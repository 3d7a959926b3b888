"""The one-off compilation, in a process of its own so that the window never stalls for it."""

from collections.abc import Iterable
from multiprocessing.process import BaseProcess

from PySide6.QtCore import QObject, QTimer, Signal

from planner_gui.plans.plan_type import PlanType

LAST_WAIT = 2.0
"""The seconds to wait for a killed process to go."""


class WarmUp(QObject):
    """`busy` says whether it is going on."""

    busy = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._processes: list[BaseProcess] = []
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._look)

    def start(self, plan_types: Iterable[PlanType]) -> None:
        self._processes = [process for plan_type in plan_types for process in plan_type.warm_up()]
        self._timer.start()
        self._look()

    def close(self) -> None:
        self._timer.stop()
        for process in self._processes:
            process.kill()
            process.join(LAST_WAIT)

    def _look(self) -> None:
        busy = any(process.is_alive() for process in self._processes)
        self.busy.emit(busy)
        if not busy:
            self._timer.stop()
