"""The kinds of cell, and how each is read from its text."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from planner_gui.sheets.book import key
from planner_gui.sheets.clock import Clock
from planner_gui.sheets.dates import read_date
from planner_gui.words import _

LARGEST = 1e9
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
TICKS, CROSSES = {"yes", "y", "x", "1", "true", "✓", "✔"}, {"no", "n", "0", "false"}

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"[+-]?(0,\d+|\d+,(\d\d?|\d{4,}))")
_HOURS_MINUTES = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_WITH_UNIT = re.compile(r"([\d.,]+)([a-z]+)")
SECONDS_IN = {
    name: seconds
    for seconds, names in {
        1: "s sec secs second seconds", 60: "m min mins minute minutes", 3600: "h hr hrs hour hours",
        86400: "d day days", 604800: "w week weeks",
    }.items()
    for name in names.split()
}  # fmt: skip


class BadCell(ValueError):
    """Says what is wrong with a cell's text, and how to mend it."""


@dataclass(frozen=True, eq=False)
class Kind:
    """`expects` completes "Enter ...". `stand_in` takes the place of a bad cell, so that checking can go on."""

    parse: Callable[[str, Clock], Any]
    expects: str
    stand_in: Any = None
    choices: tuple[str, ...] = ()
    numeric: bool = False
    percent: bool = False


def _refuse(text: str, expects: str) -> BadCell:
    return BadCell(_("“{}” cannot be read. Enter {}.").format(text, expects))


def read_number(text: str) -> float | None:
    if _DECIMAL_COMMA.fullmatch(text):
        text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text):
        return None
    if abs(float(text)) > LARGEST:
        raise BadCell(_("{} is too large. Enter at most {:.0f}.").format(text, LARGEST))
    return float(text) + 0.0


def _not_negative(value: float, text: str) -> float:
    if value < 0:
        raise BadCell(_("{} is negative. Enter 0 or more.").format(text))
    return value


def _number(text: str, _clock: Clock) -> float:
    if (value := read_number(text)) is None:
        raise _refuse(text, NUMBER.expects)
    return value


def _amount(text: str, clock: Clock) -> float:
    return _not_negative(_number(text, clock), text)


def _share(text: str, clock: Clock) -> float:
    return _amount(text[:-1].strip(), clock) / 100 if text.endswith("%") else _amount(text, clock)


def _narrowed(kind: Kind, allows: Callable[[Any], bool], expects: str, stand_in: Any) -> Kind:
    def parse(text: str, clock: Clock) -> Any:
        if not allows(value := kind.parse(text, clock)):
            raise BadCell(_("{} is not possible here. Enter {}.").format(text, expects))
        return value

    return Kind(parse, expects, stand_in, numeric=True, percent=kind.percent)


def _count(text: str, _clock: Clock) -> int:
    if (value := read_number(text)) is None or value % 1:
        raise _refuse(text, COUNT.expects)
    return int(_not_negative(value, text))


def _yes_no(text: str, _clock: Clock) -> bool:
    if key(text) not in TICKS | CROSSES:
        raise _refuse(text, YES_NO.expects)
    return key(text) in TICKS


def _length(text: str, clock: Clock) -> float | None:
    if (value := read_number(text)) is not None:
        return value
    if text.startswith("-") and (value := _length(text[1:].lstrip("-"), clock)) is not None:
        return -value
    if match := _HOURS_MINUTES.fullmatch(text):
        return (int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3] or 0)) / clock.seconds
    parts = _WITH_UNIT.findall(key(text))
    if not parts or "".join(map("".join, parts)) != key(text) or re.search(r"\d\s+\d", text):
        return None
    seconds = 0.0
    for digits, unit in parts:
        if (value := read_number(digits)) is None or unit not in SECONDS_IN:
            return None
        seconds += value * SECONDS_IN[unit]
    return seconds / clock.seconds


def _duration(text: str, clock: Clock) -> float:
    if (value := _length(text, clock)) is None:
        raise _refuse(text, DURATION.expects)
    return _not_negative(value, text)


def number_among_dates(texts: Sequence[str]) -> int:
    """Counting from 1, the first of the texts that is a plain number other than 0, if another is a date."""
    numbers = (
        row for row, text in enumerate(texts, 1) if _NUMBER.fullmatch(text.replace(",", ".")) and text != "0"
    )
    return next(numbers, 0) if any(map(read_date, texts)) else 0


def _date_and_time(text: str, _clock: Clock) -> datetime:
    if not (found := read_date(text)):
        raise _refuse(text, DATE_AND_TIME.expects)
    return found[0]


def _moment(text: str, clock: Clock, end_of_day: bool = False) -> float:
    if (value := read_number(text)) is not None:
        return value
    if not (found := read_date(text)):
        raise _refuse(text, MOMENT.expects)
    if clock.start is None:
        raise BadCell(_("A date needs the plan's Start. Enter Start in Settings, or a number here."))
    when, has_time = found
    return clock.length(when + timedelta(days=end_of_day and not has_time) - clock.start)


