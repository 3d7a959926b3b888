"""Tries an archive as a planner would: `python run.py try ARCHIVE`.

A .zip is for Windows, and is tried under Wine. Pictures of the screen are left beside the archive.
"""

import json
import struct
import subprocess
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, sleep
from typing import TypeVar
from zipfile import ZipFile

from openpyxl import load_workbook
from PySide6.QtGui import QGuiApplication

from installer.desktops import Desktop, WineDesktop
from installer.identity import CONSOLE, WINDOWED
from planner_gui import __version__

T = TypeVar("T")
EXAMPLES = {"shop": "springs-small", "cyclic": "cyclic-lots", "aggregate": "aggregate"}
PATIENCE = 600
SUBSYSTEMS = {WINDOWED: 2, CONSOLE: 3}
"""How a Windows program's header says whether it has a console."""


def expect(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"The build fails this check: {claim}.")


def until(found: Callable[[], T], claim: str) -> T:
    deadline = perf_counter() + PATIENCE
    while not (answer := found()):
        expect(perf_counter() < deadline, claim)
        sleep(0.2)
    return answer


def xdotool(*arguments: str) -> str:
    return subprocess.run(["xdotool", *arguments], capture_output=True, text=True).stdout.strip()


def window_named(pattern: str, process: subprocess.Popen[str]) -> str:
    def search() -> str:
        expect(process.poll() is None, f"the program lives until {pattern} opens")
        return xdotool("search", "--onlyvisible", "--name", pattern)

    return until(search, f"{pattern} opens")


def press(window: str, keys: str) -> None:
    xdotool("windowfocus", "--sync", window, "sleep", "0.3", "key", keys)


def photograph(picture: Path) -> None:
    sleep(2)  # For the charts to be drawn.
    picture.parent.mkdir(exist_ok=True)
    expect(QGuiApplication.primaryScreen().grabWindow(0).save(str(picture)), f"{picture} is written")


def console(desktop: Desktop, *arguments: str | Path) -> str:
    process = desktop.start(CONSOLE, *arguments)
    output, errors = process.communicate(timeout=PATIENCE)
    expect(process.returncode == 0 and "HiGHS" not in errors, f"{CONSOLE} {arguments} works, but\n{errors}")
    return output


def has_a_plan(workbook: Path) -> bool:
    return bool(load_workbook(workbook)["Front"]["B2"].value)


def check_windows_programs(desktop: Desktop) -> None:
    icon = (desktop.install / f"{WINDOWED}.ico").read_bytes()
    for name, subsystem in SUBSYSTEMS.items():
        program = (desktop.install / f"{name}.exe").read_bytes()
        (header,) = struct.unpack_from("<I", program, 0x3C)
        expect(program[header + 0x5C] == subsystem, f"of the two programs, only {CONSOLE} has a console")
        expect(f"ProductVersion\0{__version__}".encode("utf-16-le") in program, f"{name} shows its version")
        expect(icon[-200:] in program, f"{name} has our icon")


def solve_on_the_console(desktop: Desktop, plan_type: str, example: str) -> None:
    workbook = desktop.home / f"{example} é.xlsx"
    options: list[str | Path] = ["--time", "5", "--json", "-", "--out", workbook]
    result = json.loads(console(desktop, "solve", desktop.examples / example, *options))
    expect(result["plan_type"] == plan_type and result["solutions"], f"the console solves {example}")
    expect(has_a_plan(workbook), f"the console exports {example}")


def solve_in_the_window(desktop: Desktop, example: str, pictures: Path) -> None:
    project = desktop.home / f"{example}.shopfront"
    console(desktop, "convert", desktop.examples / example, project)

    def saved_runs() -> list[dict[str, object]]:
        press(window, "ctrl+s")
        with ZipFile(project) as archive:
            return list(json.loads(archive.read("project.json"))["runs"])

    with desktop.start(WINDOWED, project) as process:
        try:
            window = window_named(f"^{example}", process)
            photograph(pictures / f"{example}-sheet.png")
            press(window, "F5")
            (run,) = until(saved_runs, f"the window saves a run of {example}")
            expect(run["points"] and not run["failure"], f"the window solves {example}")
            photograph(pictures / f"{example}-result.png")
            press(window, "ctrl+e")
            dialog = window_named("Export the result", process)
            photograph(pictures / "export.png")
            press(dialog, "Return")
            until((workbook := desktop.home / f"{example} result.xlsx").exists, f"{workbook.name} is written")
            expect(has_a_plan(workbook), f"the window exports {example}")
            press(window, "F1")
            manual = window_named("Shopfront manual", process)
            photograph(pictures / "manual.png")
            press(manual, "Escape")
            press(window, "ctrl+q")
            expect(process.wait(PATIENCE) == 0, "the window closes cleanly")
        finally:
            process.kill()


def kill_while_compiling(desktop: Desktop, pictures: Path) -> None:
    """The first start, ended as the Task Manager would."""
    with desktop.start(WINDOWED) as process:
        try:
            window_named(f"^{WINDOWED}$", process)
            until(lambda: len(desktop.running()) > 1, "the first start compiles in other processes")
            photograph(pictures / "start.png")
        finally:
            process.kill()
    until(lambda: not desktop.running(), "no process outlives the window")


def kernels(desktop: Desktop) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in desktop.files("*.nbc")}


def main(archive: Path) -> None:
    _application, pictures = QGuiApplication([]), archive.with_name(f"{archive.name} screens")
    kind = WineDesktop if archive.suffix == ".zip" else Desktop
    with TemporaryDirectory() as place, closing(kind(archive, Path(place))) as desktop:
        if kind is WineDesktop:
            check_windows_programs(desktop)
        expect(__version__ in console(desktop, "--version"), "it knows its version")
        expect("LESSER GENERAL" in (desktop.install / "NOTICES.txt").read_text("utf-8"), "it has the notices")
        kill_while_compiling(desktop, pictures)
        for example in EXAMPLES.values():
            solve_in_the_window(desktop, example, pictures)
        compiled = kernels(desktop)
        for plan_type, example in EXAMPLES.items():
            solve_on_the_console(desktop, plan_type, example)
        expect(compiled and compiled == kernels(desktop), "both programs share the compiled search")
        until(lambda: not desktop.running(), "no process is left")
        for log in desktop.files("faults.log"):
            expect(False, f"no fault is logged, but\n{log.read_text('utf-8')}")
    print(
        f"{archive.name} solved and exported {', '.join(EXAMPLES.values())}, in the window and on the console."
    )


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1]).is_file():
        sys.exit("Name one archive, as `python run.py build` leaves it in dist.")
    main(Path(sys.argv[1]))
