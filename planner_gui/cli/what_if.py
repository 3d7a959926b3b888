"""The `advise`, `sweep` and `repeat` commands."""

from argparse import Namespace
from functools import partial

from planner_gui.cli.outcome import Exit
from planner_gui.cli.reading import checked_plan, load
from planner_gui.cli.results import deliver_study
from planner_gui.cli.solve import check_targets, new_run, saved_run
from planner_gui.cli.terminal import progress_bar, stop_on_interrupt
from planner_gui.project.what_if import questions
from planner_gui.project.what_if.cell import find_cell
from planner_gui.project.what_if.series import numbers, split
from planner_gui.project.what_if.study import Question, Study
from planner_gui.project.what_if.summary import Summary, state
from planner_gui.sheets.problems import BadFile
from solvers import Control


def what_if(options: Namespace) -> Exit:
    check_targets(options)
    try:
        study = _study(options)
    except ValueError as fault:
        raise BadFile(str(fault)) from fault
    if not study:
        return Exit.BAD_INPUT
    study.model.plan_type.warm_up()
    with stop_on_interrupt() as stop, progress_bar(partial(state, study)) as report:
        study.solve(Control(stop=stop, report=report))
    deliver_study(summary := Summary(study), options.out, options.json)
    return Exit.DONE if any(row.sample for row in summary.rows) else Exit.NO_SCHEDULE


def _study(options: Namespace) -> Study | None:
    project, result = load(options)
    book, plan_type, case = checked_plan(options, project, result)
    if case is None:
        return None
    if options.command == Question.REPEAT:
        # A parameter with a single value holds for the control too, as it does in `solve`.
        grid = {name: numbers(name, given) for name, given in options.set}
        options.set = [(name, *values) for name, values in grid.items() if len(values) == 1]
        return questions.repeat(new_run(options, book, plan_type, case), options.seeds, grid)
    model, present = new_run(options, book, plan_type, case), saved_run(project, book)
    if options.command == Question.ADVISE:
        return questions.advise(model, options.seeds, present)
    cell = find_cell(book, plan_type.schema, options.cell)
    return questions.sweep(model, options.seeds, cell, split(options.values), present)
