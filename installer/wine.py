"""Windows Python under Wine, in .wine/, for trying Shopfront's Windows side from Linux.

`python run.py wine ARGUMENTS` does there what `python run.py ARGUMENTS` does on Windows. So this module
runs before anything is installed, and has only the standard library.
"""

import os
import shutil
import stat
import struct
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
HOME = ROOT / ".wine"
PYTHON, PREFIX, CONSTRAINTS = HOME / "python", HOME / "prefix", HOME / "constraints.txt"

LINKER, COMPILER = "x86_64-w64-mingw32-ld", "x86_64-w64-mingw32-gcc"
FONTS = Path("/usr/share/fonts/truetype/liberation")
PACKAGES = {
    "/usr/bin/wine": "wine",
    "/usr/lib/wine/wine64": "wine64",
    f"/usr/bin/{COMPILER}": "gcc-mingw-w64-x86-64-win32",
    str(FONTS): "fonts-liberation",
}


def environment(prefix: Path = PREFIX) -> dict[str, str]:
    """numpy needs Microsoft's C library in place of Wine's. Nothing needs .NET, a browser or menu entries."""
    overrides = "ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe="
    return {"WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": overrides}


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


def python() -> list[str]:
    """The command for Windows Python. It is set up the first time, and our own environment is made to suit it."""
    if not CONSTRAINTS.exists():
        print("Setting up Wine. This takes a minute, once.", file=sys.stderr)
        _fetch_python()
        make_prefix(os.environ | environment())
        # Written last, as the sign that all went well. The newest Qt does not load under Wine 8.
        CONSTRAINTS.write_text("PySide6-Essentials<6.9\n")
    # As a URL, since pip would split a path at its spaces.
    constraints = CONSTRAINTS.as_uri().replace("file://", "file:///Z:")
    os.environ.update(environment(), SHOPFRONT_VENV=windows_path(HOME / "venv"), PIP_CONSTRAINT=constraints)
    _write_through_pipes()
    return ["wine", str(PYTHON / "python.exe")]


def make_prefix(settings: dict[str, str], user: int | None = None) -> None:
    """A Windows 10 with no Python in it, and with the parts that Wine 8 lacks or gets wrong."""
    font = struct.pack("<5i8x64s", -12, 0, 0, 0, 400, "Liberation Sans".encode("utf-16-le")).hex()
    metrics = [
        "reg",
        "add",
        r"HKCU\Control Panel\Desktop\WindowMetrics",
        "/f",
        "/t",
        "REG_BINARY",
        "/d",
        font,
    ]
    fonts = ([*metrics, "/v", f"{use}Font"] for use in ("Message", "Menu", "Status", "Icon"))
    for command in (["wineboot", "--init"], ["winecfg", "-v", "win10"], *fonts):
        _call(["wine", *command], env=settings, user=user, cwd="/")
    _call(["wineserver", "--wait"], env=settings, user=user, cwd="/")
    prefix = Path(settings["WINEPREFIX"])
    windows = prefix / "drive_c" / "windows"
    shutil.copy(PYTHON / "ucrtbase.dll", windows / "system32")
    for file in FONTS.glob("*.ttf"):
        shutil.copy(file, windows / "Fonts")
    # Libraries written in Rust take their random numbers from here.
    exports = prefix / "bcryptprimitives.def"
    exports.write_text("EXPORTS\nProcessPrng=advapi32.SystemFunction036\n")
    _call([LINKER, "--shared", "-e", "0", exports, "-o", windows / "system32" / "bcryptprimitives.dll"])
    colours = Path(__file__).with_name("wine_colours.c")
    _call([COMPILER, "-shared", colours, "-o", windows / "system32" / "windows.ui.viewmanagement.dll"])


def _write_through_pipes() -> None:
    """Python under Wine takes a terminal or a pipe for its output, but does not start with a file."""
    for stream in (1, 2):
        if stat.S_ISREG(os.fstat(stream).st_mode):
            relay = subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=stream, start_new_session=True)
            assert relay.stdin
            os.dup2(relay.stdin.fileno(), stream)


def _fetch_python() -> None:
    if not shutil.which("micromamba"):
        sys.exit("Windows Python is fetched from conda-forge with micromamba. Install that first.")
    shutil.rmtree(HOME, ignore_errors=True)
    source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"]
    _call(["micromamba", "create", "--yes", "--quiet", "--prefix", PYTHON, *source, "python=3.11"])
    # micromamba puts pip where Linux would have it, and to Windows this folder would hide Lib.
    shutil.rmtree(PYTHON / "lib", ignore_errors=True)


def _call(command: Sequence[str | Path], **options: Any) -> None:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, **options)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\n{command[0]} failed, so Wine is not set up.")
