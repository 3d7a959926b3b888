"""What each command does."""

import sys
from argparse import Namespace

from planner_gui.cli.outcome import Exit, check_target
from planner_gui.cli.promise import promise
from planner_gui.cli.reading import load, read, report, with_option
from planner_gui.cli.solve import solve
from planner_gui.cli.what_if import what_if
from planner_gui.plans.registry import FAMILIES, PLAN_TYPES, plan_type_of
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _, counted


def _check(options: Namespace) -> Exit:
    project, result = load(options)
    errors = report(plan_type_of(project.book).check(project.book), result, sys.stdout)
    print(counted(errors, _("{} error."), _("{} errors.")) if errors else _("The plan is ready to solve."))
    return Exit.BAD_INPUT if errors else Exit.DONE


def _convert(options: Namespace) -> Exit:
    check_target(options.file, options.target)
    project, result = load(options, whole=False)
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
    check_target(options.file, options.target)
    _book, plan_type, case = read(options)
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
    "solve": solve,
    "promise": promise,
    "advise": what_if,
    "sweep": what_if,
    "repeat": what_if,
    "check": _check,
    "convert": _convert,
    "template": _template,
    "generate": _generate,
    "model": _model,
}
