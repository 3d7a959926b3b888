"""Why a run has no plan."""

from planner_gui.project.run import Run
from solvers.method import Declined, NoSolution, OverLimit


def why_none(run: Run, reason: NoSolution | Declined) -> str:
    """With its moments as the plan has them."""
    if not isinstance(reason, OverLimit):
        return str(reason)
    return reason.text.format(
        *map(run.clock.show if run.clock.start else run.clock.show_length, reason.moments)
    )
