"""The sheets of a shop plan."""

from planner_gui.sheets import cells
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.cells import AMOUNT, DURATION, MOMENT, TEXT, choice
from planner_gui.sheets.clock import SECONDS
from planner_gui.sheets.schema import Column, Layout, Matrix, Names, Schema, usual_settings
from planner_gui.words import _
from solvers.shop import OBJECTIVES, JobOrder

ANY = "*"
MOST_SUGGESTED_COLUMNS = 60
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
TIME_NAMES = ("Run time", "Processing time", "Duration", "Hours", "Minutes")
SETUP_NAMES = ("Setup time", "Changeover", "Changeover time")


def _pairs(book: Book, layout: Layout, first: str, second: str) -> list[tuple[str, str]]:
    sheet = book.sheet(layout.name)
    places, rows = layout.places(sheet), range(1, len(sheet.rows))
    one, other = (places.get(name, sheet.width) for name in (first, second))
    return [(sheet.cell(row, one), sheet.cell(row, other)) for row in rows if sheet.cell(row, one)]


def _kinds_of_job(book: Book) -> list[str]:
    """The families, and the jobs that are in none."""
    return list(
        {key(family or job): family or job for job, family in _pairs(book, JOBS, "Job", "Family")}.values()
    )


def _suggest_times(book: Book, _names: Names) -> tuple[list[str], list[str]]:
    timed = {key(name) for name, _same in _pairs(book, TIMES, "Job", "Job")}
    headings = set(map(key, book.sheet(TIMES.name).header))
    rows = {
        key(family or job): family or job
        for job, family in _pairs(book, JOBS, "Job", "Family")
        if key(job) not in timed
    }
    machines = [
        name for name, stage in _pairs(book, MACHINES, "Machine", "Stage") if key(stage) not in headings
    ]
    return list(rows.values()), machines


def _suggest_machines(book: Book, names: Names) -> tuple[list[str], list[str]]:
    return _kinds_of_job(book), list(names["machine"].values())


def _suggest_setups(book: Book, _names: Names) -> tuple[list[str], list[str]]:
    kinds = _kinds_of_job(book)
    return [], [*(kinds if len(kinds) <= MOST_SUGGESTED_COLUMNS else []), ANY]


_JOB_OR_FAMILY = Column(
    "Job",
    TEXT,
    _("A job, or a family."),
    required=True,
    refers=("job", "family"),
    aliases=(*JOB_NAMES, "Family"),
)
_MACHINE_OR_STAGE = Column(
    "Machine",
    TEXT,
    _("Then a column for each machine or stage."),
    refers=("machine", "stage"),
    aliases=(*MACHINE_NAMES, "Stage"),
)
_MACHINES = Column(
    "Machine",
    TEXT,
    _("A machine, a stage, or * for all."),
    required=True,
    refers=("machine", "stage"),
    words=(ANY,),
    aliases=MACHINE_NAMES,
)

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
    Column("Now", MOMENT, _("Nothing starts before this moment.")),
)