def _parts(text: str, sizes: tuple[int, ...], expects: str, parse: Callable[[str], float]) -> list[float]:
    parts = [part.strip() for part in text.split("~")]
    if len(parts) not in sizes or not all(parts):
        raise _refuse(text, expects)
    values = [parse(part) for part in parts]
    if values != sorted(values):
        raise BadCell(
            _("The parts of “{}” are out of order. Enter them from lowest to highest.").format(text)
        )
    return values


def _uncertain_duration(text: str, clock: Clock) -> tuple[float, float, float]:
    values = _parts(text, (1, 3), UNCERTAIN_DURATION.expects, lambda part: _duration(part, clock))
    return values[0], values[len(values) // 2], values[-1]


def _due(text: str, clock: Clock) -> tuple[float, float, float, float]:
    values = _parts(text, (1, 3, 4), DUE.expects, lambda part: _moment(part, clock, end_of_day=True))
    return values[0], values[(len(values) - 1) // 2], values[len(values) // 2], values[-1]


def _time_of_day(text: str, _clock: Clock) -> timedelta:
    match = _HOURS_MINUTES.fullmatch(f"{text}:00" if text.isdecimal() else text)
    time = match and timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3] or 0))
    if time is None or time > timedelta(days=1):
        raise _refuse(text, TIME_OF_DAY.expects)
    return time


def _days(text: str, _clock: Clock) -> frozenset[int] | date:
    """Weekdays from Monday as 0, or one date."""
    if (found := read_date(text)) and not found[1]:
        return found[0].date()
    days: set[int] = set()
    for part in re.split("[,;]", key(text)):
        names = re.split("[-–]", part)
        ends = [
            n for name in names for n, day in enumerate(WEEKDAYS) if len(name) > 1 and day.startswith(name)
        ]
        if not len(ends) == len(names) <= 2:
            raise _refuse(text, DAYS.expects)
        days.update((ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1))
    return frozenset(days)


def split_list(text: str) -> tuple[str, ...]:
    return tuple(name for part in text.split(",") if (name := part.strip()))


def choice(*choices: str) -> Kind:
    expects = _("one of: {}").format(", ".join(choices))
    known = {key(each.replace("_", "")): each for each in choices}

    def parse(text: str, _clock: Clock) -> str:
        if (found := known.get(key(text.replace("_", "")))) is None:
            raise _refuse(text, expects)
        return found

    return Kind(parse, expects, choices=choices)


def several(kind: Kind, most: int) -> Kind:
    expects = _("up to {} of these, with commas between: {}").format(most, ", ".join(kind.choices))
    expects = expects if most > 1 else kind.expects

    def parse(text: str, clock: Clock) -> tuple[Any, ...]:
        values = tuple(kind.parse(part, clock) for part in split_list(text))
        if not 1 <= len(set(values)) == len(values) <= most:
            raise _refuse(text, expects)
        return values

    return Kind(parse, expects, choices=kind.choices)


TEXT = Kind(lambda text, _clock: text, _("a name"))
LIST = Kind(lambda text, _clock: split_list(text), _("names with commas between"))
NUMBER = Kind(_number, _("a number such as 12.5, with no thousands separator"), 0.0, numeric=True)
AMOUNT = Kind(_amount, NUMBER.expects, 0.0, numeric=True)
SHARE = Kind(_share, _("a share such as 0.05 or 5%"), 0.0, numeric=True, percent=True)
COUNT = Kind(_count, _("a whole number"), numeric=True)
POSITIVE = _narrowed(AMOUNT, lambda value: value >= 1 / LARGEST, _("a number above 0"), 1.0)
POSITIVE_COUNT = _narrowed(COUNT, bool, _("a whole number above 0"), 1)
PART = _narrowed(SHARE, lambda value: value <= 1, _("a share from 0 to 1, such as 0.05 or 5%"), 0.0)
YES_NO = Kind(_yes_no, _("yes or no"), True, choices=("yes", "no"))
DURATION = Kind(_duration, _("a number of time units, or a length such as 1:30 or 45 min"), numeric=True)
UNCERTAIN_DURATION = Kind(
    _uncertain_duration, _("a time such as 12, 1:30 or 45 min, or low~likely~high"), (0.0,) * 3, numeric=True
)
DATE_AND_TIME = Kind(_date_and_time, _("a date and time such as 2027-03-01 06:00"), datetime(2000, 1, 1))
MOMENT = Kind(
    _moment, _("a number of time units from Start, or a date such as 2027-03-01 14:00"), numeric=True
)
DUE = Kind(
    _due,
    _("a number or a date such as 2027-03-01 14:00; if uncertain, three or four with ~ between"),
    numeric=True,
)
TIME_OF_DAY = Kind(_time_of_day, _("a time of day from 00:00 to 24:00"), numeric=True)
DAYS = Kind(_days, _("days such as Mon-Fri, Sat or Mon, Wed, or one date such as 2027-03-06"))
