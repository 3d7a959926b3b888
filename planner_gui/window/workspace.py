"""An open plan: its sheets and its runs, and which of them is on view."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QInputDialog, QStackedWidget, QWidget

from planner_gui.editor.document import Document
from planner_gui.editor.page import SheetPage
from planner_gui.look.widgets import action, column, row
from planner_gui.plans.methods import AUTO
from planner_gui.plans.plan_type import Case, Checked
from planner_gui.project.file import Project
from planner_gui.project.run import Run
from planner_gui.project.warm_start import starting_plans
from planner_gui.results.compare_page import ComparePage
from planner_gui.results.page import ResultPage
from planner_gui.runs.queue import RunQueue, Start, Work
from planner_gui.sheets.book import clean
from planner_gui.sheets.problems import Problem
from planner_gui.window.entries import Entry, run_entries, run_state, sheet_entries
from planner_gui.window.manual import anchor
from planner_gui.window.sidebar import Sidebar
from planner_gui.window.solve_bar import SolveBar
from planner_gui.window.what_if import WhatIfPage
from planner_gui.words import _
from solvers import Budget

Target = str | Run | ComparePage | WhatIfPage


class Workspace(QWidget):
    """`current` is what is on view, a sheet by its name. `runs_changed` means that there is something new to save."""

    runs_changed = Signal()
    view_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.document, self.queue = Document(self), RunQueue(self)
        self.runs: list[Run] = []
        self.current: Target = ""
        self.bar, self.sidebar, self.pages = SolveBar(self.document), Sidebar(), QStackedWidget()
        self.sheet_page, self.result_page = SheetPage(self.document), ResultPage()
        self.compare_page, self.what_if = ComparePage(), WhatIfPage(self.document, self.queue, self.bar)
        for page in (self.sheet_page, self.result_page, self.compare_page, self.what_if):
            self.pages.addWidget(page)
        self.setLayout(column(self.bar, row(self.sidebar, self.pages, margin=8), spacing=0))
        self.rename_run = action(self.sidebar, _("Rena&me this run…"), self._rename_run, "F2")
        self.rename_run.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.remove_run = action(self.sidebar, _("&Remove this run"), self._remove_run)
        self.sidebar.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

        self.bar.solve_wanted.connect(self.solve)
        self.bar.stop_wanted.connect(self.queue.stop)
        self.sidebar.chosen.connect(self.view)
        self.sidebar.clicked.connect(self._focus_page)
        self.sidebar.doubleClicked.connect(self._rename_run)
        self.sheet_page.wanted.connect(self.view)
        self.result_page.longer_wanted.connect(self.search_longer)
        self.result_page.pick_changed.connect(self.runs_changed)
        self.what_if.start_wanted.connect(self._start_study)
        self.what_if.run_wanted.connect(self._take_run)
        self.queue.changed.connect(self._run_changed)
        self.document.edited.connect(self._edited)
        self.document.checked.connect(self._list)

    @property
    def run(self) -> Run | None:
        """The run that is or was last on view, or else the latest."""
        return self.result_page.run if self.result_page.run in self.runs else next(reversed(self.runs), None)

    @property
    def comparable(self) -> list[Run]:
        """None at all, unless there are two."""
        runs = [run for run in self.runs if run.ending and run.points]
        return runs if len(runs) > 1 else []

    def project(self) -> Project:
        runs = [replace(run) for run in self.runs if run.finished]
        return Project(
            self.document.book, runs, self.current.number if isinstance(self.current, Run) else None
        )

    def load(self, project: Project, notes: list[Problem], check: Checked) -> None:
        self.sheet_page.grid.finish_typing()
        self.runs, self.current = list(project.runs), ""
        self.queue.stop()
        self.result_page.forget()
        self.document.reset(project.book, notes, check)
        self.what_if.forget()
        shown = next((run for run in self.runs if run.number == project.shown), None)
        plan_type = self.document.plan_type
        has_items = len(project.book.sheet(plan_type.items).rows) > 1
        self.view(shown or (plan_type.items if has_items else plan_type.schema.sheets[0].name))
        self._focus_page()

    def view(self, target: Target) -> None:
        if isinstance(target, str):
            target = self.document.plan_type.schema.layout(target).name
            if target != self.current:
                self.sheet_page.show_sheet(target)
        self.current, had_focus = target, self.pages.isAncestorOf(self.focusWidget() or self)
        page = (
            self.sheet_page
            if isinstance(target, str)
            else self.result_page
            if isinstance(target, Run)
            else target
        )
        self.pages.setCurrentWidget(page)
        self._refresh()
        if had_focus and isinstance(target, str):
            self.sheet_page.setFocus()
        self.view_changed.emit()

    def help_page(self) -> str:
        """Where the manual explains what is on view."""
        pages = self.document.plan_type.manual
        if isinstance(self.current, str):
            return f"{pages.sheets}#{anchor(self.current)}"
        if self.current is self.compare_page:
            return "guide.md#comparing-runs"
        if self.current is self.what_if:
            return "what-if.md"
        return pages.views.get(self.result_page.details.title, pages.results)

    def sound_case(self) -> Case | None:
        """The plan as it is now; or else none, and its first error is shown."""
        self.sheet_page.grid.finish_typing()
        checked = self.document.insist()
        if checked.case is None:
            self.sheet_page.show_problem(checked.errors[0])
        return checked.case

    def solve(self) -> None:
        if not (run := self._new_run()):
            return
        if (earlier := self.run) and earlier.ending and earlier.points:
            run.follow(earlier)
        is_warm = self.bar.advanced.warm_start.isChecked()
        self._submit(run, partial(starting_plans, self.runs, earlier, run.case) if is_warm else tuple)

    def search_longer(self) -> None:
        if not (old := self.run) or not old.finished or not old.points:
            return
        number, budget = self._next_number(), self.bar.budget()
        budget = replace(
            budget,
            seconds=budget.seconds or Budget.seconds,
            seed=budget.seed + number,
            points=max(budget.points, len(old.points)),
        )
        run = Run(number=number, book=old.book, objectives=old.objectives, method=AUTO, budget=budget)
        run.case, run.points, run.bounds, run.pick = old.case, old.points, old.bounds, old.pick
        run.follow(old)
        self._submit(run, lambda: [point.solution for point in (old.plan, *old.points)])

    def start_finding(self) -> None:
        if isinstance(self.current, Run):
            self.result_page.details.bar.start_finding()
        else:
            self.sheet_page.start_finding()

    def find_next(self) -> None:
        (self.result_page.details if isinstance(self.current, Run) else self.sheet_page).find_next()

    def shut_down(self) -> None:
        self.queue.close()
        self.document.close()
        self.result_page.details.background.close()
        self.result_page.background.close()
        self.compare_page.background.close()

    def _focus_page(self) -> None:
        """So that what is typed next goes into the sheet, and arrow keys pick a plan."""
        if isinstance(self.current, str):
            self.sheet_page.setFocus()
        elif isinstance(self.current, Run):
            self.result_page.plot.setFocus()

    def _next_number(self) -> int:
        return max((run.number for run in self.runs), default=0) + 1

    def _new_run(self) -> Run | None:
        """Of the sheets as they are, and as the bar says."""
        if not (case := self.sound_case()):
            return None
        run = Run(
            number=self._next_number(),
            book=self.document.book,
            objectives=case.objectives,
            method=self.bar.advanced.name,
            parameters=self.bar.advanced.parameters(),
            budget=self.bar.budget(),
        )
        run.case = case
        return run

    def _start_study(self) -> None:
        """From the plan that was on view, unless only another run is for these sheets."""
        if model := self._new_run():
            done = [run for run in (self.run, *reversed(self.runs)) if run and run.ending and run.points]
            self.what_if.start(model, max(done, key=lambda run: run.is_for(model.book), default=None))

    def _take_run(self, run: Run) -> None:
        if run not in self.runs:
            run.number = self._next_number()
            self.runs.append(run)
            self.runs_changed.emit()
        self.view(run)

    def _submit(self, run: Run, start: Start) -> None:
        self.runs.append(run)
        self.queue.submit(run, start)
        if self.queue.active is run or self.queue.active not in self.runs:
            self.view(run)
            self.result_page.front.plot.setFocus()

    def _rename_run(self) -> None:
        if isinstance(run := self.current, Run):
            name, agreed = QInputDialog.getText(
                self, _("Run {}").format(run.number), _("Name:"), text=run.name
            )
            if agreed:
                run.name = clean(name)
                self._refresh()
                self.runs_changed.emit()

    def _remove_run(self) -> None:
        if isinstance(run := self.current, Run):
            self.runs.remove(run)
            self.queue.stop(run)
            self.view(self.runs[-1] if self.runs else self.document.plan_type.schema.sheets[0].name)
            self.runs_changed.emit()

    def _run_changed(self, run: Work) -> None:
        progress = self.queue.progress
        self.bar.show_progress(None if self.queue.active is None else progress.fraction if progress else 0.0)
        if self.current in (run, self.compare_page, self.what_if):
            self._refresh()
        else:
            self._list()
        if run.finished and run in self.runs:
            self.runs_changed.emit()
        self.view_changed.emit()

    def _edited(self, sheet: str) -> None:
        """An undo shows what it undid, unless that is the objectives, which the bar shows."""
        if sheet not in ("", self.current) and not any(box.hasFocus() for box in self.bar.objectives):
            self.view(sheet)
        else:
            self._refresh()

    def _refresh(self) -> None:
        if isinstance(run := self.current, Run):
            self.result_page.runs = self.runs
            self.result_page.show_run(run, run_state(run, self.document.book, self.queue))
            self.result_page.banner.setVisible(not run.is_for(self.document.book))
        elif run is self.compare_page:
            self.compare_page.show_runs(self.comparable)
        elif run is self.what_if:
            self.what_if.refresh()
        for each in (self.rename_run, self.remove_run):
            each.setEnabled(isinstance(run, Run))
        self._list()

    def _list(self) -> None:
        runs = run_entries(self.runs, self.document.book, self.queue)
        comparing = [Entry(_("Compare runs"), self.compare_page)] if self.comparable else []
        heading = Entry(_("Runs"), detail="" if runs else _("Press Solve to make one."))
        asking = Entry(_("What if"), self.what_if, self.what_if.state)
        entries = [*sheet_entries(self.document), heading, asking, *comparing, *runs]
        self.sidebar.show_entries(entries, self.current)