STAGES = Layout(
    "Stages",
    _("The steps of production, in the order in which jobs pass them."),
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
            _("The stage that it works in."),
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

TIMES = Layout(
    "Times",
    _("Run time per unit, on each machine or in a whole stage. A job skips a stage in which it has no time."),
    (_JOB_OR_FAMILY,),
    required=True,
    unique=("Job",),
    aliases=("Run times", "Processing times"),
    matrix=Matrix(
        _MACHINE_OR_STAGE,
        Column(
            "Time",
            cells.UNCERTAIN_DURATION,
            _("The run time per unit."),
            unit="{time}",
            aliases=(*TIME_NAMES, "Time per unit", "Value"),
        ),
        _suggest_times,
    ),
)

ELIGIBILITY = Layout(
    "Eligibility",
    _("Which machines a job may use. Whatever is not marked no is allowed."),
    (_JOB_OR_FAMILY,),
    unique=("Job",),
    matrix=Matrix(
        _MACHINE_OR_STAGE,
        Column("Allowed", cells.YES_NO, _("Whether the job may run there."), aliases=("Eligible", "Value")),
        _suggest_machines,
    ),
)

COSTS = Layout(
    "Costs",
    _("Cost rates that replace a machine's own for a job or a family."),
    (_JOB_OR_FAMILY,),
    unique=("Job",),
    matrix=Matrix(
        _MACHINE_OR_STAGE,
        Column("Cost rate", AMOUNT, _("The cost of an hour of setup or run."), unit=_("{money}/h")),
        _suggest_machines,
    ),
)

SETUPS = Layout(
    "Setups",
    _(
        "Changeover times, from the job in the row to the job in the column. A * does not apply within a family."
    ),
    (
        _MACHINES,
        Column(
            "From",
            TEXT,
            _("The job or family before; start for a machine's first job; * for any."),
            required=True,
            refers=("job", "family"),
            words=("start", ANY),
            aliases=("Previous", "From job", "From family"),
        ),
    ),
    unique=("Machine", "From"),
    aliases=("Changeovers", "Setup times"),
    matrix=Matrix(
        Column(
            "To",
            TEXT,
            _("Then a column for each next job or family, or * for any."),
            refers=("job", "family"),
            words=(ANY,),
            aliases=("Next", "To job", "To family"),
        ),
        Column(
            "Setup", DURATION, _("The setup time."), unit="{time}", aliases=(*SETUP_NAMES, "Time", "Value")
        ),
        _suggest_setups,
    ),
)

MAINTENANCE = Layout(
    "Maintenance",
    _("Planned stops, service by hours of use, and breakdowns. A holiday is a fixed stop on *."),
    (
        _MACHINES,
        Column(
            "Kind",
            choice("fixed", "usage", "breakdown"),
            _("fixed: at set times. usage: after so much run time. breakdown: an allowance for failures."),
            required=True,
        ),
        Column("Start", MOMENT, _("When a fixed stop begins.")),
        Column(
            "Duration",
            DURATION,
            _("How long the stop or the mean repair takes."),
            required=True,
            unit="{time}",
        ),
        Column(
            "Every",
            DURATION,
            _("How often: by the clock for a fixed stop, otherwise in run time."),
            unit="{time}",
        ),
        Column("Used", DURATION, _("The run time since the last usage stop."), default="0", unit="{time}"),
    ),
    hints_by="Kind",
    hints={
        "fixed": {
            "Start": _("when it closes"),
            "Duration": _("time closed"),
            "Every": _("time until it repeats"),
            "Used": "",
        },
        "usage": {
            "Start": "",
            "Duration": _("time for service"),
            "Every": _("run time between services"),
            "Used": _("run time since the last"),
        },
        "breakdown": {
            "Start": "",
            "Duration": _("mean repair"),
            "Every": _("mean run time between failures"),
            "Used": "",
        },
    },
)

SHIFTS = Layout(
    "Shifts",
    _("When machines are open, week after week. With no shifts a machine is always open."),
    (
        Column(
            "Calendar",
            TEXT,
            _("A name for machines to refer to. Blank is for machines that name none."),
            defines="calendar",
        ),
        Column(
            "Days",
            cells.DAYS,
            _("The weekdays on which the shift starts, or one date for overtime."),
            required=True,
        ),
        Column("From", cells.TIME_OF_DAY, _("When it begins."), required=True),
        Column(
            "To", cells.TIME_OF_DAY, _("When it ends. At or before From means the next day."), required=True
        ),
    ),
)

PINS = Layout(
    "Pins",
    _(
        "Work that is fixed or done. Right-click a bar of the Gantt chart to pin it, or use Plan, Replan from now."
    ),
    (
        Column("Job", TEXT, _("Whose operation it is."), required=True, refers=("job",)),
        Column("Stage", TEXT, _("Which of its operations."), required=True, refers=("stage",)),
        Column("Machine", TEXT, _("It stays on this machine."), refers=("machine",)),
        Column("Start", MOMENT, _("Its run starts at this moment. Blank leaves the time free.")),
        Column("End", MOMENT, _("When it was done. It is then taken as reported.")),
        Column(
            "Left",
            DURATION,
            _("For a run that goes on at its Start with no setup: the run time left."),
            unit="{time}",
        ),
    ),
    unique=("Job", "Stage"),
    dependent=True,
)

FAMILIES = Layout(
    "Families",
    _("Families that have no job today. Listed here, they keep their rows in the other sheets."),
    (Column("Family", TEXT, _("The family's name."), required=True, defines="family"),),
)

SCHEMA = Schema(
    SETTINGS,
    (STAGES, MACHINES, JOBS, TIMES, ELIGIBILITY, COSTS, SETUPS, MAINTENANCE, SHIFTS, PINS, FAMILIES),
    {
        "stage": _("stage"),
        "machine": _("machine"),
        "job": _("job"),
        "family": _("family"),
        "calendar": _("calendar"),
    },
)
