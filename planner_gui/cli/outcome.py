"""How a command ends, and where it may write."""

from enum import IntEnum
from os.path import isdir
from pathlib import Path

from planner_gui.sheets.files import check_writable, is_same
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _


class Exit(IntEnum):
    DONE = 0
    FAULT = 1
    BAD_INPUT = 2
    NO_SCHEDULE = 3
    INTERRUPTED = 130


def check_target(source: Path, target: Path | None) -> None:
    """Before any time is spent."""
    if target and is_same(target, source):
        raise BadFile(
            _("{} is the input. Choose another name, so that nothing in it is lost.").format(target)
        )
    if target and target.suffix and not isdir(target):  # noqa: PTH112 - Path.is_dir can raise
        check_file(target)


def check_file(target: Path) -> None:
    if not isdir(target.parent):  # noqa: PTH112
        raise BadFile(_("{} cannot be written: its folder does not exist.").format(target))
    check_writable(target)
