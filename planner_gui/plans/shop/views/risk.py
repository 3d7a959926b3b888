"""How sure each job's due date is."""

from math import inf

import numpy as np

from planner_gui.plans.deferred import deferred
from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views.own_columns import with_own
from planner_gui.plans.shop.views.tables import moment_heading
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Cell, Table
from planner_gui.words import _, counted
from solvers.shop import Schedule

SAFE = 0.9
replay = deferred("solvers.shop.analysis.risk:replay")


def risk(timed: Timed, schedule: Schedule) -> Table:
    """The least sure first."""
    plant, clock, ends = timed.plant, timed.clock, replay(timed.plant, schedule)
    dues = np.array([job.due[2] if job.due else inf for job in plant.jobs])
    chances = (ends <= dues + 1e-6).mean(axis=0).tolist()
    *by_job, makespan = np.percentile(
        np.column_stack([ends, ends.max(axis=1)]), [50, 90], axis=0, method="higher"
    ).T.tolist()

    def when(moment: float) -> Cell:
        return clock.when(moment) if moment < inf else None

    order = sorted(range(len(plant.jobs)), key=lambda job: (chances[job], dues[job] - by_job[job][1]))
    rows = [
        [
            plant.jobs[job].name,
            100 * chances[job] if plant.jobs[job].due else None,
            clock.due(float(dues[job])) if plant.jobs[job].due else None,
            when(timed.completions[job][0]),
            *map(when, by_job[job]),
        ]
        for job in order
    ]
    doubtful = [row for row, job in enumerate(order) if chances[job] < SAFE]
    half, most = (clock.show(moment) if moment < inf else _("never") for moment in makespan)
    remark = _("In {:,} replays, everything is done by {} in half of them, and by {} in nine of ten.").format(
        len(ends), half, most
    )
    if not timed.uncertain and not any(machine.breakdowns for machine in plant.machines):
        remark = _(
            "No time is uncertain and no machine breaks down, so every replay is the plan: done by {}."
        ).format(half)
    if doubtful:
        remark += " " + counted(
            len(doubtful),
            _("{} job is less than 90% sure to be on time."),
            _("{} jobs are less than 90% sure to be on time."),
        )
    moments = _("Due"), _("Planned"), _("50th percentile"), _("90th percentile")
    headings = [_("Job"), with_unit(_("On time"), "%"), *(moment_heading(timed, each) for each in moments)]
    return with_own(timed, Table(headings, rows, order, frozenset(doubtful), remark).without_blank_columns())
