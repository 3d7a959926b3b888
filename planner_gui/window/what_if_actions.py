"""The ways to the page "What if", and the exports of studies and comparisons."""

from functools import partial

from planner_gui.look.widgets import action
from planner_gui.project.comparison import Comparison
from planner_gui.project.run import Run
from planner_gui.project.what_if.cell import address
from planner_gui.project.what_if.export import export_comparison, export_study
from planner_gui.project.what_if.study import Question
from planner_gui.window.exports import Exports
from planner_gui.words import _


class WhatIfActions:
    def __init__(self, exports: Exports) -> None:
        self.exports, self.workspace, self.page = exports, exports.workspace, exports.workspace.what_if
        grid = self.workspace.sheet_page.grid
        grid.commands.groups.append([action(grid, _("Tr&y other values…"), self._sweep_cell)])
        self.page.view.export_wanted.connect(self._export_study)

    @property
    def compared(self) -> list[Run]:
        return [run for run in self.workspace.comparable if run not in self.workspace.compare_page.unticked]

    def open(self) -> None:
        self.workspace.view(self.page)
        self.page.ask(self.page.question)

    def export_comparison(self) -> None:
        write = partial(export_comparison, comparison=Comparison(self.compared))
        self.exports.workbook(_("Export the comparison"), _(" comparison"), write)

    def _export_study(self) -> None:
        if summary := self.page.view.summary:
            self.exports.workbook(
                _("Export the what-if"), _(" what if"), partial(export_study, summary=summary)
            )

    def _sweep_cell(self) -> None:
        sheet_page = self.workspace.sheet_page
        sheet_page.grid.finish_typing()
        at = sheet_page.grid.currentIndex()
        self.page.sweep.where.setCurrentText(
            address(sheet_page.model.sheet, at.row() + 1, max(at.column(), 0))
        )
        self.workspace.view(self.page)
        self.page.ask(Question.SWEEP)
