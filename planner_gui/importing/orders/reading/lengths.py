"""Lengths of time from the cells of an export, each in the unit that the file, the planner or a default gives it."""

import re
from contextlib import suppress
from functools import lru_cache, reduce
from typing import NamedTuple

from planner_gui.importing.orders.reading.lines import Cell, Line
from planner_gui.importing.orders.reading.parts import RUN_TIMES
from planner_gui.importing.orders.reading.survey import UNIT_OF
from planner_gui.importing.orders.vocabulary.headings import own_part
from planner_gui.importing.orders.vocabulary.measures import SYMBOLS, WHOLE, Measure, measure_of
from planner_gui.importing.orders.vocabulary.words import KNOWN, words_of
from planner_gui.importing.recipe import Recipe
from planner_gui.importing.tables.units import split_heading
from planner_gui.sheets.cells import DURATION, BadCell, read_number
from planner_gui.sheets.clock import SECONDS, Clock
from planner_gui.sheets.problems import Severity
from planner_gui.sheets.reading.source import Typed
from planner_gui.words import _

_RUNS = {each.name for each in RUN_TIMES}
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
    """`default` is the unit of a number that has none. `by_item` makes a run time one of a single unit."""

    def __init__(self, recipe: Recipe, default: str, by_item: bool) -> None:
        self.recipe, self.default, self.by_item = recipe, SECONDS[default], by_item
        self._said: set[tuple[object, int, str]] = set()
        self._measures: dict[tuple[object, ...], Measure] = {}
        self.run_units: set[int] = set()

    def of(self, line: Line, name: str) -> tuple[Length, bool] | None:
        """A field's time, and whether that is for one unit. None if there is none, or it was refused."""
        if not (text := line.text(name)) or (text == "0" and name not in _RUNS):
            return None
        cell, unit = line[name], self._unit_cell(line, name)
        base = line.number("Base quantity") if name in ("Time", "Time per unit") else None
        is_bare = not text[-1].isalpha() and ":" not in text
        known = cell.table, cell.place, unit and unit.text, base, is_bare
        if not (measure := self._measures.get(known)):
            measure = self._measures[known] = self._measure(line, name, base, is_bare)
        if ":" in text and measure.seconds in (1, 60) and _TWO_PARTS.fullmatch(text):
            text = self._as_clock(cell, measure)
        if not (seconds := _seconds(text, measure)):
            cell.refuse_as(
                name, _("a number above 0") if measure.is_rate else _("a time such as 12.5, 1:30 or 45 min")
            )
            return None
        written_in = 60 if measure.is_rate else measure.seconds or self.default
        if name in _RUNS:
            self.run_units.add(written_in)
        return Length(seconds, written_in, cell), bool(measure.per)

    def fixed(self, line: Line, name: str) -> Length | None:
        return found[0] if name in line and (found := self.of(line, name)) else None

    def _unit_cell(self, line: Line, name: str) -> Cell | None:
        """A column that is just called Unit serves every time of its sheet."""
        own, shared = line.get(UNIT_OF[name]), line.get("Time unit")
        if (
            own is None
            and shared
            and name != "Lead time"
            and not {"run", "cycle", "planned"} & {*words_of(shared.heading)}
        ):
            own = shared
        return own if own and own.text and own.table is line[name].table else None

    def _measure(self, line: Line, name: str, base: float | None, is_bare: bool) -> Measure:
        cell, unit = line[name], self._unit_cell(line, name)
        headed, celled = measure_of(own_part(cell.heading)), measure_of(unit.text if unit else "")
        wish = measure_of((name == "Setup" and self.recipe.setup_unit) or self.recipe.unit)
        said = [headed, wish] if headed.seconds else [celled, headed, wish]
        if (
            headed.seconds
            and celled.seconds not in (None, headed.seconds)
            and unit
            and celled.per is None
            and name == "Time"
        ):
            self._once(
                unit, _("This unit is not used, since the heading “{}” has its own.").format(cell.heading)
            )
        if name not in _RUNS:
            said = [Measure(each.seconds, is_clock=each.is_clock) for each in said if not each.is_rate]
        measure = next((each for each in said if each.seconds), Measure())
        if unit and not measure.seconds and is_bare:
            unit.refuse(_("“{}” is no unit of time. Write one such as min, h or pcs/h.").format(unit.text))
        elif not measure.seconds and is_bare:
            measure = self._assumed(line, name)
        if name in _RUNS:
            per = next((each.per for each in said if each.per is not None), None)
            measure = measure._replace(is_rate=measure.is_rate or name == "Rate")
            measure = measure._replace(per=self._per(line, name, per, base))
        if measure.seconds or not is_bare:
            shown = (
                _("{} per “{}”").format(Measure(measure.seconds), line["Base quantity"].heading)
                if base
                else measure
            )
            cell.table.add_unit(cell.place, str(shown) if measure.seconds else _("as written"))
        return measure

    def _assumed(self, line: Line, name: str) -> Measure:
        """The unit of another time in the row, or else the default."""
        cell, asks = line[name].top, "setup_unit" if name == "Setup" else "unit"
        bracketed = split_heading(cell.text)[1]
        if not bracketed.isupper() and any(
            word not in KNOWN and word.isalpha() for word in words_of(bracketed)
        ):
            self._once(
                cell,
                _("The unit “{}” is not known. Say which it is.").format(bracketed),
                asks,
                Severity.ERROR,
            )
            return Measure(self.default)
        if name in ("Rate", "Lead time"):
            measure = Measure(3600, is_rate=True) if name == "Rate" else Measure(86400)
            self._once(cell, _("“{}” has no unit, and is read as {}.").format(cell.text, measure), asks)
            return measure
        for other in (other for other in UNIT_OF if other in line and other not in (name, "Lead time")):
            unit = self._unit_cell(line, other)
            for found in (measure_of(line[other].heading), measure_of(unit.text if unit else "")):
                if found.seconds and not found.is_rate:
                    message = _("“{}” has no unit, and is read as {}, like “{}”.")
                    self._once(
                        cell, message.format(cell.text, Measure(found.seconds), line[other].heading), asks
                    )
                    return Measure(found.seconds)
        self._once(
            cell, _("“{}” has no unit, and is read as {}.").format(cell.text, Measure(self.default)), asks
        )
        return Measure(self.default)

    def _per(self, line: Line, name: str, said: float | None, base: float | None) -> float:
        cell = line[name].top
        if name == "Fixed time":
            return WHOLE
        if base and said is None:
            if "lot" in words_of(heading := line["Base quantity"].heading):
                message = _("“{}” is read as the time for “{}” units. If it is not, leave that column out.")
                self._once(cell, message.format(cell.text, heading))
            return base
        if name != "Time":
            return said or 1.0
        if said is not None:
            return said
        # Business Central, known by its Unit of Meas. Code, gives the time of one unit.
        if self.by_item or (
            "Time unit" in line and {"measure", "number"} <= {*words_of(line["Time unit"].heading)}
        ):
            return 1.0
        if line.text("Quantity"):
            message = _(
                "“{}” is read as the time of the whole order. If it is for one unit, read it as Time per unit."
            )
            self._once(cell, message.format(cell.text))
        return WHOLE

    def _as_clock(self, cell: Cell, measure: Measure) -> str:
        """Under minutes or seconds, 01:30 is a minute and a half; but a workbook's own time is what it is."""
        minutes, seconds = cell.text.split(":")
        is_time = isinstance(cell.text, Typed)
        if is_time and int(minutes):
            self._once(
                cell, _("A time such as {} is stored as hours and minutes, and is read so."), about=cell.text
            )
        elif not is_time and not measure.is_clock:
            message = _(
                "A time such as {} is read as minutes and seconds. For hours, put (hh:mm) in the heading."
            )
            self._once(cell, message, about=cell.text)
        return cell.text if is_time else f"{minutes} min {seconds} s"

    def _once(
        self, cell: Cell, message: str, asks: str = "", severity: Severity = Severity.WARNING, about: str = ""
    ) -> None:
        if (said := (cell.table, cell.place, message)) not in self._said:
            self._said.add(said)
            cell.table.say(cell.row, cell.place, message.format(about) if about else message, severity, asks)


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
