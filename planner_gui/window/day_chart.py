"""What the planner does to the bars of the chart: moving them, pinning them, and saying what has happened."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMenu

from planner_gui.plans.days import Progress
from planner_gui.plans.plan_type import Checked
from planner_gui.plans.views import Bar, Hands
from planner_gui.project.carrying import carried_over, day_of, who_pays
from planner_gui.project.run import Move, Run
from planner_gui.results.gantt.drag import Gesture
from planner_gui.sheets.book import Book
from planner_gui.sheets.edits import setting
from planner_gui.window import dialogs
from planner_gui.window.day_commands import CarryOver, MoveByHand
from planner_gui.window.day_progress import ProgressDialog
from planner_gui.window.workspace import Workspace
from planner_gui.words import _
from solvers import Point


class ChartActions(QObject):
    said = Signal(str)
    replan_wanted = Signal(float)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.workspace, self.document, self.details = (
            workspace,
            workspace.document,
            workspace.result_page.details,
        )
        self.details.dropped.connect(self._drop)
        self.details.menu_wanted.connect(self._offer_menu)

    def traced_first(self) -> None:
        if self.details.traced >= 0 and isinstance(run := self.workspace.current, Run):
            self._do_first(run, self.details.traced)
        else:
            self.said.emit(_("Click the order in a chart or a table first, or find it with Ctrl+F."))

    def is_on_the_same_clock(self) -> bool:
        """After a new day, the run's moments would mean others in the sheets."""
        run, book = self.workspace.run, self.document.book
        if run and any(setting(run.book, name) != setting(book, name) for name in ("Start", "Time unit")):
            dialogs.tell(
                self.workspace, _("Start or Time unit has changed since this run."), _("Solve again first.")
            )
            return False
        return True

    def _about(self, gesture: Gesture) -> tuple[Run, Hands] | None:
        """None while the chart is still that of the plan before."""
        run, shown, hands = self.workspace.run, self.workspace.result_page.shown, gesture.chart.hands
        return (
            (run, hands)
            if run and shown and hands and shown.point.solution is run.plan.solution and shown.run is run
            else None
        )

    def _menu(self) -> QMenu:
        menu = QMenu(self.details)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def _offer_menu(self, gesture: Gesture) -> None:
        if not (about := self._about(gesture)):
            return
        (run, hands), menu, book = about, self._menu(), self.document.book
        if (bar := gesture.bar) and bar.item >= 0:
            menu.addAction(_("Do this order first"), partial(self._do_first, run, bar.item))
            menu.addAction(_("Mark as done…"), partial(self._ask_for_progress, run, bar))
            menu.addSeparator()
            for words, edit in hands.edits(bar).items():
                menu.addAction(words, partial(self._pin, run, words, edit)).setEnabled(edit(book) != book)
            menu.addSeparator()
        menu.addAction(_("Replan from here…"), partial(self.replan_wanted.emit, gesture.moment))
        menu.popup(gesture.at)

    def _drop(self, gesture: Gesture) -> None:
        if not ((about := self._about(gesture)) and gesture.bar):
            return
        (run, hands), place = about, (gesture.bar, gesture.lane, gesture.moment)
        move = partial(self._move, run, Move(gesture.bar.label, gesture.chart.lanes[gesture.lane].label))
        alone = partial(move, _("moving an operation"), partial(hands.drop, *place))
        if not (holdup := hands.holdup(*place)):
            alone()
            return
        menu, along = self._menu(), partial(move, _("pulling work along"), partial(hands.pull, *place))
        menu.setActiveAction(
            menu.addAction(_("Move it, and pull {} along").format(holdup.replace("&", "&&")), along)
        )
        menu.addAction(_("Move only this step; the machine waits for it"), alone)
        menu.addSeparator()
        menu.addAction(_("Cancel"))
        menu.popup(gesture.at)

    def _do_first(self, run: Run, item: int) -> None:
        before = day_of(run)
        try:
            point = before.done_first(item)
        except ValueError as refusal:
            self._refuse(refusal)
            return
        after = day_of(run, point)
        (job, machine, end), clock = after.completion(item), after.span()[0]
        self.details.follow(item)
        self.document.undo_stack.push(
            MoveByHand(_("doing {} first").format(job), self.workspace, run, point, Move(job, machine))
        )
        gain = clock.show_length(before.completion(item)[2] - end)
        self.said.emit(
            f"{_('{} is done {}, {} sooner.').format(job, clock.at(end), gain)} {who_pays(after, before)}"
        )

    def _move(self, run: Run, move: Move, title: str, make: Callable[[], Point[Any] | None]) -> None:
        before = day_of(run)
        try:
            point = make()
        except ValueError as refusal:
            self._refuse(refusal)
            return
        if point:
            self.said.emit(who_pays(day_of(run, point), before))
            self.document.undo_stack.push(MoveByHand(title, self.workspace, run, point, move))

    def _refuse(self, refusal: ValueError) -> None:
        self.details.complain(_("Not moved. {}").format(refusal))

    def _pin(self, run: Run, words: str, edit: Callable[[Book], Book]) -> None:
        if self.is_on_the_same_clock():
            self._carry(run, _("pinning"), edit(self.document.book), _("{}: noted in Pins.").format(words))

    def _ask_for_progress(self, run: Run, bar: Bar) -> None:
        if not self.is_on_the_same_clock():
            return
        day, known = day_of(run), {each.message for each in self.document.check_now().errors}
        work = day.work(bar)

        def note(progress: Progress) -> None:
            book = day.reported(self.document.book, bar, progress)
            checked = self.document.plan_type.check(book)
            if fault := next((each.message for each in checked.errors if each.message not in known), ""):
                raise ValueError(fault)
            self._carry(
                run, _("marking work as done"), book, _("{}: noted in Pins.").format(work.title), checked
            )

        ProgressDialog(self.workspace, day.span()[0], work, note).is_agreed()

    def _carry(self, run: Run, title: str, book: Book, news: str, checked: Checked | None = None) -> None:
        """The plan on view goes along with the edit, if it can."""
        before, case = day_of(run), (checked or self.document.plan_type.check(book)).case
        if book == self.document.book:
            self.said.emit(_("Pins already says so."))
        elif case and (carried := carried_over(run, book, case)):
            self.said.emit(
                f"{news} {who_pays(day_of(carried), before) if run.is_for(self.document.book) else ''}"
            )
            self.document.undo_stack.push(CarryOver(title, self.workspace, run, carried))
        else:
            self.document.edit(title, "", book)
            self.said.emit(f"{news} {_('Solve again to plan around it.')}")
