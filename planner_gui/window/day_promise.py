"""When can I promise this? The answers are worked out off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future
from datetime import datetime
from functools import partial
from math import inf
from typing import TypeVar, cast

from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QProgressBar,
    QRadioButton,
    QWidget,
)

from planner_gui.look.widgets import button, column, framed, label, row
from planner_gui.plans.days import DayCase, Order
from planner_gui.project.carrying import day_of
from planner_gui.project.promising import BUDGET, Enquiry, Promise
from planner_gui.project.run import Run
from planner_gui.results.table_view import TableView
from planner_gui.runs.pool import Background
from planner_gui.sheets.book import Book, clean
from planner_gui.window.day_fields import DayField, NumberField, QuantityField, Question, moment_field
from planner_gui.words import _
from solvers import Control, NoSolution

T = TypeVar("T")


class Answer(QWidget):
    """A date to choose, with what it costs."""

    def __init__(self, title: str, *beside: QWidget) -> None:
        super().__init__()
        self.promise: Promise | None = None
        self.choice, self.date, self.words = QRadioButton(title), label(role="heading"), label(wrap=True)
        self.choice.setAutoExclusive(False)
        self.body = column(row(self.choice, *beside, None, self.date), self.words, spacing=4, margin=10)
        self.setLayout(column(framed(self.body)))

    def say(self, words: str, promise: Promise | None = None, date: str = "") -> None:
        self.promise = promise
        self.words.setText(words)
        self.date.setText(date)


class PromiseDialog(Question):
    """Enter first finds the date, and then accepts it. An edit of the order takes the answers away."""

    def __init__(self, parent: QWidget, run: Run, book: Book) -> None:
        super().__init__(parent, _("When can I promise this?"))
        self._run, self._book, day = run, book, day_of(run)
        self._usual, (self.clock, now, end) = cast(DayCase, run.case).products(book), day.span()
        self.enquiry: Enquiry | None = None
        self._asked: Order | None = None
        self._by = -inf
        self._background, self._control = Background(self), Control()
        self.product, self.job, self.quantity = (
            QComboBox(editable=True),
            QLineEdit(),
            QuantityField(1, least=0.001),
        )
        self.product.addItems([*self._usual])
        self.product.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.product.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.product.setMinimumContentsLength(14)
        self.release = moment_field(self.clock, now, self.clock.present(now, end, datetime.now()))
        self.wanted = (DayField if self.clock.start else NumberField)(self.clock, now, now)
        self.wanted.setAccessibleName(_("Wanted by"))
        self.safe, self.sooner = (
            Answer(_("The &earliest that harms no order")),
            Answer(_("&Sooner: by"), self.wanted),
        )
        self.payers, self.note = TableView(), label(role="muted", wrap=True)
        self.payers.setFixedHeight(150)
        self.sooner.body.addWidget(self.payers)
        self.busy, self.fault = QProgressBar(maximum=0, textVisible=False), label(role="error", wrap=True)
        self.busy.setFixedSize(120, 6)
        self.go = button("", self._go, "primary")
        self.go.setDefault(True)
        buttons = row(self.busy, None, button(_("Cancel"), self.reject), self.go)
        self.lay_out(self._form(), self.safe, self.sooner, self.note, self.fault, buttons, width=760)
        self._connect()
        self._suggest()
        self.job.setText(next((order.job for order in self._usual.values()), ""))
        self._forget()
        self.product.setFocus()

    @property
    def chosen(self) -> Promise | None:
        return (self.sooner if self.sooner.choice.isChecked() else self.safe).promise

    def done(self, result: int) -> None:
        self._control.stop.set()
        self._background.close()
        super().done(result)

    def _form(self) -> QGridLayout:
        fields = {
            _("&Product"): self.product,
            _("&Quantity"): self.quantity,
            _("&Job"): self.job,
            _("&Not before"): self.release,
        }
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        for place, (name, field) in enumerate(fields.items()):
            (heading := label(name, "strong")).setBuddy(field)
            grid.addWidget(heading, 0, place)
            grid.addWidget(field, 1, place)
        return grid

    def _connect(self) -> None:
        self._choices, self._timer = QButtonGroup(self), QTimer(self, singleShot=True, interval=300)
        for answer in (self.safe, self.sooner):
            self._choices.addButton(answer.choice)
        self._choices.buttonToggled.connect(self._show_state)
        self.product.currentTextChanged.connect(self._suggest)
        for edited in (
            self.product.currentTextChanged,
            self.quantity.valueChanged,
            self.job.textChanged,
            self.release.changed,
        ):
            edited.connect(self._edited)
        self.wanted.changed.connect(self._want)
        self._timer.timeout.connect(lambda: self._ask_for_sooner(self.wanted.moment()))

    def _suggest(self) -> None:
        if usual := self._usual.get(self.product.currentText()):
            self.quantity.set_amount(usual.quantity)

    def _order(self) -> Order:
        return Order(
            clean(self.job.text()), self.product.currentText(), self.quantity.amount(), self.release.moment()
        )

    def _edited(self) -> None:
        """Enter in a field announces its value again."""
        if self._order() != self._asked:
            self._forget()

    def _forget(self) -> None:
        self._cancel()
        self.enquiry = self._asked = None
        for answer in (self.safe, self.sooner):
            answer.say("")
        self.safe.choice.setChecked(True)
        self.fault.clear()
        self._show_state()

    def _cancel(self) -> None:
        self._timer.stop()
        self._control.stop.set()
        self._control, self._is_busy = Control(), False

    def _go(self) -> None:
        if self.chosen:
            self.accept()
            return
        self._forget()
        order = self._asked = self._order()

        def ask(control: Control) -> tuple[Enquiry, Promise]:
            enquiry = Enquiry(self._run.plan_type, self._book, self._run.case, order)
            return enquiry, enquiry.answer(self._run, BUDGET, control)

        self._start(ask, self._show_safe)

    def _want(self) -> None:
        if self.wanted.moment() == self._by:
            return
        self._by = self.wanted.moment()
        self._cancel()
        self.sooner.say(_("Finding out who would pay…"))
        self.sooner.choice.setChecked(True)
        self._timer.start()
        self._show_state()

    def _ask_for_sooner(self, by: float) -> None:
        if enquiry := self.enquiry:
            self.sooner.say(_("Finding out who would pay…"))
            self._start(
                lambda control: enquiry.answer(self._run, BUDGET, control, by), partial(self._show_sooner, by)
            )

    def _start(self, work: Callable[[Control], T], then: Callable[[T], None]) -> None:
        def arrived(control: Control, outcome: Future[T]) -> None:
            if control is self._control:
                self._is_busy = False
                try:
                    then(outcome.result())
                except (ValueError, NoSolution) as fault:
                    self.sooner.say("")
                    self.fault.setText(str(fault))
                self._show_state()

        self._is_busy = True
        self._background.start(partial(work, self._control), partial(arrived, self._control))
        self._show_state()

    def _show_safe(self, found: tuple[Enquiry, Promise]) -> None:
        self.enquiry, promise = found
        self.safe.say(promise.words, promise, self.clock.show(promise.moment))
        self.note.setText(self.enquiry.assumed)
        self._ask_for_sooner(-inf)

    def _show_sooner(self, by: float, promise: Promise) -> None:
        """At first it is as soon as can be, and that date is filled in."""
        if by == -inf:
            with QSignalBlocker(self.wanted):
                self.wanted.set_moment(promise.due)
            self._by = self.wanted.moment()
        missed = _("That is too soon; this is the soonest.") if -inf < by < promise.moment else ""
        self.sooner.say(f"{missed} {promise.words}".strip(), promise, self.clock.show(promise.moment))
        self.payers.show_view(promise.payers)

    def _show_state(self) -> None:
        for part in (self.safe, self.sooner):
            part.setVisible(bool(self.enquiry))
        self.payers.setVisible(bool(self.sooner.promise and self.sooner.promise.payers.rows))
        self.note.setVisible(bool(self.enquiry and self.note.text()))
        self.fault.setVisible(bool(self.fault.text()))
        self.busy.setVisible(self._is_busy)
        self.go.setText(_("Add the order") if self.enquiry else _("Find the date"))
        self.go.setEnabled(bool(self.chosen) or not (self.enquiry or self._is_busy))
