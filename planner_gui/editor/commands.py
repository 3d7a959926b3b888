"""What can be done to the selected cells, rows and columns. Each is one step to undo."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QInputDialog, QMessageBox, QTableView, QWidget

from planner_gui.editor import blocks, selecting
from planner_gui.editor.habits import for_excel, understood
from planner_gui.editor.model import SheetModel
from planner_gui.look.widgets import action
from planner_gui.sheets import edits
from planner_gui.sheets.book import Sheet, clean, key
from planner_gui.words import _

Keys = QKeySequence.StandardKey
OUR_OWN = "application/x-shopfront-cells"
"""Cells copied here, which no locale must read again."""


class Commands:
    """Rows count as in the sheet, where the heading is row 0. Rows hidden by the filter are never touched.

    `takes` is offered a sheet's name and the text that is pasted into it, and says whether it has seen to that.
    """

    def __init__(self, grid: QTableView, model: SheetModel) -> None:
        self.grid, self.model = grid, model
        self.takes: Callable[[str, str], bool] = lambda _sheet, _text: False
        self.groups: list[list[QAction]] = [
            [
                action(grid, _("Cu&t"), self.cut, Keys.Cut),
                action(grid, _("&Copy"), self.copy, Keys.Copy),
                action(grid, _("&Paste"), self.paste, Keys.Paste),
                action(grid, _("Cl&ear"), self.clear, "Del"),
                action(grid, _("Fill &down"), self.fill_down, "Ctrl+D"),
            ],
            [
                action(grid, _("&Insert rows"), self.insert_rows, "Ctrl++"),
                action(grid, _("De&lete rows"), self.delete_rows, "Ctrl+-"),
                action(grid, _("Move rows up"), partial(self.move_rows, -1), "Alt+Shift+Up"),
                action(grid, _("Move rows down"), partial(self.move_rows, 1), "Alt+Shift+Down"),
            ],
            [
                action(grid, _("Sort &A to Z"), lambda: self.sort_by(self._place, descending=False)),
                action(grid, _("Sort &Z to A"), lambda: self.sort_by(self._place, descending=True)),
            ],
            [
                action(grid, _("Add colum&n…"), lambda: self.name_column(model.sheet.width)),
                action(grid, _("Rena&me column…"), lambda: self.name_column(self._place)),
                action(grid, _("Delete col&umns"), self.delete_columns),
            ],
        ]

    def rows_in_view(self) -> Sequence[int]:
        """As the grid counts them, with the blank last row."""
        rows, is_filtered = range(self.model.rowCount()), self.grid.verticalHeader().sectionsHidden()
        return [row for row in rows if not self.grid.isRowHidden(row)] if is_filtered else rows

    def selected(self) -> list[tuple[int, int]]:
        ranges = self.grid.selectionModel().selection()
        areas = [ranges.at(number) for number in range(ranges.count())]
        return sorted(
            {
                (row + 1, place)
                for area in areas
                for row in range(area.top(), area.bottom() + 1)
                if not self.grid.isRowHidden(row)
                for place in range(area.left(), area.right() + 1)
            }
        )

    def copy(self) -> None:
        if cells := self.selected():
            rows, places = (sorted(set(each)) for each in zip(*cells, strict=True))
            sheet, data = self.model.sheet, QMimeData()
            data.setData(
                OUR_OWN,
                blocks.as_clipboard([sheet.cell(row, place) for place in places] for row in rows).encode(),
            )
            local = (
                [for_excel(sheet.cell(row, p), self.model.column_in(sheet, row, p)) for p in places]
                for row in rows
            )
            data.setText(blocks.as_clipboard(local))
            QGuiApplication.clipboard().setMimeData(data)

    def cut(self) -> None:
        self.copy()
        self.clear()

    def clear(self) -> None:
        self.model.write(_("clearing"), dict.fromkeys(self.selected(), ""))

    def paste(self) -> None:
        data, cells = QGuiApplication.clipboard().mimeData(), self.selected()
        ours = bytes(data.data(OUR_OWN).data()).decode() if data else ""
        if not ours and self.takes(self.model.layout.name, QGuiApplication.clipboard().text()):
            return
        if cells and (block := blocks.from_clipboard(ours or QGuiApplication.clipboard().text())):
            written = self._laid_out(block, cells)
            column_at = partial(self.model.column_in, self.model.sheet.with_cells(written))
            self.model.write(
                _("pasting"),
                written if ours else understood(written, column_at, typed=False, sheet=self.model.sheet),
            )

    def _laid_out(self, block: list[list[str]], cells: list[tuple[int, int]]) -> edits.Cells:
        """One value fills the selection. A block that begins with this sheet's headings goes under them."""
        sheet = self.model.sheet
        if len(block) == 1 and len(block[0]) == 1:
            return dict.fromkeys(cells, block[0][0])
        (row, left), written = cells[0], {}
        places = list(range(left, left + max(map(len, block))))
        if row == 1 and block[0][0] and key(block[0][0]) == key(sheet.cell(0, left)):
            known = {key(heading): place for place, heading in enumerate(sheet.header) if heading}
            spare = iter(range(sheet.width, sheet.width + len(places)))
            headings = block.pop(0)
            headings += [""] * (len(places) - len(headings))
            places = [
                known.pop(key(heading)) if key(heading) in known else next(spare) for heading in headings
            ]
            written = {
                (0, p): heading for p, heading in zip(places, headings, strict=True) if p >= sheet.width
            }
        for values in block:
            while self.grid.isRowHidden(row - 1):
                row += 1
            written |= {(row, place): value for place, value in zip(places, values, strict=False)}
            row += 1
        return written

    def fill_down(self) -> None:
        """From the selection's first row, or from the row in view above a selection of one row."""
        if cells := self.selected():
            top = cells[0][0]
            if top == cells[-1][0]:
                top = max((row + 1 for row in self.rows_in_view() if row + 1 < top), default=0)
            if top:
                self.model.write(
                    _("filling"), {(row, place): self.model.sheet.cell(top, place) for row, place in cells}
                )

    def fill_with(self, typed: str) -> None:
        sheet, cells = self.model.sheet, dict.fromkeys(self.selected(), clean(typed))
        self.model.write(
            _("filling"), understood(cells, partial(self.model.column_in, sheet), typed=True, sheet=sheet)
        )

    def move_rows(self, step: int) -> None:
        """Past the next row in view, up or down."""
        sheet, index = self.model.sheet, self.grid.currentIndex()
        shown = [row + 1 for row in self.rows_in_view()[:-1]]
        chosen = sorted({row for row, _place in self.selected()}.intersection(shown))
        if chosen and (moves := blocks.moved(shown, chosen, step)):
            rows = [sheet.rows[moves.get(row, row)] for row in range(len(sheet.rows))]
            self.model.commit(_("moving rows"), Sheet.of(sheet.name, rows))
            now = {old: new - 1 for new, old in moves.items()}
            current = now.get(index.row() + 1, now[chosen[0]]), index.column()
            selecting.select(
                self.grid, (now[chosen[0]], now[chosen[-1]]), selecting.block(self.grid)[1], current
            )

    def insert_rows(self) -> None:
        if rows := sorted({row for row, _place in self.selected()}):
            old = self.model.sheet.rows
            new = Sheet.of(self.model.sheet.name, [*old[: rows[0]], *[()] * len(rows), *old[rows[0] :]])
            self.model.commit(_("inserting rows"), new)

    def delete_rows(self) -> None:
        document, sheet = self.model.document, self.model.sheet
        if rows := {row for row, _place in self.selected() if row < len(sheet.rows)}:
            book = edits.without_rows(document.book, document.plan_type.schema, sheet, rows)
            document.edit(_("deleting rows"), sheet.name, book)

    def sort_by(self, place: int, descending: bool | None = None) -> None:
        """Unless told which way, A to Z; or Z to A if it is in that order already."""
        sheet = self.model.sheet
        if descending is None:
            descending = blocks.sorted_by(sheet, place, False) == sheet
        new = blocks.sorted_by(sheet, place, descending)
        if new != sheet and (not self.model.layout.ordered or _ask_to_sort(self.grid, sheet.name)):
            self.model.commit(_("sorting"), new)

    def name_column(self, place: int) -> None:
        name, agreed = QInputDialog.getText(
            self.grid, _("Column"), _("Heading:"), text=self.model.sheet.cell(0, place)
        )
        if agreed:
            self.model.type_into(0, place, name)

    def delete_columns(self) -> None:
        places = {place for _row, place in self.selected()}
        self.model.commit(_("deleting columns"), self.model.sheet.without(columns=places))

    @property
    def _place(self) -> int:
        return max(0, self.grid.currentIndex().column())


def _ask_to_sort(parent: QWidget, name: str) -> bool:
    text = _("The order of the rows in {} is part of the plan. Sorting them changes it.").format(name)
    answers = QMessageBox.StandardButton
    box = QMessageBox(QMessageBox.Icon.Warning, "Shopfront", text, answers.Yes | answers.Cancel, parent)
    box.button(answers.Yes).setText(_("Sort anyway"))
    box.setDefaultButton(answers.Cancel)
    answer = box.exec()
    box.deleteLater()
    return answer == answers.Yes
