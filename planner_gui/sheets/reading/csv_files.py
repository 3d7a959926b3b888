"""Reading CSV files, one for each sheet."""

import codecs
import csv
import locale
import re
from collections.abc import Sequence
from io import StringIO
from pathlib import Path

from charset_normalizer import from_bytes

from planner_gui.sheets import limits
from planner_gui.sheets.book import Book, Sheet, clean
from planner_gui.sheets.csv_out import unguarded
from planner_gui.sheets.files import unreadable
from planner_gui.sheets.folders import check_whole
from planner_gui.sheets.problems import BadFile, Problem, Severity, column_letters
from planner_gui.sheets.progress import tracked
from planner_gui.sheets.reading.markup import is_markup, read_markup
from planner_gui.sheets.reading.source import Source
from planner_gui.words import _

SUFFIXES = (".csv", ".tsv", ".txt")
CODE_PAGES = {
    "cp1252": _("Western European"),
    "cp1250": _("Central European"),
    "cp1251": _("Cyrillic"),
    "cp1253": _("Greek"),
    "cp1254": _("Turkish"),
    "cp1255": _("Hebrew"),
    "cp1256": _("Arabic and Persian"),
    "gb18030": _("Chinese, simplified"),
    "cp950": _("Chinese, traditional"),
    "cp932": _("Japanese"),
    "cp949": _("Korean"),
}


def files_in(folder: Path) -> list[Path]:
    try:
        check_whole(folder)
        files = sorted(
            path
            for path in folder.iterdir()
            if path.suffix.lower() == ".csv" and not path.name.startswith((".", "~$"))
        )
    except OSError as fault:
        raise unreadable(folder, fault) from fault
    if not files:
        raise BadFile(
            _("{} holds no CSV files. It needs one for each sheet, such as Jobs.csv.").format(folder)
        )
    return files


def read_csv(paths: Sequence[Path], encoding: str = "") -> Source:
    """`encoding` is for files that are not Unicode. They share one guess, so that a name reads alike in all."""
    contents = {path: limits.read_bytes(path) for path in paths}
    texts = {path: _unicode(content) for path, content in contents.items()}
    legacy, notes = [path for path, text in texts.items() if text is None], list[Problem]()
    code_page = encoding or (_guess(b"\n".join(contents[path] for path in legacy)) if legacy else "")
    sheets, local, lengths, cells = [], set[str](), {}, 0
    for path, text in texts.items():
        text = _decoded(path, contents[path], code_page) if text is None else text
        if "\0" in text.partition("\n")[0] or text.startswith("PK\x03"):
            raise BadFile(_("{} is not a text file. Save it from Excel as “CSV UTF-8”.").format(path))
        delimiter, text = _delimiter(text)
        limits.check_cells(path.name, cells := cells + text.count(delimiter) + text.count("\n"))
        rows = _parsed(path, text, delimiter)
        sheets.append(_sheet(path, rows))
        lengths[path.stem] = [*map(len, rows)]
        local |= {path.stem} if delimiter != "," else set()
        if path in legacy and not encoding and not notes:
            notes.append(_guessed(sheets[-1], code_page))
    return Source(
        Book(tuple(sheets)), {}, notes, frozenset(local), code_page if legacy else "", lengths=lengths
    )


def read_text(name: str, text: str) -> Source:
    """A table from the clipboard. Raises `BadFile`."""
    delimiter, text = _delimiter(text)
    limits.check_cells(name, text.count(delimiter) + text.count("\n"))
    rows, local = _parsed(Path(name), text, delimiter), frozenset([name] * (delimiter != ","))
    return Source(Book((_sheet(Path(name), rows),)), local=local, lengths={name: [*map(len, rows)]})


def read_disguised(path: Path, content: bytes, encoding: str) -> Source | None:
    """A file that is named as a workbook, if it is a table as text or as a web page."""
    if (text := _unicode(content)) is None:
        text = content.decode(encoding or _guess(content), "replace")
    if is_markup(text):
        return read_markup(path.stem, text)
    lines, delimiter = [*filter(str.strip, text[:100_000].splitlines())], _delimiter(text)[0]
    is_table = "\0" not in text[:100_000] and sum(delimiter in line for line in lines) > max(
        1, 0.6 * len(lines)
    )
    return read_csv([path], encoding) if is_table else None


