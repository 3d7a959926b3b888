"""The files last used. Any may be on a share that is slow or gone, so the window's thread touches none."""

from contextlib import suppress
from enum import Enum, auto
from os.path import abspath
from pathlib import Path
from threading import Thread
from typing import cast

from PySide6.QtCore import QObject, QSettings, QTimer, Signal

MOST = 8


class _Seen(Enum):
    THERE = auto()
    DELETED = auto()
    OUT_OF_REACH = auto()


class Recent(QObject):
    """A file that is out of reach stays listed, since its share may come back."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._seen: dict[Path, _Seen] = {}
        self._lookers: dict[Path, Thread] = {}
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._collect)
        self.look()

    @property
    def is_looking(self) -> bool:
        return bool(self._lookers)

    def paths(self) -> list[Path]:
        stored = cast(list[object], QSettings().value("recent", [], list))
        paths = (Path(text) for text in stored if text and isinstance(text, str))
        return [path for path in paths if self._seen.get(path) is not _Seen.DELETED]

    def folder(self) -> Path:
        """Where a dialog should begin."""
        return next(
            (path.parent for path in self.paths() if self._seen.get(path) is _Seen.THERE), Path.home()
        )

    def add(self, path: Path) -> None:
        path = Path(abspath(path))  # noqa: PTH100 - resolving would ask the disk
        self._seen[path] = _Seen.THERE
        QSettings().setValue("recent", [str(each) for each in dict.fromkeys([path, *self.paths()])][:MOST])
        self.changed.emit()

    def look(self) -> None:
        """Each on a thread that nobody waits for, so that one that hangs holds up neither the rest nor the exit."""
        for path in self.paths():
            if path not in self._lookers:
                self._lookers[path] = Thread(target=_look_at, args=(path, self._seen), daemon=True)
                self._lookers[path].start()
                self._timer.start()

    def _collect(self) -> None:
        done = [path for path, looker in self._lookers.items() if not looker.is_alive()]
        for path in done:
            del self._lookers[path]
        if not self._lookers:
            self._timer.stop()
        if any(self._seen.get(path) is _Seen.DELETED for path in done):
            self.changed.emit()


def _look_at(path: Path, seen: dict[Path, _Seen]) -> None:
    """Windows says "not found" of a share that is gone, too. So a file is deleted only if its drive is there."""
    seen[path] = _Seen.OUT_OF_REACH
    with suppress(OSError, ValueError):
        Path(path.anchor).stat()
        try:
            path.stat()
            seen[path] = _Seen.THERE
        except FileNotFoundError:
            seen[path] = _Seen.DELETED
