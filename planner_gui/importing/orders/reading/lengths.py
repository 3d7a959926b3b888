"""Lengths of time from the cells of an export, each in the unit that the file, the planner or a default gives it."""

import re
from contextlib import suppress
from functools import lru_cache, reduce
from typing import NamedTuple

from planner_gui.importing.orders.reading.lines import Cell, Line, Remarks
from planner_gui.importing.orders.reading.units import RUNS, Units
from planner_gui.importing.orders.vocabulary.measures import SYMBOLS, Measure, measure_of
from planner_gui.sheets.cells import DURATION, BadCell, read_number
from planner_gui.sheets.clock import Clock
from planner_gui.sheets.reading.source import Typed
from planner_gui.words import _

_TWO_PARTS = re.compile(r"(\d+):([0-5]\d)")


class Length(NamedTuple):
    """In seconds: one value, or the three of an uncertain time. It is written in the `unit` that it came in."""

    seconds: tuple[float, ...]
    unit: int
    cell: Cell

    def times(self, factor: float) -> "Length":
        return (
            self
            if factor == 1
            else Length(tuple(each * factor for each in self.seconds), self.unit, self.cell)
        )

    def plus(self, other: "Length") -> "Length":
        size = max(len(self.seconds), len(other.seconds))
        mine, theirs = (each.seconds * (size // len(each.seconds)) for each in (self, other))
        return Length(tuple(map(sum, zip(mine, theirs, strict=True))), min(self.unit, other.unit), self.cell)

    @property
    def likely(self) -> "Length":
        return self._replace(seconds=(self.seconds[len(self.seconds) // 2],))

    def written(self, plan_unit: int) -> Cell:
        return self.cell.reading(_written(self.seconds, self.unit, plan_unit))


@lru_cache(100_000)
def _written(seconds: tuple[float, ...], unit: int, plan_unit: int) -> str:
    symbol = "" if unit == plan_unit else f" {SYMBOLS[unit]}"
    return "~".join(f"{each / unit:.12f}".rstrip("0").rstrip(".") + symbol for each in seconds)


def total(*lengths: Length | None) -> Length | None:
    return reduce(Length.plus, filter(None, lengths)) if any(lengths) else None


class Lengths:
    """`run_units` are the units, in seconds, that run times have come in."""

    def __init__(self, units: Units, remarks: Remarks) -> None:
        self.units, self.remarks, self.run_units = units, remarks, set[int]()

    def of(self, line: Line, name: str) -> tuple[Length, bool] | None:
        """A field's time, and whether that is for one unit. None if there is none, or it was refused."""
        if not (text := line.text(name)) or (text == "0" and name not in RUNS):
            return None
        cell, measure = line[name], self.units.of(line, name)
        if measure.seconds in (1, 60) and _TWO_PARTS.fullmatch(text):
            text = self._as_clock(cell, measure)
        elif not measure.seconds and _TWO_PARTS.fullmatch(text) and not isinstance(text, Typed):
            message = _("Read as hours and minutes: {}. For minutes and seconds, put (mm:ss) in the heading.")
            self.remarks.add(cell, message, text)
        if not (seconds := _seconds(text, measure)):
            cell.refuse_as(
                name, _("a number above 0") if measure.is_rate else _("a time such as 12.5, 1:30 or 45 min")
            )
            return None
        written_in = 60 if measure.is_rate else measure.seconds or self.units.default
        if name in RUNS:
            self.run_units.add(written_in)
        return Length(seconds, written_in, cell), bool(measure.per)

    def fixed(self, line: Line, name: str) -> Length | None:
        return found[0] if name in line and (found := self.of(line, name)) else None

    def _as_clock(self, cell: Cell, measure: Measure) -> str:
        """Under minutes or seconds, 01:30 is a minute and a half; but a workbook's own time is what it is."""
        minutes, seconds = cell.text.split(":")
        if isinstance(cell.text, Typed):
            if int(minutes):
                self.remarks.add(
                    cell,
                    _("The workbook holds these as hours and minutes, and they are read so: {}."),
                    cell.text,
                )
            return cell.text
        if not measure.is_clock:
            message = _("Read as minutes and seconds: {}. For hours and minutes, put (hh:mm) in the heading.")
            self.remarks.add(cell, message, cell.text)
        return f"{minutes} min {seconds} s"


@lru_cache(100_000)
def _seconds(text: str, measure: Measure) -> tuple[float, ...]:
    """For one unit, or for the whole order. Empty if the text is no time."""
    with suppress(BadCell, ZeroDivisionError):
        values = [_value(part.strip(), measure) for part in text.split("~")]
        values = values[::-1] if measure.is_rate else values
        if len(values) in (1, 3) and values == sorted(values) and values[0] >= 0:
            return tuple(values)
    return ()


def _value(text: str, measure: Measure) -> float:
    per, number = measure.per or 1, read_number(text)
    if number is not None:
        return (
            (measure.seconds or 0) / (number * per)
            if measure.is_rate
            else number * (measure.seconds or 0) / per
        )
    if (rate := re.fullmatch(r"([\d.,]+)\s*(\D*/\D+)", text)) and measure_of(rate[2]).is_rate and measure.per:
        return _value(rate[1], measure_of(rate[2]))
    english = re.sub(
        r"[^\W\d]+\.?", lambda word: SYMBOLS.get(measure_of(word[0]).seconds or 0, word[0]), text
    )
    return float(DURATION.parse(english, Clock()) * 60 / per)
