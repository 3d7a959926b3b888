"""Asks what to hand out, and prints it or saves it as PDF."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from PySide6.QtCore import QBuffer, QLocale
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPdfWriter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QFormLayout, QWidget

from planner_gui.look.widgets import button, column, verdict_buttons
from planner_gui.plans.views import Gantt, Handout
from planner_gui.results.printing import lay_flat, print_out
from planner_gui.words import _

RESOLUTION = 300


class HandoutDialog(QDialog):
    """It is accepted for a PDF. Printing is done from within."""

    def __init__(self, parent: QWidget, name: str, gantt: Gantt, lists: Sequence[Handout]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Hand-outs"))
        self.name, self.gantt, self.lists = name, gantt, lists
        self.with_gantt = QCheckBox(_("The Gantt chart"))
        self.with_lists = QCheckBox(_("A dispatch list per machine and day"))
        self.machine, self.first, self.last, form = QComboBox(), QComboBox(), QComboBox(), QFormLayout()
        self.days = sorted({each.day for each in lists if each.day})
        self.machine.addItems([_("All machines"), *dict.fromkeys(each.machine for each in lists)])
        for box in (self.first, self.last):
            box.addItems([f"{day:%a} {day.day} {day:%b %Y}" for day in self.days])
        self.last.setCurrentIndex(len(self.days) - 1)
        for title, field, shown in (
            (_("Lists for"), self.machine, lists),
            (_("From"), self.first, self.days),
            (_("To"), self.last, self.days),
        ):
            form.addRow(title, field)
            form.setRowVisible(field, bool(shown))
        self.buttons = verdict_buttons(self, _("Save as PDF…"))
        self.buttons.insertWidget(2, button(_("Print…"), self._print))
        self.setLayout(column(self.with_gantt, self.with_lists, form, self.buttons, spacing=12, margin=16))
        self.with_lists.setVisible(bool(lists))
        self.with_gantt.setEnabled(bool(lists))
        for tick, other in ((self.with_gantt, self.with_lists), (self.with_lists, self.with_gantt)):
            tick.setChecked(True)
            tick.clicked.connect(
                lambda ticked, other=other: other.setChecked(other.isChecked() or not ticked)
            )

    def pdf(self) -> bytes:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        letter = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        writer.setTitle(self.name)
        writer.setResolution(RESOLUTION)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4))
        lay_flat(writer)
        self.paint_on(writer)
        return bytes(buffer.data().data())

    def paint_on(self, device: QPagedPaintDevice) -> None:
        low, high = sorted((self.first.currentIndex(), self.last.currentIndex()))
        days, span = self.days[low : high + 1], (0.0, 1.01 * self.gantt.end)
        if days:
            span = self._midnight(days[0]), self._midnight(days[-1] + timedelta(1))
        lists = [
            each
            for each in self.lists
            if self.with_lists.isChecked()
            and each.day in (None, *days)
            and (not self.machine.currentIndex() or each.machine == self.machine.currentText())
        ]
        print_out(device, self.name, lists, self.gantt if self.with_gantt.isChecked() else None, span)

    def _midnight(self, day: date) -> float:
        assert self.gantt.clock.start
        return self.gantt.clock.length(datetime.combine(day, time()) - self.gantt.clock.start)

    def _print(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(self.name)
        lay_flat(printer)
        if QPrintDialog(printer, self).exec():
            self.paint_on(printer)
            self.reject()
