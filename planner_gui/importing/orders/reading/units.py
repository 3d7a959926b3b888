"""The unit of each time in an export: the file's, the planner's, or else one that is assumed and said."""

from planner_gui.importing.orders.reading.lines import Cell, Line, Remarks, braced
from planner_gui.importing.orders.reading.parts import RUN_TIMES
from planner_gui.importing.orders.reading.survey import UNIT_OF
from planner_gui.importing.orders.vocabulary.headings import own_part
from planner_gui.importing.orders.vocabulary.measures import WHOLE, Measure, is_unit, measure_of
from planner_gui.importing.orders.vocabulary.words import KNOWN, words_of
from planner_gui.importing.recipe import Recipe
from planner_gui.importing.tables.units import split_heading
from planner_gui.sheets.problems import Severity
from planner_gui.words import _

RUNS = {each.name for each in RUN_TIMES}


class Units:
    """`default` is the unit, in seconds, of a number that has none. `is_per_unit` makes a run time that of one unit."""

    def __init__(self, recipe: Recipe, default: int, is_per_unit: bool, remarks: Remarks) -> None:
        self.recipe, self.default, self.is_per_unit, self.remarks = recipe, default, is_per_unit, remarks
        self._known: dict[tuple[object, ...], Measure] = {}

    def of(self, line: Line, name: str) -> Measure:
        """It has no `seconds` if the cell has a unit in it, and nothing else has one."""
        cell, unit = line[name], _unit_cell(line, name)
        base = line.number("Base quantity") if name in ("Time", "Time per unit") else None
        is_bare = not cell.text[-1].isalpha() and ":" not in cell.text
        known = cell.table, cell.place, unit and unit.text, base, is_bare
        if not (measure := self._known.get(known)):
            measure = self._known[known] = self._measure(line, name, base, is_bare)
            shown = (
                _("{} per “{}”").format(Measure(measure.seconds), line["Base quantity"].heading)
                if base and measure.per == base
                else str(measure)
            )
            cell.table.add_unit(cell.place, shown if measure.seconds else _("the unit of each cell"))
        return measure

    def _measure(self, line: Line, name: str, base: float | None, is_bare: bool) -> Measure:
        cell, unit = line[name], _unit_cell(line, name)
        headed, celled = measure_of(own_part(cell.heading)), _measure_in(unit)
        wish = measure_of((name == "Setup" and self.recipe.setup_unit) or self.recipe.unit)
        said = [headed, wish] if headed.seconds else [celled, headed, wish]
        if (
            unit
            and name == "Time"
            and headed.seconds
            and celled not in (Measure(), Measure(headed.seconds))
            and not celled.per
        ):
            self.remarks.add(unit, _("This unit is not used, since {} has its own."), f"“{cell.heading}”")
        if name not in RUNS:
            said = [each._replace(per=None) for each in said if not each.is_rate]
        measure = next((each for each in said if each.seconds), Measure())
        if is_bare and not measure.seconds:
            measure = self._assumed(line, name)
        if name not in RUNS:
            return measure
        per = self._per(line, name, next((each.per for each in said if each.per is not None), None), base)
        return measure._replace(is_rate=measure.is_rate or name == "Rate", per=per)

    def _assumed(self, line: Line, name: str) -> Measure:
        """The unit of another time in the row, or else the default."""
        cell, asks = line[name].top, "setup_unit" if name == "Setup" else "unit"
        bracketed, measure, like = split_heading(cell.text)[1], Measure(self.default), ""
        if unit := _unit_cell(line, name):
            message = _("{} is no unit of time. Write one such as min, h or pcs/h.")
            self.remarks.add(unit, message, f"“{unit.text}”", Severity.ERROR, asks)
            return measure
        if not bracketed.isupper() and any(
            word not in KNOWN and word.isalpha() for word in words_of(bracketed)
        ):
            self.remarks.add(
                cell, _("The unit {} is not known. Say which it is."), f"“{bracketed}”", Severity.ERROR, asks
            )
            return measure
        if name in ("Rate", "Lead time"):
            measure = Measure(3600, is_rate=True) if name == "Rate" else Measure(86400)
        elif other := next(
            (each for each in UNIT_OF if each != "Lead time" and _seconds_in(line, each)), None
        ):
            measure, like = (
                Measure(_seconds_in(line, other)),
                _(", like “{}”").format(braced(line[other].heading)),
            )
        message = _("“{}” has no unit, and is read as {}{}.").format(braced(cell.text), measure, like)
        self.remarks.add(cell, message, "", asks=asks)
        return measure

    def _per(self, line: Line, name: str, said: float | None, base: float | None) -> float:
        if name == "Fixed time":
            return WHOLE
        if base and said is None:
            if "lot" in words_of(line["Base quantity"].heading):
                message = _("The run time is read as that of {} units. If it is not, leave that column out.")
                self.remarks.add(line[name].top, message, f"“{line['Base quantity'].heading}”")
            return base
        if name != "Time":
            return said or 1.0
        if said is not None:
            return said
        # Business Central, known by its Unit of Meas. Code, gives the time of one unit.
        if self.is_per_unit or (
            "Time unit" in line and {"measure", "number"} <= {*words_of(line["Time unit"].heading)}
        ):
            return 1.0
        return WHOLE


def _unit_cell(line: Line, name: str) -> Cell | None:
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


def _measure_in(unit: Cell | None) -> Measure:
    return measure_of(unit.text) if unit and is_unit(unit.text) else Measure()


def _seconds_in(line: Line, name: str) -> int | None:
    """The unit that the file gives a time, if that is a plain length."""
    said = (measure_of(line[name].heading), _measure_in(_unit_cell(line, name))) if name in line else ()
    return next((each.seconds for each in said if each.seconds and not each.is_rate), None)
