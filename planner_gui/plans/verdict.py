"""A run and its points, put in words."""

from math import ceil

from planner_gui.plans.methods import AUTO
from planner_gui.plans.run import Run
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


def trade_off(run: Run, point: int) -> str:
    """What a point gains over the plan that is best at one objective, and what it pays for that."""
    values, objectives = run.values, [run.plan_type.objectives[name] for name in run.objectives]
    here = values[point]
    if len(values) == 1:
        return ""
    leaders = values.argmin(axis=0)
    against = max(index for index, leader in enumerate(leaders) if leader != point or index == 0)
    gains, losses = list[str](), list[str]()
    for name, objective, value, other in zip(
        run.objectives, objectives, here, values[leaders[against]], strict=True
    ):
        if abs(value - other) > 1e-9 * max(1.0, abs(other)):
            change = abs(value - other)
            size = (
                percent(change / other)
                if change < 5 * other
                else run.plan_type.amount(name, change, run.case.units)
            )
            if name == "late_jobs":
                size = f"{change:.0f}"
            (gains if value < other else losses).append(
                (objective.less if value < other else objective.more).format(size)
            )
    if not gains or not losses:
        return ""
    both = _(" and ")
    return _("{} than {}, for {}.").format(both.join(gains), objectives[against].best, both.join(losses))


def quality(run: Run) -> str:
    """How far the front's best values can be from the best possible, where a bound is close enough to tell."""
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
