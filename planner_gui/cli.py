"""The command line. Only opening the window loads Qt."""

import json
import multiprocessing
import signal
import sys
import traceback
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from math import inf
from pathlib import Path
from threading import Event, current_thread, main_thread
from typing import Any

from planner_gui import __version__
from planner_gui.plans import exchange, verdict
from planner_gui.plans.project import Project
from planner_gui.plans.registry import PLAN_TYPES, plan_type_of
from planner_gui.plans.result_export import export_result, result_json
from planner_gui.plans.run import Run
from planner_gui.sheets.clock import show
from planner_gui.sheets.edits import with_setting
from planner_gui.sheets.files import replacing
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _, counted
from solvers import Budget, Control, NoSolution, Progress
from solvers.method import all_cores


class Exit(IntEnum):
    DONE = 0
    FAULT = 1
    BAD_INPUT = 2
    NO_SCHEDULE = 3
    INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    if len(arguments) <= 1 and not any(word in _COMMANDS or word.startswith("-") for word in arguments):
        from planner_gui.window.app import open_window

        return open_window(Path(arguments[0]) if arguments else None)
    options = _parser().parse_args(arguments)
    try:
        return int(_COMMANDS[options.command](options))
    except BadFile as fault:
        return _fail(fault, Exit.BAD_INPUT)
    except NoSolution as fault:
        return _fail(fault, Exit.NO_SCHEDULE)
    except KeyboardInterrupt:
        return _fail(_("Interrupted."), Exit.INTERRUPTED)
    except Exception:
        return _fail(
            _("This is a fault in Shopfront, not in your plan:\n{}").format(traceback.format_exc()),
            Exit.FAULT,
        )


def _solve(options: Namespace) -> Exit:
    json_path = Path(options.json) if options.json not in (None, "-") else None
    for target in (options.out, json_path):
        _check_target(options.file, target)
    if options.out and options.out.suffix.lower() != ".xlsx":
        raise BadFile(_("--out writes a workbook, so its name must end in .xlsx."))
    project, notes = exchange.load(options.file)
    book, plan_type = project.book, plan_type_of(project.book)
    if options.method not in plan_type.methods:
        raise BadFile(
            _("There is no method “{}”. Choose from: {}.").format(
                options.method, ", ".join(plan_type.methods)
            )
        )
    if options.objectives is not None:
        names = [name.strip() for name in options.objectives.split(",")]
        if not len(set(names) & set(plan_type.objectives)) == len(names) <= 3:
            raise BadFile(
                _("--objectives takes one to three of: {}.").format(", ".join(plan_type.objectives))
            )
        book = with_setting(book, plan_type.schema, "Objectives", ", ".join(names))
    checked = plan_type.check(book)
    for problem in (*checked.problems, *notes):
        print(problem, file=sys.stderr)
    if checked.case is None:
        return Exit.BAD_INPUT

    seconds = Budget.seconds if options.time is None and options.iterations is None else options.time
    budget = Budget(
        seconds=seconds,
        iterations=options.iterations,
        threads=options.threads,
        seed=options.seed,
        points=options.points,
    )
    run = Run(number=1, book=book, objectives=checked.case.objectives, method=options.method, budget=budget)
    run.case = checked.case
    plan_type.warm_up()
    with _stop_on_interrupt() as stop, _progress_bar() as report:
        run.finish(run.solve(Control(stop=stop, report=report)))

    print(_summary(run), file=sys.stderr if options.json == "-" else sys.stdout)
    if options.json == "-":
        print(json.dumps(result_json(run)))
    elif json_path:
        with replacing(json_path) as file:
            file.write(json.dumps(result_json(run)).encode())
    if options.out:
        export_result(options.out, run)
    return Exit.DONE


def _check(options: Namespace) -> Exit:
    project, notes = exchange.load(options.file)
    checked = plan_type_of(project.book).check(project.book)
    for problem in (*checked.problems, *notes):
        print(problem)
    print(
        _("The plan is ready to solve.")
        if checked.case
        else counted(len(checked.errors), _("{} error."), _("{} errors."))
    )
    return Exit.DONE if checked.case else Exit.BAD_INPUT


def _convert(options: Namespace) -> Exit:
    _check_target(options.source, options.target)
    project, notes = exchange.load(options.source)
    for note in notes:
        print(note, file=sys.stderr)
    exchange.store(options.target, project)
    return Exit.DONE


def _template(options: Namespace) -> Exit:
    exchange.store(options.target, Project(exchange.blank(PLAN_TYPES[options.plan_type])))
    return Exit.DONE


