"""A list's prices laid over the rows that Tariff has."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from statistics import fmean

from planner_gui.importing.prices.reading import Priced
from planner_gui.importing.prices.timeline import DAY
from planner_gui.importing.tables.table import Origin, Table
from planner_gui.plans.shop.building.calendars import length_of
from planner_gui.plans.shop.schema.tariff import TARIFF
from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.clock import number_text, show
from planner_gui.sheets.edits import completed
from planner_gui.sheets.form import Form, Record
from planner_gui.sheets.problems import Severity
from planner_gui.sheets.schema import Schema
from planner_gui.words import _, counted

_ALONE = Schema((), (TARIFF,), {})


class Overlay:
    """Rows with dates that the list covers give way to it. What the list lacks, Price or CO2, stays what it was."""

    def __init__(self, book: Book, prices: Sequence[Priced], table: Table) -> None:
        self.old, self.prices, self.table = completed(book, _ALONE, TARIFF.name), prices, table
        self.places = TARIFF.places(self.old)
        self._weekly, self._dated = list[Record](), dict[date, list[Record]]()
        for row in Form(Book((self.old,)), _ALONE).records(TARIFF.name):
            is_dated = isinstance(row["Days"], date)
            (self._dated.setdefault(row["Days"], []) if is_dated else self._weekly).append(row)

    def sheet(self, earlier: Origin | None) -> tuple[Sheet, Origin]:
        """`earlier` is where the rows that Tariff has come from, if that is the same file."""
        gone = self._covered()
        kept = [number for number in range(1, len(self.old.rows)) if number not in gone]
        first = [] if self._weekly else [self._for_the_week()]
        rows = [self.old.header, *first, *(self.old.rows[n] for n in kept), *map(self._row, self.prices)]

        def origin(row: int, column: int) -> tuple[str, int, int]:
            if 0 <= (place := row - 1 - len(first)) < len(kept):
                return earlier(kept[place], column) if earlier else (TARIFF.name, row, column)
            return self.table.origin(self.prices[place - len(kept)].period.row if place >= 0 else 0, 0)

        return Sheet.of(self.old.name, rows), origin

    def summary(self) -> str:
        start, end = self.prices[0].period.start, self.prices[-1].period.end
        text = _("{} for Tariff, from {} to {}.").format(
            counted(len(self.prices), _("{} period"), _("{} periods")),
            f"{start:%Y-%m-%d %H:%M}",
            f"{end:%Y-%m-%d %H:%M}",
        )
        for name, words in (
            ("Price", _("A kWh costs from {} to {}.")),
            ("CO2", _("A kWh emits from {} to {} kg.")),
        ):
            if values := self._values(name):
                text += " " + words.format(show(min(values)), show(max(values)))
        return text

    def _values(self, name: str) -> list[float]:
        return [each.values[name] for each in self.prices if name in each.values]

    def _for_the_week(self) -> list[str]:
        message = _("Tariff must cover the week, so a first row gives all other hours the mean of this list.")
        self.table.say(0, 0, message, Severity.WARNING)
        means = {name: f"{fmean(values):.4g}" for name in ("Price", "CO2") if (values := self._values(name))}
        return self._laid_out({"Days": "Mon-Sun", "From": "00:00", "To": "24:00"} | means)

    def _row(self, priced: Priced) -> list[str]:
        start, end, _row = priced.period
        cells = {
            "Days": f"{start:%Y-%m-%d}",
            "From": f"{start:%H:%M}",
            "To": f"{end:%H:%M}".replace("00:00", "24:00"),
        }
        if below := self._row_at(start):
            cells |= {name: self.old.cell(below.row, self.places[name]) for name in ("Price", "CO2")}
        return self._laid_out(cells | {name: number_text(value) for name, value in priced.values.items()})

    def _laid_out(self, cells: dict[str, str]) -> list[str]:
        by_place = {self.places[name]: text for name, text in cells.items()}
        return [by_place.get(place, "") for place in range(self.old.width)]

    def _row_at(self, moment: datetime) -> Record | None:
        holding = (
            row
            for day in (moment.date() - DAY, moment.date())
            for row in (*self._dated.get(day, ()), *(r for r in self._weekly if day.weekday() in r["Days"]))
            if timedelta() <= moment - _begins(row, day) < length_of(row)
        )
        return max(holding, key=lambda row: row.row, default=None)

    def _covered(self) -> set[int]:
        """The rows that no longer count, unless the planner has a note in them."""
        starts, ends = list[datetime](), list[datetime]()
        for (start, end, _row), _values in self.prices:
            if ends[-1:] == [start]:
                ends[-1] = end
            else:
                starts.append(start)
                ends.append(end)
        own = [place for place in range(self.old.width) if place not in self.places.values()]
        return {
            row.row
            for day, rows in self._dated.items()
            for row in rows
            if (after := bisect_right(starts, begins := _begins(row, day)))
            and begins + length_of(row) <= ends[after - 1]
            and not any(self.old.cell(row.row, place) for place in own)
        }


def _begins(row: Record, day: date) -> datetime:
    begins: datetime = datetime.combine(day, time()) + row["From"]
    return begins
