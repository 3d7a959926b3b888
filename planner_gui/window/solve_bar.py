"""The bar on top: what to optimise, for how long, and the Solve button."""

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QProgressBar,
    QPushButton,
)

from planner_gui.editor.document import Document
from planner_gui.look.widgets import button, column, label, row, with_role
from planner_gui.plans.methods import AUTO
from planner_gui.sheets.book import key
from planner_gui.sheets.cells import split_list
from planner_gui.sheets.edits import setting, with_setting
from planner_gui.sheets.schema import SETTINGS
from planner_gui.window.advanced import Advanced
from planner_gui.window.offer import Offer
from planner_gui.words import _
from solvers import Budget

SETTING = "Objectives"
TIME_LIMIT = "solve/seconds"
DURATIONS: dict[int | None, str] = {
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
        self.advanced = Advanced(self)
        self.more: QPushButton = button(_("Advanced"), lambda: self.advanced.open_below(self.more), "quiet")
        self.joints = [label(_("Optimise"), "strong"), label(_("against"), "muted"), label(_("and"), "muted")]
        self.solve = button(
            _("Solve"),
            lambda: (self.stop_wanted if self._running else self.solve_wanted).emit(),
            "primary",
            "F5",
        )
        self.solve.setMinimumWidth(100)
        self.queue = button(
            _("Queue another"),
            self.solve_wanted.emit,
            tip=_("Solve the sheets as they are now, after this run."),
        )
        self.progress = QProgressBar(textVisible=False, maximum=1000)
        self.progress.setFixedHeight(3)
        aims = (part for pair in zip(self.joints, self.objectives, strict=True) for part in pair)
        controls = row(
            *aims, label(_("for"), "muted"), self.duration, self.more, None, self.queue, self.solve, spacing=5
        )
        controls.setContentsMargins(14, 8, 8, 5)
        self.offer = Offer(document, self.objectives[0])
        self.setLayout(column(controls, self.offer, self.progress, spacing=0))
        for box in self.objectives:
            box.setMinimumWidth(80)
            box.activated.connect(self._write_objectives)
        self.duration.activated.connect(
            lambda: QSettings().setValue(TIME_LIMIT, self.duration.currentData() or 0)
        )
        self.advanced.method_changed.connect(self._follow_method)
        document.edited.connect(self._read_objectives)
        self.show_progress(None)

    def budget(self) -> Budget:
        threads, seed, points = (
            int(box.value()) for box in (self.advanced.threads, self.advanced.seed, self.advanced.points)
        )
        return Budget(seconds=self.duration.currentData(), threads=threads, seed=seed, points=points)

    def show_progress(self, fraction: float | None) -> None:
        """None when nothing runs."""
        self._running = fraction is not None
        self.solve.setText(_("Stop") if self._running else _("Solve"))
        with_role(self.solve, "stop" if self._running else "primary")
        self.queue.setVisible(self._running)
        self.progress.setValue(round(1000 * (fraction or 0)))

    def _follow_method(self) -> None:
        """A method with a published budget begins with that, and the others with the time last chosen."""
        name, seconds = self.advanced.name, self.advanced.method.seconds
        self.more.setText(_("Advanced") if name == AUTO else _("Method: {}").format(name))
        chosen = QSettings().value(TIME_LIMIT, 0, int)
        usual = chosen if seconds and chosen in DURATIONS else seconds
        self.duration.clear()
        for length, text in (({} if seconds else {None: _("as published")}) | DURATIONS).items():
            self.duration.addItem(text, length)
            if length == usual:
                self.duration.setCurrentIndex(self.duration.count() - 1)

    def _read_objectives(self) -> None:
        plan_type = self.document.plan_type
        self.advanced.offer(plan_type)
        default = next(each.default for each in plan_type.schema.settings if each.name == SETTING)
        chosen = [
            key(name).replace("_", "") for name in split_list(setting(self.document.book, SETTING) or default)
        ]
        for place, box in enumerate(self.objectives):
            box.clear()
            for part in (box, self.joints[place]):
                part.setVisible(place < len(plan_type.objectives) and place <= len(chosen))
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
