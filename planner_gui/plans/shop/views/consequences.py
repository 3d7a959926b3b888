"""What a planner's step would cost, to be seen before it is taken."""

from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.lists import JOBS
from planner_gui.plans.shop.views.own_columns import with_own
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Cell, Table
from planner_gui.sheets.book import Book, key
from planner_gui.words import _, counted
from solvers.shop.analysis.slack import harmed


def payers(timed: Timed, earlier: Timed) -> Table:
    """The worst hit first. A job with no Due loses all the time that it is put off."""
    clock, jobs, was, now = (
        timed.clock,
        earlier.plant.jobs,
        earlier.likely.completions,
        timed.likely.completions,
    )
    dues = {
        each: due[2] if (due := jobs[each].due) else None
        for each in harmed(earlier.timetable, timed.timetable)
    }
    losses = {each: max(0.0, now[each] - max(was[each], due or 0.0)) for each, due in dues.items()}
    items = sorted(losses, key=lambda each: -losses[each])
    rows: list[tuple[Cell, ...]] = [
        (
            jobs[each].name,
            timed.products[each] or None,
            None if (moment := dues[each]) is None else clock.due(moment),
            clock.when(was[each]),
            clock.when(now[each]),
            clock.show_length(losses[each]),
        )
        for each in items
    ]
    headings = [_("Job"), _("Product"), _("Due"), _("Was done"), _("Is done"), _("Later by")]
    return with_own(earlier, Table(headings, rows, items).without_blank_columns())


def removed(timed: Timed, old: Book, new: Book) -> Table:
    """Read from the sheets themselves. Jobs that only the plan says are finished are flagged."""
    left, plant = set(map(key, JOBS.cells(new, "Job"))), timed.plant
    gone = [index for index, job in enumerate(plant.jobs) if key(job.name) not in left]
    gone.sort(key=timed.likely.completions.__getitem__, reverse=True)
    unsure = frozenset(
        row for row, job in enumerate(gone) if not timed.step(timed.likely.by_job[job][-1]).is_done
    )
    rows: list[tuple[Cell, ...]] = [
        (
            plant.jobs[job].name,
            timed.products[job] or None,
            timed.quantities[job],
            timed.clock.when(timed.likely.completions[job]),
            _("only planned") if row in unsure else _("marked as done"),
        )
        for row, job in enumerate(gone)
    ]
    lost = {
        layout.name: len(_rows(old, layout.name) - _rows(new, layout.name))
        for layout in SCHEMA.sheets
        if layout.unique and layout is not JOBS
    }
    parts = [
        counted(count, _("{} row of"), _("{} rows of")) + f" {name}" for name, count in lost.items() if count
    ]
    remark = (
        counted(len(gone), _("{} finished job is removed."), _("{} finished jobs are removed."))
        if gone
        else _("No job is removed.")
    )
    if parts:
        remark += " " + _("This also removes {}.").format(", ".join(parts))
    headings = [_("Job"), _("Product"), _("Quantity"), _("Finished"), _("That is")]
    return Table(headings, rows, gone, unsure, remark).without_blank_columns()


def _rows(book: Book, name: str) -> set[tuple[str, ...]]:
    """Each by the cells that tell it from the others."""
    layout = SCHEMA.layout(name)
    return set(zip(*(map(key, layout.cells(book, column)) for column in layout.unique), strict=True))