def _unicode(content: bytes) -> str | None:
    odd, even = content[1:200:2].count(0), content[:200:2].count(0)
    encoding = "utf-8-sig"
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif max(odd, even) > len(content[:200]) / 4:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        return content.decode(encoding)
    except UnicodeError:
        return None


def _guess(content: bytes) -> str:
    """The system's own, unless that is the Western one. In Latin scripts, accented letters stand among plain ones."""
    if (own := locale.getencoding().replace("cp936", "gb18030")) in CODE_PAGES.keys() - {"cp1252"}:
        return own
    if not re.search(rb"[\x80-\xff]{3}", content):
        return (
            "cp1250"
            if re.search(rb"[\x8d\x8f\x9d]|[A-Za-z][\xa3\xa5\xb3\xb9\xbf][a-z]", content)
            else "cp1252"
        )
    words = b" ".join(dict.fromkeys(re.findall(rb"[\x80-\xff][\x40-\xff ]*", content)))[:20_000]
    best = from_bytes(words, cp_isolation=[*CODE_PAGES]).best()
    # Korean and Chinese share their bytes, and a Korean system has been answered above.
    return best.encoding.replace("cp949", "gb18030") if best else "cp1252"


def _guessed(sheet: Sheet, encoding: str) -> Problem:
    cells = ((row, column, text) for row, texts in enumerate(sheet.rows) for column, text in enumerate(texts))
    row, column, text = next((cell for cell in cells if not cell[2].isascii()), (0, 0, ""))
    message = _("The file's characters were guessed to be {}. If “{}” looks wrong, choose others.")
    return Problem(
        sheet.name,
        row,
        column,
        message.format(CODE_PAGES.get(encoding, encoding), text),
        Severity.WARNING,
        asks="encoding",
    )


def _decoded(path: Path, content: bytes, encoding: str) -> str:
    as_utf8 = content.decode(errors="replace")
    if 0 < (broken := as_utf8.count("\ufffd")) < len(re.findall("[^\0-\x7f]", as_utf8)) / 2 and broken < 4:
        line = as_utf8.partition("\ufffd")[0].count("\n") + 1
        raise BadFile(
            _("{} is in UTF-8, but line {} has a character that is not. Type it again.").format(path, line)
        )
    try:
        return content.decode(encoding)
    except LookupError as fault:
        raise BadFile(
            _("There is no encoding called “{}”. Try one of: {}.").format(encoding, ", ".join(CODE_PAGES))
        ) from fault
    except UnicodeError as fault:
        message = _("The characters in {} are neither Unicode nor {}. Save it from Excel as “CSV UTF-8”.")
        raise BadFile(message.format(path, CODE_PAGES.get(encoding, encoding)), asks="encoding") from fault


def _delimiter(text: str) -> tuple[str, str]:
    """The one that Excel's first line names, or else the one in the most lines; and the text without that line."""
    if named := re.match(r'"?sep=([^"\r\n])"?(\r\n?|\n)', text, re.IGNORECASE):
        return named[1], text[named.end() :]
    lines = re.sub('"[^"]*"', "", text[:100_000]).splitlines()[:200]
    counts = {delimiter: sum(delimiter in line for line in lines) for delimiter in "\t;,|"}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ",", text


def _parsed(path: Path, text: str, delimiter: str) -> list[list[str]]:
    reader = csv.reader(StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = list(reader)
    except csv.Error as fault:
        raise BadFile(_("{}, line {}, is not CSV: {}.").format(path, reader.line_num, fault)) from fault
    if rows and rows[-1] and text.count('"') % 2 and "\n" in rows[-1][-1].strip():
        raise BadFile(_("{}, row {}, has a quotation mark that is never closed.").format(path, len(rows)))
    return rows


def _sheet(path: Path, rows: list[list[str]]) -> Sheet:
    sheet = Sheet.of(
        path.stem,
        (
            [cell and unguarded(clean(cell)) for cell in row]
            for row in tracked(rows, _("Reading {}").format(path.name))
        ),
    )
    widest = next((number for number, row in enumerate(sheet.rows, 1) if len(row) == sheet.width), 0)
    limits.check_cells(path.name, len(sheet.rows) * sheet.width, f"{column_letters(sheet.width - 1)}{widest}")
    return sheet
