"""Asks what to hand out, shows it, and prints it or saves it as PDF."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from PySide6.QtCore import QBuffer, QLocale
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPdfWriter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QFormLayout, QWidget

from planner_gui.look.widgets import button, column, label, row, verdict_buttons
from planner_gui.plans.views import Gantt, Handout
from planner_gui.results.print_preview import PrintPreview
from planner_gui.results.printing import Printout, lay_flat
from planner_gui.sheets.clock import show_day
from planner_gui.words import _

RESOLUTION = 300


class HandoutDialog(QDialog):
    """It opens on the next day that has work. It is accepted for a PDF; printing is done from within."""

    def __init__(self, parent: QWidget, name: str, gantt: Gantt, lists: Sequence[Handout]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Hand-outs"))
        self.name, self.gantt, self.lists = name, gantt, lists
        self.with_gantt, self.with_lists = QCheckBox(_("The Gantt chart")), QCheckBox(_("Dispatch lists"))
        self.machine, self.first, self.last, form = QComboBox(), QComboBox(), QComboBox(), QFormLayout()
        self.days = sorted({each.day for each in lists if each.day})
        self.machine.addItems(
            [
                _("Everyone") if any(each.stage == _("Crew") for each in lists) else _("All machines"),
                *dict.fromkeys(each.machine for each in lists),
            ]
        )
        self.machine.setMaximumWidth(200)
        for box in (self.first, self.last):
            box.addItems([f"{show_day(day)} {day.year}" for day in self.days])
            box.setCurrentIndex(self._next_day())
        for title, field, shown in (
            (_("From"), self.first, self.days),
            (_("To"), self.last, self.days),
            (_("Lists for"), self.machine, lists),
        ):
            form.addRow(title, field)
            form.setRowVisible(field, bool(shown))
            field.currentIndexChanged.connect(self._preview)
        self._paper = _pdf_writer(QBuffer(self))
        self.preview, self.fault = PrintPreview(self._paper.pageLayout()), label(role="error", wrap=True)
        self.buttons = verdict_buttons(self, _("Save as PDF…"))
        self.buttons.insertWidget(2, button(_("Print…"), self._print))
        body = row(column(self.with_gantt, self.with_lists, form, None, self.fault), self.preview, spacing=16)
        body.setStretch(1, 1)
        self.setLayout(column(body, self.buttons, spacing=12, margin=16))
        self.with_lists.setVisible(bool(lists))
        self.with_gantt.setEnabled(bool(lists))
        for tick, other in ((self.with_gantt, self.with_lists), (self.with_lists, self.with_gantt)):
            tick.setChecked(True)
            tick.clicked.connect(
                lambda ticked, other=other: other.setChecked(other.isChecked() or not ticked)
            )
            tick.clicked.connect(self._preview)
        self.first.activated.connect(
            lambda day: self.last.setCurrentIndex(max(day, self.last.currentIndex()))
        )
        self._preview()
        self.resize(parent.size() * 0.8)

    def pdf(self) -> bytes:
        writer = _pdf_writer(buffer := QBuffer())
        writer.setTitle(self.name)
        printout = self._printout(writer)
        printout.send(writer, range(1, len(printout.pages) + 1))
        return bytes(buffer.data().data())

    def print_on(self, printer: QPrinter) -> None:
        """The pages and copies that it is set to. If it fails, the dialog stays open and says so."""
        printout, wanted = self._printout(printer), printer.pageRanges()
        numbers = [n for n in range(1, len(printout.pages) + 1) if wanted.isEmpty() or wanted.contains(n)]
        if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
            numbers.reverse()
        copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
        if not numbers:
            self.fault.setText(_("Nothing was printed: there are no such pages."))
        elif (
            printout.send(printer, numbers * copies) and printer.printerState() != QPrinter.PrinterState.Error
        ):
            self.reject()
        else:
            where = printer.outputFileName() or printer.printerName()
            self.fault.setText(_("Printing to {} failed. Check the printer, or save as PDF.").format(where))

    def _next_day(self) -> int:
        clock = self.gantt.clock
        now = clock.present(self.gantt.now, self.gantt.end, datetime.now())
        passed = sum(clock.midnight(day + timedelta(1)) <= now for day in self.days)
        return min(passed, len(self.days) - 1)

    def _printout(self, device: QPagedPaintDevice) -> Printout:
        low, high = sorted((self.first.currentIndex(), self.last.currentIndex()))
        days, span, clock = self.days[low : high + 1], (0.0, 1.01 * self.gantt.end), self.gantt.clock
        if days:
            span = max(clock.midnight(days[0]), 0.0), clock.midnight(days[-1] + timedelta(1))
        lists = [
            each
            for each in self.lists
            if self.with_lists.isChecked()
            and each.day in (None, *days)
            and (not self.machine.currentIndex() or each.machine == self.machine.currentText())
        ]
        gantt = self.gantt if self.with_gantt.isChecked() else None
        return Printout(self.name, lists, gantt, span, device.height() / max(device.width(), 1))

    def _preview(self) -> None:
        self.preview.show_printout(self._printout(self._paper))

    def _print(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(self.name)
        lay_flat(printer)
        dialog = QPrintDialog(printer, self)
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange)
        dialog.setMinMax(1, max(len(self._printout(self._paper).pages), 1))
        if dialog.exec():
            self.print_on(printer)
        dialog.deleteLater()


def _pdf_writer(buffer: QBuffer) -> QPdfWriter:
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    letter = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    writer.setResolution(RESOLUTION)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4))
    lay_flat(writer)
    return writer
