"""The log of Shopfront's own faults, in the user's log folder."""

import traceback
from contextlib import suppress
from datetime import datetime

from platformdirs import user_log_path

from planner_gui import __version__
from planner_gui.words import _

LOG = user_log_path("shopfront", appauthor=False) / "faults.log"
LONGEST = 1_000_000


def logged(fault: BaseException) -> str:
    """The traceback, and where it was written if that was possible."""
    details = "".join(traceback.format_exception(fault))
    with suppress(OSError):
        LOG.parent.mkdir(parents=True, exist_ok=True)
        if LOG.exists() and LOG.stat().st_size > LONGEST:
            LOG.replace(LOG.with_suffix(".old"))
        with LOG.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} Shopfront {__version__}\n{details}\n")
        return f"{details}\n{_('This is logged in {}').format(LOG)}"
    return details
