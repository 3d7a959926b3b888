"""A schedule as tables. Times are those of the likely timeline. Columns that say nothing are left out."""

from collections.abc import Sequence
from dataclasses import replace

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views import holds, shares
from planner_gui.plans.shop.views.own_columns import with_own
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Cell, Table
from planner_gui.sheets.clock import show
from planner_gui.words import _
from solvers.shop.rules import objectives
from solvers.shop.rules.station import Visit

Columns = dict[str, Sequence[Cell]]


def jobs(timed: Timed) -> Table:
    plant, when, unit = timed.plant, timed.clock.when, timed.clock.symbol
    routes, done = timed.likely.by_job, timed.completions
    dues = [job.due and job.due[2] for job in plant.jobs]
    slack = [None if due is None else due - ends[0] for due, ends in zip(dues, done, strict=True)]
    (early, late), energy = shares.job_penalties(timed).values(), shares.totals(shares.job_energy(timed))
    bills = shares.job_bills(timed)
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
        with_unit(_("Late penalty"), unit): _some(late),
        with_unit(_("Early penalty"), unit): _some(early),
        with_unit(_("Cost"), timed.money): _some(shares.totals(shares.job_costs(timed))),
        with_unit(_("Energy"), "kWh"): _some(energy),
        **_bills(timed, bills),
        _("Route"): [" → ".join(plant.machines[visit.machine].name for visit in route) for route in routes],
    }
    table = with_own(timed, _table(columns, range(len(plant.jobs)), timed.late))
    sums = zip(("energy", "energy_cost", "carbon"), (energy, *bills.values()), strict=True)
    rest = [round(timed.timetable.values[name] - sum(parts), 6) for name, parts in sums]
    units = "kWh", timed.money or _("in energy cost"), _("kg of CO2")
    idle = ", ".join(f"{show(amount)} {unit}" for amount, unit in zip(rest, units, strict=True) if amount)
    return replace(table, remark=idle and _("Idle machines add what belongs to no job: {}.").format(idle))


def machines(timed: Timed) -> Table:
    plant, unit = timed.plant, timed.clock.symbol
    loads = [objectives.load(timed.likely, machine) for machine in plant.flow]
    costs, energy = shares.machine_costs(timed), shares.machine_energy(timed)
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
        with_unit(_("Cost"), timed.money): _some(shares.totals(costs)),
        with_unit(_("Of which crews"), timed.money): _some(costs[_("Crews")]),
        with_unit(_("Energy"), "kWh"): _some(shares.totals(energy)),
    }
    if sum(map(any, energy.values())) > 1:
        columns |= {
            with_unit(_("{} energy").format(name), "kWh"): _some(part) for name, part in energy.items()
        }
    return _table(columns | _bills(timed, shares.machine_bills(timed)), (), frozenset())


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
        with_unit(_("Held"), unit): _some([holds.length(timed, visit) for visit in visits]),
        _("Why held"): [holds.why(timed, visit) or None for visit in visits],
        _("With"): [", ".join(timed.who(visit)) or None for visit in visits],
    }
    return with_own(timed, _table(columns, [visit.job for visit in visits], timed.late), visits)


def moment_heading(timed: Timed, heading: str) -> str:
    return heading if timed.clock.start else with_unit(heading, timed.clock.symbol)


def _bills(timed: Timed, bills: shares.Parts) -> Columns:
    units = timed.money, "kg"
    return {
        with_unit(name, unit): _some(part) for (name, part), unit in zip(bills.items(), units, strict=True)
    }


def _some(numbers: Sequence[float]) -> list[Cell]:
    return [number or None for number in numbers]


def _table(columns: Columns, items: Sequence[int], late: frozenset[int]) -> Table:
    flagged = frozenset(row for row, item in enumerate(items) if item in late)
    return Table(
        list(columns), list(zip(*columns.values(), strict=True)), items, flagged
    ).without_blank_columns()
