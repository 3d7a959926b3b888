"""The planner's own columns, such as Customer, in tables and beside a job's name."""

from collections.abc import Sequence
from dataclasses import replace
from textwrap import shorten

from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Cell, Table, Typed
from planner_gui.sheets.book import key, own_name
from planner_gui.words import _
from solvers.shop.rules.visit import Visit

LONGEST_NOTE = 80


def with_own(timed: Timed, table: Table, visits: Sequence[Visit] = (), beside_the_name: int = 2) -> Table:
    """Its items are jobs. If its rows are `visits`, the own columns of Routes follow Step.

    Only so many of Jobs go beside the name, and the rest last, since an ERP's export may have dozens.
    """
    if not (table.rows and (timed.own.jobs or timed.own.steps)):
        return table
    columns: list[tuple[str, Sequence[Cell]]] = [
        (heading, [row[place] for row in table.rows]) for place, heading in enumerate(table.headings)
    ]

    def insert(before: int, heading: str, texts: list[str]) -> None:
        if any(texts):
            taken = [name for name, _cells in columns]
            heading = own_name(heading, taken) if key(heading) in map(key, taken) else heading
            columns.insert(before, (heading, [Typed(text) if text else None for text in texts]))

    for number, heading in enumerate(timed.own.steps if visits and _("Step") in table.headings else ()):
        texts = [of_step(timed, visit, heading) for visit in visits]
        insert(table.headings.index(_("Step")) + 1 + number, heading, texts)
    for number, (heading, cells) in enumerate(timed.own.jobs.items()):
        before = table.headings.index(_("Job")) + 1 + number if number < beside_the_name else len(columns)
        insert(before, heading, [cells[job] for job in table.items])
    rows = [*zip(*(cells for _heading, cells in columns), strict=True)]
    return replace(table, headings=[heading for heading, _cells in columns], rows=rows)


def notes(timed: Timed, job: int, visit: Visit | None = None) -> list[str]:
    """Such as "Customer: Acme"; the step's come first."""
    texts = [(heading, of_step(timed, visit, heading)) for heading in timed.own.steps] if visit else []
    texts += [(heading, cells[job]) for heading, cells in timed.own.jobs.items()]
    return [shorten(f"{heading}: {text}", LONGEST_NOTE, placeholder="…") for heading, text in texts if text]


def of_step(timed: Timed, visit: Visit, heading: str) -> str:
    """From the row of Routes that is used: the machine's own, or else its stage's."""
    cells, (_job, stage, machine) = timed.own.steps[heading], timed.names(visit)
    step = key(timed.plant.jobs[visit.job].route), key(timed.own_step(visit))
    return cells.get((*step, key(machine)), cells.get((*step, key(stage)), ""))
