"""Gives machines their changeovers, and the setup that is in place at Start."""

from dataclasses import replace

from planner_gui.plans.shop.building.calendars import scopes
from planner_gui.plans.shop.building.jobs import JobBuilder
from planner_gui.plans.shop.building.progress import is_past
from planner_gui.plans.shop.building.setups import SetupTables
from planner_gui.sheets.form import Form
from planner_gui.sheets.problems import Severity
from planner_gui.words import _
from solvers.shop import Job, Machine

MOST_SETUPS = 50_000_000


def as_set_up(form: Form, builder: JobBuilder, jobs: list[Job]) -> tuple[list[Machine], list[Job]] | None:
    """What Machines does not say is taken from the last work that Pins has before Start. None if it is too much."""
    rows, gone = form.records("Machines"), builder.pins.completed
    past = sorted(
        (each for each in builder.pins.used.items() if is_past(each[1])), key=lambda each: each[1]["End"]
    )
    last = {row["Machine"][1]: operation for operation, row in past}
    routes, tables = {job.name: job.route for job in jobs}, SetupTables(form, form.records("Jobs"), gone)
    states, steps = [], []
    for row in rows:
        job, step = last.get(row["Machine"], ("", ""))
        states.append((scopes(row), row["Last family"] or (("job", job) if job else None)))
        if text := row["Last step"]:
            steps.append(builder.routes.step_called(text))
            if not steps[-1] and form.records("Routes"):
                message = _("Routes has no step “{}”, so no setup is in place. Write it like Shaft @ 10.")
                form.complain(row, "Last step", message.format(text), Severity.WARNING)
        else:
            steps.append((routes[job], step) if routes.get(job) and not row["Last family"] else None)
    what = _("setup times; give jobs families, and setups by family")
    if not form.fits("Setups", tables.size(states), MOST_SETUPS, what):
        return None
    machines = [
        replace(machine, setups=tables.of(*state), last_step=step)
        for machine, state, step in zip(builder.machines, states, steps, strict=True)
    ]

    def grouped(job: Job, group: int) -> Job:
        # The step that stands for a job with no work left must not bring back a setup that has since gone.
        if job.name in gone and (job.route, job.operations[0].step) != steps[next(iter(job.options))]:
            job = replace(job, route="")
        return replace(job, setup_group=group) if group else job

    return machines, [grouped(*each) for each in zip(jobs, tables.groups, strict=True)]
