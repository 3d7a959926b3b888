"""Numbers and dates as they are written around the world, and what each could mean in our own spelling."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from functools import partial
from unicodedata import normalize

import jdatetime

from planner_gui.sheets.book import DIGITS
from planner_gui.sheets.dates import MONTHS, YEARS

Readings = dict[str, str]
"""By convention, what a text means. The conventions under which it means nothing are left out."""

DECIMALS, DATE_ORDERS = ("point", "comma"), ("dmy", "mdy")
SOLAR_HIJRI = range(1380, 1430)
"""The years 2001 to 2050. The lunar calendar left these numbers behind in 2008."""

_PLAIN = DIGITS | str.maketrans({"−": "-", "٪": "%", "٬": "'", "’": "'"})
_PLAIN |= dict.fromkeys(map(ord, "\u200b\u200e\u200f\u061c"), "")
_MONEY = r"(?:[$€£¥₹﷼]|USD|EUR|GBP|CHF|CNY|JPY|INR|IRR)"
_NUMBER = re.compile(
    rf"([+-]?)\s*{_MONEY}?\s*([+-]?)([\d.,' ]*\d[.,]?)([eE][+-]?\d{{1,3}})?\s*{_MONEY}?\s*(%?)(-?)"
)
_GROUPED = r"(\d*|[1-9]\d{{0,2}}(?:[{0}' ]\d{{3}})+|[1-9]\d?(?:{0}\d\d)+{0}\d{{3}})(?:{1}(\d*))?"
_BY_DECIMAL = {
    "point": re.compile(_GROUPED.format(",", r"\.")),
    "comma": re.compile(_GROUPED.format(r"\.", ",")),
}

_GERMAN_MONTHS = "januar februar märz april mai juni juli august september oktober november dezember"
_MONTHS = [
    *enumerate(MONTHS, 1),
    *enumerate(_GERMAN_MONTHS.split(), 1),
    (1, "jänner"),
    (3, "mrz"),
    (3, "maerz"),
]
_TIME = r"(\d\d?)(?::(\d\d)(?::(\d\d)([.,]\d{1,9})?)?)?\s*(?:([ap])\.?m\.?|uhr)?"
_ZONE = r"\s*(z|(?:utc|gmt)?\s*[+-]\d\d?(?::?\d\d)?|utc|gmt|[cwe]es?t|mes?z|[ecmp][sd]t|[bij]st)?"
_WEEKDAY = (
    r"(?:(?:(?:mon|tue|wed|thu|fri|sat|sun|die|mit|don|fre|sam|son)[a-z]*|mo|di|mi|do|fr|sa|so)\.?,?\s+)?"
)
_DAY_OR_MONTH = r"(\d\d?|[a-zä]{3,9})(?:st|nd|rd|th)?"
_DATE = re.compile(
    rf"{_WEEKDAY}(\d{{1,4}}|[a-zä]{{3,9}})(?:st|nd|rd|th)?[-/. ]\s*{_DAY_OR_MONTH}\.?[-/., ]\s*(\d{{1,4}})"
    rf"(?:(?:t|,?\s+){_TIME}{_ZONE})?"
)
_WITHOUT_YEAR = re.compile(
    rf"{_WEEKDAY}{_DAY_OR_MONTH}[-/. ]\s*{_DAY_OR_MONTH}\.?(,?\s+\d\d?(?::\d|\s*[ap]).*)?"
)
_NO_DATE = re.compile(
    r"\(?(null|none|nil|n/?a|nan|nat|false|leer|blank|\\n)\)?|[-–—./ ]+|0+([-./]0+){2}( [0:.]+)?|0{8}|9{8}|99991231"
    r"|(9999|0001|1753|1899|1900)[-./]\d\d?[-./]\d\d?([t ].*)?|\d\d?[-./]\w{1,3}[-./](9999|0001|1753|1899|1900)( .*)?"
    r"|295(846[45]|700[23])([.,]\d+)?"
)


def plain(text: str) -> str:
    """With Western digits and ordinary spaces."""
    return normalize("NFKC", text).translate(_PLAIN).strip()


def number_readings(text: str) -> Readings:
    text, decimals = plain(text), DECIMALS[:1] if "٫" in text else DECIMALS
    bracketed = text.startswith("(") and text.endswith(")")
    if not (match := _NUMBER.fullmatch(text[1:-1].strip() if bracketed else text.replace("٫", "."))):
        return {}
    sign, other_sign, digits, exponent, percent, last_sign = match.groups("")
    if len(signs := sign + other_sign + last_sign + "-" * bracketed) > 1:
        return {}
    readings = {}
    for decimal in decimals:
        if parts := _BY_DECIMAL[decimal].fullmatch(digits):
            whole = re.sub(r"\D", "", parts[1]) or "0"
            value = Decimal(f"{signs}{whole}.{parts[2] or 0}{exponent}") / (100 if percent else 1)
            readings[decimal] = f"{value.normalize():f}" if abs(value.adjusted()) < 20 else str(value)
    return dict.fromkeys(DECIMALS, readings["point"]) if len(decimals) == 1 and readings else readings


def date_readings(text: str) -> Readings:
    """A year of two digits comes last, and is in this century."""
    if not (match := _DATE.fullmatch(plain(text).lower())):
        return {}
    first, second, third, *clock, zone = match.groups("")
    year = int(third) + 2000 * (len(third) == 2)
    days: dict[str, Callable[[], date]] = {}
    if len(first) == 4 and first.isdecimal():
        days = dict.fromkeys(DATE_ORDERS, partial(_day, int(first), second, third))
    elif first.isalpha() or second.isalpha():
        days = dict.fromkeys(
            DATE_ORDERS, partial(_day, year, *(first, second) if first.isalpha() else (second, first))
        )
    else:
        days = {"dmy": partial(_day, year, second, first), "mdy": partial(_day, year, first, second)}
    readings = {}
    for order, day in days.items():
        with suppress(ValueError):
            readings[order] = _moment(day(), clock, zone)
    return readings


def yearless_readings(text: str, near: date) -> Readings:
    """Of a day and a month, in the year that brings them nearest to a date."""
    if not (match := _WITHOUT_YEAR.fullmatch(plain(text).lower())):
        return {}
    first, second, clock = match.groups("")
    years = [date_readings(f"{first}/{second}/{year}{clock}") for year in range(near.year - 1, near.year + 2)]
    return {
        order: min(found, key=lambda each: abs(date.fromisoformat(each[:10]) - near))
        for order in DATE_ORDERS
        if (found := [readings[order] for readings in years if order in readings])
    }


def is_no_date(text: str) -> bool:
    """Whether it is what databases write for none: NULL, zeros, or the first or last day that they can hold."""
    return bool(_NO_DATE.fullmatch(text.lower()))


def has_zone(text: str) -> bool:
    return bool(":" in text and (match := _DATE.fullmatch(text.lower())) and match[9])


def _moment(day: date, clock: list[str], zone: str) -> str:
    """Midnight is a date alone. Universal time becomes this computer's, and any other zone is the plant's own."""
    if not clock[0] or (text := _time(*clock) if clock[0] != "24" else "00:00") == "00:00":
        return day.isoformat()
    if re.fullmatch(r"z|utc|gmt|(utc|gmt)?\s*[+-][0:]+", zone):
        local = datetime.fromisoformat(f"{day} {text}Z").astimezone()
        return f"{local:%Y-%m-%d %H:%M}{text[5:]}"
    return f"{day} {text}"


def time_of_day(text: str) -> str:
    """For one with AM or PM; any other is left as it is."""
    with suppress(ValueError):
        if (match := re.fullmatch(_TIME, plain(text).lower())) and match[5]:
            return _time(*match.groups(""))
    return plain(text)


def _day(year: int, month: str, day: str) -> date:
    named = [number for number, name in _MONTHS if name.startswith(month)]
    numbers = year, named[0] if named else int(month), int(day)
    if year in SOLAR_HIJRI:
        converted: date = jdatetime.date(*numbers).togregorian()
        return converted
    if year not in YEARS:
        raise ValueError(year)
    return date(*numbers)


def _time(hour: str, minute: str, second: str, fraction: str, half: str) -> str:
    if not (minute or half) or (half and not 1 <= int(hour) <= 12):
        raise ValueError(hour)
    fraction = fraction.replace(",", ".")[:7]
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    seconds = bool(int(second or 0) or float(fraction or 0))
    text = time(hours, int(minute or 0), int(second or 0)).isoformat("seconds" if seconds else "minutes")
    return text + fraction * bool(float(fraction or 0))
