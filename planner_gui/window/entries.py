"""What the list on the left says of each sheet and each run."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from planner_gui.editor.document import Document
from planner_gui.project import wording
from planner_gui.project.run import Run
from planner_gui.runs.queue import RunQueue
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.problems import Severity
from planner_gui.words import _


class Entry(NamedTuple):
    """An entry with no `target` is a heading or a remark, and cannot be chosen."""

    title: str
    target: object = None
    detail: str = ""
    rows: int = 0
    errors: int = 0


def sheet_entries(document: Document) -> list[Entry]:
    """Under their heading, with the planner's own last."""
    book, schema = document.book, document.plan_type.schema
    errors = Counter(
        key(problem.sheet) for problem in document.problems if problem.severity is Severity.ERROR
    )
    names = [layout.name for layout in schema.layouts] + [
        schema.layout(sheet.name).name for sheet in book.sheets
    ]
    return [Entry(_("Sheets"))] + [
        Entry(name, name, rows=sum(map(bool, book.sheet(name).rows[1:])), errors=errors[key(name)])
        for name in dict.fromkeys(names)
    ]


def run_entries(runs: Sequence[Run], book: Book, queue: RunQueue) -> list[Entry]:
    """The latest first."""
    return [
        Entry(wording.title(run), run, f"{wording.started(run)} · {run_state(run, book, queue)}")
        for run in reversed(runs)
    ]


def run_state(run: Run, book: Book, queue: RunQueue) -> str:
    if run.finished:
        return (
            wording.outcome(run) if run.is_for(book) else _("Out of date · {}").format(wording.outcome(run))
        )
    if run is not queue.active:
        return _("Waiting for its turn")
    if queue.progress and queue.progress.preparing:
        return _("Preparing the solver…")
    return wording.outcome(run) if run.points else _("Searching…")
