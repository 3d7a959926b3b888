"""A setting that an edit has made worth changing, one click away."""

from PySide6.QtWidgets import QWidget

from planner_gui.editor.document import Document
from planner_gui.look.widgets import button, label, row
from planner_gui.sheets.edits import with_setting
from planner_gui.sheets.problems import Problem
from planner_gui.sheets.schema import SETTINGS
from planner_gui.words import _


class Offer(QWidget):
    """What a plan was opened with, or has been declined, is not offered again. The focus then goes to `home`."""

    def __init__(self, document: Document, home: QWidget) -> None:
        super().__init__(visible=False)
        self.document, self._home, self._declined = document, home, ""
        self.text = label(role="banner", wrap=True)
        self.agree = button("", self._agree)
        self.setLayout(layout := row(self.text, self.agree, button(_("Not now"), self._decline, "quiet")))
        layout.setStretch(0, 1)
        layout.setContentsMargins(14, 2, 8, 5)
        document.edited.connect(self._pass_over_opened)
        document.checked.connect(self._show)

    @property
    def _problem(self) -> Problem | None:
        return next((each for each in self.document.last_check.problems if each.offers), None)

    def _pass_over_opened(self, sheet: str) -> None:
        if not sheet:
            self._declined = self._problem.message if self._problem else ""

    def _show(self) -> None:
        problem = self._problem
        if not (problem and problem.offers):
            self._declined = ""
        elif problem.message != self._declined:
            self.text.setText(problem.message)
            self.agree.setText(_("Set {} to “{}”").format(*problem.offers))
        self.setVisible(problem is not None and problem.message != self._declined)

    def _agree(self) -> None:
        document, problem = self.document, self._problem
        self._leave()
        if problem and problem.offers:
            book = with_setting(document.book, document.plan_type.schema, *problem.offers)
            document.edit(_("changing {}").format(problem.offers[0]), SETTINGS.name, book)

    def _decline(self) -> None:
        self._declined = self.text.text()
        self._leave()

    def _leave(self) -> None:
        self._home.setFocus()
        self.hide()
