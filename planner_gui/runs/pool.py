"""Functions run on a QThreadPool."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QThreadPool, Signal

T = TypeVar("T")


class PoolExecutor(Executor):
    """Lets the library, which knows no Qt, run its workers on a QThreadPool."""

    def __init__(self, threads: int) -> None:
        self.pool = QThreadPool(maxThreadCount=threads)

    def submit(self, function: Callable[..., T], /, *args: Any, **named: Any) -> Future[T]:
        future: Future[T] = Future()

        def run() -> None:
            try:
                future.set_result(function(*args, **named))
            except BaseException as fault:
                future.set_exception(fault)

        self.pool.start(run)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if wait:
            self.pool.waitForDone()


class Background(QObject):
    """Runs tasks one after another, and hands each outcome back on the window's thread."""

    _posted = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.pending = 0
        self._executor, self._open = PoolExecutor(1), True
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def start(self, work: Callable[[], T], then: Callable[[Future[T]], object]) -> None:
        def finish(future: Future[T]) -> None:
            self.pending -= 1
            then(future)

        self.pending += 1
        self._executor.submit(work).add_done_callback(lambda future: self.post(lambda: finish(future)))

    def post(self, call: Callable[[], object]) -> None:
        """From any thread, have this called on the window's."""
        self._posted.emit(call)

    def close(self) -> None:
        """Wait for the tasks, and drop their outcomes."""
        self._open = False
        self._executor.shutdown()

    def _deliver(self, call: Callable[[], object]) -> None:
        if self._open:
            call()
