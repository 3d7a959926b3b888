"""The machines' load, and the plant's power over time, in the likely timeline."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Activity, Levels, Stacks, Steps
from planner_gui.words import _
from solvers.shop.rules import objectives
from solvers.shop.rules.power import draws


def load(timed: Timed) -> Stacks:
    loads = [objectives.load(timed.likely, machine) for machine in timed.plant.flow]
    shown = (Activity.RUN, Activity.SETUP, Activity.BLOCKED, Activity.MAINTENANCE, Activity.IDLE)
    parts = {activity: [getattr(each, activity.name.lower()) for each in loads] for activity in shown}
    return Stacks([timed.plant.machines[machine].name for machine in timed.plant.flow], parts, timed.clock)


def power_charts(timed: Timed) -> Levels:
    """With the price behind it or the carbon, whichever is an objective first."""
    load, tariff, values = power(timed), timed.plant.tariff, timed.timetable.values
    if not (tariff and load.levels):
        return Levels({_("Power"): lambda: load}, _("The area is the energy."))
    _starts, ends, prices, carbon = zip(*tariff.periods(0.0, load.moments[-1]), strict=True)
    rates = [
        ("energy_cost", _("Price"), prices, _("{} per kWh").format(timed.money).strip()),
        ("carbon", _("Carbon"), carbon, _("kg of CO2 per kWh")),
    ]
    charts = dict[str, Callable[[], Steps]]()
    for objective, name, levels, unit in sorted(rates, key=lambda rate: rate[0] not in timed.objectives):
        if any(levels) or (objective == "energy_cost" and not any(carbon)):
            title = _("{}: {:.3g} {} on average").format(name, values[objective] / values["energy"], unit)
            behind = Steps([0.0, *ends], levels, with_unit(name, unit), timed.clock)
            charts[title] = partial(replace, load, behind=behind)
    return Levels(charts, _("The average is over the energy that is drawn."))


def power(timed: Timed) -> Steps:
    """The area under it is the energy, drawn when the objectives count it."""
    changes = [(0.0, 0.0)]
    for machine in range(len(timed.plant.machines)):
        for level, spans in draws(timed.likely, machine):
            changes += [change for start, end in spans for change in ((start, level), (end, -level))]
    moments, steps = np.array(changes).T
    moments, step_of = np.unique(moments.round(6), return_inverse=True)
    levels = np.bincount(step_of, steps).cumsum()[:-1].clip(0)
    return Steps(moments.tolist(), levels.tolist(), "kW", timed.clock)
