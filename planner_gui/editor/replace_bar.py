"""Replaces what the Find field holds, in the rows that are in view."""

import re

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from planner_gui.editor.grid import Grid
from planner_gui.look.widgets import button, row, search_field
from planner_gui.sheets.book import clean
from planner_gui.words import _, counted


class ReplaceBar(QWidget):
    said = Signal(str)
    next_wanted = Signal()

    def __init__(self, grid: Grid, finder: QLineEdit) -> None:
        super().__init__()
        self.grid, self.finder, self.field = grid, finder, search_field(_("Replace with…"))
        one, every = button(_("Replace"), self._replace_one), button(_("Replace all"), self._replace_all)
        self.setLayout(row(None, self.field, one, every, button(_("Close"), self.hide, "quiet")))
        self.field.returnPressed.connect(self._replace_one)
        self.hide()

    def _replace_one(self) -> None:
        index = self.grid.currentIndex()
        self._replace([(index.row() + 1, index.column())])
        self.next_wanted.emit()

    def _replace_all(self) -> None:
        """In the selection, if that is more than a cell."""
        cells, places = self.grid.commands.selected(), range(self.grid.sheet_model.columnCount())
        if len(cells) < 2:
            cells = [(row + 1, place) for row in self.grid.commands.rows_in_view() for place in places]
        self.said.emit(counted(self._replace(cells), _("Replaced in {} cell."), _("Replaced in {} cells.")))

    def _replace(self, cells: list[tuple[int, int]]) -> int:
        model, new = self.grid.sheet_model, self.field.text()
        wanted = re.compile(re.escape(self.finder.text()), re.IGNORECASE)
        found = {at: text for at in cells if wanted.pattern and wanted.search(text := model.sheet.cell(*at))}
        model.retype(
            _("replacing"), {at: clean(wanted.sub(lambda _old: new, text)) for at, text in found.items()}
        )
        return len(found)
