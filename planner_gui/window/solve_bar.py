"""The bar on top: what to optimise, for how long, and the Solve button."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QFrame,
    QMenu,
    QProgressBar,
    QPushButton,
    QSpinBox,
    QWidget,
    QWidgetAction,
)

from planner_gui.editor.document import Document
from planner_gui.look.widgets import button, column, label, row, with_role
from planner_gui.sheets.book import key
from planner_gui.sheets.cells import split_list
from planner_gui.sheets.edits import setting, with_setting
from planner_gui.sheets.schema import SETTINGS
from planner_gui.words import _
from solvers import Budget
from solvers.method import all_cores

SETTING = "Objectives"
DURATIONS = {
    2: _("2 seconds"),
    10: _("10 seconds"),
    30: _("30 seconds"),
    120: _("2 minutes"),
    600: _("10 minutes"),
}


class SolveBar(QFrame):
    """The objectives live in the plan's Settings, so choosing one here is an edit like any other."""

    solve_wanted = Signal()
    stop_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        with_role(self, "bar")
        self.document, self._running = document, False
        self.objectives = [_list(_("Objective {}").format(n + 1)) for n in range(3)]
        self.duration = _list(_("How long to search"))
        for seconds, text in DURATIONS.items():
            self.duration.addItem(text, seconds)
        self.duration.setCurrentIndex(self.duration.findData(int(Budget.seconds or 0)))
        self.method, self.seed = QComboBox(), QSpinBox(maximum=10**9)
        self.threads = QSpinBox(minimum=1, maximum=4 * all_cores(), value=all_cores())
        self.points = QSpinBox(minimum=1, maximum=5000, value=Budget.points)
        self.warm_start = QCheckBox(_("Start from the last run's plans"))
        self.warm_start.setChecked(True)
        self.solve = button(
            _("Solve"),
            lambda: (self.stop_wanted if self._running else self.solve_wanted).emit(),
            "primary",
            "F5",
        )
        self.solve.setMinimumWidth(130)
        self.queue = button(
            _("Queue another"),
            self.solve_wanted.emit,
            tip=_("Solve the sheets as they are now, after this run."),
        )
        self.progress = QProgressBar(textVisible=False, maximum=1000)
        self.progress.setFixedHeight(3)
        first, second, third = self.objectives
        controls = row(
            label(_("Optimise"), "strong"),
            first,
            label(_("against"), "muted"),
            second,
            label(_("and"), "muted"),
            third,
            label(_("for"), "muted"),
            self.duration,
            self._advanced(),
            None,
            self.queue,
            self.solve,
        )
        controls.setContentsMargins(16, 8, 10, 5)
        self.setLayout(column(controls, self.progress, spacing=0))
        for box in self.objectives:
            box.activated.connect(self._write_objectives)
        document.edited.connect(self._read_objectives)
        self.show_progress(None)

    def budget(self) -> Budget:
        seconds, threads = self.duration.currentData(), self.threads.value()
        return Budget(seconds=seconds, threads=threads, seed=self.seed.value(), points=self.points.value())

    def show_progress(self, fraction: float | None) -> None:
        """None when nothing runs."""
        self._running = fraction is not None
        self.solve.setText(_("Stop") if self._running else _("Solve"))
        with_role(self.solve, "stop" if self._running else "primary")
        self.queue.setVisible(self._running)
        self.progress.setValue(round(1000 * (fraction or 0)))

    def _advanced(self) -> QPushButton:
        panel, advanced = QWidget(), with_role(QPushButton(_("Advanced")), "quiet")
        form = QFormLayout(panel)
        fields = {
            _("Method"): self.method,
            _("Seed"): self.seed,
            _("Threads"): self.threads,
            _("Most plans"): self.points,
        }
        for text, field in fields.items():
            form.addRow(text, field)
        form.addRow(self.warm_start)
        for box in (self.seed, self.threads, self.points):
            box.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        menu = QMenu(advanced)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(panel)
        menu.addAction(holder)
        advanced.setMenu(menu)
        return advanced

    def _read_objectives(self) -> None:
        plan_type = self.document.plan_type
        if [self.method.itemText(n) for n in range(self.method.count())] != list(plan_type.methods):
            self.method.clear()
            self.method.addItems(list(plan_type.methods))
        chosen = [key(name).replace("_", "") for name in split_list(setting(self.document.book, SETTING))]
        for place, box in enumerate(self.objectives):
            box.clear()
            if place:
                box.addItem(_("nothing else"), "")
            for name, objective in plan_type.objectives.items():
                box.addItem(objective.label, name)
                box.setItemData(box.count() - 1, objective.help, Qt.ItemDataRole.ToolTipRole)
                if chosen[place : place + 1] == [name.replace("_", "")]:
                    box.setCurrentIndex(box.count() - 1)

    def _write_objectives(self) -> None:
        names = ", ".join(dict.fromkeys(filter(None, (box.currentData() for box in self.objectives))))
        document = self.document
        if names != setting(document.book, SETTING):
            book = with_setting(document.book, document.plan_type.schema, SETTING, names)
            document.edit(_("choosing objectives"), SETTINGS.name, book)
        self._read_objectives()


def _list(name: str) -> QComboBox:
    box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setAccessibleName(name)
    return box
