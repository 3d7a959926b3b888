"""All that is written for others to read: workbooks, CSV, models, pictures and hand-outs."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import cast

from PySide6.QtWidgets import QWidget

from planner_gui.plans.days import Day
from planner_gui.plans.plan_type import PlanType
from planner_gui.plans.views import Gantt, Handout
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.project.plan_on_view import first_chart
from planner_gui.project.result_export import export_result
from planner_gui.project.run import Run
from planner_gui.results.gantt.colour_key import as_chosen
from planner_gui.results.pictures import picture
from planner_gui.sheets.files import is_same, write_bytes
from planner_gui.window import dialogs
from planner_gui.window.files import Files
from planner_gui.window.handouts import HandoutDialog
from planner_gui.words import _


class Exports:
    def __init__(self, files: Files) -> None:
        self.files, self.window, self.workspace = files, files.window, files.workspace

    def picture(self, chart: QWidget) -> None:
        kinds = {".png": _("PNG picture"), ".svg": _("SVG drawing")}
        if path := dialogs.choose_target(
            self.window, _("Save as a picture"), self.files.suggest(".png"), kinds
        ):
            content = picture(chart, path)
            self.files.write(path, lambda path: write_bytes(path, content))

    def handouts(self) -> None:
        if not (run := self.workspace.run) or not run.points:
            return
        gantt, lists = self.files.wait_for(lambda: _papers(run), _("Preparing the hand-outs…"))
        if not gantt:
            dialogs.tell(
                self.window,
                _("This plan has no Gantt chart."),
                _("Export the result, or save a chart as a picture."),
            )
            return
        dialog = HandoutDialog(self.window, self.files.name, as_chosen(gantt), lists)
        if dialog.exec() and (
            path := dialogs.choose_target(
                self.window, _("Save as PDF"), self.files.suggest(".pdf"), {".pdf": "PDF"}
            )
        ):
            content = dialog.pdf()
            self.files.write(path, lambda path: write_bytes(path, content))
        dialog.deleteLater()

    def sheets(self) -> None:
        project = self._project()
        self.workbook(_("Export the sheets"), _(" sheets"), lambda path: exchange.store(path, project))

    def template(self, plan_type: PlanType | None = None) -> None:
        project = Project(exchange.blank(plan_type or self.workspace.document.plan_type))
        self.workbook(_("Save a template"), _(" template"), lambda path: exchange.store(path, project))

    def result(self) -> None:
        if (run := self.workspace.run) and run.points:
            frozen = replace(run)
            self.workbook(_("Export the result"), _(" result"), lambda path: export_result(path, frozen))

    def model(self, suffix: str) -> None:
        plan_type, case = self.workspace.document.plan_type, self.workspace.sound_case()
        if case and (
            path := dialogs.choose_target(
                self.window, _("Export the model"), self.files.suggest(suffix), {suffix: "MILP"}
            )
        ):
            self.files.write(path, lambda path: exchange.store_model(path, plan_type, case))

    def csv_folder(self) -> None:
        project = self._project()
        if folder := dialogs.choose_folder(
            self.window, _("Export the sheets to a folder of CSV files"), self.files.folder()
        ):
            self.files.write(folder, lambda path: exchange.store(path, project))

    def _project(self) -> Project:
        self.workspace.sheet_page.grid.finish_typing()
        return self.files.project()

    def workbook(self, title: str, ending: str, write: Callable[[Path], None]) -> None:
        if path := dialogs.choose_target(
            self.window, title, self.files.suggest(f"{ending}.xlsx"), {".xlsx": _("Excel workbook")}
        ):
            source = self.files.recipe and Path(self.files.recipe.path)
            if source and self.files.wait_for(
                lambda: is_same(path, source), _("Writing {}…").format(path.name)
            ):
                why = _("Writing over it would lose its formulas and formatting. Choose another name.")
                dialogs.tell(self.window, _("{} is the workbook that you imported.").format(path.name), why)
            else:
                self.files.write(path, write)


def _papers(run: Run) -> tuple[Gantt | None, list[Handout]]:
    report = run.case.report(run.plan.solution)
    lists = cast(Day, report).dispatch_lists() if run.plan_type.has_days else []
    return first_chart(report), lists
