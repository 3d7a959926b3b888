"""The sheets with a column for each machine or job, and the rows and columns that they offer."""

from planner_gui.plans.shop.schema.lists import ANY, JOB_NAMES, JOBS, MACHINE_NAMES, MACHINES, SOME_MACHINES
from planner_gui.sheets import cells
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.cells import AMOUNT, DURATION, TEXT
from planner_gui.sheets.schema import Column, Layout, Matrix, Names
from planner_gui.words import _

MOST_SUGGESTED_COLUMNS = 60
NO_STAGE = "none"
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
    if len(book.sheet("Routes").rows) > 1:
        rows = {}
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

TIMES = Layout(
    "Times",
    _(
        "Run time per unit, on each machine or in a whole stage. A job skips a stage in which it has no time. "
        "With Routes it is optional."
    ),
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

SKIPS = Layout(
    "Skips",
    _("The stages that a job or a family skips after a machine, in place of that machine's own Skips."),
    (_JOB_OR_FAMILY,),
    unique=("Job",),
    matrix=Matrix(
        _MACHINE_OR_STAGE,
        Column(
            "Skips",
            cells.LIST,
            _("Later stages that the job no longer needs, or none."),
            refers=("stage",),
            words=(NO_STAGE,),
        ),
        _suggest_machines,
    ),
)

SETUPS = Layout(
    "Setups",
    _(
        "Changeover times, from the job in the row to the job in the column. A * does not apply within a family."
    ),
    (
        SOME_MACHINES,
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
