"""The question of what has really happened to an operation."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QRadioButton, QWidget

from planner_gui.look.widgets import label, verdict_buttons
from planner_gui.plans.days import Progress, Work
from planner_gui.sheets.clock import Clock, show
from planner_gui.window.day_fields import QuantityField, Question, moment_field
from planner_gui.words import _


class ProgressDialog(Question):
    """`note` takes the answer, or raises ValueError with what is wrong with it."""

    def __init__(self, parent: QWidget, clock: Clock, work: Work, note: Callable[[Progress], None]) -> None:
        super().__init__(parent, _("Mark as done"))
        self.work, self._note = work, note
        self.start, self.end = (moment_field(clock, 0.0, moment) for moment in (work.start, work.end))
        self.quantity = QuantityField(work.quantity, work.quantity)
        self.to_do, self.scrap, self.fault = QRadioButton(), QRadioButton(), label(role="error", wrap=True)
        self.to_do.setChecked(True)
        self._form, self._until = QFormLayout(), label()
        self._form.addRow(_("&Started"), self.start)
        self._form.addRow(self._until, self.end)
        self._until.setBuddy(self.end)
        self._form.addRow(_("&Quantity"), self.quantity)
        self.quantity.setSuffix(" " + _("of {}").format(show(work.quantity)))
        self._form.addRow("", self.to_do)
        self._form.addRow("", self.scrap)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        remark = label(work.remark, "muted", wrap=True)
        buttons = verdict_buttons(self, _("Mark as done"))
        self.lay_out(label(work.title, "heading"), self._form, remark, self.fault, buttons)
        remark.setVisible(bool(work.remark))
        self.quantity.valueChanged.connect(self._adapt)
        self.scrap.toggled.connect(self._adapt)
        self._adapt()

    def accept(self) -> None:
        quantity = self.quantity.amount()
        is_scrap = self.scrap.isChecked() and quantity < self.work.quantity
        try:
            self._note(Progress(self.start.moment(), self.end.moment(), quantity, is_scrap))
        except ValueError as fault:
            self.fault.setText(str(fault))
            self.fault.show()
        else:
            super().accept()

    def _adapt(self) -> None:
        done = self.quantity.amount()
        rest = self.work.quantity - done
        goes_on = rest > 0 and self.to_do.isChecked()
        self.to_do.setText(_("The other {} are still to &do, from then on").format(show(rest)))
        self.scrap.setText(_("The other {} are s&crap; later steps have {}").format(show(rest), show(done)))
        for choice in (self.to_do, self.scrap):
            self._form.setRowVisible(choice, rest > 0)
        self._until.setText(_("Count&ed") if goes_on else _("&Ended"))
        self.start.setEnabled(not goes_on)
        self.fault.hide()
