"""Copies of unsaved work, which are offered back after a crash."""

import json
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from platformdirs import user_data_path
from PySide6.QtCore import QLockFile, QObject, QTimer

from planner_gui.project.file import SUFFIX, open_project, save_project
from planner_gui.runs.pool import Background
from planner_gui.sheets.clock import show
from planner_gui.sheets.files import Stamp, write_bytes
from planner_gui.sheets.problems import BadFile
from planner_gui.window import dialogs
from planner_gui.window.files import Files
from planner_gui.words import _

FOLDER = user_data_path("shopfront", appauthor=False) / "recovery"
DELAY = 10_000
"""Milliseconds from a change to its copy."""


class _Origin(NamedTuple):
    """What a copy is of. It is kept beside the copy."""

    name: str
    path: str = ""
    stamp: Stamp = None


class Autosave(QObject):
    """A running window holds a lock on its copy, so one without a lock was left by a crash."""

    def __init__(self, files: Files) -> None:
        super().__init__(files)
        self.files, self.background, self.copy = files, Background(self), FOLDER / f"{uuid4().hex}{SUFFIX}"
        self.timer, self._lock = QTimer(self, singleShot=True, interval=DELAY), _lock_on(self.copy)
        self.timer.timeout.connect(self._save)
        files.changed.connect(self._notice)
        files.workspace.document.edited.connect(self._notice)

    def offer_recovery(self) -> None:
        """The latest copy. If the answer is neither yes nor no, it stays for the next start."""
        for made, copy in sorted(_copies(), reverse=True):
            if copy == self.copy or not (lock := _lock_on(copy)).tryLock(0):
                continue
            origin = _origin_of(copy)
            answer = dialogs.ask_to_recover(self.files.window, origin.name, show(made))
            if answer == dialogs.Answer.Open:
                self._recover(copy, origin)
            elif answer == dialogs.Answer.Discard:
                _remove(copy)
            lock.unlock()
            return

    def close(self) -> None:
        self.timer.stop()
        self.background.close()
        _remove(self.copy)
        self._lock.unlock()

    def _recover(self, copy: Path, origin: _Origin) -> None:
        """It becomes this window's copy, so that another crash loses nothing."""
        if not self.files.begin(lambda: open_project(copy), origin.name, unsaved=True):
            return
        if origin.path:
            self.files.path, self.files.stamp = Path(origin.path), origin.stamp
        self._lock.tryLock(0)
        with suppress(OSError):
            for suffix in (SUFFIX, ".json"):
                copy.with_suffix(suffix).replace(self.copy.with_suffix(suffix))

    def _notice(self) -> None:
        if not self.files.is_at_risk:
            self.timer.stop()
            self.background.start(lambda: _remove(self.copy), Future.result)
        elif not self.timer.isActive():
            self.timer.start()

    def _save(self) -> None:
        files = self.files
        path = str(files.path.absolute()) if files.path else ""
        project, origin = files.project(), _Origin(files.name, path, files.stamp)

        def write() -> None:
            FOLDER.mkdir(parents=True, exist_ok=True)
            if self._lock.isLocked() or self._lock.tryLock(0):
                write_bytes(self.copy.with_suffix(".json"), json.dumps(origin._asdict()).encode())
                save_project(self.copy, project)

        def written(outcome: Future[None]) -> None:
            try:
                outcome.result()
            except (BadFile, OSError) as fault:
                self.files.said.emit(_("No recovery copy could be kept: {}").format(fault))

        self.background.start(write, written)


def _copies() -> Iterator[tuple[datetime, Path]]:
    with suppress(OSError):
        for copy in FOLDER.glob(f"*{SUFFIX}"):
            with suppress(OSError):  # Another window may have just removed it.
                yield datetime.fromtimestamp(copy.stat().st_mtime), copy


def _origin_of(copy: Path) -> _Origin:
    with suppress(OSError, ValueError):
        match json.loads(copy.with_suffix(".json").read_bytes()):
            case {"name": str(name), "path": str(path), "stamp": [int(time), int(size)]}:
                return _Origin(name, path, (time, size))
            case {"name": str(name), "path": str(path)}:
                return _Origin(name, path)
            case str(name):  # As earlier versions wrote it.
                return _Origin(name)
    return _Origin(_("a plan"))


def _lock_on(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


def _remove(copy: Path) -> None:
    for suffix in (SUFFIX, ".json"):
        with suppress(OSError):
            copy.with_suffix(suffix).unlink()
