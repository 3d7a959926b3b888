"""The shop plan's registration."""

from planner_gui.plans.deferred import deferred
from planner_gui.plans.plan_type import Example, Pages, PlanType
from planner_gui.plans.shop.building.check import check
from planner_gui.plans.shop.edits.eligibility import spell_out
from planner_gui.plans.shop.edits.families import with_old_families
from planner_gui.plans.shop.edits.namesakes import as_imported
from planner_gui.plans.shop.generate import FAMILIES
from planner_gui.plans.shop.methods import METHODS
from planner_gui.plans.shop.objectives import OBJECTIVES
from planner_gui.plans.shop.remedies import remedies
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.words import _
from solvers.shop import Schedule
from solvers.shop.published.models import model_of

SHOP = PlanType(
    name="shop",
    title=_("shop plan"),
    summary=_("Jobs on machines: who does what, and when."),
    schema=SCHEMA,
    objectives=OBJECTIVES,
    check=check,
    methods=METHODS,
    families=FAMILIES,
    has_days=True,
    milp=model_of,
    remedies=remedies,
    examples=(
        Example(
            "sheet-metal",
            _("Sheet-metal plant"),
            _("40 dated orders, shifts and maintenance. Lateness against energy."),
        ),
        Example(
            "machine-shop",
            _("Machine shop"),
            _("40 routed orders, assemblies and a crew. Lateness against cost."),
        ),
        Example(
            "heat-treatment",
            _("Heat treatment"),
            _("18 furnace loads under day-ahead prices. Lateness against energy cost."),
        ),
        Example(
            "springs-small",
            _("Spring factory, small"),
            _("5 springs on 7 machines. Energy against cost, proven best."),
        ),
        Example(
            "springs-large",
            _("Spring factory, large"),
            _("50 springs on 18 machines. Energy, cost and finishing time."),
        ),
        Example(
            "fuzzy-line",
            _("Line with uncertain times"),
            _("5 jobs, small buffers and due windows. Neither early nor late."),
        ),
        Example(
            "parallel-machines",
            _("Machines with maintenance"),
            _("60 jobs on 5 machines that need service and break down."),
        ),
    ),
    manual=Pages(
        "sheets.md",
        "guide.md#results",
        {
            _("Why late"): "day.md#why-is-this-job-late",
            _("Risk"): "day.md#risk",
            _("Changes"): "day.md#release-a-plan",
            **dict.fromkeys((_("By crew"), _("By tool"), _("Use")), "day.md#crews-and-tools"),
        },
    ),
    items="Jobs",
    solution=Schedule,
    merged=with_old_families,
    imported=as_imported,
    exported=spell_out,
    warm_up=deferred("solvers.shop.search.compiling:compile_elsewhere"),
)
