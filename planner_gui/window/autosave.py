"""Copies of unsaved work, which are offered back after a crash."""

import json
from concurrent.futures import Future
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from uuid import uuid4

from platformdirs import user_data_path
from PySide6.QtCore import QLockFile, QObject, QTimer

from planner_gui.project.file import SUFFIX, open_project, save_project
from planner_gui.runs.pool import Background
from planner_gui.sheets.clock import show
from planner_gui.sheets.files import write_bytes
from planner_gui.sheets.problems import BadFile
from planner_gui.window import dialogs
from planner_gui.window.files import Files
from planner_gui.words import _

FOLDER = user_data_path("shopfront", appauthor=False) / "recovery"
DELAY = 10_000
"""Milliseconds from a change to its copy."""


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
        for copy in sorted(FOLDER.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
            if copy == self.copy or not (lock := _lock_on(copy)).tryLock(0):
                continue
            name = _("a plan")
            with suppress(OSError, ValueError):
                name = str(json.loads(copy.with_suffix(".json").read_text(encoding="utf-8")))
            answer = dialogs.ask_to_recover(
                self.files.window, name, show(datetime.fromtimestamp(copy.stat().st_mtime))
            )
            if answer == dialogs.Answer.Open:
                self._recover(copy, name)
            elif answer == dialogs.Answer.Discard:
                _remove(copy)
            lock.unlock()
            return

    def close(self) -> None:
        self.timer.stop()
        self.background.close()
        _remove(self.copy)
        self._lock.unlock()

    def _recover(self, copy: Path, name: str) -> None:
        """It becomes this window's copy, so that another crash loses nothing."""
        if not self.files.begin(lambda: open_project(copy), name, unsaved=True):
            return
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
        project, name = self.files.project(), self.files.name

        def write() -> None:
            FOLDER.mkdir(parents=True, exist_ok=True)
            if self._lock.isLocked() or self._lock.tryLock(0):
                write_bytes(self.copy.with_suffix(".json"), json.dumps(name).encode())
                save_project(self.copy, project)

        def written(outcome: Future[None]) -> None:
            try:
                outcome.result()
            except (BadFile, OSError) as fault:
                self.files.said.emit(_("No recovery copy could be kept: {}").format(fault))

        self.background.start(write, written)


def _lock_on(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


def _remove(copy: Path) -> None:
    for suffix in (SUFFIX, ".json"):
        with suppress(OSError):
            copy.with_suffix(suffix).unlink()
