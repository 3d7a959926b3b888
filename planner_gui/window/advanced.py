"""What most planners never need: the method, its parameters, the seed and the threads."""

from collections.abc import Mapping
from dataclasses import fields
from itertools import pairwise

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QFormLayout, QFrame, QWidget

from planner_gui.look.widgets import column, label, number_box, with_role
from planner_gui.plans.methods import LABELS, Method
from planner_gui.plans.plan_type import PlanType
from planner_gui.words import _
from solvers.method import all_cores


class Advanced(QFrame):
    """A pop-up. Choosing a method puts its published parameters back."""

    method_changed = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        with_role(self, "pop-up")
        self.plan_type: PlanType | None = None
        self.methods, self.help = QComboBox(), label(role="muted", wrap=True)
        self.seed, self.points = number_box(0, 0, 10**9), number_box(1, 1, 5000)
        self.threads = number_box(all_cores(), 1, 4 * all_cores())
        self.warm_start = QCheckBox(_("Start from the last run's plans"))
        self.warm_start.setChecked(True)
        self.boxes: dict[str, QDoubleSpinBox] = {}
        self.form = QFormLayout()
        self.form.addRow(_("Method"), self.methods)
        self.form.addRow(self.help)
        for text, box in {
            _("Seed"): self.seed,
            _("Threads"): self.threads,
            _("Most plans"): self.points,
        }.items():
            self.form.addRow(text, box)
        self.setLayout(column(self.form, self.warm_start, margin=12))
        self.setFixedWidth(330)
        self.methods.activated.connect(self._show_method)

    @property
    def name(self) -> str:
        return self.methods.currentText()

    @property
    def method(self) -> Method:
        assert self.plan_type
        return self.plan_type.methods[self.name]

    def parameters(self) -> dict[str, float]:
        return {name: box.value() for name, box in self.boxes.items()}

    def offer(self, plan_type: PlanType) -> None:
        if plan_type is not self.plan_type:
            self.plan_type = plan_type
            self.methods.clear()
            self.methods.addItems(list(plan_type.methods))
            self.points.setValue(plan_type.points)
            self._show_method()

    def choose(self, name: str, parameters: Mapping[str, float] | None = None) -> None:
        if name != self.name:
            self.methods.setCurrentText(name)
            self._show_method()
        for each, value in (parameters or {}).items():
            self.boxes[each].setValue(value)

    def open_below(self, button: QWidget) -> None:
        self.move(button.mapToGlobal(QPoint(button.width() - self.width(), button.height() + 4)))
        self.show()
        self.methods.setFocus()

    def _show_method(self) -> None:
        while self.boxes:
            self.form.removeRow(self.boxes.popitem()[1])
        method = self.method
        self.help.setText(method.help)
        self.warm_start.setVisible(method.parameters is None)
        for place, each in enumerate(fields(method.parameters) if method.parameters else ()):
            least, most = each.metadata["range"]
            box = number_box(method.defaults[each.name], least, most, decimals=3 * (each.type is float))
            self.form.insertRow(2 + place, LABELS[each.name], box)
            self.boxes[each.name] = box
        for one, other in pairwise([self.methods, *self.boxes.values(), self.seed]):
            self.setTabOrder(one, other)
        QTimer.singleShot(0, self, self.adjustSize)
        self.method_changed.emit()
