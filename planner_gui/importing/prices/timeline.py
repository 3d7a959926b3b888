"""From the rows of a list to its periods, on the plant's wall clock."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, date, datetime, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from planner_gui.importing.prices.stamps import Stamp, days_of, stamps_in
from planner_gui.importing.prices.survey import Survey
from planner_gui.importing.tables.spellings import DATE_ORDERS
from planner_gui.importing.tables.table import Table
from planner_gui.sheets.book import key
from planner_gui.sheets.clock import show_day
from planner_gui.sheets.problems import Severity
from planner_gui.words import _

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
FORWARD, BACK = {3: (8, 25), 9: (24,), 10: (1,)}, {4: (1,), 10: (25,), 11: (1,)}
"""By month, the first days of the weeks on whose Sunday the clocks change in Europe, America or Oceania."""


class Period(NamedTuple):
    """`row` counts as in the table."""

    start: datetime
    end: datetime
    row: int


def clocks_change(way: Mapping[int, Sequence[int]], moment: datetime) -> bool:
    is_night = moment.isoweekday() == 7 and 0 < moment.hour < 4
    return is_night and any(0 <= moment.day - first < 7 for first in way.get(moment.month, ()))


class Timeline:
    """A row with no date has that of the row above. `near` is the day that settles doubtful dates."""

    def __init__(self, table: Table, survey: Survey, near: date) -> None:
        self.table, self.survey = table, survey
        self.place = table.places.get("From", table.places.get("To", 0))
        self._stamps = dict(self._read())
        self._order = self._date_order(near)

    def periods(self) -> list[Period]:
        """In order of time. One with no end of its own lasts as long as most on its day."""
        is_universal, starts, ends = self._is_universal(), dict[int, datetime](), dict[int, datetime]()
        for row, stamps in self._stamps.items():
            if all(self._order in stamp.days for stamp in stamps):
                moments = [self._moment(stamp, is_universal) for stamp in stamps]
                starts[row], ends[row] = moments[0], moments[-1]
        distinct = sorted({*starts.values()})
        usual, following = _step(distinct, HOUR), dict(pairwise(distinct))
        steps = {day: _step([*own], usual) for day, own in groupby(distinct, datetime.date)}
        periods = []
        for row, start in starts.items():
            step, end = steps[start.date()], ends[row]
            if "From" not in self.table.places:
                start -= step
            elif not start < end <= start + DAY:
                end = min(start + step, following.get(start, datetime.max))
            periods.append(Period(start, end, row))
        return sorted(periods, key=lambda period: (period.start, period.row))

    def _read(self) -> Iterator[tuple[int, list[Stamp]]]:
        table, day = self.table, ""
        for text in (text for row in self.survey.sheet.rows[: self.survey.first] for text in row):
            day = next((stamp.day for stamp in stamps_in(text)), "") or day
        numbered: dict[str, dict[int, int]] = {}
        for row in range(1, len(table.rows)):
            text = table.rows[row][self.place]
            stamps = [*stamps_in(text), *stamps_in(table.cell(row, "To") * ("From" in table.places))][:2]
            dated = [*stamps_in(table.cell(row, "Days")), *stamps]
            day = next((stamp.day for stamp in dated if stamp.day), "" if table.cell(row, "Days") else day)
            if text.isdecimal() and len(text) < 4:
                numbered.setdefault(day, {})[row] = int(text)
            elif stamps and day and any(cell for cell in table.rows[row] if not stamps_in(cell)):
                yield row, [stamp._replace(day=stamp.day or day) for stamp in stamps]
        yield from () if self._has_clock_times() else _by_numbers(numbered)

    def _has_clock_times(self) -> bool:
        return any(stamps_in(row[self.place]) for row in self.table.rows[1:])

    def _date_order(self, near: date) -> str:
        """The one in which most dates exist; then the one in which they follow each other; then the nearest."""
        written = {stamps[0].day: row for row, stamps in reversed(self._stamps.items())}
        days = {
            order: sorted(
                date.fromisoformat(days_of(text)[order]) for text in written if order in days_of(text)
            )
            for order in DATE_ORDERS
        }
        fit = {
            order: (-len(own), max(own, default=near) - min(own, default=near)) for order, own in days.items()
        }
        wished = self.table.findings.habits.date_order
        if wished and len(days[wished]) == len(written):
            return wished
        if fit["dmy"] != fit["mdy"] or days["dmy"] == days["mdy"]:
            return min(fit, key=fit.__getitem__)
        order = min(days, key=lambda order: abs(days[order][0] - near))
        text, row = next(iter(written.items()))
        message = _(
            "“{}” could have the day or the month first. It is read as {}, which is nearer to the plan."
        )
        message = message.format(text, show_day(date.fromisoformat(days_of(text)[order])))
        self.table.say(
            row, self.table.places.get("Days", self.place), message, Severity.WARNING, "date_order"
        )
        return order

    def _is_universal(self) -> bool:
        zones = {stamps[0].is_universal for stamps in self._stamps.values()}
        heading = key(self.survey.heading(self.place))
        is_named = "utc" in heading and "utc+" not in heading and "utc-" not in heading
        if is_so := zones == {True} or (zones == {None} and is_named):
            message = _("These times are in UTC, and became this computer's, which is taken for the plant's.")
            self.table.say(0, self.place, message, Severity.NOTE)
        return is_so

    def _moment(self, stamp: Stamp, is_universal: bool) -> datetime:
        moment = datetime.fromisoformat(stamp.days[self._order]) + (stamp.time or timedelta())
        return (
            moment.replace(tzinfo=UTC).astimezone().replace(tzinfo=None, fold=0) if is_universal else moment
        )


def _step(moments: Sequence[datetime], otherwise: timedelta) -> timedelta:
    steps = Counter(later - earlier for earlier, later in pairwise(moments))
    return min(min(steps, key=lambda step: (-steps[step], step), default=otherwise), max(otherwise, HOUR))


def _by_numbers(days: dict[str, dict[int, int]]) -> Iterator[tuple[int, list[Stamp]]]:
    """Hours, half-hours or quarters that count from 0 or 1. They count on as the clocks change at 02:00."""
    first = min((number for numbers in days.values() for number in numbers.values()), default=1) > 0
    for day, numbers in days.items():
        count = max(numbers.values()) + 1 - first
        step = HOUR / (1 if count <= 25 else 2 if count <= 50 else 4)
        nights = [datetime.fromisoformat(each) + 2 * HOUR for each in days_of(day).values()]
        extra = count * step - DAY
        is_change = abs(extra) == HOUR and any(
            clocks_change(BACK if extra == HOUR else FORWARD, n) for n in nights
        )
        for row, number in numbers.items():
            time = (number - first) * step
            time -= extra if is_change and time >= max(2 * HOUR, 2 * HOUR + extra) else timedelta()
            if time < DAY:
                yield row, [Stamp(day, time), Stamp(day, time + step)]
