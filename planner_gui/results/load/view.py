"""The load by period, with the work behind the cell that is chosen; or each machine's totals."""

from functools import partial

from PySide6.QtCore import QModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QButtonGroup, QSizePolicy, QStackedWidget, QWidget

from planner_gui.look.theme import theme
from planner_gui.look.widgets import ElidedLabel, button, clear, column, framed, row, split, switch
from planner_gui.plans.views import Heat, HeatMap, HeatMaps
from planner_gui.results.charts import StacksView
from planner_gui.results.load.grid import HeatGrid, paint_heat
from planner_gui.results.search import Search
from planner_gui.results.table_view import TableView
from planner_gui.sheets.book import key
from planner_gui.words import _

TOTALS = _("Totals")
FEW_PERIODS = 12
"""It opens on days if there are no more than this."""


class LoadView(QWidget):
    """`remark` says what is on view in words, and `changed` that it is new. `chart_wanted` has a `Work`."""

    item_clicked = Signal(int)
    changed = Signal()
    chart_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.maps: HeatMaps | None = None
        self.choice, self.remark, self._search = "", "", Search()
        self.grid, self.work, self.totals = HeatGrid(), TableView(), StacksView()
        self.title, self.key, self.pages = ElidedLabel("strong"), _Key(), QStackedWidget()
        chart = button(_("Show in the Gantt chart"), self._want_chart, "quiet", _("Or double-click a cell"))
        close = button(_("Close"), self.grid.clearSelection, "quiet")
        self.side = framed(column(row(self.title, chart, close, spacing=0), self.work, spacing=2), "")
        self.side.hide()
        self._both = split("load", Qt.Orientation.Horizontal, self.grid, self.side, share=0.52)
        self.pages.addWidget(self._both)
        self.pages.addWidget(self.totals)
        self.machines = switch(_("Each machine"), self._filter, _("Also the machines of each work centre"))
        self._choices, self._group = row(spacing=0), QButtonGroup(self)
        foot = row(self.key, self.totals.legend, self.machines, self._choices)
        foot.setStretch(0, 1)
        foot.setStretch(1, 1)
        self.setLayout(column(self.pages, foot, spacing=2))
        self.grid.selectionModel().selectionChanged.connect(self._show_work)
        self.grid.activated.connect(self._want_chart)
        self.work.item_clicked.connect(self.item_clicked)

    @property
    def map(self) -> HeatMap | None:
        return self.maps.by_name.get(self.choice) if self.maps else None

    @property
    def cell(self) -> QModelIndex | None:
        return next(iter(self.grid.selectedIndexes()), None)

    def show_view(self, maps: HeatMaps) -> None:
        """The cell that was chosen stays so, since plans are compared by stepping through them."""
        names, cell = [*maps.by_name, TOTALS], self.cell and (self.cell.row(), self.cell.column())
        if not self.maps or [*self.maps.by_name] != [*maps.by_name]:
            clear(self._choices)
            few = (name for name, each in maps.by_name.items() if len(each.periods) <= FEW_PERIODS)
            self.choice, cell = next(few, names[-2]), None
            for name in names:
                self._choices.addWidget(each := switch(name, partial(self._choose, name)))
                self._group.addButton(each)
                each.setChecked(name == self.choice)
                each.show()
        self.maps = maps
        self.totals.show_view(maps.totals)
        self._choose(self.choice)
        if cell:
            self.grid.setCurrentIndex(self.grid.cells.index(*cell))

    def show_found(self, search: Search, item: int) -> None:
        self._search = search
        self._filter()
        self.work.rows.filter(search if search.items else Search())
        self.work.trace(item)

    def _choose(self, name: str) -> None:
        self.choice = name
        heat_map = self.map
        self.pages.setCurrentIndex(0 if heat_map else 1)
        self.key.setVisible(bool(heat_map))
        self.totals.legend.setVisible(not heat_map)
        self.machines.setVisible(bool(heat_map and any(lane.group for lane in heat_map.rows)))
        if heat_map:
            self.grid.show_map(heat_map)
            self._filter()
        self._show_work()

    def _filter(self) -> None:
        lanes, text = self.map.rows if self.map else (), self._search.text
        found = [bool(text) and (text in key(lane.label) or text in key(lane.group)) for lane in lanes]
        usual = [self.machines.isChecked() or not lane.group for lane in lanes]
        self.grid.show_rows(found if any(found) else usual)

    def _show_work(self) -> None:
        heat_map, cell = self.map, self.cell
        self.side.setVisible(bool(cell))
        if heat_map and cell:
            work = heat_map.work(cell.row(), cell.column())
            self.title.setText(work.title)
            self.work.show_view(work.table)
            _title, *lines = heat_map.describe(cell.row(), cell.column())
            self.remark = f"{'. '.join(lines)}.\n{heat_map.verdict(cell.column())}"
            self._both.refresh()
            self.grid.scrollTo(cell)
        elif heat_map:
            self.remark = "\n".join(map(heat_map.verdict, range(min(len(heat_map.periods), 2))))
        else:
            self.remark = _("Each machine's open time, from its first setup until its last job leaves.")
        self.changed.emit()

    def _want_chart(self) -> None:
        if self.map and self.cell:
            self.chart_wanted.emit(self.map.work(self.cell.row(), self.cell.column()))


class _Key(QWidget):
    SAMPLES = (
        (Heat(0.6, _("2 h")), _("load and queue")),
        (Heat(0.9, _("8 h"), True), _("overloaded")),
        (Heat(0.9, _("8 h"), True, True), _("overloaded, with late jobs")),
    )

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 6)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint(painter)

    def paint(self, painter: QPainter) -> None:
        """A sample is there whole or not at all."""
        measure, left = self.fontMetrics().horizontalAdvance, 1.0
        painter.setPen(QColor(theme().muted))
        for heat, words in self.SAMPLES:
            sample = QRectF(left, 0, measure(f"60%  +{heat.queue}") + 26, self.height())
            text = QRectF(sample.right() + 6, 0, measure(words) + 2, self.height())
            if text.right() <= self.width():
                paint_heat(painter, sample, heat)
                painter.drawText(text, Qt.AlignmentFlag.AlignVCenter, words)
            left = text.right() + 14
