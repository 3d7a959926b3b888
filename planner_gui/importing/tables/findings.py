"""What the reading of a file goes by, and what it has to say."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from planner_gui.importing.tables.columns import Habits
from planner_gui.sheets.problems import Problem
from planner_gui.words import _, listed


@dataclass
class Findings:
    """`problems` are at the file's own cells.

    With `is_foreign`, the sheet is another program's, which does not write moments as we do.
    `renamed` are those of the problems that say what a heading is read as.
    `waiting` are the cells that a question would settle, of which only a column's first has a problem.
    """

    habits: Habits
    time_unit: str = ""
    has_dates: bool = False
    is_foreign: bool = False
    problems: list[Problem] = field(default_factory=list)
    renamed: list[Problem] = field(default_factory=list)
    waiting: set[tuple[str, int, int]] = field(default_factory=set)


def rows_listed(numbers: Sequence[int]) -> str:
    """Rows that count from 0, as the planner numbers them."""
    return (_("rows {}") if len(numbers) > 1 else _("row {}")).format(
        listed([str(n + 1) for n in numbers], 6)
    )
