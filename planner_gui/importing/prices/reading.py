"""A list's prices by period, with all that had to be guessed, joined or left out."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from itertools import groupby, pairwise
from statistics import fmean, median
from typing import NamedTuple

from planner_gui.importing.prices.stamps import stamps_in
from planner_gui.importing.prices.survey import COLUMNS, Survey, bare
from planner_gui.importing.prices.timeline import BACK, FORWARD, HOUR, Period, Timeline, clocks_change
from planner_gui.importing.tables.columns import is_number
from planner_gui.importing.tables.findings import Findings, rows_listed
from planner_gui.importing.tables.table import Table
from planner_gui.importing.tables.units import PRICE_UNITS, currency_in, per_kwh
from planner_gui.sheets.cells import BadCell, read_number
from planner_gui.sheets.clock import show, show_day
from planner_gui.sheets.problems import Severity
from planner_gui.sheets.reading.source import Typed
from planner_gui.words import _, listed

DEAREST_KWH = 3.0
"""Numbers with no unit that are mostly above this are for a MWh; or, of CO2, in grams."""
MOST_GAPS = 20
_NONE = ("", "-", "–", "n/e", "n/a", "N/A")


class Priced(NamedTuple):
    """`values` are for a kWh, under Price, CO2 or both."""

    period: Period
    values: dict[str, float]


class PriceList:
    def __init__(self, survey: Survey, findings: Findings, lengths: Sequence[int] = ()) -> None:
        self.survey, self._lengths = survey, lengths
        self.table = Table(survey.sheet, lambda _header: dict(survey.places), findings, top=survey.top)

    def read(self, near: date, unit: str, currency: str) -> list[Priced]:
        """`unit` is the planner's answer, if there is one. The result is in order of time, with no overlaps."""
        table = self.table
        if not self.survey.is_list:
            message = _(
                "A list of prices needs a date, a time and a price in each row. Say which columns have them."
            )
            table.say(0, 0, message, asks="columns:From,Price")
            return []
        if self._has_split_numbers():
            return []
        self._tell_of_other_columns(currency)
        for (_row, place), text in [*self.survey.serials.items()][:1]:
            message = _("These numbers were read as Excel's count of days, from {} on.").format(text)
            table.say(0, place, message, Severity.NOTE)
        columns = {name: self._amounts(name, unit) for name in ("Price", "CO2") if name in table.places}
        timeline = Timeline(table, self.survey, near)
        found = [
            Priced(
                period,
                {name: amounts[period.row] for name, amounts in columns.items() if period.row in amounts},
            )
            for period in timeline.periods()
            if period.row in next(iter(columns.values()))
        ]
        self._tell_of_rows_left_out({each.period.row for each in found}, table.places[next(iter(columns))])
        if not found and not table.findings.waiting:
            table.say(0, timeline.place, _("No row has both a time and a price that can be read."))
        return self._closed_up(self._once_each(found, timeline.place), timeline.place)

    def _has_split_numbers(self) -> bool:
        table, lengths = self.table, self._lengths
        width = lengths[self.survey.top] if lengths and self.survey.top >= 0 else len(table.theirs)
        for row in (row for row in range(1, len(table.rows)) if any(table.rows[row][width:])):
            message = _(
                "This row has more cells than there are headings, as if a decimal comma had split its price."
            )
            table.say(row, width, f"{message} {_('Save the file with semicolons between the cells.')}")
            return True
        return False

    def _amounts(self, name: str, answer: str) -> dict[int, float]:
        table, place = self.table, self.table.places[name]
        first = self.survey.sheet.rows[self.survey.first]
        hints = [self.survey.sheet.cell(self.survey.first, place), self.survey.heading(place)]
        if name == "Price":
            titles = self.survey.sheet.rows[: max(0, self.survey.top)]
            hints += [*first, *(text for row in titles for text in row)]
        for row in table.rows[1:]:
            row[place] = row[place] if isinstance(row[place], Typed) else bare(row[place])
        table.read_cells(next(column for column in COLUMNS if column.name == name), [place])
        amounts = {}
        for number, row in enumerate(table.rows[1:], 1):
            with suppress(BadCell):
                if (amount := read_number(row[place])) is not None:
                    amounts[number] = amount
        factor = PRICE_UNITS.get(answer * (name == "Price")) or next(filter(None, map(per_kwh, hints)), None)
        factor = factor or self._guessed(name, place, median(map(abs, amounts.values() or [0])))
        return {number: amount * factor for number, amount in amounts.items()}

    def _guessed(self, name: str, place: int, usual: float) -> float:
        is_large = usual > DEAREST_KWH
        units = (_("per kWh"), _("per MWh")) if name == "Price" else (_("in kg/kWh"), _("in g/kWh"))
        message = _("These numbers have no unit. By their size they are read as {}.").format(units[is_large])
        self.table.say(0, place, message, Severity.WARNING, "price_unit" * (name == "Price"))
        return PRICE_UNITS["MWh" if is_large else "kWh"]

    def _tell_of_other_columns(self, currency: str) -> None:
        table, survey = self.table, self.survey
        if (place := table.places.get("Price")) is None:
            return
        if survey.rivals:
            message = _("The prices are taken from “{}”, and not from {}.")
            others = listed([f"“{table.heading(other)}”" for other in survey.rivals], 3)
            table.say(
                0, place, message.format(table.heading(place), others), Severity.WARNING, "columns:Price"
            )
        theirs = currency_in(survey.heading(place)) or currency_in(" ".join(survey.sheet.rows[survey.first]))
        if theirs and currency_in(currency) not in ("", theirs):
            message = _("These prices are in {}, but the plan's Currency is {}. They are not converted.")
            table.say(0, place, message.format(theirs, currency), Severity.WARNING)

    def _tell_of_rows_left_out(self, used: set[int], place: int) -> None:
        """`place` is that of the prices. A blank or a dash there is how a list says that it has none yet."""
        table = self.table
        others = (row for row in range(1, len(table.rows)) if row not in used)
        rows = [
            row
            for row in others
            if any(map(_has_a_time, table.rows[row])) or is_number(table.rows[row][place])
        ]
        unread = [
            row
            for row in rows
            if any(map(_has_a_time, table.rows[row])) and table.rows[row][place] not in _NONE
        ]
        if rows and used and not table.findings.waiting:
            message = _("Left out, for want of a time or a price that can be read: {}.")
            message = message.format(rows_listed([table.numbers[row] for row in rows]))
            table.say((unread or rows)[0], place, message, Severity.WARNING if unread else Severity.NOTE)

    def _once_each(self, found: list[Priced], place: int) -> list[Priced]:
        kept, repeated, nights = [], [], dict[date, int]()
        for start, group in groupby(found, lambda each: each.period.start):
            first, *others = group
            if len(others) == 1 and clocks_change(BACK, start):
                nights.setdefault(start.date(), others[0].period.row)
                means = {
                    n: fmean([value, others[0].values.get(n, value)]) for n, value in first.values.items()
                }
                first = Priced(first.period, means)
            else:
                repeated += [each.period.row for each in others if each.values != first.values]
            kept.append(first)
        for day, row in nights.items():
            message = _("On {} the clocks go back. The hour that comes twice has the mean of its prices.")
            self.table.say(row, place, message.format(show_day(day)), Severity.NOTE)
        if repeated:
            message = _("Left out, since an earlier row has another price for the same time: {}.")
            rows = rows_listed(sorted(self.table.numbers[row] for row in repeated))
            self.table.say(min(repeated), place, message.format(rows), Severity.WARNING)
        return kept

    def _closed_up(self, found: list[Priced], place: int) -> list[Priced]:
        """Names the gaps. The hour that the clocks skip is none."""
        closed, gaps = [], list[tuple[datetime, Period]]()
        for (period, values), (following, _values) in pairwise(found):
            end = min(period.end, following.start)
            if following.start - end == HOUR and clocks_change(FORWARD, end):
                message = _(
                    "On {} the clocks go forward. Plans ignore that, so the price before it holds on."
                )
                self.table.say(period.row, place, message.format(show_day(end)), Severity.NOTE)
                end = following.start
            elif end < following.start:
                gaps.append((end, following))
            closed.append(Priced(period._replace(end=end), values))
        for count, (since, following) in enumerate(
            gaps[:MOST_GAPS] if not self.table.findings.waiting else (), 1
        ):
            message = _("There is no price from {} to {}. The other rows of Tariff hold then.")
            message = message.format(show(since), show(following.start))
            if count == MOST_GAPS < len(gaps):
                message += " " + _("Gaps after this one: {:,}.").format(len(gaps) - count)
            self.table.say(following.row, place, message, Severity.WARNING)
        return closed + found[-1:]


def _has_a_time(text: str) -> bool:
    return any(stamp.time is not None for stamp in stamps_in(text))
