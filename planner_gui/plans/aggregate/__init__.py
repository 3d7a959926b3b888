"""The aggregate plan's registration."""

from functools import partial

from planner_gui.plans.aggregate.build import check
from planner_gui.plans.aggregate.schema import SCHEMA
from planner_gui.plans.methods import AUTO, EXACT_SECONDS, Method
from planner_gui.plans.plan_type import Example, Objective, Pages, PlanType
from planner_gui.words import _
from solvers import Budget
from solvers.aggregate import exact
from solvers.aggregate.model import AggregateModel
from solvers.aggregate.plant import Plan
from solvers.aggregate.published import evolve
from solvers.evolution.moica import Empires, moica
from solvers.evolution.nsga2 import nsga2
from solvers.evolution.trials import Breeding

AGGREGATE = PlanType(
    name="aggregate",
    title=_("aggregate plan"),
    summary=_("Month by month: output, workforce and maintenance."),
    schema=SCHEMA,
    objectives={
        "cost": Objective(
            _("Cost"),
            _("Production, stock, workforce and maintenance, over all periods."),
            _("the cheapest plan"),
            _("{} less cost"),
            _("{} more cost"),
            "{money}",
        ),
        "workforce_change": Objective(
            _("Workforce change"),
            _("Hires plus layoffs. The first hires of a new plant are not counted."),
            _("the steadiest plan"),
            _("{} fewer hires and layoffs"),
            _("{} more hires and layoffs"),
            counted=True,
        ),
    },
    figures={
        "workers": Objective(_("Workers"), _("The fewest and the most in any period.")),
        "overtime": Objective(_("Made in overtime"), _("The share of all units.")),
        "subcontracted": Objective(_("Subcontracted"), _("The share of all units.")),
        "maintenance": Objective(_("Maintenance"), _("The periods that have preventive maintenance.")),
    },
    manual=Pages("aggregate.md", "aggregate.md#results"),
    items="Products",
    solution=Plan,
    check=check,
    points=30,
    milp=AggregateModel,
    methods={
        AUTO: Method(
            _("Exact: the two ends first, and then the widest gaps."), exact.auto, None, Budget.seconds
        ),
        "epsilon": Method(
            _("Exact, at even steps in each objective."), exact.epsilon, exact.Grid(), EXACT_SECONDS
        ),
        "nsga2": Method(
            _("NSGA-II, as Hosseini, Kolagar Daronkola and Amoozad (2019) use it."),
            partial(evolve, nsga2),
            Breeding(population=70, generations=200, crossover=0.9, mutation=0.4),
        ),
        "moica": Method(
            _("The imperialist competitive algorithm of Hosseini, Kolagar Daronkola and Amoozad (2019)."),
            partial(evolve, moica),
            Empires(),
        ),
    },
    examples=(
        Example(
            "aggregate", _("Aggregate plan"), _("2 products over 8 periods. Cost against hires and layoffs.")
        ),
    ),
)
