"""How quickly a new order gets its date, and how early that is."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from statistics import median
from time import perf_counter
from typing import cast

from benchmarks.measure import THREADS, Row, Setting, book_in, verified_run
from planner_gui.__main__ import collect_seldom
from planner_gui.plans.days import DayCase
from planner_gui.project.promising import BUDGET, Enquiry
from solvers import Control

SECONDS, EVERY, MINUTES_A_DAY = 10, 3, 24 * 60


def measure(setting: Setting) -> Iterator[Row]:
    """A usual order of every third product, against the same plan. The time runs from question to answer."""
    collect_seldom()  # as the program does
    run = verified_run(book_in(setting.workbooks, "machine-shop-300-crew"), seconds=SECONDS)
    budget, seconds, safe, soonest = replace(BUDGET, threads=THREADS), [], [], []
    for order in [*cast(DayCase, run.case).products(run.book).values()][::EVERY]:
        began = perf_counter()
        enquiry = Enquiry(run.plan_type, run.book, run.case, order)
        promise = enquiry.answer(run, budget, Control())
        seconds.append(perf_counter() - began)
        assert not promise.payers.rows
        safe.append(promise.moment / MINUTES_A_DAY)
        soonest.append(enquiry.answer(run, budget, Control(), -inf).moment / MINUTES_A_DAY)
    end = run.case.report(run.plan.solution).values["makespan"] / MINUTES_A_DAY
    yield Row(
        f"{len(safe)} promises on machine-shop-300-crew",
        round(max(seconds), 1),
        f"the slowest; done after {median(safe):.1f} days (median; at most {max(safe):.1f}) "
        f"in a plan of {end:.0f} days, and after {median(soonest):.1f} if others may pay",
    )
