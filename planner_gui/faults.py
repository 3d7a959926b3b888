"""The log of Shopfront's own faults, in the user's log folder."""

import logging
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

from platformdirs import user_log_path

from planner_gui import __version__
from planner_gui.words import _

LOG = user_log_path("shopfront", appauthor=False) / "faults.log"
LONGEST = 1_000_000

Show = Callable[[str, str], object]
"""Takes a summary and the details."""


def log_all() -> None:
    """For the program's first line, when there is no window yet and perhaps no console."""
    catch(lambda _summary, details: _say(details))


def catch(show: Show) -> None:
    """Log and show what any thread leaves unhandled, and what the solvers have had to give up."""

    def caught(fault: BaseException | None) -> None:
        if fault and not isinstance(fault, KeyboardInterrupt):
            show(str(fault), logged(fault))

    sys.excepthook = lambda _kind, fault, _trace: caught(fault)
    threading.excepthook = lambda arguments: caught(arguments.exc_value)
    logging.getLogger("solvers").handlers = [_Warnings(show)]


def logged(fault: BaseException) -> str:
    """The traceback, and where it was written if that was possible."""
    details = "".join(traceback.format_exception(fault))
    return f"{details}\n{_('This is logged in {}').format(LOG)}" if _append(details) else details


class _Warnings(logging.Handler):
    def __init__(self, show: Show) -> None:
        super().__init__(logging.WARNING)
        self._show = show

    def emit(self, record: logging.LogRecord) -> None:
        _append(f"{record.getMessage()}\n")
        self._show(record.getMessage(), record.getMessage())


def _say(text: str) -> None:
    if sys.stderr:
        with suppress(OSError):
            print(text, file=sys.stderr)


def _append(text: str) -> bool:
    with suppress(OSError):
        LOG.parent.mkdir(parents=True, exist_ok=True)
        with suppress(OSError):
            if LOG.stat().st_size > LONGEST:
                LOG.replace(LOG.with_suffix(".old"))
        with LOG.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} Shopfront {__version__}\n{text}\n")
        return True
    return False
