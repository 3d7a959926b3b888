"""The commands and their options."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from math import inf
from pathlib import Path

from planner_gui import __version__
from planner_gui.cli.reading import add_options
from planner_gui.plans.methods import AUTO
from planner_gui.plans.registry import FAMILIES, PLAN_TYPES
from planner_gui.project.what_if.series import split
from planner_gui.project.what_if.study import SEEDS, Question
from planner_gui.words import _
from solvers.method import all_cores

_PLAN = _("a workbook, a folder of CSV files or a .shopfront project")


def new_parser() -> ArgumentParser:
    parser = ArgumentParser(
        "shopfront", description=_("With no command, or with just a file, the window opens.")
    )
    parser.add_argument("--version", action="version", version=f"shopfront {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str, reads: str = "") -> Callable[..., object]:
        add = commands.add_parser(name, help=purpose, description=purpose).add_argument
        if reads:
            add("file", type=Path, metavar=reads, help=_PLAN)
            add_options(add)
        if name in ("solve", "promise", "model", *Question):
            add("--objectives", metavar="a,b", help=_("in place of those in Settings"))
        return add

    count = _above_zero(int)
    _add_search_options(command("solve", _("search for the best plans"), "FILE"))

    add = command(
        "promise", _("find the earliest date for a new order that makes no other late or later"), "FILE"
    )
    add("--job", required=True, metavar="NAME", help=_("the new order's name"))
    add("--product", required=True, metavar="P", help=_("a product, a family, or a job to repeat"))
    add("--quantity", required=True, type=_above_zero(float), metavar="N")
    add("--by", metavar="DATE", help=_("plan it for this date instead, and list the orders that pay"))
    _add_search_options(add)

    _add_study_options(command("advise", _("rank what would help most"), "FILE"))

    add = command("sweep", _("solve with other values of a cell or a setting"), "FILE")
    add("cell", metavar="CELL", help=_('such as "Makespan limit" or Crew!B2'))
    add("values", metavar="VALUES", help=_("such as 2,3,5 or 80,90,...,120"))
    _add_study_options(add)

    add = command("repeat", _("solve with several seeds; --set NAME=A,B tries each value"), "FILE")
    _add_study_options(add, _parameter_values)

    command("check", _("list every problem, with its sheet and cell"), "FILE")

    add = command("convert", _("between a workbook, a CSV folder and a project"), "IN")
    add("target", type=Path, metavar="OUT", help=_PLAN)

    add = command("template", _("write an empty workbook to fill in"))
    add("plan_type", choices=list(PLAN_TYPES))
    add("target", type=Path, metavar="OUT.xlsx")

    add = command("generate", _("write one of the papers' test plants"))
    add("family", choices=list(FAMILIES))
    add("target", type=Path, metavar="OUT", help=_PLAN)
    add("--jobs", type=count, metavar="N")
    add("--machines", type=count, metavar="N")
    add("--seed", type=int, default=0, metavar="N")

    add = command("model", _("write the plan's MILP for another solver"), "FILE")
    add("target", type=Path, metavar="OUT.lp|OUT.mps")
    return parser


def _add_study_options(add: Callable[..., object], parameter: Callable[[str], object] | None = None) -> None:
    add(
        "--seeds",
        type=_above_zero(int),
        default=SEEDS,
        metavar="N",
        help=_("runs of each variant; default: 3"),
    )
    _add_search_options(add, parameter)


def _add_search_options(add: Callable[..., object], parameter: Callable[[str], object] | None = None) -> None:
    count = _above_zero(int)
    methods = dict.fromkeys(name for plan_type in PLAN_TYPES.values() for name in plan_type.methods)
    add("--method", default=AUTO, metavar="NAME", help=", ".join(methods))
    add(
        "--set",
        type=parameter or _parameter,
        action="append",
        default=[],
        metavar="NAME=NUMBER",
        help=_("a method's parameter"),
    )
    add("--time", type=_above_zero(float), metavar="SECONDS", help=_("default: 10, or the published budget"))
    add("--iterations", type=count, metavar="N", help=_("a repeatable budget, in place of the time"))
    add("--seed", type=int, default=0, metavar="N")
    add("--threads", type=count, default=all_cores(), metavar="N", help=_("default: all cores"))
    add("--points", type=count, metavar="N", help=_("default: at most 300, or 30 for an aggregate plan"))
    add("--out", type=Path, metavar="RESULT.xlsx", help=_("write the result as a workbook"))
    add("--json", metavar="PATH|-", help=_("write the result as JSON"))


def _parameter(text: str) -> tuple[str, float]:
    name, _equals, number = text.partition("=")
    try:
        return name.strip(), float(number)
    except ValueError:
        raise ArgumentTypeError(_("must be like population=50")) from None


def _parameter_values(text: str) -> tuple[str, list[str]]:
    name, _equals, values = text.partition("=")
    return name.strip(), split(values)


def _above_zero(number: Callable[[str], float]) -> Callable[[str], float]:
    def positive_number(text: str) -> float:
        if not 0 < number(text) < inf:
            raise ArgumentTypeError(_("must be more than 0"))
        return number(text)

    return positive_number
