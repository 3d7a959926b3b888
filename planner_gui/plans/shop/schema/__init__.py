"""The settings and sheets of a shop plan."""

from planner_gui.plans.shop.schema.crews import CREW, NEEDS, TOOLS
from planner_gui.plans.shop.schema.lists import FAMILIES, JOBS, MACHINES, STAGES
from planner_gui.plans.shop.schema.matrices import COSTS, ELIGIBILITY, SETUPS, SKIPS, TIMES
from planner_gui.plans.shop.schema.moments import BASELINE, MAINTENANCE, PINS, SHIFTS
from planner_gui.plans.shop.schema.routes import LINKS, ROUTES, adapted
from planner_gui.plans.shop.schema.steps import with_step_renamed
from planner_gui.plans.shop.schema.tariff import TARIFF, WAITING
from planner_gui.sheets import cells
from planner_gui.sheets.cells import MOMENT, choice
from planner_gui.sheets.clock import SECONDS
from planner_gui.sheets.schema import Column, Schema, usual_settings
from planner_gui.words import _
from solvers.shop import OBJECTIVES, JobOrder

SETTINGS = usual_settings(
    "shop",
    OBJECTIVES,
    "makespan",
    Column(
        "Time unit",
        choice(*SECONDS),
        _("What a plain number of time means. Rates are always per hour."),
        default="minutes",
    ),
    Column("Start", cells.DATE_AND_TIME, _("When the plan begins. With it you can use dates and shifts.")),
    Column("Makespan limit", MOMENT, _("Everything must be done by this moment.")),
    Column(
        "Job order",
        choice(*JobOrder),
        _(
            "free: any sequences. first come: machines take jobs as they arrive. same: one order on all machines."
        ),
        default="free",
    ),
    Column(
        "Setup timing",
        choice("after arrival", "ahead"),
        _("Whether a setup waits for its job, or may be done ahead of it."),
        default="after arrival",
    ),
    Column(
        "Deterioration",
        choice("waiting", "start"),
        _("What makes a run longer: the job's wait since its last run, or the time since the plan began."),
        default="waiting",
    ),
    WAITING,
    Column("Now", MOMENT, _("Nothing starts before this moment.")),
    Column(
        "Frozen until",
        MOMENT,
        _("Work that Baseline starts before this moment keeps its machine and its turn."),
    ),
)

SCHEMA = Schema(
    SETTINGS,
    (
        STAGES,
        MACHINES,
        JOBS,
        TIMES,
        ROUTES,
        LINKS,
        ELIGIBILITY,
        COSTS,
        SKIPS,
        SETUPS,
        CREW,
        TOOLS,
        NEEDS,
        MAINTENANCE,
        SHIFTS,
        TARIFF,
        PINS,
        BASELINE,
        FAMILIES,
    ),
    {
        "stage": _("stage"),
        "machine": _("machine"),
        "job": _("job"),
        "product": _("product"),
        "family": _("family"),
        "calendar": _("calendar"),
        "crew": _("crew"),
        "skill": _("skill"),
        "tool": _("tool"),
    },
    adapted,
    with_step_renamed,
)
