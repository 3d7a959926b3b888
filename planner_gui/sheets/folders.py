"""Replacing several files of a folder as one: afterwards all are new, or all are old."""

from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from secrets import token_hex
from shutil import copymode, rmtree

from planner_gui.sheets.files import draft_for, drafting, rename, sweep, unwritable, writing
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _

ASIDE = "before-export-"
"""The old files wait in a folder with such a name while the new ones move in. So it marks a mixture."""


def replace_together(folder: Path, contents: Iterable[tuple[str, bytes]]) -> None:
    with ExitStack() as stack:
        drafts = {}
        for name, content in contents:
            draft, target = stack.enter_context(drafting(folder / name))
            with writing(draft) as file:
                file.write(content)
            with suppress(OSError):
                copymode(target, draft)
            drafts[target] = draft
        _swap(folder, drafts)
    for target in drafts:
        sweep(target)


def check_whole(folder: Path) -> None:
    for aside in _asides(folder):
        message = _(
            "An export to {} was cut off, so its sheets may be part old and part new. Export again; "
            "or move the old files back from {}, and delete that folder."
        )
        raise BadFile(message.format(folder, aside.name))


def _swap(folder: Path, drafts: dict[Path, Path]) -> None:
    aside, done, at = folder / f"{ASIDE}{token_hex(4)}", list[tuple[Path, Path]](), folder
    moves = [(target, target, aside / target.name) for target in drafts if target.exists()]
    moves += [(target, draft, target) for target, draft in drafts.items()]
    try:
        aside.mkdir()
        for at, source, place in moves:  # noqa: B007
            rename(source, place)
            done.append((source, place))
    except BaseException as fault:
        with suppress(OSError):  # If even this fails, the mark stays.
            for source, place in reversed(done):
                rename(place, source)
            aside.rmdir()
        if isinstance(fault, OSError):
            raise unwritable(at, fault) from fault
        raise
    # Renamed first, so that no mark is ever left with only some of the old files.
    for mark in _asides(folder):
        rename(mark, spent := draft_for(mark))
        rmtree(spent, ignore_errors=True)


def _asides(folder: Path) -> list[Path]:
    return sorted(folder.glob(ASIDE + "[0-9a-f]" * 8))
