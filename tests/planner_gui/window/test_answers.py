"""The planner's daily questions on the machine shop, with real clicks and keys."""

from threading import current_thread, main_thread

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.report import ShopCase
from planner_gui.plans.shop.schema.lists import JOBS
from planner_gui.plans.shop.schema.moments import PINS
from planner_gui.plans.views import Activity
from planner_gui.project import exchange
from planner_gui.project.carrying import day_of
from planner_gui.project.run import Run
from planner_gui.window.day_dialogs import NewDayDialog
from planner_gui.window.day_progress import ProgressDialog
from planner_gui.window.day_promise import PromiseDialog
from solvers import Budget, Control
from tests.planner_gui.window.test_day import LEFT, drag, middle, right_click, runs, spot


@pytest.fixture(scope="module")
def project():
    book = exchange.example(next(each for each in SHOP.examples if each.folder == "machine-shop"))
    budget = Budget(seconds=None, iterations=60, threads=1)
    run = Run(number=1, book=book, objectives=SHOP.check(book).case.objectives, method="auto", budget=budget)
    run.finish(run.solve(Control()))
    return exchange.Project(book, [run], 1)


@pytest.fixture
def shop(planner, project, tmp_path):
    exchange.store(path := tmp_path / "shop.shopfront", project)
    planner.open(path)
    planner.view()
    return planner


@pytest.fixture(autouse=True)
def repeatable_promises(monkeypatch):
    monkeypatch.setattr(
        "planner_gui.window.day_promise.BUDGET", Budget(seconds=None, iterations=30, threads=1)
    )


def timed(planner):
    planner.view()
    return day_of(planner.workspace.run).timed


def status(planner):
    return planner.window.statusBar().currentMessage()


def bar_of(planner, visit):
    """It is brought into view."""
    bar = max((b for b in runs(planner) if b.subject.step == visit.step), key=lambda b: b.end - b.start)
    planner.view().canvas.reveal([bar.lane])
    return bar


def keys(dialog, *parts):
    """Texts, and Qt's keys, for whichever field has the focus."""
    for part in parts:
        (QTest.keyClicks if isinstance(part, str) else QTest.keyClick)(dialog.focusWidget(), part)


def enquire(planner, dialog, product, quantity="40"):
    dialog.activateWindow()
    planner.until(dialog.isActiveWindow)
    dialog.product.lineEdit().selectAll()
    keys(dialog, product, Qt.Key.Key_Tab, quantity, Qt.Key.Key_Return)
    planner.until(lambda: not dialog.busy.isVisible())


def test_a_promise_harms_no_order_and_is_one_step_to_undo(shop, monkeypatch, tmp_path):
    book, before, threads, usual = shop.workspace.document.book, timed(shop), [], ShopCase.promised
    monkeypatch.setattr(ShopCase, "promised", lambda *all_: threads.append(current_thread()) or usual(*all_))
    product, seen = JOBS.cells(book, "Product")[0], {}

    def answer(dialog):
        enquire(shop, dialog, product + "x")
        assert f"Did you mean “{product}”" in dialog.fault.text()
        dialog.product.setFocus()
        enquire(shop, dialog, product)
        seen.update(date=dialog.safe.date.text(), words=dialog.safe.words.text(), job=dialog.job.text())
        keys(dialog, Qt.Key.Key_Return)

    with shop.handling(PromiseDialog, answer):
        shop.click("Promise…")
    after, new = timed(shop), shop.workspace.document.book
    assert (main_thread() not in threads, seen["words"].startswith("No order becomes late")) == (True, True)
    assert [JOBS.cells(new, name)[-1] for name in ("Job", "Product", "Quantity")] == [
        seen["job"],
        product,
        "40",
    ]
    assert after.clock.show(after.likely.completions[-1]) == seen["date"]
    assert after.late <= before.late
    assert (shop.results.banner.isVisible(), shop.view().canvas.traced) == (False, len(before.plant.jobs))
    exchange.store(path := tmp_path / "promised.shopfront", shop.workspace.project())
    assert exchange.load(path)[0].runs[-1].is_carried
    shop.press("Ctrl+Z")
    assert (shop.workspace.document.book, len(shop.workspace.runs)) == (book, 1)
    assert timed(shop).likely.completions == before.likely.completions
    shop.press("Ctrl+Y")
    assert (shop.workspace.document.book, timed(shop).likely.completions) == (new, after.likely.completions)


def test_for_a_sooner_date_the_orders_that_pay_are_listed(shop):
    before, seen = timed(shop), {}

    def answer(dialog):
        for product in dict.fromkeys(before.products):
            dialog.product.setFocus()
            enquire(shop, dialog, product, "300")
            if (soonest := dialog.wanted.moment()) < dialog.safe.promise.moment:
                break
        assert dialog.sooner.promise.moment <= soonest < dialog.safe.promise.moment
        dialog.wanted.setFocus()
        dialog.wanted.setCurrentSection(dialog.wanted.Section.DaySection)
        keys(dialog, Qt.Key.Key_Up)
        assert (dialog.wanted.moment() > soonest, dialog.go.isEnabled()) == (True, False)
        keys(dialog, Qt.Key.Key_Down)
        shop.until(lambda: dialog.sooner.promise)
        seen.update(by=dialog.wanted.moment(), payers={row[0] for row in dialog.payers.rows.table.rows})
        QTest.mouseClick(dialog.go, LEFT)

    with shop.handling(PromiseDialog, answer):
        shop.press("Ctrl+K")
    after = timed(shop)
    later = {
        job.name
        for job, old, new in zip(
            before.plant.jobs, before.likely.completions, after.likely.completions, strict=False
        )
        if new > max(old, job.due[2] if job.due else 0) + 1e-6
    }
    assert seen["payers"] == later != set()
    assert after.likely.completions[-1] <= after.plant.jobs[-1].due[2] == seen["by"]


