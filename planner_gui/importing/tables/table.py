"""A source's sheet made into a table of ours: header on top, our names on it, and cells in our own spelling."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import islice

from planner_gui.importing.tables import headers
from planner_gui.importing.tables.columns import (
    Doubt,
    respelt,
)
from planner_gui.importing.tables.findings import Findings, rows_listed
from planner_gui.importing.tables.moments import as_moments
from planner_gui.importing.tables.units import as_unit, converted, converter, split_heading
from planner_gui.sheets.book import Sheet, key
from planner_gui.sheets.cells import DATE_AND_TIME, DUE, DURATION, MOMENT, TEXT, UNCERTAIN_DURATION, BadCell
from planner_gui.sheets.problems import Problem, Severity, column_letters
from planner_gui.sheets.reading.source import Misdated, Typed
from planner_gui.sheets.schema import Column
from planner_gui.words import _

Origin = Callable[[int, int], tuple[str, int, int]]
"""From a row and a column of a sheet of ours to the sheet, row and column in the file."""
_SHORTENED = re.compile(r"\d([.,]\d+)?E\+\d\d")


class Table:
    """`rows` begins with the header. `numbers` has each row's number in the file, and `places` our columns.

    `units` says, by column, in which units its times were read. `idle` are those of our columns that had no
    bearing on the plan, and `hidden` counts the rows that the file hides.
    `top` is the row of the headings, if that is known. With -1 there are none, and columns go by their letters.
    """

    def __init__(
        self,
        sheet: Sheet,
        match: headers.Match,
        findings: Findings,
        without: Collection[int] = (),
        top: int | None = None,
    ) -> None:
        self.name, self.findings, self.units = sheet.name, findings, dict[int, list[str]]()
        self.idle, self.hidden = set[str](), 0
        self.header_row = top = headers.header_row(sheet, match) if top is None else top
        extra = headers.extra_rows(sheet, top) if top >= 0 else set()
        self.numbers = [
            max(0, top),
            *(n for n in range(top + 1, len(sheet.rows)) if n not in extra and n not in without),
        ]
        self.rows = (
            [[*sheet.rows[n], *[""] * (sheet.width - len(sheet.rows[n]))] for n in self.numbers]
            if sheet.rows
            else [[]]
        )
        if top < 0:
            self.rows[0] = [*map(column_letters, range(sheet.width))]
        self._take_units_up()
        self.theirs = tuple(self.rows[0])
        self.places = match(self.theirs)
        if any(sheet.rows[: max(0, top)]):
            self.say(0, 0, _("This row holds the headings. The rows above it were left out."), Severity.NOTE)
        if extra:
            message = _("Left out as totals or repeated headings: {}.").format(rows_listed(sorted(extra)))
            findings.problems.append(Problem(sheet.name, min(extra), 0, message, Severity.NOTE))

    def origin(self, row: int, column: int) -> tuple[str, int, int]:
        return self.name, self.numbers[row] if row < len(self.numbers) else self.numbers[-1] + 1, column

    def say(
        self, row: int, column: int, message: str, severity: Severity = Severity.ERROR, asks: str = ""
    ) -> None:
        self.findings.problems.append(Problem(*self.origin(row, column), message, severity, asks))

    def cell(self, row: int, column: str) -> str:
        return self.rows[row][self.places[column]] if column in self.places else ""

    def heading(self, place: int) -> str:
        return " ".join(self.theirs[place].split())

    def add_unit(self, place: int, unit: str) -> None:
        if unit not in self.units.setdefault(place, []):
            self.units[place].append(unit)

    def tell_renamed(self, place: int, name: str) -> None:
        if headers.loose(split_heading(self.theirs[place])[0]) != headers.loose(name):
            self.say(0, place, _("“{}” is read as {}.").format(self.heading(place), name), Severity.NOTE)
            self.findings.renamed.append(self.findings.problems[-1])

    def read_columns(self, columns: Sequence[Column]) -> None:
        """Give these their own names, and read their cells."""
        for column in columns:
            if (place := self.places.get(column.name)) is None:
                continue
            self.read_cells(column, [place])
            if key(self.theirs[place]) != key(column.name):
                self.rows[0][place] = column.name
                self.tell_renamed(place, column.name)
                self.convert(column, place, split_heading(self.theirs[place])[1])
        self._hide_namesakes(columns)

    def read_cells(self, column: Column, places: Sequence[int], rows: Sequence[int] | None = None) -> None:
        rows = range(1, len(self.rows)) if rows is None else rows
        texts = {
            text for row in rows for place in places if not isinstance(text := self.rows[row][place], Typed)
        }
        changes = dict(respelt(column.kind, texts, self.findings.habits))
        if column.kind is TEXT and (column.defines or column.refers):
            doubt = Doubt(
                _("Excel has shortened this long number, and its digits are lost. Export the column as text.")
            )
            changes = dict.fromkeys(filter(_SHORTENED.fullmatch, texts), doubt)
        doubted, written = False, [self.rows[row][places[0]] for row in rows]
        self._warn_of_misdated(column, places, rows)
        for row, place in ((row, place) for row in rows for place in places) if changes else ():
            new = text if isinstance(text := self.rows[row][place], Typed) else changes.get(text, text)
            if not isinstance(new, Doubt):
                self.rows[row][place] = new
                continue
            if new.asks:
                self.findings.waiting.add(self.origin(row, place))
            if not doubted:
                self.say(row, place, new.message, asks=new.asks)
                doubted = True
        if column.kind in (DATE_AND_TIME, MOMENT, DUE):
            texts_now = [self.rows[row][places[0]] for row in rows]
            dates, remarks = as_moments(column.kind, texts_now, written, self.findings)
            for row, text in zip(rows, dates, strict=True):
                self.rows[row][places[0]] = text
            for index, message, severity in remarks:
                self.say(rows[index], places[0], message, severity)

    def convert(self, column: Column, place: int, unit: str, rows: Sequence[int] | None = None) -> None:
        if column.kind in (DURATION, UNCERTAIN_DURATION) and unit:
            self.add_unit(place, unit)
        try:
            convert = converter(column, unit, self.findings.time_unit)
        except BadCell as fault:
            self.say(0, place, str(fault))
            return
        for row in (range(1, len(self.rows)) if rows is None else rows) if convert else ():
            assert convert
            self.rows[row][place] = converted(self.rows[row][place], convert)

    def sheet(self, name: str) -> Sheet:
        return Sheet.of(
            name, ([f"{text}" if isinstance(text, Typed) else text for text in row] for row in self.rows)
        )

    def _warn_of_misdated(self, column: Column, places: Sequence[int], rows: Sequence[int]) -> None:
        cells = ((row, place) for row in rows for place in places if type(self.rows[row][place]) is Misdated)
        for row, place in islice(cells, int(column.kind.numeric)):
            message = _("This cell has a date's format, but holds the number {}, and is read as that.")
            self.say(row, place, message.format(self.rows[row][place]), Severity.WARNING)

    def _take_units_up(self) -> None:
        """From a row of their own into the headings."""
        cells = self.rows[1] if len(self.rows) > 2 else []
        if not any(cells) or not all(map(as_unit, filter(None, cells))):
            return
        pairs = list(zip(self.rows[0], cells, strict=True))
        names_a_row = next(cell for heading, cell in pairs if heading or cell)
        if not names_a_row:
            self.rows[0] = [
                f"{heading} ({unit})"
                if (unit := as_unit(cell).strip("-")) and not split_heading(heading)[1]
                else heading
                for heading, cell in pairs
            ]
            del self.rows[1], self.numbers[1]

    def _hide_namesakes(self, columns: Sequence[Column]) -> None:
        """A column that has one of our names, but was not chosen for it, must not be taken for it later."""
        places = {key(column.name): self.places.get(column.name, -1) for column in columns}
        taken = {
            name: place for name, place in places.items() if place < 0 or key(self.theirs[place]) != name
        }
        for place, heading in enumerate(self.rows[0]):
            if taken.get(key(heading), place) != place:
                self.rows[0][place] = f"# {heading}"
