"""How large a file may be. Each limit is checked before the memory is spent."""

from pathlib import Path
from zipfile import ZipFile

from planner_gui.sheets.files import unreadable
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _

MB = 1_000_000
MOST_BYTES, MOST_UNPACKED_BYTES, MOST_CELLS = 200 * MB, 1000 * MB, 5_000_000


def read_bytes(path: Path) -> bytes:
    try:
        if (size := path.stat().st_size) > MOST_BYTES:
            raise BadFile(
                _("{} has {:,} MB. Shopfront reads up to {:,} MB.").format(
                    path.name, size // MB, MOST_BYTES // MB
                )
            )
        return path.read_bytes()
    except OSError as fault:
        raise unreadable(path, fault) from fault


def check_unpacked(name: str, archive: ZipFile) -> None:
    if (size := sum(member.file_size for member in archive.infolist())) > MOST_UNPACKED_BYTES:
        message = _("{} unpacks to {:,} MB. Shopfront reads up to {:,} MB.")
        raise BadFile(message.format(name, size // MB, MOST_UNPACKED_BYTES // MB))


def check_cells(name: str, cells: int, farthest: str = "") -> None:
    """A sheet counts from A1 to its last row and column that hold a value. `farthest` is a cell in that column."""
    if cells > MOST_CELLS:
        message = _("{} spans {:,} cells, and Shopfront reads up to {:,}.").format(name, cells, MOST_CELLS)
        cure = _("If {} is a stray cell, clear it.") if farthest else _("Look for a stray cell far out.")
        raise BadFile(f"{message} {cure.format(farthest)}")
