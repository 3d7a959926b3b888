"""Our end of the process in which HiGHS runs. Nothing here waits for it without a limit."""

import os
import pickle
import subprocess
import sys
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from threading import Thread
from typing import Any

ARGUMENTS = ["-P", str(Path(__file__).with_name("child.py"))]
LAST_WAIT = 2.0
"""The seconds to wait for a killed process to go."""


class Process:
    """`started` is done once it can take a task, or has died. After its last answer comes None.

    Each pipe has a thread of its own, which nobody waits for: a pipe can stay open after its process is gone.
    """

    def __init__(self) -> None:
        python, environment = _python()
        # In a group of its own, so that Ctrl-C reaches only us.
        self._process = subprocess.Popen(
            [python, *ARGUMENTS],
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.started, self.tasks, self.answers = Future[None](), SimpleQueue[Any](), SimpleQueue[Any]()
        self._last_words, self._listener = "", Thread(target=self._listen, daemon=True)
        self._listener.start()
        for relay in (self._write, self._read):
            Thread(target=relay, daemon=True).start()

    def kill(self) -> None:
        """Its input is closed too, which ends it even where the kill hits only a launcher."""
        self.tasks.put(None)
        with suppress(OSError, subprocess.TimeoutExpired):
            self._process.kill()
            self._process.wait(LAST_WAIT)

    def cause_of_death(self) -> str:
        self._listener.join(LAST_WAIT)
        return self._last_words or f"exit code {self._process.returncode}"

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as pipe:
            while task := self.tasks.get():
                pickle.dump(task, pipe)
                pipe.flush()

    def _read(self) -> None:
        assert self._process.stdout
        # Whatever Python's start-up may print comes before the child's greeting.
        with suppress(OSError, EOFError, pickle.UnpicklingError), self._process.stdout as pipe:
            if any(line.endswith(b"ready\n") for line in pipe):
                self.started.set_result(None)
                while True:
                    self.answers.put(pickle.load(pipe))
        self.answers.put(None)
        if not self.started.done():
            self.started.set_result(None)

    def _listen(self) -> None:
        assert self._process.stderr
        with suppress(OSError), self._process.stderr as pipe:
            for line in pipe:
                self._last_words = line.decode(errors="replace").strip() or self._last_words


def _python() -> tuple[str, dict[str, str] | None]:
    """On Windows, a virtual environment's python.exe only launches another. Like multiprocessing, we skip it."""
    base = getattr(sys, "_base_executable", sys.executable)
    if sys.platform == "win32" and sys.prefix != sys.base_prefix and not hasattr(sys, "frozen"):
        return base, os.environ | {"__PYVENV_LAUNCHER__": sys.executable}
    return sys.executable, None
