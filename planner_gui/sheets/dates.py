"""Dates in the spellings that a cell may hold. They mean the same whatever the system's locale."""

import re
from datetime import datetime
from functools import lru_cache

MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
YEARS = range(1950, 2201)

_MONTH_NUMBERS = {name[:end]: number for number, name in enumerate(MONTHS, 1) for end in (3, None)}
_DATE = re.compile(
    r"(?:(\d{4})([-/])(\d\d?)\2(\d\d?)|(\d\d?)(?:\s+|-)([a-z]+)(?:\s+|-)(\d{4}))"
    r"(?:(?:t|\s+)(\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d{1,6}))?)?)?"
)


@lru_cache(100_000)
def read_date(text: str) -> tuple[datetime, bool] | None:
    """A date, and whether it came with a time. Orders of day and month that could be mistaken are not read."""
    if not (match := _DATE.fullmatch(text.lower())):
        return None
    year, _mark, month, day, first_day, name, last_year, hour, minute, second, fraction = match.groups("")
    numbers = (year or last_year, month or _MONTH_NUMBERS.get(name, 0), day or first_day)
    clock = (hour or 0, minute or 0, second or 0, fraction.ljust(6, "0"))
    try:
        when = datetime(*map(int, (*numbers, *clock)))  # type: ignore[arg-type]
    except ValueError:
        return None
    return (when, bool(hour)) if when.year in YEARS else None
