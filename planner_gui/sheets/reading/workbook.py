"""Reading a workbook: .xlsx, .xlsm, .xls or .ods."""

import zlib
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from planner_gui.sheets import limits
from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.files import is_open_elsewhere
from planner_gui.sheets.problems import BadFile, Problem, Severity
from planner_gui.sheets.progress import tracked
from planner_gui.sheets.reading import ods_xml, xlsx_xml
from planner_gui.sheets.reading.source import Source, Typed
from planner_gui.sheets.values import Value, as_text
from planner_gui.words import _

Hidden = dict[str, dict[tuple[int, int], str]]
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


def read_workbook(path: Path) -> Source:
    content = limits.read_bytes(path)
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
    content, hidden = _looked_into(path.name, content)
    workbook, text_of = CalamineWorkbook.from_filelike(BytesIO(content)), lru_cache(None, typed=True)(_text)
    sheets, merges, cells = [], {}, 0
    for name in [each.name for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]:
        raw = workbook.get_sheet_by_name(name)
        cells += (raw.end[0] + 1) * (raw.end[1] + 1) if raw.end else 0
        limits.check_cells(path.name, cells)
        rows = tracked(raw.to_python(skip_empty_area=False), _("Reading {}").format(name))
        sheet = Sheet.of(name, ([*map(text_of, row)] for row in rows))
        merges[name] = raw.merged_cell_ranges or ()
        sheets.append(sheet.with_cells(hidden[name]) if hidden and hidden.get(name) else sheet)
    warnings = []
    if hidden is None:
        warnings.append(
            _(
                "In this kind of file, an error or an uncalculated formula looks blank. Save it as .xlsx to be sure."
            )
        )
    if is_open_elsewhere(path):
        warnings.append(
            _("The file is open in a spreadsheet program. Changes that are not saved there were not read.")
        )
    notes = [
        Problem(sheet.name, 0, 0, warning, Severity.WARNING) for warning in warnings for sheet in sheets[:1]
    ]
    return Source(Book(tuple(sheets)), merges, notes)


def _text(value: Value) -> str:
    return as_text(value) if isinstance(value, str) else Typed(as_text(value))


def _looked_into(name: str, content: bytes) -> tuple[bytes, Hidden | None]:
    """The content for calamine, and the cells that it would get wrong; None where there is no XML to tell."""
    if content.startswith(b"PK"):
        with ZipFile(BytesIO(content)) as archive:
            limits.check_unpacked(name, archive)
            if "xl/workbook.xml" in archive.namelist():
                return xlsx_xml.look_into(name, archive, content)
            if "content.xml" in archive.namelist():
                return content, ods_xml.hidden_cells(name, archive)
    return content, None
