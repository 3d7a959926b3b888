"""A study on view: what it shows, its variants in a table and a chart, and what can be done with one."""

from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QLabel, QStackedWidget, QWidget

from planner_gui.look.widgets import button, column, label, row, split, switch, with_role
from planner_gui.project.comparison import Comparison
from planner_gui.project.what_if.findings import Finding
from planner_gui.project.what_if.study import Study
from planner_gui.project.what_if.summary import Summary, state
from planner_gui.results.front.overlay_plot import SYMBOLS, OverlayPlot, look_of
from planner_gui.results.table_view import TableView
from planner_gui.results.what_if.plot import StudyPlot
from planner_gui.words import _


class StudyView(QWidget):
    """Until the planner chooses a variant, the best one is `chosen`, or else the control."""

    adopt_wanted = Signal()
    plan_wanted = Signal()
    export_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.summary: Summary | None = None
        self._looks: object = None
        self._figure, self._choice, self._is_current = "", "", True
        self.headline, self.state = label(role="lead", wrap=True), label(role="muted")
        self.figures = with_role(
            QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents), "small"
        )
        self.figures.setAccessibleName(_("Judge by"))
        self.judge = label(_("Judge by"), "muted")
        self.fronts = switch(_("Fronts"), self._draw, _("Its trade-offs, over those of the plan as it is"))
        self.export = button(
            _("Export…"), self.export_wanted.emit, "quiet", _("Every run, with its measures")
        )
        self.table, self.plot, self.overlay = TableView(), StudyPlot(), OverlayPlot()
        self.table.setSortingEnabled(False)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.table.setAccessibleName(_("The variants"))
        self.charts, self.key = QStackedWidget(), QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        with_role(self.key, "muted").setAlignment(Qt.AlignmentFlag.AlignHCenter)
        for each in (self.plot, self.overlay):
            self.charts.addWidget(each)
        (chart := QWidget()).setLayout(column(self.charts, self.key, spacing=2))
        self.detail = label(wrap=True)
        self.detail.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.show_plan = button(
            _("Show its plan"), self.plan_wanted.emit, tip=_("Adds its best run to the runs.")
        )
        self.adopt = button(
            _("Adopt"), self.adopt_wanted.emit, "primary", _("Make this change. Ctrl+Z undoes it.")
        )
        top = row(self.headline, self.state, self.judge, self.figures, self.fronts, self.export)
        self.state.setContentsMargins(0, 0, 12, 0)
        foot = row(self.detail, self.show_plan, self.adopt)
        for line in (top, foot):
            line.setStretch(0, 1)
        middle = split("variants", Qt.Orientation.Horizontal, self.table, chart, share=0.52)
        self.setLayout(whole := column(top, middle, foot))
        whole.setStretch(1, 1)

        self.figures.activated.connect(self._judge_by)
        self.table.selectionModel().currentRowChanged.connect(lambda at: self._choose(at.row()))
        self.table.activated.connect(self.show_plan.click)
        self.plot.picked.connect(self.table.selectRow)

    @property
    def chosen(self) -> Finding | None:
        if not (summary := self.summary):
            return None
        named = (row for row in summary.rows if row.trial.variant.name == self._choice)
        control = (row for row in summary.rows if row.trial.is_control)
        return next(named, summary.best or next(control, None))

    def show_study(self, study: Study, is_current: bool) -> None:
        """`is_current` says that the sheets are still those that it began from."""
        old = self.summary
        if not old or old.study is not study:
            self._figure = self._choice = ""
            self.fronts.setChecked(False)
        looks = study, study.trials, study.finished, is_current
        if not old or looks != self._looks:
            self._looks, self._is_current = looks, is_current
            self._present(Summary(study, self._figure))
        self.state.setText(state(study))

    def _present(self, summary: Summary) -> None:
        self.summary, objectives = summary, summary.study.model.objectives
        self.headline.setText(summary.headline())
        if [self.figures.itemData(at) for at in range(self.figures.count())] != summary.figures:
            self.figures.clear()
            for name in summary.figures:
                self.figures.addItem(summary.label(name), name)
        self.figures.setCurrentIndex(summary.figures.index(summary.figure))
        for each in (self.judge, self.figures, self.fronts):
            each.setVisible(len(objectives) > 1)
        self.export.setEnabled(summary.study.finished and bool(summary.rows))
        choice, scrolled = self._choice, self.table.verticalScrollBar().value()
        self.table.show_view(summary.table())
        if chosen := self.chosen:
            self.table.selectRow(summary.rows.index(chosen))
        self._choice = choice
        self.table.verticalScrollBar().setValue(scrolled)
        self._show_chosen()

    def _judge_by(self) -> None:
        assert self.summary
        self._figure = self.figures.currentData()
        self._present(Summary(self.summary.study, self._figure))

    def _choose(self, at: int) -> None:
        if self.summary and at >= 0:
            self._choice = self.summary.rows[at].trial.variant.name
            self._show_chosen()

    def _show_chosen(self) -> None:
        summary, chosen = self.summary, self.chosen
        assert summary
        texts = [chosen.trial.variant.detail, summary.reason(chosen)] if chosen else []
        self.detail.setText(" ".join(dict.fromkeys(texts)).strip())
        has_plan = bool(chosen and chosen.sample)
        self.show_plan.setEnabled(has_plan)
        self.adopt.setEnabled(has_plan and self._is_current and not (chosen and chosen.trial.is_control))
        self._draw()

    def _draw(self) -> None:
        summary, chosen = self.summary, self.chosen
        assert summary
        if self.fronts.isChecked():
            trials = (row.trial for row in summary.rows if row.trial.is_control or row is chosen)
            runs = [summary.best_run(trial) for trial in trials if trial.runs]
            self.overlay.comparison = Comparison(runs)
            self.overlay.redraw()
            keys = [(look_of(run)[1].name(), SYMBOLS[look_of(run)[0]], run.name) for run in runs]
        else:
            self.plot.summary, self.plot.chosen = summary, summary.rows.index(chosen) if chosen else -1
            self.plot.redraw()
            keys = self.plot.keys
        self.charts.setCurrentIndex(int(self.fronts.isChecked()))
        parts = (f"<span style='color:{colour}'>{mark}</span> {escape(name)}" for colour, mark, name in keys)
        self.key.setText("&nbsp;&nbsp;&nbsp; ".join(parts))
