"""A run in the terminal: Ctrl-C, the progress bar and the summary."""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, current_thread, main_thread
from typing import Any

from planner_gui.project import wording
from planner_gui.project.run import Run
from planner_gui.project.what_if.summary import Summary, state
from planner_gui.sheets.clock import show
from planner_gui.words import _, counted
from solvers import Ending, Progress


@contextmanager
def stop_on_interrupt() -> Iterator[Event]:
    stop = Event()
    if current_thread() is not main_thread():
        yield stop
        return
    usual = signal.signal(signal.SIGINT, lambda *_signal: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def progress_bar(remark: Callable[[], str] = str) -> Iterator[Callable[[Progress[Any]], None]]:
    """One line that is rewritten on a terminal; elsewhere, a line for each tenth. A `remark` replaces its count."""
    shown, terminal = None, sys.stderr.isatty()

    def report(progress: Progress[Any]) -> None:
        nonlocal shown
        step = -1 if progress.preparing else int(10 * progress.fraction)
        plans = counted(len(progress.points), _("{} plan"), _("{} plans"))
        line = f"[{'#' * round(30 * progress.fraction):-<30}] {progress.fraction:4.0%}  {remark() or plans}"
        if terminal or step != shown:
            line = _("Preparing the solver (slow only the first time)...") if progress.preparing else line
            print(f"{line:<76}", end="\r" if terminal else "\n", file=sys.stderr, flush=True)
        shown = step

    try:
        yield report
    finally:
        print(" " * 76 if terminal else "", end="\r" if terminal else "", file=sys.stderr)


def summary(run: Run) -> str:
    """The front's ends and the suggested plan, among a dozen points spread along it."""
    values, picked = run.values, run.picked
    headings = [run.plan_type.heading(name, run.case.units) for name in run.objectives]
    lines = [
        f"{wording.outcome(run)}. {'' if run.ending is Ending.PROVEN else wording.quality(run)}".strip(),
        f"{_('Plan'):>6}" + "".join(f"{h:>24}" for h in headings),
    ]
    for index in sorted({picked, *values.argmin(axis=0), *range(0, len(values), len(values) // 12 + 1)}):
        mark = f"  {_('suggested')}" if index == picked and len(values) > 1 else ""
        lines.append(f"{index + 1:>6}" + "".join(f"{show(value):>24}" for value in values[index]) + mark)
    alarm = wording.alarm(run, run.case.report(run.plan.solution).values)
    offers = (f"{wording.OFFER_NAMES[offer]}: {wording.offered(run, offer)}" for offer in run.offers)
    return "\n".join(filter(None, [*lines, wording.trade_off(run), alarm, *offers]))


def study_summary(findings: Summary) -> str:
    """The table, with the other objectives too, and under it the reason for each variant that has no plan."""
    table, study = findings.table(), findings.study
    others = [name for name in study.model.objectives if name != findings.figure]
    rows = [[*table.headings, *(_("{} at best").format(findings.label(name)) for name in others)]]
    for cells, row in zip(table.rows, findings.rows, strict=True):
        rows.append(
            [*map(str, cells), *(findings.level(name, findings.sample(row.trial, name)) for name in others)]
        )
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    lines = ["   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    reasons = [
        f"{study.title(row.trial.variant)}: {findings.reason(row)}"
        for row in findings.rows
        if not row.sample or row.trial.failures
    ]
    return "\n".join([f"{state(study)}. {findings.headline()}", *lines, *reasons])
