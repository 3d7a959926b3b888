"""One sheet as a table, with a blank last row. Rows keep the numbers that they have in Excel."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from planner_gui.editor.document import Document
from planner_gui.editor.habits import understood
from planner_gui.look.theme import theme
from planner_gui.look.widgets import wrapped
from planner_gui.plans.plan_type import with_unit
from planner_gui.sheets import edits
from planner_gui.sheets.book import Book, Sheet, clean, key
from planner_gui.sheets.cells import TEXT, YES_NO
from planner_gui.sheets.problems import Problem, Severity, column_letters
from planner_gui.sheets.schema import SETTINGS, Column
from planner_gui.words import _

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
_PER = {_("/h"): _("per hour"), _("/kWh"): _("per kWh")}
"""The units of a plan that has no Currency."""


class SheetModel(QAbstractTableModel):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.sheet, self.layout = document, Sheet(""), SETTINGS
        self._size, self._columns = (0, 0), list[Column | None]()
        self._problems: dict[tuple[int, int], Problem] = {}
        self._cleared: dict[tuple[int, int], str] = {}
        document.edited.connect(self._refresh)
        document.checked.connect(self._mark_problems)

    def show_sheet(self, name: str) -> None:
        self.beginResetModel()
        self._read(name)
        self._size = self._wanted_size()
        self.endResetModel()
        self._mark_problems()

    def column_at(self, index: Index) -> Column | None:
        return self.column_in(self.sheet, index.row() + 1, index.column())

    def column_in(self, sheet: Sheet, row: int, place: int) -> Column | None:
        """What a cell of this sheet, or of an edited copy, holds. In Settings that depends on its row."""
        beyond = self.layout.matrix.cell if self.layout.matrix else None
        column = self._columns[place] if place < len(self._columns) else beyond
        if self.layout is SETTINGS and column and column.name == "Value":
            return self.document.plan_type.schema.setting(sheet.cell(row, self._places["Setting"]))
        return column

    def text(self, index: Index) -> str:
        return self.sheet.cell(index.row() + 1, index.column())

    def is_tick_box(self, index: Index) -> bool:
        column = self.column_at(index)
        return bool(column and column.kind is YES_NO and index.row() + 1 < len(self.sheet.rows))

    def choices(self, index: Index) -> list[str]:
        if not (column := self.column_at(index)):
            return []
        names = (
            self.document.plan_type.schema.names(self.document.book)
            if column.refers or column.defines
            else {}
        )
        domains = [
            *column.refers,
            *([column.defines] if column.defines and column.name not in self.layout.unique else []),
        ]
        return [
            *column.kind.choices,
            *column.words,
            *(name for domain in domains for name in names[domain].values()),
        ]

    def meaning(self, index: Index) -> str | None:
        """What a cell means in this kind of row; empty if it means nothing there."""
        column = self.column_at(index)
        hints = self.layout.hints.get(key(self._beside(index, self.layout.hints_by)), {})
        return hints.get(column.name) if column else None

    def explain(self, index: Index) -> tuple[str, bool]:
        """A cell's problem or else its help, and whether that is an error."""
        if problem := self._problems.get((index.row() + 1, index.column())):
            return problem.message, problem.severity is Severity.ERROR
        named = self.layout is SETTINGS and self.document.plan_type.schema.setting(
            self._beside(index, "Setting")
        )
        if not (column := named or self.column_at(index)):
            return _("Yours to use: it is kept and exported, but plays no part in planning."), False
        if (meaning := self.meaning(index)) == "":
            return _("Not used in this kind of row."), False
        column = replace(column, help=f"{column.name}: {meaning}.") if meaning else column
        return column.help if column.refers or column.kind is TEXT else column.advice, False

    def commit(self, title: str, sheet: Sheet) -> None:
        if sheet != self.sheet:
            self.document.edit(title, sheet.name, self.document.book.with_sheet(sheet))

    def write(self, title: str, cells: edits.Cells) -> None:
        if len(cells) == 1:
            (((row, place), text),) = cells.items()
            self.type_into(row, place, text)
        else:
            self._edit_cells(title, self.document.book.with_sheet(self.sheet.with_cells(cells)), cells)

    def type_into(self, row: int, place: int, text: str) -> None:
        """Rows count as in the sheet, so that row 0 is a heading."""
        if (text := clean(text)) != self.sheet.cell(row, place):
            self.retype(_("typing"), {(row, place): text})

    def retype(self, title: str, cells: edits.Cells) -> None:
        """A new name follows into every sheet, also where the old one was cleared first."""
        book, schema = self.document.book, self.document.plan_type.schema
        named = {
            at: text
            for at, text in cells.items()
            if (column := self.column_in(self.sheet, *at)) and column.defines
        }
        sheet = self.sheet.with_cells({at: text for at, text in cells.items() if at not in named})
        for at, text in named.items():
            if old := self._cleared.get(at):
                book = book.with_sheet(sheet := sheet.with_cells({at: old}))
            book = edits.with_typed(book, schema, sheet, *at, text)
            sheet = book.sheet(sheet.name)
        self._edit_cells(title, book.with_sheet(sheet), cells)

    def _edit_cells(self, title: str, book: Book, cells: edits.Cells) -> None:
        """Any other edit may move rows, and so makes the model forget what was cleared."""
        cleared = {at: old for at, old in self._cleared.items() if not cells.get(at)}
        cleared |= {at: old for at, text in cells.items() if not text and (old := self.sheet.cell(*at))}
        if book.sheet(self.sheet.name) != self.sheet:
            self.document.edit(title, self.sheet.name, book)
        self._cleared = cleared

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._size[0]

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._size[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return (
            super().flags(index) | Qt.ItemFlag.ItemIsEditable if index.isValid() else Qt.ItemFlag.NoItemFlags
        )

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if index.isValid() and role == Role.EditRole:
            at, text = (index.row() + 1, index.column()), clean(str(value))
            if text != self.text(index):
                self.type_into(
                    *at,
                    understood({at: text}, partial(self.column_in, self.sheet), typed=True, sheet=self.sheet)[
                        at
                    ],
                )
        return index.isValid() and role == Role.EditRole

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        if role in (Role.DisplayRole, Role.EditRole):
            return self.text(index)
        if role == Role.TextAlignmentRole:
            column = self.column_at(index)
            right = column and column.kind.numeric and self.layout is not SETTINGS
            return (
                Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
            ) | Qt.AlignmentFlag.AlignVCenter
        if role not in (Role.BackgroundRole, Role.ToolTipRole):
            return None
        problem = self._problems.get((index.row() + 1, index.column()))
        if role == Role.ToolTipRole:
            return wrapped(problem.message) if problem else None
        if problem:
            return QColor(theme().error_tint if problem.severity is Severity.ERROR else theme().warning_tint)
        return QColor(theme().window) if self.layout.hints and self.meaning(index) == "" else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(section + 2) if role == Role.DisplayRole else None
        column = self._columns[section] if section < len(self._columns) else None
        problem = self._problems.get((0, section))
        if role == Role.DisplayRole:
            unit = column.unit.format_map(self.document.last_check.units) if column else ""
            heading = with_unit(self.sheet.cell(0, section), _PER.get(unit, unit))
            return f"⚠ {heading}" if problem else heading
        if role == Role.ToolTipRole:
            about = problem.message if problem else column.help if column else ""
            return wrapped(f"{_('Column {}.').format(column_letters(section))} {about}")
        return None

    def _beside(self, index: Index, name: str) -> str:
        return self.sheet.cell(index.row() + 1, self._places[name]) if name in self._places else ""

    def _read(self, name: str) -> None:
        schema, self._cleared = self.document.plan_type.schema, {}
        self.layout, self.sheet = schema.layout(name), edits.completed(self.document.book, schema, name)
        self._places = self.layout.places(self.sheet)
        columns = {place: self.layout.column(name) for name, place in self._places.items()}
        if self.layout.matrix:
            columns |= dict.fromkeys(self.layout.matrix_places(self.sheet), self.layout.matrix.cell)
        self._columns = [columns.get(place) for place in range(self.sheet.width)]

    def _wanted_size(self) -> tuple[int, int]:
        return max(1, len(self.sheet.rows)), max(1, self.sheet.width)

    def _refresh(self) -> None:
        """Grow or shrink at the ends, and never reset, so that the selection and the scrolling stay."""
        self._read(self.sheet.name)
        (rows, columns), (new_rows, new_columns) = self._size, self._wanted_size()
        if new_rows != rows:
            grows = new_rows > rows
            (self.beginInsertRows if grows else self.beginRemoveRows)(
                ROOT, min(rows, new_rows), max(rows, new_rows) - 1
            )
            self._size = new_rows, columns
            (self.endInsertRows if grows else self.endRemoveRows)()
        if new_columns != columns:
            grows, (first, stop) = new_columns > columns, sorted((columns, new_columns))
            (self.beginInsertColumns if grows else self.beginRemoveColumns)(ROOT, first, stop - 1)
            self._size = new_rows, new_columns
            (self.endInsertColumns if grows else self.endRemoveColumns)()
        self._repaint()

    def _mark_problems(self) -> None:
        marked = (p for p in reversed(self.document.problems) if p.severity is not Severity.NOTE)
        self._problems = {(p.row, p.column): p for p in marked if key(p.sheet) == key(self.sheet.name)}
        self._repaint()

    def _repaint(self) -> None:
        if rows := self._size[0]:
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, self._size[1] - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self._size[1] - 1)
