"""Tables, on screen, in a workbook and on paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import NamedTuple

from planner_gui.sheets.clock import Clock, DayEnd
from planner_gui.sheets.values import Value, as_value

Cell = str | float | int | datetime | None


class Typed(str):
    """A cell of the planner's own. It is shown as typed, but sorted and exported as any number that it is."""

    @property
    def value(self) -> Value:
        value = as_value(str(self))
        return int(value) if isinstance(value, float) and value.is_integer() else value


@dataclass(frozen=True)
class Table:
    """`items` says which of a Gantt chart's items each row is about; `flagged` rows need attention.

    `lengths` has the columns to show as days and hours, each with the clock that its numbers are in.
    """

    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    items: Sequence[int] = ()
    flagged: frozenset[int] = frozenset()
    remark: str = ""
    lengths: Mapping[int, Clock] = field(default_factory=dict)

    def with_lengths(self, *clocks: Clock) -> "Table":
        """Marks the columns that are headed with such a unit, and have a number too large to picture."""
        lengths = {
            place: clock
            for place, heading in enumerate(self.headings)
            for clock in clocks
            if heading.endswith(f" ({clock.symbol})")
            and any(
                isinstance(cell := row[place], float | int) and not clock.is_easy(cell) for row in self.rows
            )
        }
        return replace(self, lengths=lengths)

    def plain_rows(self) -> list[list[Value]]:
        """For other programs, which would take the midnight that ends a day for the next day."""

        def plain(cell: Cell) -> Value:
            return (
                cell.day_ended
                if isinstance(cell, DayEnd)
                else cell.value
                if isinstance(cell, Typed)
                else cell
            )

        return [[*map(plain, row)] for row in self.rows]

    def without_blank_columns(self) -> "Table":
        kept = [n for n in range(len(self.headings)) if any(row[n] is not None for row in self.rows)]
        rows = [tuple(row[n] for n in kept) for row in self.rows]
        return replace(self, headings=[self.headings[n] for n in kept], rows=rows)


class Handout(NamedTuple):
    """A machine's or a crew's work on one day, or all of it. The table's last column is for a tick.

    `notes` has a line of small print for each row.
    """

    machine: str
    stage: str
    day: date | None
    table: Table
    notes: Sequence[str] = ()
