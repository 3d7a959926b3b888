"""A schedule's key figures, each with its unit and a remark."""

from collections.abc import Mapping, Sequence

from planner_gui.plans.shop.views.timed import Timed
from planner_gui.sheets.clock import show
from planner_gui.words import _


def key_figures(
    timed: Timed, chosen: Sequence[str], saved: Mapping[str, float]
) -> dict[str, tuple[str, str]]:
    """The chosen ones, which tell what waiting has `saved`, and others that say something about this plan."""
    values, clock, jobs = timed.timetable.values, timed.clock, timed.plant.jobs
    units = {"cost": timed.money, "energy": "kWh", "energy_cost": timed.money, "carbon": "kg"}
    units |= {"late_jobs": "", "changes": ""}

    def amount(name: str, value: float) -> str:
        return f"{show(value)} {units[name]}".strip() if name in units else clock.show_length(value)

    texts = {name: amount(name, value) for name, value in values.items()}
    if clock.start:
        texts["makespan"] = clock.show(values["makespan"])
    listed = sum(bool(step.baseline) for step in timed.plant.steps)
    wholes = {"late_jobs": len(jobs), "changes": listed}
    remarks = {name: _("of {:,}").format(whole) for name, whole in wholes.items() if whole}
    for name in chosen:
        if abs(gain := saved.get(name, 0.0)) > 1e-6 * max(1.0, abs(values[name])):
            words = _("waiting saved {}") if gain > 0 else _("waiting added {}")
            remarks[name] = words.format(amount(name, abs(gain)))
    dated = any(job.due for job in jobs)
    tells = {"weighted_tardiness": dated, "late_jobs": dated, "weighted_completion": not dated}
    tells["earliness_tardiness"] = any(job.due and job.early_cost for job in jobs)
    tells["changes"] = bool(listed)
    telling = [name for name in values if tells.get(name, values[name] or name == "makespan")]
    return {name: (texts[name], remarks.get(name, "")) for name in [*chosen, *telling]}
