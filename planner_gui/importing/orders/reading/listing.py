"""One sheet of an export, read into lines: without its totals, and with what there is to say of its columns."""

import re
from collections.abc import Sequence

from planner_gui.importing.orders.reading.lines import Cell, Line
from planner_gui.importing.orders.reading.parts import ORDERS, ROUTINGS, RUN_TIMES, TIMES
from planner_gui.importing.orders.reading.survey import Survey
from planner_gui.importing.orders.vocabulary.values import names_a_total
from planner_gui.importing.recipe import Recipe
from planner_gui.importing.tables.findings import Findings, rows_listed
from planner_gui.importing.tables.table import Table
from planner_gui.sheets.cells import TEXT
from planner_gui.sheets.problems import Severity
from planner_gui.sheets.progress import tracked
from planner_gui.sheets.reading.source import Source
from planner_gui.words import _, listed

_NULL = ("NULL", "null", "(null)", "\\N", "NaN")
_HARMLESS_RIVALS = ("Product", "Stage", "Kind", "Finished", "Time unit")


class Listing:
    def __init__(
        self, survey: Survey, source: Source, recipe: Recipe, findings: Findings, whole: bool
    ) -> None:
        """Unless `whole`, it only finds the table, to be shown."""
        self.survey, self.part, name = survey, survey.part, survey.sheet.name
        hidden = {*source.hidden_rows.get(name, ())} if recipe.hidden_rows == "skip" else set()
        self.table = table = Table(survey.sheet, survey.by_words, findings, without=hidden)
        table.places = survey.places
        self.lines: list[Line] = []
        if whole:
            self._read(source)

    def _read(self, source: Source) -> None:
        table, name, survey = self.table, self.table.name, self.survey
        self._check_lengths(source.lengths.get(name))
        self._tell_of_columns()
        self._cut_at_another_list()
        self._drop_totals()
        for column in self.part.columns:
            if (place := table.places.get(column.name)) is not None:
                self._tidy(place, is_name=column.kind is TEXT)
                table.read_cells(column, [place])
        places = table.places.items()
        self.lines = [
            Line({name: Cell(cells[place], table, row, place) for name, place in places})
            for row, cells in enumerate(tracked(table.rows, _("Reading {}").format(name)))
            if row and any(cells[place] for _name, place in places)
        ]
        if self.part in (ORDERS, ROUTINGS, TIMES):
            self._fill_down("Job" if survey.has("Job") else "Product")

    def _tidy(self, place: int, is_name: bool) -> None:
        """Databases write NULL for a blank, and some programs 350.0 for the name 350."""
        for cells in self.table.rows[1:]:
            if (text := cells[place]) in _NULL:
                cells[place] = ""
            elif is_name and text.endswith(".0") and text[:-2].isdecimal():
                cells[place] = text[:-2]

    def _check_lengths(self, lengths: Sequence[int] | None) -> None:
        """A row with a cell too many has slipped from there on."""
        if not lengths:
            return
        table, width = self.table, lengths[self.table.header_row]
        is_usual = any(lengths[number] == width for number in table.numbers[1:])
        rows = [
            row
            for row, number in enumerate(table.numbers)
            if lengths[number] > width and any(table.rows[row][0 if is_usual else width :])
        ]
        if rows:
            message = _(
                "There are more cells than the {} headings in {}, so the columns cannot be told apart. "
                "Put quotation marks around a cell that holds the separator, as a decimal comma does."
            )
            table.say(
                rows[0], width, message.format(width, rows_listed([table.numbers[row] for row in rows]))
            )

    def _tell_of_columns(self) -> None:
        table, survey = self.table, self.survey
        for name, place in table.places.items():
            heading, rivals = table.heading(place), survey.rivals.get(name)
            if name in survey.guessed:
                message = _("“{}” is guessed to be {}. If it is not, choose another column.")
                table.say(0, place, message.format(heading, name), Severity.WARNING)
            elif twin := next((rival for rival in rivals or () if table.heading(rival) == heading), None):
                message = _(
                    "There is a second “{}”, which is not read. If it is another list, give that its own sheet."
                )
                table.say(0, twin, message.format(heading), Severity.WARNING)
            elif rivals:
                message = _("“{}” is read as {}, rather than {}.")
                others = listed([f"“{table.heading(rival)}”" for rival in rivals])
                severity = Severity.NOTE if name in _HARMLESS_RIVALS else Severity.WARNING
                table.say(0, place, message.format(heading, name, others), severity)
            else:
                table.tell_renamed(place, name)
            if name == "Weight" and name not in survey.by_hand:
                message = _(
                    "“{}” is read as how much an order's lateness counts. If it is a mass, leave it out."
                )
                table.say(0, place, message.format(heading), Severity.WARNING)

    def _cut_at_another_list(self) -> None:
        """Under other headings, the columns would be taken for the wrong ones."""
        table = self.table
        timed = [table.places[each.name] for each in RUN_TIMES if each.name in table.places]
        for row in range(2, len(table.rows)) if timed else ():
            cells = table.rows[row]
            if (
                any(cells[place][:1].isalpha() for place in timed)
                and len(self.survey.by_words(tuple(cells))) > 2
            ):
                message = _(
                    "Another list begins here, with other headings. Give it a sheet or a file of its own."
                )
                table.say(row, 0, message)
                del table.rows[row:], table.numbers[row:]
                return

    def _drop_totals(self) -> None:
        """A total has no machine or step of its own. It is called one, or else has a time but no name."""
        table, totals = self.table, set[int]()
        if not self.survey.has("Job", "Product"):
            return
        for row in range(1, len(table.rows)):
            names = [table.cell(row, name) for name in ("Machine", "Step", "Stage")]
            if any(name and not names_a_total(name) for name in names) and table.cell(row, "Job"):
                continue
            is_work = any(name and not names_a_total(name) for name in names)
            if (not is_work and self._is_called_total(row)) or (not any(names) and self._adds_up(row)):
                totals.add(row)
        if totals:
            message = _("Left out as totals: {}.").format(
                rows_listed([table.numbers[row] for row in sorted(totals)])
            )
            table.say(min(totals), 0, message, Severity.NOTE)
            table.rows = [cells for row, cells in enumerate(table.rows) if row not in totals]
            table.numbers = [number for row, number in enumerate(table.numbers) if row not in totals]

    def _is_called_total(self, row: int) -> bool:
        """Where rows have no machine anyway, a customer called Total must not cost its order."""
        cells, job = self.table.rows[row], self.table.cell(row, "Job")
        return any(
            map(names_a_total, [job] if job and not self.survey.has("Machine") else filter(None, cells))
        )

    def _adds_up(self, row: int) -> bool:
        """Whether its time is the sum of those in the rows just above it."""
        name = next((each.name for each in RUN_TIMES if self.table.cell(row, each.name)), "")
        if not name or not (total := _rough(self.table.cell(row, name))):
            return False
        above = 0.0
        for other in range(row - 1, 0, -1):
            above += _rough(self.table.cell(other, name)) if self.table.cell(other, "Machine") else 0
            if above > total * 0.999:
                break
        return abs(above / total - 1) < 1e-3

    def _fill_down(self, name: str) -> None:
        """A report names an order only on its first row."""
        above, filled = Line(), list[Cell]()
        for line in self.lines if self.survey.has(name) else ():
            if line.text(name):
                above = line
            elif above and any(map(line.text, ("Machine", "Step", "Stage"))):
                filled.append(line[name])
                line[name] = line[name].reading(above.text(name))
        if filled:
            message = _("“{}” is blank in {}, and is taken from the row above.")
            rows = rows_listed([self.table.numbers[cell.row] for cell in filled])
            tell = filled[0].note if self.survey.has("Step", "Stage") else filled[0].warn
            tell(message.format(filled[0].heading, rows))


def _rough(text: str) -> float:
    return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", text) else 0.0
