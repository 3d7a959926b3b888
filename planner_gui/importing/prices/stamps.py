"""A cell that says when a price holds: a date, a time of day, both, or a period from one to another."""

import re
from datetime import timedelta
from functools import lru_cache
from typing import NamedTuple

from planner_gui.importing.tables.spellings import Readings, date_readings, plain

_TIME = r"(?<![\d.:/-])(\d\d?)(?::(\d\d)(?::\d\d(?:[.,]\d+)?)?|(?=\s*[ap]\.?m))\s*(?:([ap])\.?m\.?|uhr|h)?"
_ZONE = r"\(?((?:utc|gmt)?\s*[+-]\d\d?(?::?\d\d)?|[a-z]{1,4}(?:/[a-z]{3,4})?)?\)?"
_STAMP = re.compile(rf"(.*?)(?:(?<=\d)t|[,\s-]*){_TIME}\s*{_ZONE}")
_UNIVERSAL = re.compile(r"z|utc|(utc|gmt)?\s*\+[0:]+")
_HOURS = re.compile(r"(\d\d?)(:\d\d)?\s*[-–—]\s*(\d\d?)(:\d\d)?\s*(?:uhr|h)?")
_UNTIL = re.compile(r"\s+(?:[-–—]|to|bis)\s+|(?<=z)/")

days_of = lru_cache(10_000)(date_readings)


class Stamp(NamedTuple):
    """`day` is as written, and blank for a time alone. `is_universal` is None where no zone is named."""

    day: str = ""
    time: timedelta | None = None
    is_universal: bool | None = None

    @property
    def days(self) -> Readings:
        return days_of(self.day)


@lru_cache(100_000)
def stamps_in(text: str) -> tuple[Stamp, ...]:
    """None, one, or the two ends of a period."""
    text = plain(text).lower()
    if hours := _HOURS.fullmatch(text):
        text = f"{hours[1]}{hours[2] or ':00'} - {hours[3]}{hours[4] or ':00'}"
    found = [*map(_stamp, _UNTIL.split(text))]
    stamps = tuple(filter(None, found))
    if len(stamps) != len(found) or len(stamps) > 2:
        return ()
    if stamps[0].time is None and not stamps[-1].day:
        return (stamps[-1]._replace(day=stamps[0].day),)
    return stamps


def _stamp(text: str) -> Stamp | None:
    if not (match := _STAMP.fullmatch(text)):
        return Stamp(text) if days_of(text) else None
    day, hour, minute, half, zone = match.groups("")
    time = timedelta(
        hours=int(hour) % 12 + 12 * (half == "p") if half else int(hour), minutes=int(minute or 0)
    )
    if time > timedelta(days=1) or int(minute or 0) > 59 or (day and not days_of(day)):
        return None
    return Stamp(day, time, bool(_UNIVERSAL.fullmatch(zone)) if zone else None)
