"""Runs compared: their fronts overlaid, their measures, and two plans side by side."""

from collections.abc import Sequence
from concurrent.futures import Future
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem, QWidget

from planner_gui.look.widgets import column, framed, label, number_box, row, split, switch, wrapped
from planner_gui.plans.views import Cell, Table
from planner_gui.project import wording
from planner_gui.project.comparison import Comparison, side_by_side
from planner_gui.project.run import Run
from planner_gui.results.front.overlay_plot import SYMBOLS, OverlayPlot, look_of
from planner_gui.results.table_view import TableView, as_report, fit_columns
from planner_gui.runs.pool import Background
from planner_gui.sheets.clock import show
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _

Ticked = Qt.CheckState


class ComparePage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.runs: list[Run] = []
        self._titles: list[str] = []
        self.unticked: set[Run] = set()
        self.plot, self.figures, self.table = OverlayPlot(), TableView(), QTableWidget()
        self.basis, self.background = label(role="muted"), Background(self)
        self.advanced = switch(_("Advanced"), self._compare, _("Measures of each front as a whole"))
        self.advanced.setAccessibleName(_("Advanced measures"))
        self.choices = [QComboBox(), QComboBox()]
        self.numbers = [number_box(1, 1, 1), number_box(1, 1, 1)]
        as_report(self.table)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setAccessibleName(_("Runs to compare"))

        sides = column(spacing=4)
        for side, (letter, choice, number) in enumerate(zip("AB", self.choices, self.numbers, strict=True)):
            choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            choice.setAccessibleName(_("Run {}").format(letter))
            number.setAccessibleName(_("Plan {}").format(letter))
            number.setPrefix(_("Plan "))
            number.setFixedWidth(90)
            choice.activated.connect(
                lambda at, side=side: self._pick(side, self.runs[at], self.runs[at].picked)
            )
            number.valueChanged.connect(
                lambda n, side=side: self._pick(side, self.plot.sides[side][0], int(n) - 1)
            )
            sides.addLayout(line := row(label(letter, "strong"), choice, number))
            line.setStretch(1, 1)
        hint = label(_("Click a plan for A. Right-click or Shift-click one for B."), "strong")
        top = split(
            "fronts",
            Qt.Orientation.Horizontal,
            framed(column(hint, self.plot, spacing=2, margin=10)),
            framed(column(sides, self.figures, margin=10)),
            share=0.52,
        )
        below = framed(
            column(row(label(_("Runs"), "strong"), self.basis, None, self.advanced), self.table, margin=10)
        )
        self.setLayout(column(split("comparison", Qt.Orientation.Vertical, top, below, share=0.64)))
        self.plot.picked.connect(self._pick)
        self.table.itemChanged.connect(self._tick)

    def show_runs(self, runs: Sequence[Run]) -> None:
        """Two or more that are finished and have points. A new one becomes B."""
        titles = [wording.title(run) for run in runs]
        if (list(runs), titles) == (self.runs, self._titles):
            return
        self._titles = titles
        kept = [side for side in self.plot.sides if side[0] in runs]
        if len(kept) < 2 or runs[-1] not in self.runs:
            kept = [kept[0] if kept else (runs[-2], runs[-2].picked), (runs[-1], runs[-1].picked)]
        self.runs, self.plot.sides = list(runs), kept
        for choice in self.choices:
            choice.clear()
            choice.addItems(titles)
        self._compare()

    def _tick(self, item: QTableWidgetItem) -> None:
        self.unticked ^= {self.runs[item.row()]}
        self._compare()

    def _compare(self) -> None:
        ticked = [run for run in self.runs if run not in self.unticked]
        self.plot.comparison = comparison = Comparison(ticked, self.advanced.isChecked())
        headings = {
            _("Run"): "",
            _("Plans"): _("How many its front has (ONVG)."),
            _("Time (s)"): "",
        } | comparison.headings()
        measured, table = comparison.rows(), self.table
        self.basis.setText(comparison.basis())
        table.blockSignals(True)
        table.setRowCount(len(self.runs))
        table.setColumnCount(len(headings))
        for place, (heading, meaning) in enumerate(headings.items()):
            table.setHorizontalHeaderItem(place, header := QTableWidgetItem(heading))
            header.setToolTip(wrapped(meaning))
        for number, run in enumerate(self.runs):
            symbol, colour = look_of(run)
            cells: list[Cell] = [
                f"{SYMBOLS[symbol]} {run.number}. {run.name or run.method}",
                len(run.points),
                round(run.seconds, 1),
            ]
            cells += measured.get(run, [None] * (len(headings) - len(cells)))
            for place, cell in enumerate(cells):
                if not (item := table.item(number, place)):
                    table.setItem(number, place, item := QTableWidgetItem())
                item.setText(show(cell))
                side = Qt.AlignmentFlag.AlignLeft if not place else Qt.AlignmentFlag.AlignHCenter
                item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
                if not place:
                    item.setForeground(
                        colour.darker(125) if self.palette().base().color().lightness() > 127 else colour
                    )
                    item.setCheckState(Ticked.Checked if run in measured else Ticked.Unchecked)
        table.blockSignals(False)
        fit_columns(table)
        self._show_sides()

    def _pick(self, side: int, run: Run, point: int) -> None:
        self.plot.sides[side] = run, point
        self._show_sides()

    def _show_sides(self) -> None:
        for (run, point), choice, number in zip(self.plot.sides, self.choices, self.numbers, strict=True):
            choice.setCurrentIndex(self.runs.index(run))
            number.blockSignals(True)
            number.setMaximum(len(run.points))
            number.setValue(point + 1)
            number.blockSignals(False)
        self.plot.redraw()
        if not self.background.pending:
            sides = self.plot.sides.copy()
            self.background.start(partial(side_by_side, *sides), partial(self._present, sides))

    def _present(self, sides: list[tuple[Run, int]], outcome: Future[Table]) -> None:
        if sides != self.plot.sides:
            self._show_sides()
            return
        try:
            self.figures.show_view(outcome.result())
        except (ValueError, BadFile) as fault:
            self.figures.show_view(Table([_("These plans cannot be shown")], [[str(fault)]]))
