"""The sheets that define names: stages, machines, jobs and families."""

from planner_gui.sheets import cells
from planner_gui.sheets.cells import AMOUNT, MOMENT, TEXT
from planner_gui.sheets.schema import Column, Layout
from planner_gui.words import _

JOB_NAMES = (
    "Order",
    "Order no",
    "Order number",
    "Order id",
    "Work order",
    "Production order",
    "WO",
    "Job no",
    "Job id",
    "Job name",
)
MACHINE_NAMES = (
    "Work centre",
    "Work center",
    "Resource",
    "Workstation",
    "Equipment",
    "Machine name",
    "Machine id",
)
ANY = "*"

SOME_MACHINES = Column(
    "Machine",
    TEXT,
    _("A machine, a stage, or * for all."),
    required=True,
    refers=("machine", "stage"),
    words=(ANY,),
    aliases=MACHINE_NAMES,
)

STAGES = Layout(
    "Stages",
    _(
        "The steps of production, in the order in which jobs pass them. "
        "With Routes it is optional, and lists work centres."
    ),
    (
        Column(
            "Stage", TEXT, _("The stage's name."), required=True, defines="stage", aliases=("Process", "Name")
        ),
        Column(
            "Buffer",
            cells.COUNT,
            _(
                "How many jobs can wait after this stage. Blank is unlimited; with 0 a job blocks its "
                "machine until the next one takes it."
            ),
            unit=_("places"),
        ),
        Column(
            "Interruptible",
            cells.YES_NO,
            _("Whether a run may pause when the machine closes."),
            default="yes",
        ),
    ),
    required=True,
    unique=("Stage",),
    ordered=True,
)

MACHINES = Layout(
    "Machines",
    _("Each machine, its stage, and what it costs and draws."),
    (
        Column(
            "Machine",
            TEXT,
            _("The machine's name."),
            required=True,
            defines="machine",
            aliases=(*MACHINE_NAMES, "Name"),
        ),
        Column(
            "Stage",
            TEXT,
            _(
                "The stage that it works in. With Routes it may be blank, for a machine that stands by itself."
            ),
            required=True,
            aliases=("Process",),
            refers=("stage",),
        ),
        Column(
            "Cost rate", AMOUNT, _("The cost of an hour of setup or run."), default="0", unit=_("{money}/h")
        ),
        Column("Run power", AMOUNT, _("What it draws while running."), default="0", unit="kW"),
        Column("Setup power", AMOUNT, _("What it draws during a setup."), default="0", unit="kW"),
        Column(
            "Idle power",
            AMOUNT,
            _("What it draws while open and waiting between jobs."),
            default="0",
            unit="kW",
        ),
        Column(
            "Skips",
            cells.LIST,
            _("Later stages that a job no longer needs once it has used this machine."),
            refers=("stage",),
        ),
        Column(
            "Calendar",
            TEXT,
            _("Whose rows in Shifts it follows. Blank follows the rows with no calendar."),
            refers=("calendar",),
        ),
        Column(
            "Last family",
            TEXT,
            _("The family or job that it is set up for at Start. Blank takes the start rows of Setups."),
            refers=("family", "job"),
        ),
        Column(
            "Last step", TEXT, _("The step of Routes whose Setup is in place at Start, such as Shaft @ 10.")
        ),
    ),
    required=True,
    unique=("Machine",),
    aliases=("Work centres", "Work centers", "Resources"),
)

JOBS = Layout(
    "Jobs",
    _("The orders to plan."),
    (
        Column(
            "Job", TEXT, _("The job's name or order number."), required=True, defines="job", aliases=JOB_NAMES
        ),
        Column(
            "Product",
            TEXT,
            _("What it makes. Jobs of one product share their rows in Routes."),
            defines="product",
        ),
        Column(
            "Family",
            TEXT,
            _("Jobs of one family can share their times and setups."),
            defines="family",
            aliases=("Tool", "Product family", "Setup group"),
        ),
        Column(
            "Quantity",
            AMOUNT,
            _("How many units. Times are per unit."),
            default="1",
            aliases=("Qty", "Order quantity", "Order qty", "Pieces"),
        ),
        Column(
            "Release",
            MOMENT,
            _("The job cannot begin earlier."),
            default="0",
            aliases=("Release date", "Earliest start"),
        ),
        Column(
            "Due",
            cells.DUE,
            _("When it should be done. A date alone means the end of that day."),
            aliases=("Due date", "Required by", "Deadline", "Delivery date"),
        ),
        Column("Weight", AMOUNT, _("How much its lateness and its completion count."), default="1"),
        Column("Early cost", AMOUNT, _("How much its being early counts."), default="0"),
        Column(
            "Deterioration",
            cells.SHARE,
            _("How much longer a run takes for each unit of delay."),
            default="0",
        ),
    ),
    required=True,
    unique=("Job",),
    aliases=("Orders", "Work orders"),
)

FAMILIES = Layout(
    "Families",
    _("Families that have no job today. Listed here, they keep their rows in the other sheets."),
    (Column("Family", TEXT, _("The family's name."), required=True, defines="family"),),
)
