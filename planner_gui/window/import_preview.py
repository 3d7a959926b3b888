"""A file's sheet as it stands, under a row of drop-downs that say what each column is."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from planner_gui.importing.tables.table import Table
from planner_gui.look.theme import theme
from planner_gui.look.widgets import with_role, wrapped
from planner_gui.sheets.book import Sheet
from planner_gui.sheets.problems import column_letters
from planner_gui.sheets.schema import Column
from planner_gui.words import _

MOST_ROWS, MOST_COLUMNS = 200, 60


class Preview(QTableWidget):
    """`mapped` carries their heading, and our column or nothing. Rows that are left out are faint."""

    mapped = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.choices: dict[str, QComboBox] = {}
        self.setAccessibleName(_("Preview"))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def show_sheet(
        self, sheet: Sheet, table: Table | None, columns: Sequence[Column], otherwise: str
    ) -> None:
        """`otherwise` says what becomes of a column that is none of ours."""
        rows, width, bold = sheet.rows[:MOST_ROWS], min(sheet.width, MOST_COLUMNS), QFont(self.font())
        bold.setBold(True)
        self.choices.clear()
        self.setRowCount(0)
        self.setRowCount(len(rows) + 1)
        self.setColumnCount(width)
        self.setHorizontalHeaderLabels([*map(column_letters, range(width))])
        self.setVerticalHeaderLabels([_("As"), *map(str, range(1, len(rows) + 1))])
        self.setRowHidden(0, table is None)
        kept = set(table.numbers) if table else range(len(rows))
        for number, cells in enumerate(rows):
            for place, text in enumerate(cells[:width]):
                self.setItem(number + 1, place, item := QTableWidgetItem(" ".join(text.split())))
                if number not in kept:
                    item.setForeground(QColor(theme().faint))
                elif table and number == table.header_row:
                    item.setFont(bold)
        for place in range(width):
            widest = max(
                (
                    self.fontMetrics().horizontalAdvance(sheet.cell(row, place))
                    for row in range(len(rows))
                    if row in kept
                ),
                default=0,
            )
            self.setColumnWidth(place, min(max(widest + 28, 128), 280))
            if table and table.theirs[place]:
                self.setCellWidget(0, place, self._choice(table, place, columns, otherwise))
        self.setRowHeight(0, self.fontMetrics().height() + 18)

    def go_to(self, row: int, place: int) -> None:
        self.setCurrentCell(min(row + 1, self.rowCount() - 1), min(place, self.columnCount() - 1))

    def _choice(self, table: Table, place: int, columns: Sequence[Column], otherwise: str) -> QComboBox:
        box, heading = QComboBox(), table.theirs[place]
        box.setAccessibleName(heading)
        box.addItem(otherwise, "")
        for column in columns:
            box.addItem(column.name, column.name)
            box.setItemData(box.count() - 1, wrapped(column.help), Qt.ItemDataRole.ToolTipRole)
            if table.places.get(column.name) == place:
                with_role(box, "chosen").setCurrentIndex(box.count() - 1)
        box.activated.connect(lambda: self.mapped.emit(heading, box.currentData()))
        self.choices[heading] = box
        return box
