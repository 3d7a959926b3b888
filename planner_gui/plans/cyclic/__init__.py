"""The cyclic plan's registration."""

from planner_gui.plans.cyclic.build import check
from planner_gui.plans.cyclic.curve import cost_curve
from planner_gui.plans.cyclic.remedies import remedies
from planner_gui.plans.cyclic.schema import SCHEMA
from planner_gui.plans.deferred import deferred
from planner_gui.plans.methods import AUTO, EXACT_SECONDS, Method
from planner_gui.plans.plan_type import Example, Objective, Pages, PlanType
from planner_gui.words import _
from solvers import Budget
from solvers.cyclic import golden
from solvers.cyclic.formulation import AtCycle
from solvers.cyclic.plant import Plan

CYCLIC = PlanType(
    name="cyclic",
    title=_("cyclic plan"),
    summary=_("Steady demand: lot sizes and a cycle that repeats."),
    schema=SCHEMA,
    objectives={
        "cost": Objective(
            _("Cost"),
            _("Setups and stock, per unit of time."),
            _("the cheapest plan"),
            _("{} less cost"),
            _("{} more cost"),
            "{money_per_time}",
        )
    },
    figures={
        "cycle_time": Objective(
            _("Cycle time"), _("Every product is made once in this time."), unit="{time}"
        ),
        "setup": Objective(_("Setups"), _("The setup costs of a cycle, spread over its length.")),
        "in_progress": Objective(_("Work in progress"), _("The cost of holding lots between their steps.")),
        "finished": Objective(_("Finished stock"), _("The cost of holding products until they are sold.")),
    },
    manual=Pages("cyclic.md", "cyclic.md#results"),
    items="Products",
    solution=Plan,
    check=check,
    curve=cost_curve,
    milp=AtCycle,
    remedies=remedies,
    methods={
        AUTO: Method(
            _("A proof on small plants, and a search on large ones."),
            deferred("solvers.cyclic.auto:solve"),
            None,
            Budget.seconds,
        ),
        "golden": Method(
            _("The golden-section search of Torabi, Fatemi Ghomi and Karimi, for small plants."),
            golden.golden,
            golden.Section(),
            EXACT_SECONDS,
        ),
    },
    examples=(
        Example("cyclic-lots", _("Cyclic lots"), _("5 products in steady demand. How often to make them?")),
    ),
)
