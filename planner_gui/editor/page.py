"""A sheet's page: its grid, a filter, help for the current cell, and the plan's problems."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from planner_gui.editor.document import Document
from planner_gui.editor.grid import Grid
from planner_gui.editor.model import SheetModel
from planner_gui.editor.problem_list import ProblemList
from planner_gui.editor.replace_bar import ReplaceBar
from planner_gui.look.widgets import column, framed, label, row, search_field, with_role
from planner_gui.sheets.book import key
from planner_gui.sheets.problems import Problem, Severity
from planner_gui.words import _, counted


class SheetPage(QWidget):
    """`wanted` asks for another sheet to be shown, as a problem lies there."""

    wanted = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.model = document, SheetModel(document, self)
        self.grid = Grid(self.model)
        self.title, self.help = label(role="heading"), label(role="muted", wrap=True)
        self.hint = label(role="muted", wrap=True)
        self.hint.setContentsMargins(10, 6, 10, 6)
        self.finder, self.filter = search_field(_("Find (Ctrl+F)")), search_field(_("Show only rows with…"))
        self.replacer = ReplaceBar(self.grid, self.finder)
        self.problem_count, self.problem_list = label(role="strong"), ProblemList()
        self.problem_card = framed(column(self.problem_count, self.problem_list, spacing=2, margin=8))
        self.problem_card.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        top = row(column(self.title, self.help, spacing=2), self.finder, self.filter)
        top.setStretch(0, 1)
        self.setFocusProxy(self.grid)
        self.setLayout(
            column(
                top,
                self.replacer,
                framed(column(self.grid, self.hint, spacing=0, margin=3)),
                self.problem_card,
            )
        )

        self.finder.returnPressed.connect(self.find_next)
        self.replacer.next_wanted.connect(self.find_next)
        self.replacer.said.connect(lambda text: with_role(self.hint, "strong").setText(text))
        self.filter.textChanged.connect(self._apply_filter)
        self.problem_list.chosen.connect(self.show_problem)
        self.grid.selectionModel().currentChanged.connect(self._explain)
        document.checked.connect(self._list_problems)
        document.edited.connect(self._apply_filter)

    def show_sheet(self, name: str) -> None:
        self.grid.finish_typing()
        self.filter.clear()
        self.model.show_sheet(name)
        self.title.setText(name)
        self.help.setText(self.model.layout.help)
        self.grid.go_to(0, 0)
        self._list_problems()

    def show_problem(self, problem: Problem) -> None:
        self.wanted.emit(problem.sheet)
        self.filter.clear()
        self.grid.go_to(problem.row - 1, problem.column)
        self.grid.setFocus()

    def find_next(self) -> None:
        wanted, current = self.finder.text().casefold(), self.grid.currentIndex()
        found = [
            (number, place)
            for number, cells in enumerate(self.model.sheet.rows[1:])
            for place, cell in enumerate(cells)
            if wanted in cell.casefold() and not self.grid.isRowHidden(number)
        ]
        if found:
            self.grid.go_to(*next((at for at in found if at > (current.row(), current.column())), found[0]))
        else:
            with_role(self.hint, "error").setText(_("“{}” is not on this sheet.").format(self.finder.text()))

    def start_finding(self) -> None:
        self.finder.setFocus()
        self.finder.selectAll()

    def start_replacing(self) -> None:
        self.replacer.show()
        self.setTabOrder(self.finder, self.replacer.field)
        self.start_finding()

    def _apply_filter(self) -> None:
        """The row being worked on stays, even if an edit has made it unlike the filter."""
        wanted, rows = self.filter.text().casefold(), self.model.sheet.rows
        kept = self.grid.currentIndex().row() if not self.filter.hasFocus() else -1
        if wanted or self.grid.verticalHeader().hiddenSectionCount():
            for number in range(self.model.rowCount()):
                shown = number in (kept, len(rows) - 1) or wanted in "\t".join(rows[number + 1]).casefold()
                self.grid.setRowHidden(number, not shown)

    def _explain(self) -> None:
        index = self.grid.currentIndex()
        text, is_error = self.model.explain(index) if index.isValid() else ("", False)
        with_role(self.hint, "error" if is_error else "muted").setText(text)

    def _list_problems(self) -> None:
        """Errors, warnings and what is still to do from every sheet, and the notes on this one."""
        here, to_do = key(self.model.sheet.name), self.document.to_do
        problems = [
            p for p in self.document.problems if p.severity is not Severity.NOTE or key(p.sheet) == here
        ]
        errors = sum(problem.severity is Severity.ERROR for problem in problems)
        self.problem_list.show_problems(problems := problems + to_do)
        if errors:
            words = counted(
                errors, _("{} error to mend before solving"), _("{} errors to mend before solving")
            )
        else:
            words = _("Still to fill in:") if to_do else _("Ready to solve. Worth a look:")
        self.problem_count.setText(words)
        self.problem_card.setVisible(bool(problems))
        self._explain()
