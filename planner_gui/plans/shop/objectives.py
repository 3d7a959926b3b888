"""The shop's objectives, in a planner's words."""

from planner_gui.plans.plan_type import Objective
from planner_gui.words import _

OBJECTIVES = {
    "makespan": Objective(
        _("Finishing time"),
        _("When the last job is done (the makespan)."),
        _("the quickest plan"),
        _("{} less time"),
        _("{} more time"),
        "{time}",
    ),
    "cost": Objective(
        _("Cost"),
        _("Each machine's cost rate, for its setups and runs."),
        _("the cheapest plan"),
        _("{} less cost"),
        _("{} more cost"),
        "{money}",
    ),
    "energy": Objective(
        _("Energy"),
        _("What the machines draw while running, being set up and standing idle."),
        _("the greenest plan"),
        _("{} less energy"),
        _("{} more energy"),
        "kWh",
    ),
    "weighted_completion": Objective(
        _("Total completion"),
        _("The sum of each job's completion times its weight: get the important jobs out early."),
        _("the plan that delivers soonest"),
        _("{} less total completion"),
        _("{} more total completion"),
        "{time}",
    ),
    "weighted_tardiness": Objective(
        _("Weighted lateness"),
        _("The sum of each job's time past its due date times its weight."),
        _("the most punctual plan"),
        _("{} less lateness"),
        _("{} more lateness"),
        "{time}",
    ),
    "earliness_tardiness": Objective(
        _("Early and late"),
        _("Lateness, plus each job's time ahead of its due date times its early cost."),
        _("the most just-in-time plan"),
        _("{} less earliness and lateness"),
        _("{} more earliness and lateness"),
        "{time}",
    ),
    "late_jobs": Objective(
        _("Late jobs"),
        _("How many jobs miss their due date."),
        _("the plan with the fewest late jobs"),
        _("{} fewer late"),
        _("{} more late"),
        counted=True,
    ),
    "setup_time": Objective(
        _("Setup time"),
        _("The sum of all setups."),
        _("the plan with the least setup"),
        _("{} less setup time"),
        _("{} more setup time"),
        "{time}",
    ),
    "changes": Objective(
        _("Changes"),
        _("How many operations leave their machine or their turn in the plan that was released."),
        _("the steadiest plan"),
        _("{} fewer changes"),
        _("{} more changes"),
        counted=True,
    ),
}
