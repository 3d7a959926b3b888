"""What a row of Pins leaves of an operation: its reported time, or the rest of its run."""

from dataclasses import replace

from planner_gui.sheets.form import Record
from solvers.shop import Calendar, Option, Pin
from solvers.shop.jobs import Times
from solvers.shop.plant import LIKELY


def is_past(row: Record) -> bool:
    """Work that was done by the plan's Start is no part of the plan."""
    return row["End"] is not None and row["End"] <= 0 and row["Start"] is not None and row["Start"] < 0


def has_begun(row: Record | None) -> bool:
    return row is not None and (row["End"] is not None or row["Left"] is not None)


def pin_of(row: Record) -> Pin | None:
    if row["Start"] is None:
        return None
    return Pin(max(0.0, row["Start"]), row["End"], row["Left"] is not None, row["Setup took"])


def as_reported(planned: Option, row: Record, calendar: Calendar, hours_per_unit: float) -> Option:
    """Its fixed time keeps its share of the run, so that its first batch is done at the same point.

    Done work needs nobody, so what its crews cost goes into its rate.
    """
    run = calendar.worked(max(0.0, row["End"])) - calendar.worked(max(0.0, row["Start"]))
    run = run if row["Run took"] is None else min(run, row["Run took"])
    fixed = run * planned.fixed[LIKELY] / planned.run[LIKELY] if planned.run[LIKELY] else 0.0
    hours = (run + row["Setup took"]) * hours_per_unit
    rate = planned.cost_rate + (row["Crew cost"] / hours if hours else 0.0)
    return replace(planned, run=(run, run, run), fixed=(fixed, fixed, fixed), cost_rate=rate)


def rest_of(planned: Option, left: float) -> Option:
    """What is done comes off the fixed time, so the time per unit stays. No batch is due before the rest begins."""
    run = [left * (each / planned.run[LIKELY] if planned.run[LIKELY] else 1) for each in planned.run]
    units = [planned.time_for(1.0, line) for line in range(len(run))]
    if planned.batch < 1:
        units = [min(time, rest / (1 - planned.batch)) for time, rest in zip(units, run, strict=True)]
    return replace(planned, run=_times(run), fixed=_times([a - b for a, b in zip(run, units, strict=True)]))


def handed_over(option: Option) -> Option:
    """For a run in batches whose next step has begun: a batch is there as the rest begins."""
    if option.batch == 1:
        return option
    return replace(option, wait=0.0, fixed=_times([run - run / (1 - option.batch) for run in option.run]))


def _times(values: list[float]) -> Times:
    likely, low, high = values
    return likely, low, high
