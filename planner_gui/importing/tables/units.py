"""Units in headings, such as `Run time (h)`."""

import re
from collections.abc import Callable
from unicodedata import normalize

from planner_gui.sheets.book import key
from planner_gui.sheets.cells import (
    DUE,
    DURATION,
    MOMENT,
    SECONDS_IN,
    UNCERTAIN_DURATION,
    BadCell,
    read_number,
)
from planner_gui.sheets.clock import SECONDS, number_text
from planner_gui.sheets.schema import Column
from planner_gui.words import _

_BRACKETED = re.compile(r"(.*\S)\s*[(\[（]([^()\[\]（）]*)[)\]）]\s*:?", re.DOTALL)
_TRAILING = re.compile(
    r"(.*?\S)(?:\s+in\s+|\s*[/,_\s]\s*)(h|hrs?|hours|mins?|minutes|secs?|seconds|days|kW|%)",
    re.DOTALL | re.IGNORECASE,
)
_KILOWATTS = {"w": 0.001, "kw": 1.0, "mw": 1000.0, "hp": 0.7457}
PRICE_UNITS = {"kWh": 1.0, "cents": 0.01, "MWh": 0.001}
"""What makes a price that of a kWh."""
_SMALL_UNITS = {"g": 0.001, "kg": 1.0, "t": 1000.0, "lb": 0.4536} | dict.fromkeys(
    ("c", "ct", "cts", "cent", "eurocent", "¢", "p", "pence", "øre", "öre", "ore", "snt", "rp", "gr"), 0.01
)
_PER_ENERGY = re.compile(
    rf"(?:(?<![a-zøö])({'|'.join(_SMALL_UNITS)})s?[._ ]*(?:co2[-_ ]?(?:eq?)?)?[._ ]*(?:/|per|pro)?[_ ]*)?([km])wh"
)
_CURRENCY = re.compile(r"[€£]|(?<![a-z])(EUR|GBP|USD|CHF|SEK|NOK|DKK|PLN|CZK|HUF|RON|AUD|CAD)|(EUR|DKK)$")
PER_UNIT = re.compile(r"(/|per)(pc|pcs|piece|unit|part|ea|each)$")


def split_heading(heading: str) -> tuple[str, str]:
    """Its name and its unit."""
    match = _BRACKETED.fullmatch(heading) or _TRAILING.fullmatch(heading)
    return (match[1], match[2].strip()) if match else (heading.rstrip(":* "), "")


def as_unit(text: str) -> str:
    """The unit, if a cell holds nothing else."""
    bare = text.strip("()[]")
    is_rate = "/" in bare and not any(map(str.isdigit, bare)) and seconds_of(bare.rpartition("/")[2])
    is_known = is_rate or seconds_of(bare) or key(bare) in (*_KILOWATTS, "%", "pcs", "units", "kg", "-")
    return bare if is_known or (bare != text and not any(map(str.isdigit, bare))) else ""


def seconds_of(unit: str) -> int | None:
    return SECONDS_IN.get(PER_UNIT.sub("", key(unit)).rstrip("."))


def per_kwh(text: str) -> float | None:
    """If it names a unit such as EUR/MWh, ct/kWh or g/kWh: what makes that whole money, or kg, for a kWh."""
    if not (match := _PER_ENERGY.search(normalize("NFKC", text).casefold())):
        return None
    return _SMALL_UNITS.get(match[1], 1.0) * (0.001 if match[2] == "m" else 1.0)


def currency_in(text: str) -> str:
    match = _CURRENCY.search(text)
    return {"€": "EUR", "£": "GBP"}.get(match[0], match[0]) if match else ""


def converter(column: Column, unit: str, time_unit: str) -> Callable[[float], str] | None:
    """What a plain number under that unit is to become, or None if it is right as it is. Raises `BadCell`."""
    seconds = seconds_of(unit)
    own = SECONDS.get(time_unit)
    per = SECONDS_IN.get(re.split("/|per", key(unit))[-1])
    if not unit or not column.kind.numeric or key(unit).rstrip("s") == key(time_unit).rstrip("s"):
        return None
    if column.kind in (DURATION, UNCERTAIN_DURATION, MOMENT, DUE):
        if seconds and own:
            # A length keeps its unit, so that it stays right if the plan's changes.
            symbol = min(
                (name for name, each in SECONDS_IN.items() if each == seconds and name != "m"), key=len
            )
            is_length = column.kind in (DURATION, UNCERTAIN_DURATION)
            return (
                None
                if seconds == own
                else (lambda n: f"{number_text(n)} {symbol}")
                if is_length
                else _scale(seconds / own)
            )
        if column.kind in (MOMENT, DUE):
            return None
    elif unit == "%":
        return _scale(0.01)
    elif column.unit.endswith("/kWh") and (factor := per_kwh(unit) or per_kwh(f"{unit}/kWh")):
        return _scale(factor)
    elif column.unit == "kW":
        if key(unit) in _KILOWATTS:
            return _scale(_KILOWATTS[key(unit)])
    elif per and column.unit.endswith("/h"):
        return _scale(3600 / per)
    elif seconds and (column.unit == "h" or column.name.endswith("hours")):
        return _scale(seconds / 3600)
    elif not per or per == seconds_of(time_unit):
        return None
    raise BadCell(
        _(
            "The unit “{}” cannot be converted here. Convert the column, and take the unit out of its heading."
        ).format(unit)
    )


def converted(text: str, convert: Callable[[float], str]) -> str:
    def part(each: str) -> str:
        try:
            return each if (number := read_number(each.strip())) is None else convert(number)
        except BadCell:
            return each

    return "~".join(map(part, text.split("~")))


def _scale(factor: float) -> Callable[[float], str] | None:
    return None if factor == 1 else lambda number: f"{number * factor:.12g}"
