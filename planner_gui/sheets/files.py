"""Writing a file so that the old one stays whole until the new one is complete."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex
from shutil import copymode, rmtree
from time import sleep, time
from typing import BinaryIO
from zlib import crc32

from planner_gui.sheets.locks import STALE, is_open_elsewhere, mark_of
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _

Stamp = tuple[int, int] | None
PAUSES = (0.05, 0.1, 0.2, 0.4)
"""The seconds between tries. On Windows a virus scanner holds each new file for a moment."""


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    with drafting(path) as (draft, target):
        with writing(draft) as file:
            yield file
        move(draft, target)


@contextmanager
def drafting(path: Path) -> Iterator[tuple[Path, Path]]:
    """A name for a draft that will not outlast the block, and the file that it is to replace."""
    try:
        target = path.resolve()
        _check_free(path, target)
        draft = draft_for(target)
        try:
            yield draft, target
        finally:
            with suppress(OSError):
                draft.unlink()
    except OSError as fault:
        raise unwritable(path, fault) from fault


@contextmanager
def writing(draft: Path) -> Iterator[BinaryIO]:
    with draft.open("wb") as file:
        yield file
        file.flush()
        try:
            os.fsync(file.fileno())
        except OSError as fault:
            if fault.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS):  # Some shares cannot.
                raise


def check_writable(path: Path) -> None:
    """Raises now what writing it would raise later, as far as that can be known."""
    with drafting(path) as (draft, _target):
        draft.touch()


def move(draft: Path, target: Path) -> None:
    with suppress(OSError):  # There may be no old file, or a share that keeps permissions to itself.
        copymode(target, draft)
    rename(draft, target)
    sweep(target)


def rename(source: Path, target: Path) -> None:
    for pause in PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        sleep(pause)
    source.replace(target)


def draft_for(target: Path) -> Path:
    return target.with_name(f"{_draft_prefix(target)}{token_hex(4)}.tmp")


def sweep(target: Path) -> None:
    """Removes what killed saves have left: this file's drafts, and stale ones of any file beside it."""
    with suppress(OSError):
        for draft in target.parent.glob(".shopfront-*-*.tmp"):
            with suppress(OSError):
                if draft.name.startswith(_draft_prefix(target)) or time() - draft.stat().st_mtime > STALE:
                    rmtree(draft) if draft.is_dir() else draft.unlink()


def stamp(path: Path) -> Stamp:
    """Changes when somebody writes the file."""
    with suppress(OSError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None


def is_same(one: Path, other: Path) -> bool:
    with suppress(OSError):
        return one.samefile(other)
    return False


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def unreadable(path: Path, fault: OSError) -> BadFile:
    return BadFile(_("{} cannot be read: {}.").format(path, fault.strerror or fault))


def unwritable(path: Path, fault: OSError) -> BadFile:
    message = _("{} cannot be written: {}. Close it if it is open elsewhere, or choose another place.")
    return BadFile(message.format(path, fault.strerror or fault))


def _draft_prefix(target: Path) -> str:
    """Short, so that a file with the longest name has a draft too."""
    return f".shopfront-{crc32(os.fsencode(target.name)):08x}-"


def _check_free(path: Path, target: Path) -> None:
    if not target.exists():
        return
    if not target.is_file():
        raise BadFile(_("{} is a folder or a device. Choose another name.").format(path))
    # A rename would pass over the file's own permissions.
    if not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise BadFile(_("{} is read-only. Choose another name, or allow it to be written.").format(path))
    for pause in PAUSES:
        if not is_open_elsewhere(target):
            return
        sleep(pause)
    message = _("{} is open in Excel or another program. Close it there, or choose another name.").format(
        path
    )
    if os.name != "nt" and (mark := mark_of(target)):
        message += " " + _("If it is not, delete the hidden file {} beside it.").format(mark.name)
    raise BadFile(message)
