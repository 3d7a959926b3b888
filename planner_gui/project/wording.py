"""A run and its points, put in words."""

from collections.abc import Mapping, Sequence
from datetime import date
from math import ceil
from typing import Any

import numpy as np

from planner_gui.plans.methods import AUTO
from planner_gui.plans.plan_type import PlanType
from planner_gui.project.run import Offer, Run
from planner_gui.words import _, counted
from solvers import Ending, Point

OFFER_NAMES = {Offer.REPAIRED: _("The released plan"), Offer.BARGAIN: _("The bargain")}


def title(run: Run) -> str:
    aims = ", ".join(run.plan_type.objectives[name].label for name in run.objectives)
    return f"{run.number}. " + (run.name or (aims if run.method == AUTO else f"{run.method}: {aims}"))


def run_name(run: Run) -> str:
    """Within a sentence."""
    return _("run {} ({})").format(run.number, run.name) if run.name else _("run {}").format(run.number)


def started(run: Run) -> str:
    day = "" if run.started.date() == date.today() else f"{run.started.day} {run.started:%b} "
    return f"{day}{run.started:%H:%M}"


def outcome(run: Run) -> str:
    """How many plans, and why there are no more."""
    if run.failure:
        return _("No plan")
    if run.is_carried:
        return _("Carried over")
    plans = counted(len(run.points), _("{} plan"), _("{} plans"))
    if run.ending is Ending.PROVEN:
        return _("{}, proven best").format(plans)
    if run.ending is Ending.STOPPED:
        return _("{}, stopped after {:.0f} s").format(plans, run.seconds)
    return _("{} in {:.0f} s").format(plans, run.seconds) if run.ending else _("{} so far").format(plans)


def plan_name(run: Run) -> str:
    if run.own_shown:
        return _("Your plan")
    if run.offer:
        return OFFER_NAMES[run.offer]
    return (
        _("Plan {} of {}").format(run.picked + 1, len(run.points)) if len(run.points) > 1 else _("The plan")
    )


def pick_reason(run: Run) -> str:
    """Why this plan is on view, unless the planner has just put it there."""
    if run.offer is Offer.REPAIRED and not run.own_shown:
        return _("merely repaired")
    if run.own_shown or run.offer or len(run.points) < 2:
        return ""
    if run.picked == run.suggested:
        return _("suggested")
    return _("your last trade-off") if run.pick is None else ""


def alarm(run: Run, values: Mapping[str, float]) -> str:
    """What no good news about a plan may hide."""
    late, jobs = (
        round(values.get("late_jobs", 0)),
        sum(map(bool, run.book.sheet(run.plan_type.items).rows[1:])),
    )
    return _("{:,} of {:,} jobs are late.").format(late, jobs) if late > max(jobs / 2, 1) else ""


def base_name(run: Run) -> str:
    return OFFER_NAMES[run.offer].lower() if run.offer else point_name(run, run.picked)


def offered(run: Run, offer: Offer) -> str:
    """What a plan beside the front gains and gives up. The bargain's takes two timings, the first time."""
    is_bargain = offer is Offer.BARGAIN
    point = run.suggested if is_bargain else run.picked
    savings = run.savings if is_bargain else {}
    return _compared(run, run.offers[offer], run.points[point], point_name(run, point), savings)


def point_name(run: Run, point: int) -> str:
    return _("plan {}").format(point + 1) if len(run.points) > 1 else _("the solver's plan")


def signed(plan_type: PlanType, name: str, change: float, units: Mapping[str, str]) -> str:
    return ("+" if change > 0 else "−") + plan_type.amount(name, abs(change), units)


def trade_off(run: Run) -> str:
    """What the plan on view gives up against the best value of each objective.

    The planner's own is set against the plan that they made it from.
    """
    if run.own_shown:
        return _compared(run, run.plan, run.base, base_name(run), {})
    if run.offer:
        return offered(run, run.offer)
    if len(run.points) < 2:
        return ""
    titles, losses, values = list[str](), list[str](), run.plan.values
    for place, (name, least) in enumerate(zip(run.objectives, run.values.min(axis=0).tolist(), strict=True)):
        if loss := _change(run, name, values[place], least):
            losses.append(loss)
        else:
            titles.append(run.plan_type.objectives[name].best)
    is_best, pays = _and(titles), _and(losses)
    gap = (_("{} than the best of each") if len(losses) > 1 else _("{} than the best")).format(pays)
    return _sentence(_("{}, with {}.").format(is_best, gap) if titles and losses else f"{is_best or gap}.")


def hidden_merit(run: Run, point: int, axes: Sequence[int]) -> str:
    """Why a point is on the front, though another beats it on both axes of the plot."""
    values = run.values
    rivals = np.flatnonzero((values[:, axes[:2]] <= values[point, axes[:2]]).all(axis=1))
    rivals = rivals[rivals != point]
    if len(axes) < 3 or not len(rivals):
        return ""
    rival = int(rivals[values[rivals, axes[2]].argmin()])
    gain = _change(run, run.objectives[axes[2]], values[point, axes[2]], values[rival, axes[2]])
    return _("Plan {} looks better, but this has {}.").format(rival + 1, gain)


def _compared(
    run: Run, plan: Point[Any], base: Point[Any], name: str, more: Mapping[str, tuple[float, float]]
) -> str:
    """`more` has the values of both plans in figures that are not objectives."""
    gains, losses = list[str](), list[str]()
    chosen = dict(zip(run.objectives, zip(plan.values, base.values, strict=True), strict=True))
    for objective, (value, other) in {**more, **chosen}.items():
        if change := _change(run, objective, value, other):
            (gains if value < other else losses).append(change)
    gained, lost = _and(gains), _and(losses)
    if gains and losses:
        return _("{} than {}, for {}.").format(gained, name, lost)
    return (
        _("{} than {}.").format(gained or lost, name) if gains or losses else _("As good as {}.").format(name)
    )


def _change(run: Run, name: str, value: float, other: float) -> str:
    """Such as "3% more cost"; nothing if they are equal."""
    objective, change = run.plan_type.objectives[name], abs(value - other)
    if change <= 1e-9 * max(1.0, abs(other)):
        return ""
    is_share = change < 5 * other and not objective.counted
    size = percent(change / other) if is_share else run.plan_type.amount(name, change, run.case.units)
    return (objective.less if value < other else objective.more).format(size)


def _and(parts: Sequence[str]) -> str:
    return _(" and ").join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:]


def quality(run: Run) -> str:
    """How far the front's best values can be from the best possible, where a bound is close enough to tell."""
    if run.own_shown or run.offer:
        return _("Checked against every rule.")
    if run.is_carried:
        return _("Carried over, and checked against every rule. Solve to look for a better plan.")
    if run.ending is Ending.PROVEN:
        return _("Proven: no better plan exists.")
    gaps = {}
    for name, best, bound in zip(run.objectives, run.values.min(axis=0), run.bounds, strict=False):
        if best <= bound + 1e-7:
            gaps[name] = _("the best possible")
        elif best <= 1.5 * bound:
            # Rounded up, as it is a promise.
            gaps[name] = _("at most {:g}% from the best possible").format(
                ceil(1000 * (best / bound - 1)) / 10
            )
    if len(run.objectives) == 1:
        return " ".join(_("This plan is {}.").format(gap) for gap in gaps.values())
    sentences = [
        _("{} is {}.").format(run.plan_type.objectives[name].best, gap) for name, gap in gaps.items()
    ]
    return " ".join(map(_sentence, sentences))


def percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.1 else f"{share:.1%}" if share >= 0.001 else f"{100 * share:.1g}%"
