"""Writing a book as a folder of CSV files, one for each sheet."""

import re
from pathlib import Path

from planner_gui.sheets.book import Book, Row, Sheet
from planner_gui.sheets.folders import replace_together
from planner_gui.sheets.names import file_stems
from planner_gui.sheets.problems import BadFile
from planner_gui.sheets.progress import tracked
from planner_gui.words import _

_FORMULA = re.compile(r"'*(?:[=@]|(?i:sep=)|[+-](?![\d.]+$))")
"""Text that Excel would run. It is written behind an apostrophe, which reading takes off again."""

_TO_QUOTE = re.compile('[",;\t\n]')


def write_folder(folder: Path, book: Book) -> None:
    stems = file_stems([sheet.name for sheet in book.sheets])
    files = {f"{stem}.csv": sheet for stem, sheet in zip(stems, book.sheets, strict=True)}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        present = {path.name for path in folder.iterdir() if path.suffix.lower() == ".csv"}
        strangers = sorted(name for name in present - files.keys() if not name.startswith((".", "~$")))
    except OSError as fault:
        raise BadFile(_("The folder {} cannot be made: {}.").format(folder, fault.strerror)) from fault
    if strangers:
        message = _("{} already holds {}, which would become part of the plan. Choose an empty folder.")
        raise BadFile(message.format(folder, strangers[0]))
    replace_together(folder, ((name, _content(name, sheet)) for name, sheet in files.items()))


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _content(name: str, sheet: Sheet) -> bytes:
    rows = tracked(sheet.rows, _("Writing {}").format(name))
    return "".join(_line(row, sheet.width) for row in rows).encode("utf-8-sig")


def _line(row: Row, width: int) -> str:
    """Whatever could be taken for a delimiter is quoted."""
    cells = (f"'{cell}" if _FORMULA.match(cell) else cell for cell in (*row, *[""] * (width - len(row))))
    return (
        ",".join('"' + cell.replace('"', '""') + '"' if _TO_QUOTE.search(cell) else cell for cell in cells)
        + "\r\n"
    )
