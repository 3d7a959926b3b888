"""The `promise` command."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from time import perf_counter

from planner_gui.cli.outcome import Exit
from planner_gui.cli.reading import checked_plan, load
from planner_gui.cli.results import deliver
from planner_gui.cli.solve import check_targets, saved_run, solved
from planner_gui.cli.terminal import stop_on_interrupt
from planner_gui.plans.days import Order
from planner_gui.project.promising import BUDGET, Enquiry, Promise
from planner_gui.sheets.book import clean
from planner_gui.sheets.cells import DUE, BadCell
from planner_gui.sheets.clock import show
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _
from solvers import Control


def promise(options: Namespace) -> Exit:
    check_targets(options)
    project, result = load(options)
    book, plan_type, case = checked_plan(options, project, result)
    if case is None:
        return Exit.BAD_INPUT
    if not plan_type.has_days:
        raise BadFile(_("Only a shop plan has orders to promise."))
    order = Order(clean(options.job), options.product, options.quantity)
    try:
        enquiry = Enquiry(plan_type, book, case, order)
        by = None if options.by is None else DUE.parse(options.by, enquiry.clock)[2]
    except (ValueError, BadCell) as fault:
        raise BadFile(str(fault)) from fault
    run = saved_run(project, book) or solved(options, book, plan_type, case)
    budget = replace(BUDGET, threads=options.threads, seed=options.seed)
    if options.iterations:
        budget = replace(budget, seconds=None, iterations=options.iterations)
    plan_type.warm_up()
    began = perf_counter()
    with stop_on_interrupt() as stop:
        answer = enquiry.answer(run, budget, Control(stop=stop), by)
    accepted = enquiry.accepted(run, answer)
    more = {"promise": answer.moment, "seconds": perf_counter() - began}
    deliver(accepted, options.out, options.json, "\n".join(_lines(enquiry, answer)), **more)
    return Exit.DONE


def _lines(enquiry: Enquiry, answer: Promise) -> Iterator[str]:
    yield _("{} can be done {}.").format(enquiry.order.job, enquiry.clock.at(answer.moment))
    yield from filter(None, [answer.words, enquiry.assumed])
    for row in (answer.payers.headings, *answer.payers.rows) if answer.payers.rows else ():
        yield "".join(f"{show(cell):<20}" for cell in row).rstrip()
