"""Tries a Linux archive as a planner would: `xvfb-run python -m installer.check ARCHIVE`. It needs xdotool.

It is unpacked elsewhere, made read-only, and run with an empty home and no Python on the path.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, sleep
from typing import TypeVar
from zipfile import ZipFile

from installer.identity import CONSOLE, WINDOWED
from planner_gui import __version__

T = TypeVar("T")
EXAMPLES = {"shop": "springs-small", "cyclic": "cyclic-lots", "aggregate": "aggregate"}
PATIENCE = 180
NOBODY = 65534


class Desktop:
    """Root may write anywhere, so it runs the programs as nobody."""

    def __init__(self, archive: Path, place: Path) -> None:
        self.install, self.home = place / WINDOWED, place / "home"
        subprocess.run(["tar", "--extract", "--file", archive, "--directory", place], check=True)
        self.home.mkdir()
        subprocess.run(["chmod", "-R", "a+rX,a-w", self.install], check=True)
        place.chmod(0o755)
        self.home.chmod(0o777)
        self.examples = self.install / "_internal/planner_gui/resources/examples"

    def start(self, program: str, *arguments: str | Path) -> subprocess.Popen[str]:
        return subprocess.Popen(
            [self.install / program, *arguments],
            cwd=self.home,
            env={"HOME": str(self.home), "DISPLAY": os.environ["DISPLAY"], "LANG": "C.UTF-8", "PATH": ""},
            user=NOBODY if os.geteuid() == 0 else None,
            stdout=subprocess.PIPE,
            text=True,
        )

    def console(self, *arguments: str | Path) -> str:
        process = self.start(CONSOLE, *arguments)
        output = process.communicate(timeout=PATIENCE)[0]
        expect(process.returncode == 0, f"{CONSOLE} {arguments} ends with 0")
        return output

    def kernels(self) -> dict[Path, int]:
        return {path: path.stat().st_mtime_ns for path in self.home.rglob("*.nb[ic]")}


def expect(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"The build fails this check: {claim}.")


def until(found: Callable[[], T], claim: str) -> T:
    deadline = perf_counter() + PATIENCE
    while not (answer := found()):
        expect(perf_counter() < deadline, claim)
        sleep(0.05)
    return answer


def xdotool(*arguments: str) -> str:
    return subprocess.run(["xdotool", *arguments], capture_output=True, text=True).stdout.strip()


def window_named(pattern: str) -> str:
    return until(lambda: xdotool("search", "--onlyvisible", "--name", pattern), f"{pattern} opens")


def press(window: str, keys: str) -> None:
    xdotool("windowfocus", "--sync", window, "sleep", "0.3", "key", keys)


def solve_on_the_console(desktop: Desktop, plan_type: str, example: str) -> None:
    result = json.loads(desktop.console("solve", desktop.examples / example, "--time", "5", "--json", "-"))
    expect(result["plan_type"] == plan_type and result["solutions"], f"the console solves {example}")


def solve_in_the_window(desktop: Desktop, example: str) -> None:
    project = desktop.home / f"{example}.shopfront"
    desktop.console("convert", desktop.examples / example, project)

    def saved_runs() -> list[dict[str, object]]:
        press(window, "ctrl+s")
        with ZipFile(project) as archive:
            return list(json.loads(archive.read("project.json"))["runs"])

    with desktop.start(WINDOWED, project) as process:
        try:
            window = window_named(f"^{example}")
            press(window, "F5")
            (run,) = until(saved_runs, f"the window saves a run of {example}")
            expect(run["points"] and not run["failure"], f"the window solves {example}")
            press(window, "F1")
            press(window_named("Shopfront manual"), "Escape")
            press(window, "ctrl+q")
            expect(process.wait(PATIENCE) == 0, "the window closes cleanly")
        finally:
            process.kill()


def main(archive: Path) -> None:
    with TemporaryDirectory() as place:
        desktop = Desktop(archive, Path(place))
        expect(__version__ in desktop.console("--version"), "it knows its version")
        expect("LESSER GENERAL" in (desktop.install / "NOTICES.txt").read_text("utf-8"), "it has the notices")
        for example in EXAMPLES.values():
            solve_in_the_window(desktop, example)
        kernels = desktop.kernels()
        for plan_type, example in EXAMPLES.items():
            solve_on_the_console(desktop, plan_type, example)
        expect(kernels and kernels == desktop.kernels(), "both programs share the compiled search")
        for log in desktop.home.rglob("faults.log"):
            expect(False, f"no fault is logged, but\n{log.read_text('utf-8')}")
    print(f"{archive.name} solved {', '.join(EXAMPLES.values())}, in the window and on the console.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