def test_an_order_goes_first_with_its_components_and_the_changes_stay_in_view(shop):
    before = timed(shop)
    job = max(
        (n for n, job in enumerate(before.plant.jobs) if job.after), key=before.likely.completions.__getitem__
    )
    parts = [link.job for link in before.plant.jobs[job].after]
    shop.press("F11")
    shop.click("Fit")
    right_click(shop, middle(shop, bar_of(shop, before.likely.by_job[job][-1])), "Do this order first")
    ends = timed(shop).likely.completions
    assert ends[job] < before.likely.completions[job]
    assert max(ends[part] for part in parts) < max(before.likely.completions[part] for part in parts)
    assert status(shop).startswith(f"{before.plant.jobs[job].name} is done")
    assert (shop.results.in_brief.isVisible(), "(+" in shop.results.in_brief.text()) == (True, True)
    shop.press("Ctrl+Z")
    assert timed(shop).likely.completions == before.likely.completions

    shop.click_tab("Jobs")
    shop.press("Ctrl+F")
    shop.type(before.plant.jobs[job].name)
    shop.press("Ctrl+1")
    assert timed(shop).likely.completions == ends


def test_a_step_that_is_dragged_before_its_predecessor_offers_to_pull_that_along(shop):
    before = timed(shop)
    route = max(
        (
            route
            for route in before.likely.by_job
            if len(route) > 2 and not before.plant.jobs[route[0].job].after
        ),
        key=lambda route: route[0].start - before.plant.jobs[route[0].job].release,
    )
    shop.click("Fit")
    bar, starts = bar_of(shop, route[1]), []
    for choice in ("Cancel", "Move only this step", "Move it, and pull its earlier step along"):
        drag(shop, middle(shop, bar), spot(shop, bar.lane, route[0].start / 2))
        menu = QApplication.activePopupWidget()
        (entry,) = (each for each in menu.actions() if each.text().startswith(choice))
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
        starts.append([visit.start for visit in timed(shop).likely.by_job[route[0].job]])
        if shop.workspace.run.own:
            shop.press("Ctrl+Z")
            shop.view()
    cancelled, alone, along = starts
    assert cancelled == [visit.start for visit in route]
    assert (along[0] < alone[0], along[1] < alone[1]) == (True, True)


def mark(planner, visit, *typed):
    def answer(dialog):
        dialog.end.setFocus()
        dialog.end.setCurrentSection(dialog.end.Section.HourSection)
        keys(dialog, Qt.Key.Key_Up)
        dialog.quantity.setFocus()
        dialog.quantity.selectAll()
        keys(dialog, *typed, Qt.Key.Key_Return)
        assert not dialog.fault.isVisible(), dialog.fault.text()

    with planner.handling(ProgressDialog, answer):
        right_click(planner, middle(planner, bar_of(planner, visit)), "Mark as done…")
    return next(each for each in timed(planner).visits if each.step == visit.step)


def marks(planner, activity):
    return {bar.subject.step for bar in planner.view().canvas.drawing.chart.bars if bar.activity is activity}


def test_what_has_happened_shows_on_the_bars_at_once(shop):
    before, book = timed(shop), shop.workspace.document.book
    done, part, kept = [
        visits[0] for visits in before.likely.visits if visits and not before.step(visits[0]).place
    ][:3]
    shop.click("Day")
    stretch = shop.view().canvas.time.stretch
    assert mark(shop, done).end == pytest.approx(done.end + 60, abs=0.5)
    assert (marks(shop, Activity.DONE), shop.view().canvas.time.stretch) == ({done.step}, stretch)

    assert 0 < mark(shop, part, f"{before.quantities[part.job] / 2:g}").run <= part.run / 2
    right_click(shop, middle(shop, bar_of(shop, kept)), "Keep on this machine")
    assert marks(shop, Activity.PINNED) == {part.step, kept.step}
    assert (len(PINS.cells(shop.workspace.document.book, "Job")), len(shop.workspace.runs)) == (3, 2)
    assert not shop.results.banner.isVisible()
    shop.press("Ctrl+Z", "Ctrl+Z")
    assert (marks(shop, Activity.DONE), marks(shop, Activity.PINNED)) == ({done.step}, set())
    shop.press("Ctrl+Z")
    assert (shop.workspace.document.book, marks(shop, Activity.DONE), len(shop.workspace.runs)) == (
        book,
        set(),
        1,
    )


def test_a_new_day_lists_the_jobs_before_it_removes_them(shop):
    book, listed = shop.workspace.document.book, set()

    def answer(dialog):
        assert dialog.summary.text() == "No job is removed."
        dialog.field.setCurrentSection(dialog.field.Section.DaySection)
        keys(dialog, *[Qt.Key.Key_Up] * 3)
        shop.until(lambda: dialog.jobs.rows.table.rows)
        listed.update(row[0] for row in dialog.jobs.rows.table.rows)
        assert (shop.workspace.document.book, dialog.warning.isVisible()) == (book, True)
        keys(dialog, Qt.Key.Key_Return)

    with shop.handling(NewDayDialog, answer):
        shop.menu("Start a new day…")
    assert {*JOBS.cells(book, "Job")} - {*JOBS.cells(shop.workspace.document.book, "Job")} == listed
