"""A column's cells, rewritten in our own spelling. How it writes numbers and dates is settled once, for all of it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from planner_gui.importing.tables.spellings import (
    Readings,
    date_readings,
    is_no_date,
    number_readings,
    plain,
    time_of_day,
)
from planner_gui.sheets.cells import (
    DATE_AND_TIME,
    DAYS,
    DUE,
    MOMENT,
    TIME_OF_DAY,
    Kind,
)
from planner_gui.sheets.dates import read_date
from planner_gui.sheets.reading.source import Typed
from planner_gui.words import _

DATED = (DATE_AND_TIME, MOMENT, DUE, DAYS)
_MIDNIGHT = re.compile(r"(T00:00|[T ]0?0:00:00[.0]*)$")
"""As other programs write it. Our own `2027-03-01 00:00` is how a Due at the very start of a day is written."""
_NUMERIC_DATE = re.compile(r"\d\d?[-./]\d\d?[-./]20\d\d")
_OUR_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?|-?[0-9]+(\.[0-9]+)?%")


@dataclass(frozen=True)
class Habits:
    """What to assume where a column does not show it. Where that is blank too, the planner is asked."""

    date_order: str = ""
    decimal: str = ""


@dataclass(frozen=True)
class Doubt:
    """`asks` is the field of `Habits` that would settle it, if one would."""

    message: str
    asks: str = ""


def shown_decimals(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these texts can only be read with."""
    return _shown(_numbers(part) for text in texts if not isinstance(text, Typed) for part in text.split("~"))


def shown_date_orders(texts: Iterable[str]) -> set[str]:
    """The orders of day and month that the dates among these texts can only be read in."""
    return _shown(_dates(text) for text in texts if _NUMERIC_DATE.match(text))


def respelt(kind: Kind, texts: Iterable[str], habits: Habits) -> Mapping[str, str | Doubt]:
    """For the texts that change, or cannot be told. `Typed` ones never do."""
    if not (kind.numeric or kind in DATED):
        return {}
    parts = {
        text: [part.strip() for part in text.split("~")]
        for text in texts
        if text and not isinstance(text, Typed)
    }
    everything = {part for each in parts.values() for part in each}
    decimals = _shown(map(_numbers, everything))
    orders = _shown(map(_dates, everything)) if kind in DATED else set()

    def spelt(part: str) -> str | Doubt:
        if kind in DATED and is_no_date(part):
            return ""
        if kind in DATED and (days := _dates(part)):
            if len(orders) > 1 and len(days) == 1:
                return Doubt(
                    _(
                        "This column has dates with the day first and with the month first. Write them one way."
                    )
                )
            is_ours = read_date(part) and part.isascii() and not _MIDNIGHT.search(part)
            return part if is_ours else _choose(part, days, orders or {habits.date_order}, "date_order")
        if kind is TIME_OF_DAY:
            return time_of_day(part)
        if not (numbers := _numbers(part)):
            return plain(part)
        chosen = _choose(part, numbers, decimals or {habits.decimal}, "decimal")
        is_ours = is_number(part) and numbers["point"] == chosen and (kind.percent or "%" not in part)
        return part if is_ours else chosen

    changed: dict[str, str | Doubt] = {}
    for text, own in parts.items():
        new = [*map(spelt, own)]
        if new != own:
            doubt = next((each for each in new if isinstance(each, Doubt)), None)
            changed[text] = doubt or "~".join(map(str, new))
    return changed


def is_number(text: str) -> bool:
    return bool(_OUR_NUMBER.fullmatch(text))


_numbers, _dates = lru_cache(100_000)(number_readings), lru_cache(100_000)(date_readings)


def _shown(readings: Iterable[Readings]) -> set[str]:
    return {convention for each in readings if len(each) == 1 for convention in each}


def _choose(text: str, readings: Readings, conventions: set[str], asks: str) -> str | Doubt:
    if len({*readings.values()}) == 1:
        return next(iter(readings.values()))
    if len(conventions) == 1 and (chosen := readings.get(min(conventions))):
        return chosen
    could = _("“{}” could be {} or {}.").format(text, *readings.values())
    if len(conventions) > 1:
        return Doubt(f"{could} {_('The column is written both ways, so write this cell plainly.')}")
    questions = {
        "date_order": _("Say whether the day or the month comes first."),
        "decimal": _("Say whether decimals follow a point or a comma."),
    }
    return Doubt(f"{could} {questions[asks]}", asks)
