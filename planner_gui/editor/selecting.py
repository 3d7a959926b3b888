"""Selecting blocks of cells from the keyboard."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel
from PySide6.QtWidgets import QTableView

Flag = QItemSelectionModel.SelectionFlag
Ends = tuple[int, int]


def block(grid: QTableView) -> tuple[Ends, Ends]:
    """The rows and the columns of that part of the selection which holds the current cell."""
    index, ranges = grid.currentIndex(), grid.selectionModel().selection()
    for area in map(ranges.at, range(ranges.count())):
        if area.contains(index):
            return (area.top(), area.bottom()), (area.left(), area.right())
    return (index.row(), index.row()), (index.column(), index.column())


def select(grid: QTableView, rows: Ends, columns: Ends, current: tuple[int, int] | None = None) -> None:
    model, selection = grid.model(), grid.selectionModel()
    if current:
        selection.setCurrentIndex(model.index(*current), Flag.NoUpdate)
    corners = (model.index(end(rows), end(columns)) for end in (min, max))
    selection.select(QItemSelection(*corners), Flag.ClearAndSelect)


def extend_to(grid: QTableView, row: int, place: int) -> None:
    """The side across from the current cell stays."""

    def stretched(ends: Ends, old: int, new: int) -> Ends:
        return ends if new == old else (ends[old == ends[0]], new)

    (rows, columns), index = block(grid), grid.currentIndex()
    select(grid, stretched(rows, index.row(), row), stretched(columns, index.column(), place), (row, place))


def widen(grid: QTableView, rows: bool, columns: bool) -> None:
    """To whole rows, whole columns, or both."""
    (down, across), model = block(grid), grid.model()
    all_rows, all_columns = (0, max(model.rowCount() - 2, 0)), (0, model.columnCount() - 1)
    select(grid, all_rows if columns else down, all_columns if rows else across)
