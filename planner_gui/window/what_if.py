"""The page that asks "what if": three questions, each with its latest study."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from planner_gui.editor.document import Document
from planner_gui.look.widgets import button, column, framed, label, number_box, row, with_role
from planner_gui.project.run import Run
from planner_gui.project.what_if.study import SEEDS, Question, Study
from planner_gui.project.what_if.summary import state
from planner_gui.results.what_if.view import StudyView
from planner_gui.runs.queue import RunQueue
from planner_gui.window.solve_bar import SolveBar
from planner_gui.window.what_if_forms import AdviceForm, QuestionForm, RepeatForm, SweepForm
from planner_gui.words import _

TITLES = {
    Question.ADVISE: _("What would help most?"),
    Question.SWEEP: _("Try other values"),
    Question.REPEAT: _("Repeat and tune"),
}
MOST_SEEDS = 100


class WhatIfPage(QWidget):
    """`start_wanted` asks for a call of `start`. `run_wanted` carries a run to be listed and shown."""

    start_wanted = Signal()
    run_wanted = Signal(object)

    def __init__(self, document: Document, queue: RunQueue, bar: SolveBar) -> None:
        super().__init__()
        self.document, self.queue, self.bar = document, queue, bar
        self.studies: dict[Question, Study] = {}
        self._listed: dict[Run, Run] = {}
        self.sweep, self.repeat = SweepForm(document, bar.advanced), RepeatForm(document, bar.advanced)
        self.forms: list[QuestionForm] = [AdviceForm(document, bar.advanced), self.sweep, self.repeat]
        self.tabs, self.seeds = QTabBar(drawBase=False, expanding=False), number_box(SEEDS, 1, MOST_SEEDS)
        self.tabs.setAccessibleName(_("Questions"))
        self.seeds.setAccessibleName(_("Seeds"))
        self.seeds.setToolTip(_("How often each variant is solved. More seeds tell smaller gains from luck."))
        self.seeds.setFixedWidth(52)
        for title, form in zip(TITLES.values(), self.forms, strict=True):
            self.tabs.addTab(title)
            form.changed.connect(self.refresh)
            form.entered.connect(self._begin)
            form.hide()
        self.go, self.hint = (
            button(_("Try it"), self._begin_or_stop, "primary"),
            label(role="muted", wrap=True),
        )
        self.go.setMinimumWidth(84)
        asking = row(*self.forms, label(_("Seeds"), "muted"), self.seeds, self.go)
        for place in range(len(self.forms)):
            asking.setStretch(place, 1)
        top = column(self.tabs, asking, self.hint)
        top.setContentsMargins(10, 2, 10, 8)
        self.banner = label(_("The sheets have changed since. Try it again before you adopt one."), "banner")
        self.view, self.answer = StudyView(), QStackedWidget()
        empty = label(_("Try it, and the answer shows here. Your sheets stay as they are."), "muted")
        empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for each in (empty, self.view):
            self.answer.addWidget(each)
        self.setLayout(whole := column(framed(top), self.banner, framed(column(self.answer, margin=10))))
        whole.setStretch(2, 1)

        self.tabs.currentChanged.connect(self.refresh)
        bar.duration.currentIndexChanged.connect(self.refresh)
        self.view.adopt_wanted.connect(self._adopt)
        self.view.plan_wanted.connect(self._show_plan)

    @property
    def question(self) -> Question:
        return list(TITLES)[self.tabs.currentIndex()]

    @property
    def study(self) -> Study | None:
        return self.studies.get(self.question)

    @property
    def state(self) -> str:
        """Of the study that is being solved, if one is."""
        return state(study) if isinstance(study := self.queue.active, Study) else ""

    def forget(self) -> None:
        """For another plan."""
        self.studies, self._listed = {}, {}
        self.tabs.setTabVisible(0, can_advise := bool(self.document.plan_type.remedies))
        self.tabs.setCurrentIndex(0 if can_advise else 1)
        self.refresh()

    def ask(self, question: Question) -> None:
        self.tabs.setCurrentIndex(list(TITLES).index(question))
        (self.sweep if question is Question.SWEEP else self.go).setFocus()

    def start(self, model: Run, present: Run | None) -> None:
        form = self.forms[self.tabs.currentIndex()]
        try:
            study = form.study(model, int(self.seeds.value()), present and replace(present))
        except ValueError as fault:
            with_role(self.hint, "error").setText(str(fault))
            return
        self.studies[study.question] = study
        self.queue.submit(study)
        self.view.table.setFocus()

    def refresh(self) -> None:
        study, current = self.study, self.forms[self.tabs.currentIndex()]
        for form in self.forms:
            form.setVisible(form is current)
        effort = _("Time for each run, as chosen above: {}.").format(self.bar.duration.currentText())
        with_role(self.hint, "muted").setText(f"{current.hint()} {effort}")
        is_running = bool(study and not study.finished)
        with_role(self.go, "stop" if is_running else "primary").setText(
            _("Stop") if is_running else _("Try it")
        )
        self.answer.setCurrentIndex(int(study is not None))
        self.banner.setVisible(bool(study and study.model.book != self.document.book))
        if study:
            self.view.show_study(study, study.model.book == self.document.book)

    def _begin_or_stop(self) -> None:
        if (study := self.study) and not study.finished:
            self.queue.stop(study)
        else:
            self._begin()

    def _begin(self) -> None:
        if not (study := self.study) or study.finished:
            self.start_wanted.emit()

    def _adopt(self) -> None:
        """A variant of the sheets is one edit. A variant of the method goes under Advanced."""
        study, chosen = self.study, self.view.chosen
        assert study and chosen and chosen.trial.variant.book
        variant = chosen.trial.variant
        if study.question is Question.REPEAT:
            self.bar.advanced.choose(study.model.method, variant.parameters)
        self.document.edit(_("adopting “{}”").format(study.title(variant)), "", chosen.trial.variant.book)
        self._show_plan()

    def _show_plan(self) -> None:
        summary, chosen = self.view.summary, self.view.chosen
        assert summary and chosen
        if (best := summary.best_run(chosen.trial)) not in self._listed:
            run = self._listed[best] = replace(best, name=summary.study.title(chosen.trial.variant))
            run.case = best.case
            if present := summary.study.present:
                run.follow(present)
        self.run_wanted.emit(self._listed[best])
