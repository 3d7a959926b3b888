"""Sets Shopfront up in a virtual environment beside this file, and starts it.

python run.py [ARGUMENTS]    open the window, or pass the arguments to `shopfront`
python run.py test [...]     run the tests, with no display
python run.py lint           run ruff, mypy and import-linter
python run.py build          build the program for desktops with no Python, and archive it in dist/
python run.py try ARCHIVE    try a built archive with real key presses; one for Windows, under Wine
python run.py benchmark ...  run the benchmarks
python run.py wine ...       any of these with Windows Python, under Wine on Debian: `wine test`, `wine build`
"""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
import venv
from hashlib import sha256
from pathlib import Path

from installer import wine

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = Path(os.environ.get("SHOPFRONT_VENV") or ROOT / ".venv")
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / "python")

# The system libraries that Qt loads on Linux, and Debian's package for each.
FOR_QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
FOR_A_WINDOW = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
FOR_A_DISPLAY = {"/usr/bin/xvfb-run": "xvfb", "/usr/bin/xauth": "xauth", "/usr/bin/xdotool": "xdotool"}
WITHOUT_A_WINDOW = {
    "solve", "promise", "advise", "sweep", "repeat", "check", "convert", "template", "generate", "model",
}  # fmt: skip


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Shopfront needs Python 3.11 or newer.")
    command, rest = arguments[0] if arguments else "", arguments[1:]
    if command == "wine":
        install_missing(wine.PACKAGES)
        return run([*wine.python(), __file__, *rest])
    if command == "try":
        install_system_libraries(FOR_QT | FOR_A_WINDOW)
        install_missing(FOR_A_DISPLAY)
        install("build")
        display = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1366x768x24 -ac"]
        return run([*display, PYTHON, "-m", "installer.check", *(str(Path(n).resolve()) for n in rest)], ROOT)
    if command == "test":
        install_system_libraries(FOR_QT)
        install("test")
        return run([PYTHON, "-m", "pytest", "--numprocesses=logical", "--maxprocesses=4", *rest], ROOT)
    if command == "lint":
        install("lint")
        checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
        return max(run([str(PROGRAMS / tool), *options], ROOT) != 0 for tool, *options in checks)
    if command == "build":
        install_system_libraries(FOR_QT | FOR_A_WINDOW)
        install("build")
        return run([PYTHON, "-m", "installer"], ROOT)
    if command == "benchmark":
        install("benchmark")
        os.environ["PYTHONPATH"] = str(ROOT)
        return run([PYTHON, "-m", "benchmarks", *rest])
    if command not in WITHOUT_A_WINDOW and not command.startswith("-"):
        install_system_libraries(FOR_QT | FOR_A_WINDOW)
    install("")
    return run([str(PROGRAMS / "shopfront"), *arguments])


def install(extra: str) -> None:
    """Does nothing if pyproject.toml and this folder are as they were the last time."""
    stamp = ENVIRONMENT / f"installed-{extra or 'shopfront'}"
    wanted = sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing. This takes a minute or two, once.", file=sys.stderr)
    if not shutil.which("pip", path=PROGRAMS):
        try:
            import ensurepip  # noqa: F401
        except ImportError:
            install_packages(["python3-venv"])
        venv.create(ENVIRONMENT, with_pip=True)
    target = f".[{extra}]" if extra else "."
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; the reason is above.")
    stamp.write_text(wanted)


def install_system_libraries(libraries: dict[str, str]) -> None:
    if sys.platform != "linux":
        return
    missing = [package for library, package in libraries.items() if not loads(library)]
    folders = [Path("/usr/share/fonts"), Path("/usr/local/share/fonts")]
    if not any(any(folder.rglob("*.[ot]t[fc]")) for folder in folders):
        missing.append("fonts-dejavu-core")
    if missing:
        install_packages(missing)


def install_missing(packages: dict[str, str]) -> None:
    """Each of Debian's packages is known by something that it installs."""
    if sys.platform != "linux":
        sys.exit("This command is for Linux.")
    if missing := [package for sign, package in packages.items() if not Path(sign).exists()]:
        install_packages(missing)


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_packages(packages: list[str]) -> None:
    command = ["apt-get", "install", "--yes", "--no-install-recommends", *packages]
    if sys.platform == "linux" and shutil.which("apt-get") and os.geteuid() == 0:
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update", "-qq"], stdout=sys.stderr)
        if not subprocess.call([*command, "-qq"], env=quiet, stdout=sys.stderr):
            return
    sys.exit(f"Some system packages are missing. On Debian or Ubuntu, run:\n\n    sudo {' '.join(command)}\n")


def run(command: list[str], folder: Path | None = None) -> int:
    """Ctrl-C is left to the command, which answers it with its best result so far."""
    with subprocess.Popen(command, cwd=folder) as process:
        usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
        code = process.wait()
    signal.signal(signal.SIGINT, usual)
    return code


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
