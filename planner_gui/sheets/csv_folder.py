"""A book as a folder of CSV files, one for each sheet."""

import codecs
import csv
import re
from io import StringIO
from pathlib import Path

from planner_gui.sheets.book import Book, Sheet, clean
from planner_gui.sheets.files import unreadable, write_bytes
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _

_FORMULA = re.compile(r"'*(?:[=@]|[+-](?![\d.]+$))")
"""Text that Excel would run. It is written behind an apostrophe, which reading takes off again."""

_NOT_IN_FILE_NAMES = re.compile(r'[\\/:*?"<>|]')


def read_folder(folder: Path) -> Book:
    try:
        files = sorted(
            path for path in folder.iterdir() if path.suffix.lower() == ".csv" and path.name[0] != "."
        )
        sheets = tuple(_read_sheet(path) for path in files)
    except OSError as fault:
        raise unreadable(Path(fault.filename or folder), fault) from fault
    if not sheets:
        raise BadFile(
            _("{} holds no CSV files. It needs one for each sheet, such as Jobs.csv.").format(folder)
        )
    return Book(sheets)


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
    for name, sheet in files.items():
        text = StringIO()
        rows = ([*row, *[""] * (sheet.width - len(row))] for row in sheet.rows)
        csv.writer(text).writerows(
            [f"'{cell}" if _FORMULA.match(cell) else cell for cell in row] for row in rows
        )
        write_bytes(folder / name, text.getvalue().encode("utf-8-sig"))


def _read_sheet(path: Path) -> Sheet:
    content = path.read_bytes()
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
        if "\0" in text:
            raise UnicodeError
    except UnicodeError as fault:
        raise BadFile(_("{} is not in UTF-8. Save it from Excel as “CSV UTF-8”.").format(path)) from fault
    header = re.sub('"[^"]*"', "", text[:100_000]).lstrip().partition("\n")[0]
    reader = csv.reader(
        StringIO(text, newline=""), delimiter=max(",;\t", key=header.count), skipinitialspace=True
    )
    try:
        return Sheet.of(path.stem, ([_unguarded(clean(cell)) for cell in row] for row in reader))
    except csv.Error as fault:
        raise BadFile(_("{}, line {}, is not CSV: {}.").format(path, reader.line_num, fault)) from fault


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
