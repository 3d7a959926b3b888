"""The machines' load, and the plant's power over time, in the likely timeline."""

import numpy as np

from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Activity, Stacks, Steps
from solvers.shop.rules import objectives


def load(timed: Timed) -> Stacks:
    loads = [objectives.load(timed.likely, machine) for machine in timed.plant.flow]
    shown = (Activity.RUN, Activity.SETUP, Activity.BLOCKED, Activity.MAINTENANCE, Activity.IDLE)
    parts = {activity: [getattr(each, activity.name.lower()) for each in loads] for activity in shown}
    return Stacks([timed.plant.machines[machine].name for machine in timed.plant.flow], parts, timed.clock)


def power(timed: Timed) -> Steps:
    """The area under it is the energy. A run's power is spread over its allowance, as nobody knows when that falls."""
    changes = [(0.0, 0.0)]
    for index, machine in enumerate(timed.plant.machines):
        if not (visits := timed.likely.visits[index]):
            continue
        first, last = visits[0].setup_start, visits[-1].leave
        drawn = {Activity.RUN: machine.run_power / (1 + machine.repair), Activity.SETUP: machine.setup_power}
        spans = [(start, end, machine.idle_power) for start, end in machine.calendar.stretches(first, last)]
        for start, end, activity, _visit in timed.pieces(index):
            if activity is not Activity.BLOCKED and first <= start < last:
                spans.append((start, end, drawn.get(activity, 0.0) - machine.idle_power))
        changes += [change for start, end, level in spans for change in ((start, level), (end, -level))]
    moments, steps = np.array(changes).T
    moments, step_of = np.unique(moments.round(6), return_inverse=True)
    levels = np.bincount(step_of, steps).cumsum()[:-1].clip(0)
    return Steps(moments.tolist(), levels.tolist(), "kW", timed.clock)
