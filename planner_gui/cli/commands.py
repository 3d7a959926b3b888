"""What each command does."""

import json
import sys
from argparse import Namespace
from enum import IntEnum
from pathlib import Path

from planner_gui.cli.options import with_option
from planner_gui.cli.terminal import progress_bar, stop_on_interrupt, summary
from planner_gui.plans import exchange
from planner_gui.plans.importing import Imported
from planner_gui.plans.plan_type import Case, Checked, PlanType
from planner_gui.plans.project import Project
from planner_gui.plans.recipe import EVERY_SHEET, Recipe
from planner_gui.plans.registry import FAMILIES, PLAN_TYPES, plan_type_of
from planner_gui.plans.result_export import export_result, result_json
from planner_gui.plans.run import Run
from planner_gui.sheets.book import Book
from planner_gui.sheets.edits import with_setting
from planner_gui.sheets.files import write_bytes
from planner_gui.sheets.problems import BadFile, Problem, Severity
from planner_gui.words import _, counted
from solvers import Budget, Control


class Exit(IntEnum):
    DONE = 0
    FAULT = 1
    BAD_INPUT = 2
    NO_SCHEDULE = 3
    INTERRUPTED = 130


def _solve(options: Namespace) -> Exit:
    json_path = Path(options.json) if options.json not in (None, "-") else None
    for target in (options.out, json_path):
        _check_target(options.file, target)
    if options.out and options.out.suffix.lower() != ".xlsx":
        raise BadFile(_("--out writes a workbook, so its name must end in .xlsx."))
    book, plan_type, case = _read(options)
    if case is None:
        return Exit.BAD_INPUT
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
    plan_type.warm_up()
    with stop_on_interrupt() as stop, progress_bar() as report:
        run.finish(run.solve(Control(stop=stop, report=report)))

    print(summary(run), file=sys.stderr if options.json == "-" else sys.stdout)
    if options.json == "-":
        print(json.dumps(result_json(run)))
    elif json_path:
        write_bytes(json_path, json.dumps(result_json(run)).encode())
    if options.out:
        export_result(options.out, run)
    return Exit.DONE


def _check(options: Namespace) -> Exit:
    project, result = _load(options)
    problems = _problems(plan_type_of(project.book).check(project.book), result)
    for problem in problems:
        print(with_option(problem))
    errors = sum(problem.severity is Severity.ERROR for problem in problems)
    print(counted(errors, _("{} error."), _("{} errors.")) if errors else _("The plan is ready to solve."))
    return Exit.BAD_INPUT if errors else Exit.DONE


def _convert(options: Namespace) -> Exit:
    _check_target(options.file, options.target)
    project, result = _load(options)
    for note in result.notes() if result else ():
        print(with_option(note), file=sys.stderr)
    if result and result.errors:
        return Exit.BAD_INPUT
    exchange.store(options.target, project)
    return Exit.DONE


def _template(options: Namespace) -> Exit:
    exchange.store(options.target, Project(exchange.blank(PLAN_TYPES[options.plan_type])))
    return Exit.DONE


def _model(options: Namespace) -> Exit:
    _check_target(options.file, options.target)
    _book, plan_type, case = _read(options)
    if case:
        exchange.store_model(options.target, plan_type, case)
    return Exit.DONE if case else Exit.BAD_INPUT


def _generate(options: Namespace) -> Exit:
    family, given = FAMILIES[options.family], {"jobs": options.jobs, "machines": options.machines}
    for name, size in given.items():
        if size and name not in family.sizes:
            raise BadFile(
                _("{} takes no --{}: they follow from the number of jobs.").format(options.family, name)
            )
        if size and size > family.sizes[name][1]:
            raise BadFile(
                _("{} takes at most {:,} for --{}.").format(options.family, family.sizes[name][1], name)
            )
    sizes = {name: given[name] or usual for name, (usual, _most) in family.sizes.items()}
    exchange.store(options.target, Project(family.make(seed=options.seed, **sizes)))
    return Exit.DONE


COMMANDS = {
    "solve": _solve,
    "check": _check,
    "convert": _convert,
    "template": _template,
    "generate": _generate,
    "model": _model,
}


def _read(options: Namespace) -> tuple[Book, PlanType, Case | None]:
    """The plan with the objectives asked for. Its problems are printed."""
    project, result = _load(options)
    book, plan_type = project.book, plan_type_of(project.book)
    if options.objectives is not None:
        names = [name.strip() for name in options.objectives.split(",")]
        if not len(set(names) & set(plan_type.objectives)) == len(names) <= 3:
            raise BadFile(
                _("--objectives takes one to three of: {}.").format(", ".join(plan_type.objectives))
            )
        book = with_setting(book, plan_type.schema, "Objectives", ", ".join(names))
    checked = plan_type.check(book)
    for problem in _problems(checked, result):
        print(with_option(problem), file=sys.stderr)
    return book, plan_type, None if result and result.errors else checked.case


def _load(options: Namespace) -> tuple[Project, Imported | None]:
    habits = {name: getattr(options, name) for name in ("date_order", "decimal", "encoding")}
    project, result = exchange.load(options.file, Recipe(columns={EVERY_SHEET: dict(options.map)}, **habits))
    if result and not result.tables:
        message = _("{} has none of a plan's sheets. If it is a list of orders, name its columns.")
        raise BadFile(message.format(options.file.name), asks="columns")
    return project, result


def _problems(checked: Checked, result: Imported | None) -> list[Problem]:
    """At the file's own cells. Where the reading has an error, what checking makes of that cell adds nothing."""
    if not result:
        return list(checked.problems)
    known = {problem.cell for problem in result.errors} | result.findings.waiting
    located = [problem for problem in map(result.located, checked.problems) if problem.cell not in known]
    return sorted(
        [*result.notes(), *located * bool(result.book.sheets)], key=lambda problem: problem.severity
    )


def _check_target(source: Path, target: Path | None) -> None:
    """Before any time is spent."""
    if target and target.exists() and source.exists() and target.samefile(source):
        raise BadFile(
            _("{} is the input. Choose another name, so that nothing in it is lost.").format(target)
        )
    if target and target.suffix and not target.parent.is_dir():
        raise BadFile(_("{} cannot be written: its folder does not exist.").format(target))
