"""What the dialogs of the planner's day are made of."""

from datetime import date

from PySide6.QtCore import QDateTime, QTimeZone, Signal
from PySide6.QtWidgets import QDateTimeEdit, QDialog, QDoubleSpinBox, QLayout, QWidget

from planner_gui.look.widgets import Part, column
from planner_gui.sheets.cells import LARGEST
from planner_gui.sheets.clock import Clock, number_text


class Question(QDialog):
    """It is as high as what it shows at the time."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)

    def lay_out(self, *parts: Part, width: int = 460) -> None:
        layout = column(*parts, spacing=14, margin=16)
        layout.addStrut(width)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)

    def is_agreed(self) -> bool:
        agreed = self.exec()
        self.deleteLater()
        return bool(agreed)


class QuantityField(QDoubleSpinBox):
    """With no more decimals than it needs. An amount that is left alone stays exact."""

    def __init__(self, amount: float, most: float = LARGEST, least: float = 0.0) -> None:
        super().__init__(decimals=3, minimum=least, maximum=most)
        self.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        self.set_amount(amount)

    def textFromValue(self, value: float) -> str:
        return number_text(value).replace(".", self.locale().decimalPoint())

    def set_amount(self, amount: float) -> None:
        self._given = amount
        self.setValue(amount)

    def amount(self) -> float:
        return self._given if self.value() == round(self._given, self.decimals()) else self.value()


class NumberField(QuantityField):
    """A moment in a plan with no dates."""

    changed = Signal()

    def __init__(self, clock: Clock, least: float, moment: float) -> None:
        super().__init__(moment, least=least)
        self.setSuffix(f" {clock.symbol}")
        self.valueChanged.connect(self.changed)

    set_moment, moment = QuantityField.set_amount, QuantityField.amount


class DateField(QDateTimeEdit):
    """Dates are held as UTC, which like the plan knows no daylight saving. A moment that is left alone stays exact."""

    changed = Signal()

    def __init__(self, clock: Clock, least: float, moment: float) -> None:
        super().__init__(calendarPopup=True)
        assert clock.start
        self._zero = QDateTime(clock.start.date(), clock.start.time(), QTimeZone.utc())  # type: ignore[call-overload]
        self._seconds, self._least = clock.seconds, least
        self.setTimeZone(QTimeZone.utc())
        self.setDisplayFormat("ddd d MMM yyyy  HH:mm")
        self.setMinimumDateTime(self._when(least))
        self.set_moment(moment)
        self.dateTimeChanged.connect(self.changed)

    def set_moment(self, moment: float) -> None:
        self._given = moment
        self.setDateTime(self._when(moment))

    def moment(self) -> float:
        if self.dateTime() == self._when(self._given):
            return self._given
        return max(self._least, float(self._zero.secsTo(self.dateTime())) / self._seconds)

    def _when(self, moment: float) -> QDateTime:
        return QDateTime(self._zero.addSecs(round(moment * self._seconds / 60) * 60))


class DayField(DateField):
    """A Due, whose moment is the end of the day on view."""

    def __init__(self, clock: Clock, least: float, moment: float) -> None:
        self._clock = clock
        super().__init__(clock, least, moment)
        self.setDisplayFormat("ddd d MMM yyyy")

    def set_moment(self, moment: float) -> None:
        self.setDate(self._zero.addSecs(round(moment * self._seconds) - 1).date())

    def moment(self) -> float:
        return self._clock.midnight(date(*self.date().addDays(1).getDate()))


def moment_field(clock: Clock, least: float, moment: float) -> DateField | NumberField:
    return (DateField if clock.start else NumberField)(clock, least, moment)
