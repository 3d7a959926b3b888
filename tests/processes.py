"""Other processes, and what they do to files."""

import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from time import sleep

ROOT = Path(__file__).parents[1]


def gone(pid):
    """Whether it ends within half a minute."""
    if sys.platform == "win32":
        import _winapi

        with suppress(OSError):
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
            return _winapi.WaitForSingleObject(handle, 30_000) == _winapi.WAIT_OBJECT_0
        return True
    for _ in range(300):
        if _state(pid) in ("", "Z"):
            return True
        sleep(0.1)
    return False


def _state(pid):
    if sys.platform == "linux":
        with suppress(OSError):
            return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0]
        return ""
    return subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout[:1]


@contextmanager
def open_in_excel(path):
    """With the mark that Excel leaves. On Windows, an open file cannot be replaced either."""
    mark = path.with_name(f"~${path.name}")
    mark.touch()
    with path.open("rb"):
        yield
    mark.unlink()
