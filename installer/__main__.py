"""Builds into dist/, and prints the path of the archive."""

import platform
import shutil
import sys
import tarfile
from pathlib import Path

import PyInstaller.__main__

from installer.identity import WINDOWED
from planner_gui import __version__

ROOT = Path(__file__).parents[1]
DIST = ROOT / "dist"


def main() -> None:
    places = [f"--distpath={DIST}", f"--workpath={ROOT / 'build' / sys.platform}"]
    PyInstaller.__main__.run([str(ROOT / "build_installer.spec"), "--noconfirm", "--log-level=WARN", *places])
    name = f"{WINDOWED}-{__version__}-{platform.system()}-{platform.machine()}".replace("Darwin", "macOS")
    folder = f"{WINDOWED}.app" if sys.platform == "darwin" else WINDOWED
    if sys.platform == "win32":
        print(shutil.make_archive(str(DIST / name), "zip", DIST, folder))
    else:  # A zip file would lose the links and the permissions.
        with tarfile.open(DIST / f"{name}.tar.gz", "w:gz", compresslevel=5) as archive:
            archive.add(DIST / folder, folder)
        print(archive.name)


if __name__ == "__main__":
    main()
