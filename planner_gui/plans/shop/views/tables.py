"""A schedule as tables. They show the likely timeline, and leave out the columns that say nothing."""

from collections.abc import Sequence

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Cell, Table
from planner_gui.words import _
from solvers.shop.rules import objectives
from solvers.shop.rules.station import Visit

Columns = dict[str, Sequence[Cell]]


def jobs(timed: Timed) -> Table:
    plant, when, unit = timed.plant, timed.clock.when, timed.clock.symbol
    routes, done = timed.likely.by_job, timed.completions
    dues = [job.due and job.due[2] for job in plant.jobs]
    slack = [None if due is None else due - ends[0] for due, ends in zip(dues, done, strict=True)]
    columns: Columns = {
        _("Job"): [job.name for job in plant.jobs],
        _("Product"): [product or None for product in timed.products],
        _("Family"): [job.family or None for job in plant.jobs],
        moment_heading(timed, _("Start")): [when(route[0].start) for route in routes],
        moment_heading(timed, _("Completion")): [when(ends[0]) for ends in done],
        moment_heading(timed, _("Earliest")): [when(min(ends)) if timed.uncertain else None for ends in done],
        moment_heading(timed, _("Latest")): [when(max(ends)) if timed.uncertain else None for ends in done],
        moment_heading(timed, _("Due")): [None if due is None else timed.clock.due(due) for due in dues],
        with_unit(_("Late by"), unit): [
            -time if time and job in timed.late else None for job, time in enumerate(slack)
        ],
        with_unit(_("To spare"), unit): [
            None if job in timed.late else time for job, time in enumerate(slack)
        ],
        _("Route"): [" → ".join(plant.machines[visit.machine].name for visit in route) for route in routes],
    }
    return _table(columns, range(len(plant.jobs)), timed.late)


def machines(timed: Timed) -> Table:
    plant, unit = timed.plant, timed.clock.symbol
    loads = [objectives.load(timed.likely, machine) for machine in plant.flow]
    columns: Columns = {
        _("Machine"): [plant.machines[machine].name for machine in plant.flow],
        _("Stage"): [plant.stages[plant.machines[machine].stage].name for machine in plant.flow],
        _("Operations") if timed.has_steps else _("Jobs"): [
            len(timed.likely.visits[machine]) for machine in plant.flow
        ],
        with_unit(_("Run"), unit): [float(load.run) for load in loads],
        with_unit(_("Setup"), unit): [load.setup or None for load in loads],
        with_unit(_("Blocked"), unit): [load.blocked or None for load in loads],
        with_unit(_("Maintenance"), unit): [load.maintenance or None for load in loads],
        with_unit(_("Idle"), unit): [load.idle for load in loads],
        with_unit(_("Running"), "%"): [100 * load.run / sum(load) if sum(load) else None for load in loads],
        with_unit(_("Cost"), timed.money): [
            objectives.cost(timed.likely, machine) or None for machine in plant.flow
        ],
        with_unit(_("Energy"), "kWh"): [
            objectives.energy(plant, *each) or None for each in zip(plant.flow, loads, strict=True)
        ],
    }
    return _table(columns, (), frozenset())


def operations_by_job(timed: Timed) -> Table:
    return _operations(timed, [visit for route in timed.likely.by_job for visit in route], (0, 1, 2, 3, 4))


def operations_by_machine(timed: Timed) -> Table:
    return _operations(timed, timed.visits, (4, 3, 0, 1, 2))


def _operations(timed: Timed, visits: list[Visit], first_columns: tuple[int, ...]) -> Table:
    when, unit = timed.clock.when, timed.clock.symbol
    headings = _("Job"), _("Product"), _("Step"), _("Stage"), _("Machine")
    names = [
        (timed.names(v)[0], timed.products[v.job] or None, timed.own_step(v) or None, *timed.names(v)[1:])
        for v in visits
    ]
    ends = [timed.ends(visit) if timed.uncertain else [] for visit in visits]
    columns: Columns = {headings[n]: [each[n] for each in names] for n in first_columns}
    columns |= {
        moment_heading(timed, _("Setup start")): [
            when(visit.setup_start) if visit.setup else None for visit in visits
        ],
        moment_heading(timed, _("Start")): [when(visit.start) for visit in visits],
        moment_heading(timed, _("End")): [when(visit.end) for visit in visits],
        moment_heading(timed, _("Earliest end")): [when(min(each)) if each else None for each in ends],
        moment_heading(timed, _("Latest end")): [when(max(each)) if each else None for each in ends],
        moment_heading(timed, _("Blocks until")): [
            when(v.leave) if v.leave > v.end else None for v in visits
        ],
        with_unit(_("Setup"), unit): [visit.setup or None for visit in visits],
        with_unit(_("Run"), unit): [visit.run for visit in visits],
        with_unit(_("Repair allowance"), unit): [visit.allowance or None for visit in visits],
        with_unit(_("Wait after"), unit): [timed.option(visit).wait or None for visit in visits],
        _("With"): [", ".join(timed.who(visit)) or None for visit in visits],
    }
    return _table(columns, [visit.job for visit in visits], timed.late)


def moment_heading(timed: Timed, heading: str) -> str:
    return heading if timed.clock.start else with_unit(heading, timed.clock.symbol)


def _table(columns: Columns, items: Sequence[int], late: frozenset[int]) -> Table:
    flagged = frozenset(row for row, item in enumerate(items) if item in late)
    return Table(
        list(columns), list(zip(*columns.values(), strict=True)), items, flagged
    ).without_blank_columns()
