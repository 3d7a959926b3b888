"""A column of moments as a whole: marks for no date, midnights, zones, and numbers that stand for dates."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date

from planner_gui.importing.tables.columns import is_number
from planner_gui.importing.tables.findings import Findings
from planner_gui.importing.tables.spellings import has_zone, is_no_date
from planner_gui.sheets.cells import DATE_AND_TIME, DUE, Kind
from planner_gui.sheets.problems import Severity
from planner_gui.sheets.values import as_text, from_serial
from planner_gui.words import _

Remark = tuple[int, str, Severity]
"""About the text at this index, which is the first of its kind."""

_COMPACT = re.compile(r"(20\d\d)(0[1-9]|1[0-2])([0-3]\d)")
_SERIAL = re.compile(r"4[5-9]\d{3}(\.\d+)?")
"""As Excel counts the days of 2023 to 2036."""
_ANY_SERIAL = re.compile(r"(3[7-9]|[4-6]\d|7[0-3])\d{3}(\.\d+)?")
_WEEK = re.compile(
    r"(20\d\d)(?:[-/ ]?[ck]?w ?|[-/.])?(\d\d)|(?:[ck]?w|wk|week)\.? ?(\d\d?)[-/. ]+(20\d\d)", re.I
)


def as_moments(
    kind: Kind, texts: Sequence[str], written: Sequence[str], findings: Findings
) -> tuple[list[str], list[Remark]]:
    """`texts` are in our spelling already, and `written` as the file has them."""
    column = _Column(texts, written)
    foreign = findings.is_foreign or kind is DATE_AND_TIME
    column.tell(
        has_zone, _("Times in UTC became this computer's. Those of other zones are read as written."), written
    )
    column.change(
        lambda text: "" if is_no_date(text) or (foreign and text in ("0", "00:00", "24:00")) else text
    )
    marks = [old if not new else "" for old, new in zip(written, column.texts, strict=True)]
    column.tell(bool, _("“{}” is read as no date."), marks)
    if foreign or findings.has_dates:
        column.change(lambda text: "-".join(match.groups()) if (match := _COMPACT.fullmatch(text)) else text)
    if foreign:
        _read_foreign(column, kind)
    else:
        _doubt_our_own(column, kind, findings.has_dates)
    return column.texts, column.remarks


class _Column:
    def __init__(self, texts: Sequence[str], written: Sequence[str]) -> None:
        self.texts, self.written, self.remarks = list(texts), written, list[Remark]()

    def numbers(self) -> list[str]:
        return [text for text in self.texts if is_number(text)]

    def change(
        self, how: Callable[[str], str], message: str = "", severity: Severity = Severity.NOTE
    ) -> None:
        """The message is given the first text that changes, and what became of it."""
        changes = {text: new for text in set(self.texts) if text and (new := how(text)) != text}
        first = next((index for index, text in enumerate(self.texts) if text in changes), None)
        self.texts = [changes.get(text, text) for text in self.texts]
        if message and first is not None:
            self.remarks.append((first, message.format(self.written[first], self.texts[first]), severity))

    def tell(
        self,
        holds: Callable[[str], object],
        message: str,
        texts: Sequence[str],
        severity: Severity = Severity.NOTE,
    ) -> None:
        if (first := next((index for index, text in enumerate(texts) if holds(text)), None)) is not None:
            self.remarks.append((first, message.format(texts[first]), severity))


def _read_foreign(column: _Column, kind: Kind) -> None:
    if kind is not DATE_AND_TIME:
        column.change(lambda text: text.removesuffix(" 00:00"))
    numbers = column.numbers()
    if any(map(_SERIAL.fullmatch, numbers)) and all(float(each) > 36_999 for each in numbers):
        column.change(
            lambda text: as_text(from_serial(float(text))) if _ANY_SERIAL.fullmatch(text) else text,
            _("These numbers were read as Excel's count of days: {} is {}."),
        )
    message = _("“{}” is read as a year and its week, and so as {}. If it is not, write a date.")
    column.change(lambda text: _day_of_week(text, 7 if kind is DUE else 1), message, Severity.WARNING)


def _doubt_our_own(column: _Column, kind: Kind, has_dates: bool) -> None:
    """Here a number counts from Start, and a Due may be at the very start of a day."""
    if has_dates and all(map(_SERIAL.fullmatch, column.numbers())):
        message = _(
            "These numbers look like dates that have lost their format, but are read as time units from Start."
        )
        column.tell(is_number, message, column.texts, Severity.WARNING)
    if kind is DUE:
        message = _("“{}” is read as the start of that day. For its end, write the date alone.")
        column.tell(lambda text: text.endswith(" 00:00"), message, column.texts, Severity.WARNING)


def _day_of_week(text: str, weekday: int) -> str:
    with suppress(ValueError):
        if match := _WEEK.fullmatch(text):
            return date.fromisocalendar(
                int(match[1] or match[4]), int(match[2] or match[3]), weekday
            ).isoformat()
    return text
