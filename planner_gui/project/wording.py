"""A run and its points, put in words."""

from collections.abc import Mapping, Sequence
from math import ceil

from planner_gui.plans.methods import AUTO
from planner_gui.plans.plan_type import PlanType
from planner_gui.project.run import Run
from planner_gui.words import _, counted
from solvers import Ending


def title(run: Run) -> str:
    aims = ", ".join(run.plan_type.objectives[name].label for name in run.objectives)
    return aims if run.method == AUTO else f"{run.method}: {aims}"


def outcome(run: Run) -> str:
    """How many plans, and why there are no more."""
    if run.failure:
        return _("No plan")
    plans = counted(len(run.points), _("{} plan"), _("{} plans"))
    if run.ending is Ending.PROVEN:
        return _("{}, proven best").format(plans)
    if run.ending is Ending.STOPPED:
        return _("{}, stopped after {:.0f} s").format(plans, run.seconds)
    return _("{} in {:.0f} s").format(plans, run.seconds) if run.ending else _("{} so far").format(plans)


def plan_name(run: Run) -> str:
    if run.own_shown:
        return _("Your plan")
    return (
        _("Plan {} of {}").format(run.picked + 1, len(run.points)) if len(run.points) > 1 else _("The plan")
    )


def base_name(run: Run) -> str:
    return _("plan {}").format(run.picked + 1) if len(run.points) > 1 else _("the solver's plan")


def signed(plan_type: PlanType, name: str, change: float, units: Mapping[str, str]) -> str:
    return ("+" if change > 0 else "−") + plan_type.amount(name, abs(change), units)


def trade_off(run: Run) -> str:
    """What the plan on view gains over the one that is best at an objective, and what it pays for that.

    The planner's own is set against the plan that they made it from.
    """
    leaders = run.values.argmin(axis=0)
    against = max(index for index, leader in enumerate(leaders) if leader != run.picked or index == 0)
    other, name = leaders[against], run.plan_type.objectives[run.objectives[against]].best
    if run.own_shown:
        other, name = run.picked, base_name(run)
    gains, losses = map(_(" and ").join, _changes(run, run.plan.values, run.points[other].values))
    if gains and losses:
        return _("{} than {}, for {}.").format(gains, name, losses)
    if not run.own_shown:
        return ""
    return (
        _("{} than {}.").format(gains or losses, name)
        if gains or losses
        else _("As good as {}.").format(name)
    )


def _changes(run: Run, values: Sequence[float], others: Sequence[float]) -> tuple[list[str], list[str]]:
    """For the better, and for the worse."""
    gains, losses = list[str](), list[str]()
    for name, value, other in zip(run.objectives, values, others, strict=True):
        objective, change = run.plan_type.objectives[name], abs(value - other)
        if change > 1e-9 * max(1.0, abs(other)):
            size = (
                percent(change / other)
                if change < 5 * other and not objective.counted
                else run.plan_type.amount(name, change, run.case.units)
            )
            (gains if value < other else losses).append(
                (objective.less if value < other else objective.more).format(size)
            )
    return gains, losses


def quality(run: Run) -> str:
    """How far the front's best values can be from the best possible, where a bound is close enough to tell."""
    if run.own_shown:
        return _("Checked against every rule.")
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
    return " ".join(sentence[0].upper() + sentence[1:] for sentence in sentences)


def percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.1 else f"{share:.1%}" if share >= 0.001 else f"{100 * share:.1g}%"
