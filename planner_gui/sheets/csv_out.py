"""Writing a book as a folder of CSV files, one for each sheet."""

import re
from contextlib import ExitStack
from pathlib import Path

from planner_gui.sheets.book import Book, Row
from planner_gui.sheets.files import replacing
from planner_gui.sheets.problems import BadFile
from planner_gui.sheets.progress import tracked
from planner_gui.words import _

_FORMULA = re.compile(r"'*(?:[=@]|(?i:sep=)|[+-](?![\d.]+$))")
"""Text that Excel would run. It is written behind an apostrophe, which reading takes off again."""

_TO_QUOTE = re.compile('[",;\t\n]')
_NOT_IN_FILE_NAMES = re.compile(r'[\\/:*?"<>|]')


def write_folder(folder: Path, book: Book) -> None:
    files = {f"{_NOT_IN_FILE_NAMES.sub('-', sheet.name)}.csv": sheet for sheet in book.sheets}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        strangers = sorted(path.name for path in folder.glob("*.csv") if path.name not in files)
    except OSError as fault:
        raise BadFile(_("The folder {} cannot be made: {}.").format(folder, fault.strerror)) from fault
    if strangers:
        message = _("{} already holds {}, which would become part of the plan. Choose an empty folder.")
        raise BadFile(message.format(folder, strangers[0]))
    # No file takes its place until all are written.
    with ExitStack() as drafts:
        for name, sheet in files.items():
            file = drafts.enter_context(replacing(folder / name))
            file.write(
                "".join(
                    _line(row, sheet.width) for row in tracked(sheet.rows, _("Writing {}").format(name))
                ).encode("utf-8-sig")
            )
            file.flush()


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _line(row: Row, width: int) -> str:
    """Whatever could be taken for a delimiter is quoted."""
    cells = (f"'{cell}" if _FORMULA.match(cell) else cell for cell in (*row, *[""] * (width - len(row))))
    return (
        ",".join('"' + cell.replace('"', '""') + '"' if _TO_QUOTE.search(cell) else cell for cell in cells)
        + "\r\n"
    )
