"""Writing a file so that the old one stays whole until the new one is complete."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from shutil import copymode
from typing import BinaryIO

from planner_gui.sheets.problems import BadFile
from planner_gui.words import _


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    target = path.resolve()
    if is_open_elsewhere(target):
        raise BadFile(
            _("{} is open in Excel or another program. Close it there, or choose another name.").format(path)
        )
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        # A rename would pass over the file's own permissions.
        if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
            raise BadFile(_("{} is read-only. Choose another name, or allow it to be written.").format(path))
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            copymode(target, draft)
        draft.replace(target)
    except OSError as fault:
        message = _("{} cannot be written: {}. Close it if it is open elsewhere, or choose another place.")
        raise BadFile(message.format(path, fault.strerror or fault)) from fault
    finally:
        with suppress(OSError):
            draft.unlink()


def is_open_elsewhere(path: Path) -> bool:
    """By the marks that Excel and LibreOffice leave beside a file."""
    return any(os.path.exists(path.parent / mark) for mark in (f"~${path.name}", f".~lock.{path.name}#"))  # noqa: PTH110


def stamp(path: Path) -> tuple[int, int] | None:
    """Changes when somebody writes the file."""
    with suppress(OSError):
        return path.stat().st_mtime_ns, path.stat().st_size
    return None


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def unreadable(path: Path, fault: OSError) -> BadFile:
    return BadFile(_("{} cannot be read: {}.").format(path, fault.strerror or fault))
