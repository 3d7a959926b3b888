"""How a command reads its file: the options for that, and the problems that it finds."""

import sys
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable

from planner_gui.importing.imported import Imported
from planner_gui.importing.recipe import EVERY_SHEET, Recipe
from planner_gui.importing.tables.spellings import DATE_ORDERS, DECIMALS
from planner_gui.plans.plan_type import Case, Checked, PlanType
from planner_gui.plans.registry import plan_type_of
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.sheets.book import Book
from planner_gui.sheets.edits import with_setting
from planner_gui.sheets.problems import BadFile, Problem
from planner_gui.words import _

_SETTLED_BY = {
    "columns": '--map "Job=…" --map "Machine=…" --map "Time=…"',
    "date_order": "--date-order dmy or mdy",
    "decimal": "--decimal point or comma",
    "encoding": "--encoding NAME",
}


def add_options(add: Callable[..., object]) -> None:
    add(
        "--map",
        type=_mapping,
        action="append",
        default=[],
        metavar="OURS=THEIRS",
        help=_("read their column as ours"),
    )
    add(
        "--date-order",
        choices=DATE_ORDERS,
        default="",
        help=_("for a column of dates that does not show it"),
    )
    add("--decimal", choices=DECIMALS, default="", help=_("for numbers that do not show it"))
    add(
        "--encoding",
        default="",
        metavar="NAME",
        help=_("for CSV that is not Unicode, such as cp1252"),
    )


def read(options: Namespace) -> tuple[Book, PlanType, Case | None]:
    """The plan with the objectives asked for. Its problems are printed."""
    project, result = load(options)
    book, plan_type = project.book, plan_type_of(project.book)
    if options.objectives is not None:
        names = [name.strip() for name in options.objectives.split(",")]
        if not len(set(names) & set(plan_type.objectives)) == len(names) <= 3:
            raise BadFile(
                _("--objectives takes one to three of: {}.").format(", ".join(plan_type.objectives))
            )
        book = with_setting(book, plan_type.schema, "Objectives", ", ".join(names))
    checked = plan_type.check(book)
    for problem in problems_of(checked, result):
        print(with_option(problem), file=sys.stderr)
    return book, plan_type, None if result and result.errors else checked.case


def load(options: Namespace) -> tuple[Project, Imported | None]:
    habits = {name: getattr(options, name) for name in ("date_order", "decimal", "encoding")}
    project, result = exchange.load(options.file, Recipe(columns={EVERY_SHEET: dict(options.map)}, **habits))
    if result and not result.tables:
        message = _("{} has none of a plan's sheets. If it is a list of orders, name its columns.")
        raise BadFile(message.format(options.file.name), asks="columns")
    return project, result


def problems_of(checked: Checked, result: Imported | None) -> list[Problem]:
    """At the file's own cells. Where the reading has an error, what checking makes of that cell adds nothing."""
    if not result:
        return list(checked.problems)
    known = {problem.cell for problem in result.errors} | result.findings.waiting
    located = [problem for problem in map(result.located, checked.problems) if problem.cell not in known]
    return sorted(
        [*result.notes(), *located * bool(result.book.sheets)], key=lambda problem: problem.severity
    )


def with_option(problem: Problem | BadFile) -> str:
    """Its words, and the option that would settle it, if one would."""
    return f"{problem} ({_SETTLED_BY[problem.asks]})" if problem.asks else str(problem)


def _mapping(text: str) -> tuple[str, str]:
    ours, equals, theirs = text.partition("=")
    if not equals:
        raise ArgumentTypeError(_('must be like "Job=Order no."'))
    return ours.strip(), theirs.strip()
