"""How a command reads its file: the options for that, and the problems that it finds."""

import sys
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TextIO

from planner_gui.importing.account import account
from planner_gui.importing.imported import Imported
from planner_gui.importing.orders.vocabulary.measures import is_unit
from planner_gui.importing.recipe import EVERY_SHEET, LEFT_OUT, Recipe
from planner_gui.importing.tables.spellings import DATE_ORDERS, DECIMALS, date_readings
from planner_gui.plans.plan_type import Case, Checked, PlanType
from planner_gui.plans.registry import plan_type_of
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.sheets.book import Book
from planner_gui.sheets.edits import with_setting
from planner_gui.sheets.problems import BadFile, Problem, Severity
from planner_gui.words import _

_CHOICES = {
    "date_order": (DATE_ORDERS, _("for a column of dates that does not show it")),
    "decimal": (DECIMALS, _("for numbers that do not show it")),
    "rows": (("route", "alternatives"), _("what the rows of an order or item are, where they have no step")),
    "priority": (("low", "high"), _("which numbers in a Priority column are urgent")),
    "tools": (("yes", "no"), _("whether there is just one of each tool in a Tool or Mould column")),
    "price_unit": (("MWh", "kWh", "cents"), _("what day-ahead prices are for; cents are per kWh")),
    "hidden_rows": (("read", "skip"), _("for rows that are hidden or filtered out")),
}
_SETTLED_BY = {
    name: f"--{name.replace('_', '-')} {' or '.join(values)}" for name, (values, _help) in _CHOICES.items()
} | {
    "sheets": '--sheet "Orders=…" or --sheet "Routes=…"',
    "encoding": "--encoding NAME",
    "unit": "--unit UNIT",
    "setup_unit": "--setup-unit UNIT",
    "start": '--start "2027-03-01 06:00"',
}


def add_options(add: Callable[..., object]) -> None:
    def repeated(name: str, value: str, purpose: str, kind: Callable[[str], object] = str) -> None:
        add(name, type=kind, action="append", default=[], metavar=value, help=purpose)

    repeated("--sheet", "OURS=THEIRS", _("read their sheet, or another file, as ours"), _mapping)
    repeated("--map", "OURS=THEIRS", _("read their column as ours"), _mapping)
    add("--unit", type=_unit, default="", help=_("of times that name none, such as hours or min/1000"))
    add("--setup-unit", type=_unit, default="", metavar="UNIT", help=_("of setups, if it is another"))
    add("--start", type=_start, default="", metavar="DATE", help=_("when the plan begins"))
    repeated("--outside", "NAME", _("a work centre or process that takes its time and no machine"))
    repeated("--labour", "NAME", _("a resource that is people, and needed beside a step's machine"))
    for name, (values, purpose) in _CHOICES.items():
        add(f"--{name.replace('_', '-')}", choices=values, default="", help=purpose)
    add("--encoding", default="", metavar="NAME", help=_("for CSV that is not Unicode, such as cp1252"))


def read(options: Namespace) -> tuple[Book, PlanType, Case | None]:
    """The plan with the objectives asked for. Its problems are printed."""
    return checked_plan(options, *load(options))


def checked_plan(
    options: Namespace, project: Project, result: Imported | None
) -> tuple[Book, PlanType, Case | None]:
    book, plan_type = project.book, plan_type_of(project.book)
    if options.objectives is not None:
        names = [name.strip() for name in options.objectives.split(",")]
        if not len(set(names) & set(plan_type.objectives)) == len(names) <= 3:
            raise BadFile(
                _("--objectives takes one to three of: {}.").format(", ".join(plan_type.objectives))
            )
        book = with_setting(book, plan_type.schema, "Objectives", ", ".join(names))
    checked = plan_type.check(book)
    return book, plan_type, None if report(checked, result, sys.stderr) else checked.case


def load(options: Namespace, whole: bool = True) -> tuple[Project, Imported | None]:
    """With `whole`, a file that has next to nothing of a plan gets one message, and not one for each sheet."""
    project, result = exchange.load(options.file, _recipe(options))
    if not result:
        book, schema = project.book, plan_type_of(project.book).schema
        is_dated = options.start and schema.setting("Start")
        return replace(
            project, book=with_setting(book, schema, "Start", options.start) if is_dated else book
        ), None
    if not result.tables or (whole and not result.export and len(result.tables) == 1):
        message = _(
            "{} is not a plan, nor a list of orders with machines and times. If it is a list, name its columns."
        )
        hidden = [name for name, use in result.uses.items() if use == LEFT_OUT]
        said = [note.message for note in result.notes() if note.asks == "sheets" and note.sheet in hidden]
        raise BadFile(" ".join([message.format(options.file.name), *said]), "sheets" if said else "columns")
    return project, result


def report(checked: Checked, result: Imported | None, out: TextIO) -> int:
    """Prints the problems, at the file's own cells, and an import's account. Returns the number of errors."""
    problems = result.notes(checked) if result else checked.problems
    errors = sum(problem.severity is Severity.ERROR for problem in problems)
    for line in (
        *map(with_option, problems),
        *(account(result, checked) if result and not result.errors else ()),
    ):
        print(line, file=out)
    return errors


def with_option(problem: Problem | BadFile) -> str:
    """Its words, and the option that would settle it, if one would."""
    question, _colon, columns = problem.asks.partition(":")
    if question == "columns":
        wishes = (f'--map "{name}=…"' for name in (columns or "Job,Machine,Time").split(","))
        return f"{problem} ({' '.join(wishes)})"
    return f"{problem} ({_SETTLED_BY[question]})" if question else str(problem)


def _recipe(options: Namespace) -> Recipe:
    """What `--sheet` names may be a file, here or beside the first."""
    uses, others = {}, []
    for ours, theirs in options.sheet:
        paths = (
            path for path in (Path(theirs), options.file.parent / theirs) if path.suffix and path.is_file()
        )
        path = next(paths, None)
        uses[path.stem if path else theirs] = ours
        if path and not path.samefile(options.file):
            others.append(str(path.absolute()))
    names = (*_CHOICES, "encoding", "unit", "setup_unit", "start", "outside", "labour")
    answers = {name: getattr(options, name) for name in names}
    return Recipe(uses=uses, columns={EVERY_SHEET: dict(options.map)}, others=others, **answers)


def _mapping(text: str) -> tuple[str, str]:
    ours, equals, theirs = text.partition("=")
    if not equals:
        raise ArgumentTypeError(_('must be like "Job=Order no." or "Routes=Their sheet"'))
    return ours.strip(), theirs.strip()


def _unit(text: str) -> str:
    if text and not is_unit(text):
        raise ArgumentTypeError(_("must be a unit of time, such as hours, min/pc, s/100 or pcs/h"))
    return text


def _start(text: str) -> str:
    if text and len(readings := {*date_readings(text).values()}) != 1:
        raise ArgumentTypeError(_('must be a date such as "2027-03-01 06:00"'))
    return text and readings.pop()
