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
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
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


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def unreadable(path: Path, fault: OSError) -> BadFile:
    return BadFile(_("{} cannot be read: {}.").format(path, fault.strerror or fault))
