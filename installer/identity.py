"""The programs' names, icon and version, in the forms that each system wants."""

import sys
from pathlib import Path
from typing import Any

from packaging.version import Version
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

from planner_gui import __version__
from planner_gui.words import RESOURCES

WINDOWED, CONSOLE = "Shopfront", "shopfront-cli"
"""They differ by more than case, which Windows and macOS do not tell apart."""


def write_icon(folder: Path, platform: str = sys.platform) -> Path:
    suffix, size = {"win32": ("ico", 256), "darwin": ("icns", 512)}.get(platform, ("png", 256))
    reader, icon = QImageReader(str(RESOURCES / "icon.svg")), folder / f"{WINDOWED}.{suffix}"
    reader.setScaledSize(QSize(size, size))
    if not reader.read().save(str(icon)):
        raise OSError(f"{icon} could not be written.")
    return icon


def windows_version() -> Any:
    """What Explorer shows under Properties."""
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*Version(__version__).release, 0, 0, 0)[:4]
    texts = dict.fromkeys(["ProductName", "FileDescription"], WINDOWED)
    texts |= dict.fromkeys(["ProductVersion", "FileVersion"], __version__)
    english_unicode = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [
            info.StringFileInfo([english_unicode]),
            info.VarFileInfo([info.VarStruct("Translation", [0x409, 0x4B0])]),
        ],
    )
