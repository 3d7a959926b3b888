"""The rows of an export as our fields, with each cell remembering where it stands in the file."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from planner_gui.importing.tables.table import Table
from planner_gui.sheets.cells import BadCell, read_number
from planner_gui.sheets.problems import Severity
from planner_gui.words import _, listed


class Cell(NamedTuple):
    text: str
    table: Table
    row: int
    place: int

    @property
    def heading(self) -> str:
        return self.table.heading(self.place)

    @property
    def top(self) -> "Cell":
        """The heading above it."""
        return Cell(self.heading, self.table, 0, self.place)

    def reading(self, text: str) -> "Cell":
        """Another text that stems from this cell."""
        return Cell(text, self.table, self.row, self.place)

    def refuse(self, message: str, asks: str = "") -> None:
        self.table.say(self.row, self.place, message, Severity.ERROR, asks)

    def refuse_as(self, name: str, expects: str) -> None:
        """Unless it waits for an answer."""
        if self.table.origin(self.row, self.place) not in self.table.findings.waiting:
            self.refuse(_("“{}” cannot be read as {}. Enter {}.").format(self.text, name, expects))

    def warn(self, message: str, asks: str = "") -> None:
        self.table.say(self.row, self.place, message, Severity.WARNING, asks)

    def note(self, message: str, asks: str = "") -> None:
        self.table.say(self.row, self.place, message, Severity.NOTE, asks)


class Line(dict[str, Cell]):
    """By field. It has a cell, filled or blank, for each field that its sheet has."""

    __slots__ = ()

    def text(self, name: str) -> str:
        return self[name].text if name in self else ""

    def number(self, name: str) -> float | None:
        """None if it is blank or no number."""
        return _number(self[name].text) if name in self else None

    def first(self, *names: str) -> Cell:
        """The first of these cells that is filled; or else that is there; or else any, to point at the row."""
        if names and self.text(names[0]):
            return self[names[0]]
        cells = [self[name] for name in names if name in self] or [*self.values()]
        return next((cell for cell in cells if cell.text), cells[0])

    def at(self, *names: str) -> Cell:
        """The first of these cells that is there, filled or not; or else any, to point at the row."""
        return next((self[name] for name in names if name in self), None) or self.first()

    def filled_from(self, other: "Line") -> "Line":
        return Line(other | {name: cell for name, cell in self.items() if cell.text or name not in other})


@lru_cache(100_000)
def _number(text: str) -> float | None:
    try:
        return read_number(text)
    except BadCell:
        return None


class Remarks:
    """Gathers cases of one kind, to say them once: at the first cell, with the names of all."""

    def __init__(self) -> None:
        self._cases: dict[tuple[str, Severity, str], tuple[Cell, dict[str, None]]] = {}

    def add(
        self, cell: Cell, message: str, name: str, severity: Severity = Severity.WARNING, asks: str = ""
    ) -> None:
        """The names take the place of `{}` in the message."""
        self._cases.setdefault((message, severity, asks), (cell, {}))[1][name] = None

    @property
    def has_errors(self) -> bool:
        return any(severity is Severity.ERROR for _message, severity, _asks in self._cases)

    def say(self) -> None:
        for (message, severity, asks), (cell, names) in self._cases.items():
            cell.table.say(cell.row, cell.place, message.format(listed([*names], 6)), severity, asks)


def braced(text: str) -> str:
    """For a message that is formatted once more."""
    return text.replace("{", "{{").replace("}", "}}")


def grouped(lines: Iterable[Line], keys: Iterable[str]) -> dict[str, list[Line]]:
    groups: dict[str, list[Line]] = {}
    for line, name in zip(lines, keys, strict=True):
        groups.setdefault(name, []).append(line)
    return groups


def has(lines: Sequence[Line], name: str) -> bool:
    return any(name in line for line in lines)
