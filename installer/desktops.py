"""Where an archive is tried: unpacked elsewhere, read-only, with an empty home and no Python on the path."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from installer import wine
from installer.identity import WINDOWED

USER = 65534 if sys.platform == "linux" and os.geteuid() == 0 else None
"""Root may write anywhere, so it runs the programs as nobody."""


class Desktop:
    """Linux."""

    def __init__(self, archive: Path, place: Path) -> None:
        self.install, self.home = place / WINDOWED, place / "home"
        self.unpack(archive, place)
        subprocess.run(["chmod", "-R", "a+rX,a-w", self.install], check=True)
        place.chmod(0o755)
        self.home.mkdir()
        if USER:
            shutil.chown(self.home, USER)
        self.examples = self.install / "_internal/planner_gui/resources/examples"
        self.environment = {
            "HOME": str(self.home),
            "DISPLAY": os.environ["DISPLAY"],
            "LANG": "C.UTF-8",
            "PATH": "",
        }

    def unpack(self, archive: Path, place: Path) -> None:
        subprocess.run(["tar", "--extract", "--file", archive, "--directory", place], check=True)

    def command(self, program: str, *arguments: str | Path) -> list[str | Path]:
        return [self.install / program, *arguments]

    def start(self, program: str, *arguments: str | Path) -> subprocess.Popen[str]:
        return subprocess.Popen(
            self.command(program, *arguments),
            cwd=self.home,
            env=self.environment,
            user=USER,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            errors="replace",
        )

    def files(self, pattern: str) -> list[Path]:
        """Those that the programs have written."""
        return sorted(self.home.rglob(pattern))

    def running(self) -> list[int]:
        """The processes of the programs."""
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                program = os.fsdecode((process / "cmdline").read_bytes()).partition("\0")[0]
                found += [int(process.name)] if str(self.install) in program.replace("\\", "/") else []
        return found

    def close(self) -> None:
        pass


class WineDesktop(Desktop):
    """A new Windows of Wine's, in which Python has never been."""

    def __init__(self, archive: Path, place: Path) -> None:
        super().__init__(archive, place)
        self.environment |= wine.environment(self.home / "windows") | {"PATH": "/usr/bin:/bin"}
        wine.make_prefix(self.environment, USER)

    def unpack(self, archive: Path, place: Path) -> None:
        shutil.unpack_archive(archive, place)

    def command(self, program: str, *arguments: str | Path) -> list[str | Path]:
        words = [self.install / f"{program}.exe", *arguments]
        return ["wine", *(wine.windows_path(word) if isinstance(word, Path) else word for word in words)]

    def close(self) -> None:
        """Ends this Windows, and no other."""
        subprocess.run(["wineserver", "--kill"], env=self.environment, user=USER, check=False)