_COMMANDS = {"solve": _solve, "check": _check, "convert": _convert, "template": _template}


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        "shopfront", description=_("With no command, or with just a file, the window opens.")
    )
    parser.add_argument("--version", action="version", version=f"shopfront {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    plan = _("a workbook, a folder of CSV files or a .shopfront project")

    solve = commands.add_parser("solve", help=_("search for the best plans"))
    solve.add_argument("file", type=Path, help=plan)
    solve.add_argument("--objectives", metavar="a,b", help=_("in place of those in Settings"))
    solve.add_argument("--method", default="auto", metavar="NAME")
    solve.add_argument(
        "--time",
        type=_above_zero(float),
        metavar="SECONDS",
        help=_("default: 10, or no limit with --iterations"),
    )
    solve.add_argument(
        "--iterations", type=_above_zero(int), metavar="N", help=_("a repeatable budget, of 100 moves each")
    )
    solve.add_argument("--seed", type=int, default=0, metavar="N")
    solve.add_argument(
        "--threads", type=_above_zero(int), default=all_cores(), metavar="N", help=_("default: all cores")
    )
    solve.add_argument(
        "--points", type=_above_zero(int), default=Budget.points, metavar="N", help=_("default: at most 300")
    )
    solve.add_argument(
        "--out", type=Path, metavar="RESULT.xlsx", help=_("write the front and the best compromise")
    )
    solve.add_argument("--json", metavar="PATH|-", help=_("write every plan of the front"))

    commands.add_parser("check", help=_("list every problem, with its sheet and cell")).add_argument(
        "file", type=Path, help=plan
    )
    convert = commands.add_parser("convert", help=_("between a workbook, a CSV folder and a project"))
    convert.add_argument("source", type=Path, metavar="IN", help=plan)
    convert.add_argument("target", type=Path, metavar="OUT", help=plan)
    template = commands.add_parser("template", help=_("write an empty workbook to fill in"))
    template.add_argument("plan_type", choices=list(PLAN_TYPES))
    template.add_argument("target", type=Path, metavar="OUT.xlsx")
    return parser


def _above_zero(number: Callable[[str], float]) -> Callable[[str], float]:
    def positive_number(text: str) -> float:
        if not 0 < number(text) < inf:
            raise ArgumentTypeError(_("must be more than 0"))
        return number(text)

    return positive_number


def _check_target(source: Path, target: Path | None) -> None:
    """Before any time is spent."""
    if target and target.exists() and source.exists() and target.samefile(source):
        raise BadFile(
            _("{} is the input. Choose another name, so that nothing in it is lost.").format(target)
        )
    if target and target.suffix and not target.parent.is_dir():
        raise BadFile(_("{} cannot be written: its folder does not exist.").format(target))


def _fail(message: object, code: Exit) -> int:
    print(message, file=sys.stderr)
    return int(code)


@contextmanager
def _stop_on_interrupt() -> Iterator[Event]:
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
def _progress_bar() -> Iterator[Callable[[Progress[Any]], None]]:
    """One line that is rewritten on a terminal; elsewhere, a line for each tenth."""
    shown, terminal = None, sys.stderr.isatty()

    def report(progress: Progress[Any]) -> None:
        nonlocal shown
        step = -1 if progress.preparing else int(10 * progress.fraction)
        plans = counted(len(progress.points), _("{} plan"), _("{} plans"))
        line = f"[{'#' * round(30 * progress.fraction):-<30}] {progress.fraction:4.0%}  {plans}"
        if terminal or step != shown:
            line = _("Preparing the solver (slow only the first time)...") if progress.preparing else line
            print(f"{line:<60}", end="\r" if terminal else "\n", file=sys.stderr, flush=True)
        shown = step

    try:
        yield report
    finally:
        print(" " * 60 if terminal else "", end="\r" if terminal else "", file=sys.stderr)


def _summary(run: Run) -> str:
    """The front's ends and its best compromise, among a dozen points spread along it."""
    values, picked = run.values, run.picked
    headings = [run.plan_type.heading(name, run.case.units) for name in run.objectives]
    lines = [
        f"{verdict.outcome(run)}. {verdict.quality(run)}".strip(),
        f"{_('Plan'):>6}" + "".join(f"{h:>24}" for h in headings),
    ]
    for index in sorted({picked, *values.argmin(axis=0), *range(0, len(values), len(values) // 12 + 1)}):
        mark = f"  {_('best compromise')}" if index == picked and len(values) > 1 else ""
        lines.append(f"{index + 1:>6}" + "".join(f"{show(value):>24}" for value in values[index]) + mark)
    return "\n".join([*lines, verdict.trade_off(run, picked)]).rstrip()
