"""Asks for the family, the size and the seed of a test plant."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QWidget

from planner_gui.look.widgets import column, number_box, verdict_buttons
from planner_gui.plans.registry import FAMILIES
from planner_gui.sheets.book import Book
from planner_gui.words import _


class GenerateDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Generate a test plant"))
        self.families, self.seed, self.form = QComboBox(), number_box(0, 0, 10**9), QFormLayout()
        self.sizes = {"jobs": number_box(1, 1, 1), "machines": number_box(1, 1, 1)}
        for name, family in FAMILIES.items():
            self.families.addItem(family.title, name)
        titles = _("Kind of plant"), _("Jobs"), _("Machines"), _("Seed")
        for title, field in zip(titles, (self.families, *self.sizes.values(), self.seed), strict=True):
            self.form.addRow(title, field)
        self.setLayout(column(self.form, verdict_buttons(self, _("Generate")), spacing=14, margin=16))
        self.families.currentIndexChanged.connect(self._show_sizes)
        self._show_sizes()

    def wish(self) -> tuple[Callable[[], Book], str]:
        """What makes the plant, and a name for it."""
        family = FAMILIES[name := self.families.currentData()]
        sizes = {size: int(self.sizes[size].value()) for size in family.sizes}
        return partial(family.make, seed=int(self.seed.value()), **sizes), f"{name}-{sizes['jobs']}"

    def _show_sizes(self) -> None:
        sizes = FAMILIES[self.families.currentData()].sizes
        for name, box in self.sizes.items():
            self.form.setRowVisible(box, name in sizes)
            usual, most = sizes.get(name, (1, 1))
            box.setMaximum(most)
            box.setValue(usual)
