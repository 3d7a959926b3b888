"""Between a spreadsheet's typed values and the text that a sheet holds."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from planner_gui.sheets.book import Book, Sheet, clean

Value = str | float | bool | date | time | timedelta | None

_DAY_ZERO = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
"""A length of a day or more that is formatted as a time of day arrives as a date in the workbook's first year."""
_LAST_SECOND = datetime.max.replace(microsecond=0)

_LENGTH = re.compile(r"(\d{2,4}):(\d\d)(?::(\d\d))?")


def as_text(value: Value) -> str:
    match value:
        case str():
            return clean(value)
        case bool():
            return "yes" if value else "no"
        case int() | float():
            if value % 1 == 0 and abs(value) < 1e30:
                return str(int(value if abs(value) < 1e16 else Decimal(f"{value:.15g}")))
            return f"{value:.15g}"
        case datetime() if value.year not in _DAY_ZERO:
            value = (min(value, _LAST_SECOND) + timedelta(milliseconds=500)).replace(microsecond=0)
            return f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(":00").removesuffix(" 00:00")
        case datetime():
            return as_text(value - _DAY_ZERO[value.year])
        case date():
            return as_text(datetime.combine(value, time()))
        case time():
            return as_text(datetime.combine(date.min, value) - datetime.min)
        case timedelta():
            minutes, milliseconds = divmod(round(abs(value.total_seconds()) * 1000), 60_000)
            seconds = f":{milliseconds / 1000:06.3f}".rstrip("0").rstrip(".") if milliseconds else ""
            return f"{'-' * (value < timedelta())}{minutes // 60:02}:{minutes % 60:02}{seconds}"
    return ""


def book_of(**sheets: Iterable[Iterable[Any]]) -> Book:
    return Book(
        tuple(Sheet.of(name, ([*map(as_text, row)] for row in rows)) for name, rows in sheets.items())
    )


def as_value(text: str) -> Value:
    """A number, a date or a length of time, if it will read back as the same text."""
    value: Value = text or None
    with suppress(ValueError):
        if match := _LENGTH.fullmatch(text):
            value = timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=int(match[3] or 0))
        elif text[4:5] == "-" and text[:4].isdigit():
            value = date.fromisoformat(text) if len(text) == 10 else datetime.fromisoformat(text)
        elif len(text) < 16 and text[-1:].isdigit():
            value = float(text)
    return value if as_text(value) == text else text


def from_serial(number: float) -> Value:
    """The date or time that Excel keeps as this number."""
    from openpyxl.utils.datetime import from_excel  # The window opens without waiting for openpyxl.

    value: Value = from_excel(number)
    return value
