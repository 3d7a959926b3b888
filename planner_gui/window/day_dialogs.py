"""The questions that replanning and a new day ask."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from planner_gui.look.widgets import Part, column, label, row, verdict_buttons
from planner_gui.plans.views import Table
from planner_gui.results.table_view import TableView
from planner_gui.sheets.clock import Clock
from planner_gui.window.day_fields import Question, moment_field
from planner_gui.words import _

FROZEN_HOURS = {
    _("Nothing"): 0,
    _("The next 2 hours"): 2,
    _("The next 4 hours"): 4,
    _("The next 8 hours"): 8,
    _("The next 24 hours"): 24,
    _("The next 3 days"): 72,
    _("The next 7 days"): 168,
}


class MomentDialog(Question):
    def __init__(self, parent: QWidget, title: str, clock: Clock, least: float, moment: float) -> None:
        super().__init__(parent, title)
        whole = round(moment * clock.seconds / 60) * 60 / clock.seconds if clock.start else round(moment, 2)
        self.clock, self.field = clock, moment_field(clock, least, max(least, whole))
        self.field.setAccessibleName(title)

    def ask(self, words: str, *more: Part) -> None:
        asking = column(
            row(label(_("The moment"), "strong"), self.field, None), label(words, "muted", wrap=True)
        )
        self.lay_out(asking, *more, verdict_buttons(self, self.windowTitle()))
        self.field.setFocus()

    def moment(self) -> float:
        return self.field.moment()


class NewDayDialog(MomentDialog):
    """`removed` lists what a new day from a moment takes away."""

    def __init__(
        self, parent: QWidget, clock: Clock, least: float, moment: float, removed: Callable[[float], Table]
    ) -> None:
        super().__init__(parent, _("Start a new day"), clock, least, moment)
        self._removed, self.summary, self.jobs = removed, label(role="strong", wrap=True), TableView()
        self.jobs.setFixedSize(520, 220)
        self.warning = label(role="muted", wrap=True)
        self._timer = QTimer(self, singleShot=True, interval=150)
        self._timer.timeout.connect(self._list)
        self.field.changed.connect(self._timer.start)
        self.ask(
            _("Start moves there. Running work, last families and service counts carry over."),
            column(self.summary, self.jobs, self.warning),
        )
        self._list()

    def _list(self) -> None:
        table = self._removed(self.moment())
        self.summary.setText(table.remark)
        self.jobs.show_view(table)
        self.warning.setText(
            _("Nobody has marked those in red as done. Check that the floor has finished them.")
        )
        self.warning.setVisible(bool(table.flagged))


class ReplanDialog(MomentDialog):
    """The plan is released too. That is a question only if it `replaces` another."""

    def __init__(self, parent: QWidget, clock: Clock, least: float, moment: float, replaces: bool) -> None:
        super().__init__(parent, _("Replan from now"), clock, least, moment)
        self.frozen, self.release = (
            QComboBox(),
            QCheckBox(_("Release this plan, in the place of the last one")),
        )
        self.frozen.addItems([*FROZEN_HOURS])
        self.frozen.setAccessibleName(_("Freeze"))
        self.release.setChecked(True)
        freezing = _("Frozen work keeps its machine and its turn.")
        counting = _("Changes count from the released plan, and become an objective if there is room.")
        self.ask(
            _("What this plan has finished or begun by then is pinned, and nothing else starts earlier."),
            column(row(label(_("Freeze"), "strong"), self.frozen, None), label(freezing, "muted", wrap=True)),
            column(
                self.release,
                label(
                    counting if replaces else f"{_('This also releases the plan.')} {counting}",
                    "muted",
                    wrap=True,
                ),
            ),
        )
        self.release.setVisible(replaces)

    def frozen_until(self) -> float | None:
        hours = FROZEN_HOURS[self.frozen.currentText()]
        return self.moment() + hours * 3600 / self.clock.seconds if hours else None
