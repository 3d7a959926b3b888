"""The `solve` command."""

from argparse import Namespace
from pathlib import Path

from planner_gui.cli.outcome import Exit, check_file, check_target
from planner_gui.cli.reading import read
from planner_gui.cli.results import deliver
from planner_gui.cli.terminal import progress_bar, stop_on_interrupt
from planner_gui.plans.plan_type import Case, PlanType
from planner_gui.project.file import Project
from planner_gui.project.run import Run
from planner_gui.sheets.book import Book
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _
from solvers import Budget, Control


def solve(options: Namespace) -> Exit:
    check_targets(options)
    book, plan_type, case = read(options)
    if case is None:
        return Exit.BAD_INPUT
    deliver(solved(options, book, plan_type, case), options.out, options.json)
    return Exit.DONE


def check_targets(options: Namespace) -> None:
    json_path = Path(options.json) if options.json not in (None, "-") else None
    for target in filter(None, (options.out, json_path)):
        check_target(options.file, target)
        check_file(target)
    if options.out and options.out.suffix.lower() != ".xlsx":
        raise BadFile(_("--out writes a workbook, so its name must end in .xlsx."))


def saved_run(project: Project, book: Book) -> Run | None:
    """The one that was on view, or else the latest, if it is still right for the sheets."""
    runs = [run for run in reversed(project.runs) if run.points and run.is_for(book)]
    return next((run for run in runs if run.number == project.shown), next(iter(runs), None))


def solved(options: Namespace, book: Book, plan_type: PlanType, case: Case) -> Run:
    run = new_run(options, book, plan_type, case)
    plan_type.warm_up()
    with stop_on_interrupt() as stop, progress_bar() as report:
        run.finish(run.solve(Control(stop=stop, report=report)))
    return run


def new_run(options: Namespace, book: Book, plan_type: PlanType, case: Case) -> Run:
    if not (method := plan_type.methods.get(options.method)):
        known = ", ".join(plan_type.methods)
        raise BadFile(_("There is no method “{}”. Choose from: {}.").format(options.method, known))
    try:
        method.tuned(changes := dict(options.set))
    except ValueError as fault:
        raise BadFile(f"--set: {fault}") from fault
    budget = Budget(
        seconds=method.seconds if options.time is None and options.iterations is None else options.time,
        iterations=options.iterations,
        threads=options.threads,
        seed=options.seed,
        points=options.points or plan_type.points,
    )
    run = Run(
        number=1,
        book=book,
        objectives=case.objectives,
        method=options.method,
        budget=budget,
        parameters=changes,
    )
    run.case = case
    return run
