"""Reading a workbook: .xlsx, .xlsm, .xls or .ods."""

import zlib
from datetime import date
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from planner_gui.sheets import limits
from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.locks import is_open_elsewhere
from planner_gui.sheets.problems import BadFile, Problem, Severity
from planner_gui.sheets.progress import tracked
from planner_gui.sheets.reading import csv_files, ods_xml
from planner_gui.sheets.reading.source import Misdated, Overlooked, Source, Typed
from planner_gui.sheets.values import Value, as_text
from planner_gui.words import _

_SIGNATURES = (b"PK", b"\xd0\xcf\x11\xe0")
_DAMAGE = (
    CalamineError,
    BadZipFile,
    ParseError,
    zlib.error,
    EOFError,
    LookupError,
    ValueError,
    OverflowError,
    OSError,
    RuntimeError,
)


def read_workbook(path: Path, encoding: str = "") -> Source:
    """`encoding` is for a text file that only has a workbook's name."""
    content = limits.read_bytes(path)
    is_disguised = path.suffix.lower().startswith((".xl", ".htm", ".mht", ".xml")) and not content.startswith(
        _SIGNATURES
    )
    if is_disguised and (source := csv_files.read_disguised(path, content, encoding)):
        return source
    try:
        return _read(path, content)
    except BaseException as fault:
        # A panic in calamine's Rust is no Exception, and has no class that can be imported.
        if not isinstance(fault, _DAMAGE) and type(fault).__name__ != "PanicException":
            raise
        message = _(
            "{} is not a workbook, or is damaged or locked by a password. Save it from Excel as .xlsx."
        )
        raise BadFile(message.format(path.name)) from fault


def _read(path: Path, content: bytes) -> Source:
    content, overlooked = _looked_into(path.name, content)
    workbook = CalamineWorkbook.from_filelike(BytesIO(content))
    text_of = lru_cache(None, typed=True)(_text if overlooked else _text_without_format)
    sheets, merges, cells = [], {}, 0
    for name in [each.name for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]:
        raw = workbook.get_sheet_by_name(name)
        cells += (raw.end[0] + 1) * (raw.end[1] + 1) if raw.end else 0
        limits.check_cells(path.name, cells)
        rows = tracked(raw.to_python(skip_empty_area=False), _("Reading {}").format(name))
        sheet = Sheet.of(name, ([*map(text_of, row)] for row in rows))
        merges[name] = raw.merged_cell_ranges or ()
        wrong = overlooked.get(name, Overlooked()).cells
        sheets.append(sheet.with_cells(wrong) if wrong else sheet)
    warnings = []
    if not overlooked:
        warnings.append(
            _(
                "In this kind of file, an error or an uncalculated formula looks blank, and hidden rows are read too. "
                "Save it as .xlsx to be sure."
            )
        )
    if is_open_elsewhere(path):
        warnings.append(
            _("The file is open in a spreadsheet program. Changes that are not saved there were not read.")
        )
    notes = [
        Problem(sheet.name, 0, 0, warning, Severity.WARNING) for warning in warnings for sheet in sheets[:1]
    ]
    return Source(
        Book(tuple(sheets)),
        merges,
        notes,
        hidden_sheets=frozenset(
            each.name
            for each in workbook.sheets_metadata
            if each.visible != SheetVisibleEnum.Visible and each.name in merges
        ),
        hidden_rows={name: each.hidden_rows for name, each in overlooked.items() if name in merges},
    )


def _text(value: Value) -> str:
    return as_text(value) if isinstance(value, str) else Typed(as_text(value))


def _text_without_format(value: Value) -> str:
    """Whole days after a workbook's day zero are a number with a date's format, but for the one day that is 24:00."""
    text = _text(value)
    hours = int(text[:-3]) if type(value) is date and text.endswith(":00") else 0
    return Misdated(hours // 24) if hours > 24 else text


def _looked_into(name: str, content: bytes) -> tuple[bytes, dict[str, Overlooked]]:
    """The content for calamine, and by sheet what it would overlook, where there is XML to tell."""
    if content.startswith(b"PK"):
        with ZipFile(BytesIO(content)) as archive:
            limits.check_unpacked(name, archive)
            if "xl/workbook.xml" in archive.namelist():
                from planner_gui.sheets.reading import xlsx_xml  # The window opens without openpyxl.

                return xlsx_xml.look_into(name, archive, content)
            if "content.xml" in archive.namelist():
                return content, ods_xml.look_into(name, archive)
    return content, {}
