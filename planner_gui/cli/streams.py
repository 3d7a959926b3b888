"""Standard output and error, which may be missing, closed by their reader, or on a full disk."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from io import TextIOBase
from pathlib import Path
from typing import TextIO, cast

from planner_gui.sheets.problems import BadFile
from planner_gui.words import _

_NO_READER = (errno.EPIPE, errno.EINVAL, errno.EBADF)
"""Windows gives the second for a closed pipe."""


@contextmanager
def forgiving_streams() -> Iterator[None]:
    """What nobody reads is dropped, and the command goes on."""
    output, errors = _Stream(sys.stdout, matters=True), _Stream(sys.stderr, matters=False)
    with redirect_stdout(cast(TextIO, output)), redirect_stderr(cast(TextIO, errors)):
        yield


class _Stream(TextIOBase):
    """Flushed at each write, so that a fault shows here and not as Python ends."""

    def __init__(self, stream: TextIO | None, matters: bool) -> None:
        self._stream, self._matters = stream, matters
        if stream and hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")

    def isatty(self) -> bool:
        return bool(self._stream and not self._stream.closed and self._stream.isatty())

    def write(self, text: str) -> int:
        if (stream := self._stream) and not stream.closed:
            try:
                stream.write(text)
                stream.flush()
            except OSError as fault:
                self._stream = None
                _silence(stream)
                if self._matters and fault.errno not in _NO_READER:
                    raise BadFile(_("The output cannot be written: {}.").format(fault.strerror)) from fault
        return len(text)


def _silence(stream: TextIO) -> None:
    """Or Python would try again, as it ends, to write what is left."""
    with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
