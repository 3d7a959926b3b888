"""The programs' names, icon and version, in the forms that each system wants."""

import struct
import sys
from pathlib import Path
from typing import Any

from packaging.version import Version
from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader, QImageWriter

from planner_gui import __version__
from planner_gui.words import RESOURCES

WINDOWED, CONSOLE = "Shopfront", "shopfront-cli"
"""They differ by more than case, which Windows and macOS do not tell apart."""


WINDOWS_SIZES = (256, 64, 48, 32, 24, 16)
"""Each is drawn afresh, since Windows would blur a large one for the title bar and Explorer's lists."""


def write_icon(folder: Path, platform: str = sys.platform) -> Path:
    suffix, size = {"win32": ("ico", 256), "darwin": ("icns", 512)}.get(platform, ("png", 256))
    icon = folder / f"{WINDOWED}.{suffix}"
    icon.write_bytes(_windows_icon() if platform == "win32" else _drawn(size, suffix))
    return icon


def _windows_icon() -> bytes:
    """A directory, and then the pictures. Qt writes only one size to a file."""
    pictures = [_drawn(size, "png") for size in WINDOWS_SIZES]
    directory, place = struct.pack("<3H", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for size, picture in zip(WINDOWS_SIZES, pictures, strict=True):
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), place)
        place += len(picture)
    return b"".join([directory, *pictures])


def _drawn(size: int, kind: str) -> bytes:
    reader, buffer = QImageReader(str(RESOURCES / "icon.svg")), QBuffer()
    reader.setScaledSize(QSize(size, size))
    if not QImageWriter(buffer, kind.encode()).write(reader.read()):
        raise OSError(f"The icon could not be drawn as {kind}.")
    return bytes(buffer.data().data())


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
