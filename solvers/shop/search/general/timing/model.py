"""A plant as flat, read-only arrays."""

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.shop.rules.objectives import OBJECTIVES

NONE = -1
NEVER = 1e12
"""When a machine reopens after its calendar has run out: late enough to lose, but finite, so it can be mended."""

MISSED_PIN = NEVER / 8
"""Added to the makespan of a schedule that starts pinned or frozen work late."""


OBJECTIVE_COUNT = len(OBJECTIVES)
# In the order of `OBJECTIVES`.
(
    MAKESPAN, COST, ENERGY, COMPLETION, TARDINESS, EARLINESS_TARDINESS, LATE_JOBS, SETUP_TIME, CHANGES,
    ENERGY_COST, CARBON,
) = range(OBJECTIVE_COUNT)  # fmt: skip
OVERRUN, TOLL, SHARES = range(OBJECTIVE_COUNT, OBJECTIVE_COUNT + 3)
"""Two more sums: how late pinned and frozen work starts, and the price of delay across a window's border."""

# `first` and `stop` bound a range of rows in the array that the record refers to.
OPTION = record(
    operation=int, machine=int, run=(float, 3), cost_rate=float, repair=float, setup=float, wait=float,
    batch=float, fixed=(float, 3), may_block=bool, crewings=np.int16, first_crewing=np.int32,
    sibling=int,  # the job's next option on this machine, where it may come back
)  # fmt: skip
OPERATION = record(
    job=int, stage=int, group=int, kind=int, first=int, stop=int, first_link=int, stop_link=int,
    pinned=bool, done=bool, no_setup=bool, start=float, end=float, had_setup=float,
    planned_on=int, planned_at=float,  # in the baseline
    frozen=bool, latest=float,
)  # fmt: skip
JOB = record(
    first=int, stop=int, first_follower=int, stop_follower=int, release=float, has_due=bool, due=(float, 4),
    weight=float, early_cost=float, deterioration=float,
)  # fmt: skip
LINK = record(job=int, operation=int, wait=float)
STAGE = record(first=int, stop=int, places=float, queue_length=int)
MACHINE = record(
    stage=int, may_pause=bool, run_power=float, setup_power=float, idle_power=float, repair=float,
    setups=int, first=int, stop=int, first_pin=int, stop_pin=int,
    first_kind=int, frozen=int,
    stretch=float,  # how much time by the clock passes for a unit of open time, on average
    usual_setup=float,  # about what a setup takes in a good sequence
)  # fmt: skip
STRETCH = record(opens=float, closes=float, worked_before=float, worked_after=float)
USAGE = record(every=float, duration=float, used=float)
RULES = record(
    lines=int, line_weights=(float, 3), groups=int, hours=float, now=float, same=bool, first_come=bool,
    ahead=bool, from_start=bool, skips=bool, baseline=bool, crews=bool, wages=bool,
    priced=bool, longest_hold=float, limit=float, grain=float, usual_run=float,
    lookahead=float,  # how far ahead a better start is looked for
    simulated=bool,  # whether the order of events has to be followed by the clock
    in_stages=bool,  # whether work only ever moves on to later stages
)  # fmt: skip


class Model(Bundle):
    """Jobs refer to operations and `followers`, operations to options and `links`, stages to `flow`, and machines
    to `usage` and `pins`. A job's followers are the operations that wait for it; `lingering` jobs may end in a wait.

    Options refer to `crewings`, those to `hands`, and resources to `levels`. `calendars` has where each clock begins.

    `skips` and `max_waits` are by option, and `limited` operations have some Max wait. The tariff is in `cycle`,
    `periods` and `buckets`, and each of the `stretches` has `missed` so much of it.
    """

    rules: Array
    jobs: Array
    operations: Array
    options: Array
    option_on: Array
    stages: Array
    flow: Array
    machines: Array
    skips: Array
    setups: Array
    stretches: Array
    usage: Array
    pins: Array
    links: Array
    followers: Array
    lingering: Array
    calendars: Array
    crewings: Array
    hands: Array
    resources: Array
    levels: Array
    max_waits: Array
    limited: Array
    cycle: Array
    periods: Array
    buckets: Array
    missed: Array


class CrewedModel(Model):
    """Of a plant with needs. Its kernels are compiled apart."""


class WaitingModel(Model):
    """With Max waits, holds and a tariff. Its kernels are compiled apart too."""


class CrewedWaitingModel(CrewedModel, WaitingModel):
    pass
