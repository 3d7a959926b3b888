"""What each of the three questions asks of the planner. `study` raises ValueError, with words for them."""

from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from planner_gui.editor.document import Document
from planner_gui.editor.habits import understood
from planner_gui.look.widgets import clear, label, row
from planner_gui.plans.methods import AUTO, LABELS
from planner_gui.project.run import Run
from planner_gui.project.what_if import questions
from planner_gui.project.what_if.cell import Cell, find_cell
from planner_gui.project.what_if.series import BLANK, numbers, split
from planner_gui.project.what_if.study import Study
from planner_gui.sheets.clock import number_text
from planner_gui.window.advanced import Advanced
from planner_gui.words import _
from solvers import Budget

FIXED_SETTINGS = ("Plan type", "Objectives", "Time unit", "Currency")
"""Plans that differ in these cannot be compared, so they are not offered."""
ACROSS = 4
"""How many of a method's parameters stand in a line."""


class QuestionForm(QWidget):
    """`entered` is Enter in one of its fields."""

    changed = Signal()
    entered = Signal()

    def __init__(self, document: Document, advanced: Advanced) -> None:
        super().__init__()
        self.document, self.advanced = document, advanced

    def study(self, model: Run, seeds: int, present: Run | None) -> Study:
        raise NotImplementedError

    def hint(self) -> str:
        raise NotImplementedError

    def _field(self, name: str, text: str = "") -> QLineEdit:
        field = QLineEdit(text)
        field.setAccessibleName(name)
        field.returnPressed.connect(self.entered)
        field.textChanged.connect(self.changed)
        return field


class AdviceForm(QuestionForm):
    def __init__(self, document: Document, advanced: Advanced) -> None:
        super().__init__(document, advanced)
        text = _(
            "Tries one more of whatever the plan may be short of, one at a time, and ranks them by their gain."
        )
        self.setLayout(row(label(text, wrap=True)))

    def study(self, model: Run, seeds: int, present: Run | None) -> Study:
        """Always by the method that can start from the present plan."""
        if model.method != AUTO:
            model.method, model.parameters = AUTO, {}
            model.budget = replace(model.budget, seconds=model.budget.seconds or Budget.seconds)
        return questions.advise(model, seeds, present)

    def hint(self) -> str:
        return _("Each starts from the present plan, and so does a search with no change.")


class SweepForm(QuestionForm):
    def __init__(self, document: Document, advanced: Advanced) -> None:
        super().__init__(document, advanced)
        self.where, self.values = QComboBox(editable=True), self._field(_("Values"))
        self.where.setAccessibleName(_("Setting or cell"))
        self.where.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.where.setMinimumWidth(190)
        self.where.editTextChanged.connect(self.changed)
        self.values.setPlaceholderText(_("Such as 2, 3, 5 or 80, 90, ..., 120"))
        self.setLayout(row(label(_("What if"), "strong"), self.where, label(_("were"), "muted"), self.values))
        self.setFocusProxy(self.values)
        document.edited.connect(self._offer_settings)

    def study(self, model: Run, seeds: int, present: Run | None) -> Study:
        cell = self._cell()
        at, given = (1, 0), split(self.values.text())
        # An import reads dots and dashes as blank, which here they are not.
        values = [understood({at: text}, lambda *_at: cell.column, typed=True)[at] or text for text in given]
        is_warm = self.advanced.warm_start.isChecked()
        return questions.sweep(model, seeds, cell, values, present if is_warm else None)

    def hint(self) -> str:
        try:
            cell = self._cell()
        except ValueError:
            return _("Choose a setting, or right-click a cell of any sheet and choose Try other values.")
        return _("{} is {} now.").format(cell.name, cell.text or cell.column.default or BLANK)

    def _cell(self) -> Cell:
        return find_cell(self.document.book, self.document.plan_type.schema, self.where.currentText())

    def _offer_settings(self) -> None:
        """The first number or moment among them is the likeliest to be varied."""
        settings = [
            each for each in self.document.plan_type.schema.settings if each.name not in FIXED_SETTINGS
        ]
        if [each.name for each in settings] != [self.where.itemText(at) for at in range(self.where.count())]:
            self.where.clear()
            self.where.addItems([each.name for each in settings])
            self.where.setCurrentText(next((each.name for each in settings if each.kind.numeric), ""))


class RepeatForm(QuestionForm):
    """Its method is the one under Advanced."""

    def __init__(self, document: Document, advanced: Advanced) -> None:
        super().__init__(document, advanced)
        self.methods, self.grid = QComboBox(), QGridLayout()
        self.methods.setAccessibleName(_("Method to repeat"))
        self.fields: dict[str, QLineEdit] = {}
        self.setLayout(row(label(_("Repeat"), "strong"), self.methods, self.grid, None))
        self.methods.textActivated.connect(advanced.choose)
        advanced.method_changed.connect(self._follow_method)

    def study(self, model: Run, seeds: int, present: Run | None) -> Study:
        lists = {name: split(field.text()) for name, field in self.fields.items()}
        grid = {name: numbers(LABELS[name], given) for name, given in lists.items() if given}
        return questions.repeat(model, seeds, grid)

    def hint(self) -> str:
        if self.fields:
            return _(
                "List values, such as 50, 100, and every mix of them is tried. A blank field keeps its value."
            )
        return _("Shows how much the result owes to luck. Each run starts afresh.")

    def _follow_method(self) -> None:
        advanced = self.advanced
        self.methods.clear()
        self.methods.addItems(list(self.document.plan_type.methods))
        self.methods.setCurrentText(advanced.name)
        clear(self.grid)
        self.fields = {name: self._field(LABELS[name]) for name in advanced.boxes}
        for place, (name, field) in enumerate(self.fields.items()):
            (line, at), box = divmod(place, ACROSS), advanced.boxes[name]
            field.setPlaceholderText(number_text(box.value()))
            box.valueChanged.connect(lambda value, field=field: field.setPlaceholderText(number_text(value)))
            self.grid.addWidget(label(LABELS[name], "muted"), line, 2 * at, Qt.AlignmentFlag.AlignRight)
            self.grid.addWidget(field, line, 2 * at + 1)
        for one, other in pairwise([self.methods, *self.fields.values()]):
            self.setTabOrder(one, other)
        self.changed.emit()
