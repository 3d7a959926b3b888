"""Whether another program has a file open."""

import ctypes
import sys
from contextlib import suppress
from pathlib import Path
from time import time

STALE = 24 * 3600
"""The seconds after which a mark is taken to be left over from a crash."""


def is_open_elsewhere(path: Path) -> bool:
    """Windows knows. Other systems have only the marks to go by."""
    held = _is_held(path)
    return mark_of(path) is not None if held is None else held


def mark_of(path: Path) -> Path | None:
    """The hidden file that Excel or LibreOffice has lately put beside this one."""
    for name in (f"~${path.name}", f".~lock.{path.name}#"):
        with suppress(OSError):
            if path.exists() and time() - (path.parent / name).stat().st_mtime < STALE:
                return path.parent / name
    return None


if sys.platform == "win32":
    from ctypes.wintypes import DWORD, HANDLE, LPCWSTR, LPVOID

    _WRITE_AND_DELETE, _SHARE_ALL, _OPEN_EXISTING, _SHARING_VIOLATION = 0x40010000, 7, 3, 32
    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateFileW.argtypes = LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE
    _kernel.CreateFileW.restype = HANDLE

    def _is_held(path: Path) -> bool | None:
        """Asks for the rights that replacing it takes. None if they are refused for another reason."""
        handle = _kernel.CreateFileW(str(path), _WRITE_AND_DELETE, _SHARE_ALL, None, _OPEN_EXISTING, 0, None)
        if handle == HANDLE(-1).value:
            return True if ctypes.get_last_error() == _SHARING_VIOLATION else None
        _kernel.CloseHandle(HANDLE(handle))
        return False

else:

    def _is_held(path: Path) -> bool | None:
        return None
