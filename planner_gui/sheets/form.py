"""A book read against a schema: its values, and every problem with them, in one pass."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from planner_gui.sheets.book import Book, Row, Sheet, key
from planner_gui.sheets.cells import DUE, LIST, MOMENT, BadCell, number_among_dates
from planner_gui.sheets.clock import Clock
from planner_gui.sheets.problems import Problem, Severity, nearest
from planner_gui.sheets.progress import tracked
from planner_gui.sheets.schema import SETTINGS, Column, Layout, Names, Schema, resolve
from planner_gui.words import _

Reference = tuple[str, str]
"""A domain and a name in it. A word such as `*` has no domain."""

MOST_SUGGESTIONS = 50
"""Looking for a likely spelling is slow, and past this many unknown names the cause is not a slip."""


@dataclass
class Record:
    """A row. A blank cell has its column's default, or None. `cells` follow the table's `headings`."""

    sheet: str
    row: int
    places: dict[str, int]
    values: dict[str, Any] = field(default_factory=dict)
    cells: list[Any] = field(default_factory=list)
    bad: set[str] = field(default_factory=set)

    def __getitem__(self, column: str) -> Any:
        return self.values[column]


@dataclass
class Table:
    """The rows whose required cells are sound, and what the columns of the matrix stand for and where they are."""

    records: list[Record] = field(default_factory=list)
    headings: list[Reference] = field(default_factory=list)
    places: list[int] = field(default_factory=list)


class Form:
    """`spare` has names that the plan may use although no column defines them."""

    def __init__(self, book: Book, schema: Schema, spare: Names | None = None) -> None:
        self.book, self.schema, self.clock = book, schema.of(book), Clock()
        self.problems: list[Problem] = []
        self.names = schema.names(book)
        for domain, names in (spare or {}).items():
            self.names[domain].update(names)
        self.settings: dict[str, Any] = {}
        self.setting_rows: dict[str, Record] = {}
        self._known: dict[int, dict[str, Any]] = {}
        self._check_sheet_names()
        self._read_settings()
        self.tables = {layout.name: self._read(layout) for layout in self.schema.sheets}

    @property
    def is_sound(self) -> bool:
        return all(problem.severity is not Severity.ERROR for problem in self.problems)

    def records(self, sheet: str) -> list[Record]:
        return self.tables[sheet].records

    def complain(
        self, record: Record, column: str, message: str, severity: Severity = Severity.ERROR
    ) -> None:
        """Note a problem at a cell, or at the row's first cell if the sheet lacks that column."""
        self.problems.append(
            Problem(record.sheet, record.row, record.places.get(column, 0), message, severity)
        )

    def fits(self, sheet: str, count: int, most: int, what: str) -> bool:
        """Notes an error if the plan is larger than the solver can hold."""
        if count > most:
            message = _("The plan is too large. It has {:,}, and Shopfront takes at most {:,} {}.").format(
                count, most, what
            )
            self.problems.append(Problem(sheet, 0, 0, message))
        return count <= most

    def _check_sheet_names(self) -> None:
        missing = [layout.name for layout in self.schema.layouts if not self.book.find(layout.name)]
        for sheet in self.book.sheets:
            if self.book.find(sheet.name) is not sheet:
                message = _("Another sheet has the same name. Rename one of them.")
                self.problems.append(Problem(sheet.name, 0, 0, message))
            elif not self.schema.layout(sheet.name).columns:
                self._warn_if_misspelt(sheet, 0, sheet.name, missing)

    def _warn_if_misspelt(self, sheet: Sheet, column: int, name: str, missing: list[str]) -> None:
        if meant := nearest(name, missing, 0.8):
            message = _("“{}” is not used in planning. If you mean {}, rename it.").format(name, meant)
            self.problems.append(Problem(sheet.name, 0, column, message, Severity.WARNING))

    def _read_settings(self) -> None:
        for record in self._read(SETTINGS).records:
            if setting := self.schema.setting(record["Setting"]):
                self.setting_rows[setting.name] = record
            else:
                hint = self._suggestion(record["Setting"], [setting.name for setting in self.schema.settings])
                message = _("“{}” is not a setting, and is ignored.").format(record["Setting"])
                self.complain(record, "Setting", message + hint, Severity.WARNING)
        # The settings that make the clock are declared ahead of those that need it.
        for setting in self.schema.settings:
            record = self.setting_rows.get(setting.name, Record(SETTINGS.name, 0, {}, {"Value": None}))
            self.settings[setting.name] = self._value(setting, record["Value"] or "", record, "Value")
            self.clock = Clock(self.settings.get("Time unit") or "", self.settings.get("Start"))

    def _read(self, layout: Layout) -> Table:
        sheet, table = self.book.sheet(layout.name), Table()
        places = layout.places(sheet)
        if layout.dormant or not self._check_header(layout, sheet, places):
            return table
        self._read_headings(layout, sheet, table)
        unique = [name for name in layout.unique if name in places]
        seen: dict[tuple[Any, ...], int] = {}
        for index, row in enumerate(tracked(sheet.rows, _("Checking {}").format(layout.name))):
            if not index or not row:
                continue
            record, row = Record(sheet.name, index, places), row + ("",) * (sheet.width - len(row))
            for column in layout.columns:
                text = row[places[column.name]] if column.name in places else ""
                record.values[column.name] = self._value(column, text, record, column.name)
            if layout.matrix:
                record.cells = self._matrix_row(layout.matrix.cell, sheet, index, row, table.places)
            if any(column.required and column.name in record.bad for column in layout.columns):
                continue
            identity = tuple(key(row[places[name]]) for name in unique)
            if identity and seen.setdefault(identity, index) != index:
                names = ", ".join(filter(None, (row[places[name]] for name in unique)))
                message = _("“{}” is already in row {}. Rename or delete one of the two.")
                self.complain(record, unique[-1], message.format(names, seen[identity] + 1))
            else:
                table.records.append(record)
        self._warn_of_numbers_among_dates(layout, sheet, places)
        return table

    def _warn_of_numbers_among_dates(self, layout: Layout, sheet: Sheet, places: dict[str, int]) -> None:
        """Not in a dependent sheet, where the program writes dates beside the planner's numbers."""
        for column in () if layout.dependent else layout.columns:
            place = places.get(column.name, sheet.width)
            if column.kind in (MOMENT, DUE) and (row := number_among_dates(sheet.column(place))):
                message = _(
                    "“{}” stands among dates, but is read as {} from Start. If it is a date, write it like 2027-03-11."
                )
                message = message.format(sheet.cell(row, place), self.clock.unit)
                self.problems.append(Problem(sheet.name, row, place, message, Severity.WARNING))

    def _check_header(self, layout: Layout, sheet: Sheet, places: dict[str, int]) -> bool:
        def fault(column: int, message: str) -> None:
            self.problems.append(Problem(sheet.name, 0, column, message))

        missing = [column for column in layout.columns if column.name not in places]
        if len(sheet.rows) < 2 and (not sheet.rows or len(missing) < len(layout.columns)):
            if layout.required:
                message = _("The sheet {} is not filled in yet. It needs at least one row.")
                if not sheet.rows:
                    message = _("The sheet {} is missing or empty. Add it, with at least one row.")
                message = message.format(layout.name)
                self.problems.append(Problem(sheet.name, min(1, len(sheet.rows)), 0, message))
            return False
        for place in range(sheet.width):
            heading = sheet.cell(0, place)
            column = layout.column(heading)
            if column:
                if places[column.name] != place:
                    fault(
                        place, _("There are two columns called “{}”. Rename or delete one.").format(heading)
                    )
            elif not heading and any(sheet.column(place)):
                fault(place, _("This column has values but no heading. Give it one, or clear it."))
            elif heading and heading[0] != "#" and not layout.matrix:
                self._warn_if_misspelt(sheet, place, heading, [each.name for each in missing])
        for column in missing:
            if column.required:
                fault(0, _("The column {} is missing. Add it to the headings in row 1.").format(column.name))
        return not any(column.required for column in missing)

    def _read_headings(self, layout: Layout, sheet: Sheet, table: Table) -> None:
        """The columns of the matrix that stand for something. One that holds other text is the planner's own."""
        places: dict[Reference, int] = {}
        for place in layout.matrix_places(sheet):
            assert layout.matrix
            heading, cell, name = layout.matrix.heading, layout.matrix.cell, sheet.header[place]
            if reference := resolve(heading, self.names, name):
                if places.setdefault(reference, place) != place:
                    message = _("There are two columns called “{}”. Rename or delete one.").format(name)
                    self.problems.append(Problem(sheet.name, 0, place, message))
                continue
            filled = [self._parse(cell, text) for text in sheet.column(place) if text]
            if filled and 2 * sum(isinstance(value, BadCell) for value in filled) <= len(filled):
                own = _("To keep the column as a note of your own, begin its heading with #.")
                self.problems.append(Problem(sheet.name, 0, place, f"{self._unknown(heading, name)} {own}"))
        table.headings, table.places = list(places), list(places.values())

    def _matrix_row(self, cell: Column, sheet: Sheet, index: int, row: Row, places: list[int]) -> list[Any]:
        known = self._known.setdefault(id(cell), {"": None})
        try:
            return [known[row[place]] for place in places]
        except KeyError:
            record = Record(sheet.name, index, {})
            values = []
            for record.places[cell.name] in places:
                values.append(self._value(cell, row[record.places[cell.name]], record, cell.name))
            return values

    def _value(self, column: Column, text: str, record: Record, place: str) -> Any:
        value = self._parse(column, text)
        if not isinstance(value, BadCell):
            return value
        self.complain(record, place, str(value))
        record.bad.add(place)
        return self._parse(column, column.default) if column.default else column.kind.stand_in

    def _parse(self, column: Column, text: str) -> Any:
        """A text's value, or the `BadCell` that it is. Sound texts are remembered, as most come many times."""
        known = self._known.setdefault(id(column), {})
        if text not in known:
            try:
                known[text] = self._parse_anew(column, text or column.default)
            except BadCell as fault:
                return fault
        return known[text]

    def _parse_anew(self, column: Column, text: str) -> Any:
        if not text:
            if column.required:
                raise BadCell(_("{} is blank. Enter {}.").format(column.name, column.kind.expects))
            return None
        if text.startswith(("#", "=")) and text.upper().startswith(_EXCEL_ERRORS):
            raise BadCell(_("The cell holds {}, not a value. Calculate or mend it in Excel.").format(text))
        value = column.kind.parse(text, self.clock)
        if not column.refers:
            return value
        if column.kind is not LIST:
            return self._refer(column, value)
        return tuple(
            self._refer(column, name) for name in ([text] if resolve(column, self.names, text) else value)
        )

    def _refer(self, column: Column, name: str) -> Reference:
        if reference := resolve(column, self.names, name):
            return reference
        if column.may_be_gone:
            return "", name
        raise BadCell(self._unknown(column, name))

    def _unknown(self, column: Column, name: str) -> str:
        what = _(" or ").join(self.schema.domains[domain] for domain in column.refers)
        hint = self._suggestion(
            name, (each for domain in column.refers for each in self.names[domain].values())
        )
        home = next(
            s.name for s in self.schema.sheets if any(c.defines == column.refers[0] for c in s.columns)
        )
        remedy = hint or " " + _("Add it to {}, or correct the name.").format(home)
        return _("There is no {} called “{}”.").format(what, name) + remedy

    def _suggestion(self, name: str, known: Iterable[str]) -> str:
        meant = nearest(name, known) if len(self.problems) < MOST_SUGGESTIONS else None
        return " " + _("Did you mean “{}”?").format(meant) if meant else ""


_EXCEL_ERRORS = (
    "#DIV/0!",
    "#N/A",
    "#NAME?",
    "#NULL!",
    "#NUM!",
    "#REF!",
    "#VALUE!",
    "#SPILL!",
    "#CALC!",
    "#UNCALCULATED",
)
