"""The questions that replanning and a new day ask."""

from PySide6.QtCore import QDateTime, QTimeZone
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateTimeEdit, QDialog, QLayout, QWidget

from planner_gui.look.widgets import column, label, number_box, row, verdict_buttons
from planner_gui.sheets.clock import Clock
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


class MomentDialog(QDialog):
    """Dates are held as UTC, which like the plan knows no daylight saving."""

    def __init__(self, parent: QWidget, title: str, clock: Clock, least: float, moment: float) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.clock, self.least = clock, least
        self.number, self.date = number_box(moment, least, 1e9, decimals=2), QDateTimeEdit(calendarPopup=True)
        self.number.setSuffix(f" {clock.symbol}")
        if clock.start:
            self._zero = QDateTime(clock.start.date(), clock.start.time(), QTimeZone.utc())  # type: ignore[call-overload]
            self.date.setTimeZone(QTimeZone.utc())
            self.date.setDisplayFormat("ddd d MMM yyyy  HH:mm")
            self.date.setMinimumDateTime(self._zero.addSecs(round(least * clock.seconds)))
            self.date.setDateTime(self._zero.addSecs(round(moment * clock.seconds / 60) * 60))
        self.setMinimumWidth(440)

    def lay_out(self, words: str, *more: QWidget | QLayout) -> None:
        field = self.date if self.clock.start else self.number
        field.setAccessibleName(self.windowTitle())
        asking = column(row(label(_("The moment"), "strong"), field, None), label(words, "muted", wrap=True))
        self.setLayout(
            column(asking, *more, verdict_buttons(self, self.windowTitle()), spacing=16, margin=16)
        )
        field.setFocus()

    def is_agreed(self) -> bool:
        agreed = self.exec()
        self.deleteLater()
        return bool(agreed)

    def moment(self) -> float:
        if not self.clock.start:
            return self.number.value()
        return max(self.least, float(self._zero.secsTo(self.date.dateTime())) / self.clock.seconds)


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
        self.lay_out(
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
