"""The grid of cells, with Excel's keys."""

from PySide6.QtCore import QEvent, QItemSelectionModel, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QMenu, QTableView, QWidget

from planner_gui.editor import selecting
from planner_gui.editor.cell_editor import CellEditor
from planner_gui.editor.commands import Commands
from planner_gui.editor.cursor import MOVES, target
from planner_gui.editor.delegate import ARROW, CellDelegate, tick_box
from planner_gui.editor.header import Header
from planner_gui.editor.model import Index, SheetModel
from planner_gui.sheets.book import key
from planner_gui.sheets.cells import CROSSES
from planner_gui.words import _

Key, Trigger, Hint = Qt.Key, QAbstractItemView.EditTrigger, QAbstractItemDelegate.EndEditHint

MEASURED_ROWS = 60


class Grid(QTableView):
    def __init__(self, model: SheetModel) -> None:
        super().__init__()
        self.sheet_model, self.delegate = model, CellDelegate(model, self)
        self.header = Header(self)
        self.setHorizontalHeader(self.header)
        self.setModel(model)
        self.setItemDelegate(self.delegate)
        self.commands = Commands(self, model)
        self._tabbed_from: int | None = None
        self.delegate.left.connect(self.step)
        self.delegate.entered_everywhere.connect(self.commands.fill_with)
        self.header.sort_wanted.connect(self.commands.sort_by)
        self.setAccessibleName(_("Sheet"))
        self.setEditTriggers(Trigger.DoubleClicked | Trigger.EditKeyPressed | Trigger.AnyKeyPressed)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.horizontalHeader().sectionDoubleClicked.connect(self.commands.name_column)
        for each in self.actions():
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        for area in (self, self.horizontalHeader(), self.verticalHeader()):
            area.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            area.customContextMenuRequested.connect(lambda at, area=area: self._open_menu(area, at))
        model.modelReset.connect(lambda: self.fit_columns(0))
        model.columnsInserted.connect(lambda _parent, first: self.fit_columns(first))

    def fit_columns(self, first: int) -> None:
        model, measure = self.sheet_model, self.fontMetrics().horizontalAdvance
        for place in range(first, model.columnCount()):
            texts = {model.sheet.cell(row, place) for row in range(1, MEASURED_ROWS)}
            texts.add(model.headerData(place, Qt.Orientation.Horizontal))
            texts.update(hints.get(model.sheet.cell(0, place), "") for hints in model.layout.hints.values())
            self.setColumnWidth(
                place, min(max(90, max(map(measure, texts)) + 36), 900 if not model.layout.columns else 340)
            )

    def go_to(self, row: int, place: int) -> None:
        model = self.sheet_model
        index = model.index(
            min(max(0, row), model.rowCount() - 1), min(max(0, place), model.columnCount() - 1)
        )
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def step(self, down: int, across: int) -> None:
        """Going down after a run of Tabs returns to the column where it began."""
        row, place = self.currentIndex().row() + down, self.currentIndex().column() + across
        while down and self.isRowHidden(row):
            row += down
        self.go_to(row, self._tabbed_from if down > 0 and self._tabbed_from is not None else place)
        self._tabbed_from = None

    def finish_typing(self) -> None:
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, Hint.NoHint)

    def drop_down(self) -> None:
        self.edit(self.currentIndex(), Trigger.AllEditTriggers, QEvent(QEvent.Type.None_))
        if isinstance(editor := self.indexWidget(self.currentIndex()), CellEditor):
            editor.offer()

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Tab moves on without opening the next cell."""
        super().closeEditor(editor, Hint.NoHint)
        if hint in (Hint.EditNextItem, Hint.EditPreviousItem):
            self._tab(1 if hint == Hint.EditNextItem else -1)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        pressed, held, index = Key(event.key()), event.modifiers(), self.currentIndex()
        with_shift = bool(held & Qt.KeyboardModifier.ShiftModifier)
        with_ctrl = bool(held & Qt.KeyboardModifier.ControlModifier)
        self.delegate.typed = pressed != Key.Key_F2
        if pressed in (Key.Key_Return, Key.Key_Enter):
            self.step(-1 if with_shift else 1, 0)
        elif pressed in (Key.Key_Tab, Key.Key_Backtab):
            self._tab(1 if pressed == Key.Key_Tab else -1)
        elif pressed == Key.Key_Down and held & Qt.KeyboardModifier.AltModifier:
            self.drop_down()
        elif pressed in MOVES:
            self._tabbed_from, at = None, (max(index.row(), 0), max(index.column(), 0))
            to = target(self.sheet_model.sheet, self.commands.rows_in_view(), at, pressed, far=with_ctrl)
            if with_shift:
                selecting.extend_to(self, *to)
            else:
                self.go_to(*to)
        elif pressed == Key.Key_Space and (with_shift or with_ctrl):
            selecting.widen(self, rows=with_shift, columns=with_ctrl)
        elif pressed == Key.Key_Space and self.sheet_model.is_tick_box(index):
            self._toggle(index)
        elif pressed == Key.Key_Backspace:
            self.commands.clear()
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at, current = event.position().toPoint(), self.currentIndex()
        index, plain = self.indexAt(at), event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        self._tabbed_from, self.delegate.typed = None, False
        super().mousePressEvent(event)
        if plain and index.isValid():
            cell = self.visualRect(index)
            if self.sheet_model.is_tick_box(index) and tick_box(cell).adjusted(-3, -3, 3, 3).contains(at):
                self._toggle(index)
            elif index == current and self.delegate.has_list(index) and at.x() > cell.right() - ARROW:
                self.drop_down()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.sheet_model.is_tick_box(self.indexAt(event.position().toPoint())):
            self.mousePressEvent(event)
        else:
            super().mouseDoubleClickEvent(event)

    def _tab(self, across: int) -> None:
        index = self.currentIndex()
        if self._tabbed_from is None:
            self._tabbed_from = index.column()
        self.go_to(index.row(), index.column() + across)

    def _toggle(self, index: Index) -> None:
        model = self.sheet_model
        text = "yes" if key(model.text(index)) in CROSSES else "no"
        cells = [
            (row, place)
            for row, place in self.commands.selected()
            if model.is_tick_box(model.index(row - 1, place))
        ]
        model.commit(_("ticking"), model.sheet.with_cells(dict.fromkeys(cells, text)))

    def _open_menu(self, area: QWidget, at: QPoint) -> None:
        if area is self.horizontalHeader() and not self.selectionModel().isColumnSelected(
            self.columnAt(at.x())
        ):
            self.selectColumn(self.columnAt(at.x()))
        elif area is self.verticalHeader() and not self.selectionModel().isRowSelected(self.rowAt(at.y())):
            self.selectRow(self.rowAt(at.y()))
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in self.commands.groups:
            menu.addActions(group)
            menu.addSeparator()
        menu.popup((self.viewport() if area is self else area).mapToGlobal(at))
