"""From a book to a plant, with every problem found on the way."""

from math import inf

from planner_gui.plans.plan_type import Checked
from planner_gui.plans.shop.building.calendars import scopes, upkeep
from planner_gui.plans.shop.building.jobs import JobBuilder
from planner_gui.plans.shop.building.pins import is_past
from planner_gui.plans.shop.building.setups import SetupTables
from planner_gui.plans.shop.report import ShopCase
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.matrices import TIMES
from planner_gui.plans.shop.views.timed import Extras
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.form import Form, Record, Reference
from planner_gui.sheets.problems import Severity, nearest
from planner_gui.sheets.progress import tracked
from planner_gui.words import _
from solvers.shop import JobOrder, Machine, Plant, Stage

MOST_JOBS, MOST_MACHINES, MOST_PAIRS, MOST_SETUPS = 50_000, 1000, 3_000_000, 50_000_000


def check(book: Book) -> Checked:
    resting = _resting_families(book)
    form = Form(book, SCHEMA, {"family": resting})
    units = {"time": form.clock.symbol, "money": form.settings["Currency"] or ""}
    _warn_of_resting(form, resting)
    return Checked.of(form, _build(form, units), units)


def _build(form: Form, units: dict[str, str]) -> ShopCase | None:
    stages = [Stage(row["Stage"], row["Buffer"], row["Interruptible"]) for row in form.records("Stages")]
    numbers = {("stage", stage.name): number for number, stage in enumerate(stages)}
    machine_rows, job_rows = form.records("Machines"), form.records("Jobs")
    setups = SetupTables(form, job_rows)
    if not all(
        (
            form.fits("Jobs", len(job_rows), MOST_JOBS, _("jobs")),
            form.fits("Machines", len(machine_rows), MOST_MACHINES, _("machines")),
            form.fits("Stages", len(stages), MOST_MACHINES, _("stages")),
            form.fits(
                "Jobs", len(job_rows) * len(machine_rows), MOST_PAIRS, _("pairs of a job and a machine")
            ),
            form.fits(
                "Setups",
                setups.size([(scopes(row), _last(form, row)) for row in machine_rows]),
                MOST_SETUPS,
                _("setup times; give jobs families, and setups by family"),
            ),
        )
    ):
        return None
    kept = upkeep(form, machine_rows)
    machines = [
        Machine(
            row["Machine"], numbers[row["Stage"]], row["Run power"], row["Setup power"], row["Idle power"],
            _skips(form, row, numbers), setups.of(scopes(row), _last(form, row)),
            own.calendar, own.usage_stops, own.breakdowns,
        )
        for row, own in zip(machine_rows, kept, strict=True)
    ]  # fmt: skip
    # Routes through a plant that is missing a part would only repeat that problem for every job.
    if not (machines and form.records("Times")) or len(machines) < len(form.names["machine"]):
        return None
    builder = JobBuilder(form, stages, machines, machine_rows, kept)
    jobs = [
        builder.build(row, group)
        for row, group in zip(tracked(job_rows, _("Finding routes")), setups.groups, strict=True)
    ]
    form.problems += builder.notes()
    settings = form.settings
    plant = Plant(
        tuple(stages),
        tuple(machines),
        tuple(jobs),
        job_order=JobOrder(settings["Job order"]),
        setups_ahead=settings["Setup timing"] == "ahead",
        deteriorates_from_start=settings["Deterioration"] == "start",
        makespan_limit=inf if settings["Makespan limit"] is None else settings["Makespan limit"],
        now=max(0.0, settings["Now"] or 0.0),
        hours_per_unit=form.clock.seconds / 3600,
    )
    if form.is_sound:
        builder.pins.check_times(plant)
    pinned = frozenset(
        (plant.job_index[job], m)
        for job, rows in builder.pins.rows.items()
        for m in rows
        if job in plant.job_index
    )
    fixed_stops = [own.fixed_stops for own in kept]
    usage_rows = [[row.row for row in own.usage_rows] for own in kept]
    extras = Extras(
        form.clock, units["money"], fixed_stops, usage_rows, [row["Quantity"] for row in job_rows], pinned
    )
    return ShopCase(plant, settings["Objectives"], units, extras)


def _last(form: Form, machine: Record) -> Reference | None:
    """What a machine is set up for at Start."""
    past = [
        row
        for row in form.records("Pins")
        if row["Machine"] == ("machine", machine["Machine"]) and is_past(row)
    ]
    last: Reference | None = machine["Last family"] or (
        max(past, key=lambda row: row["End"])["Job"] if past else None
    )
    return last


def _skips(form: Form, machine: Record, numbers: dict[tuple[str, str], int]) -> frozenset[int]:
    skipped = machine["Skips"] or ()
    for stage in skipped:
        if numbers[stage] <= numbers[machine["Stage"]]:
            message = _("A machine can only skip stages after its own, and {} is not one. Remove it.")
            form.complain(machine, "Skips", message.format(stage[1]))
    return frozenset(numbers[stage] for stage in skipped)


def _resting_families(book: Book) -> dict[str, str]:
    """Where jobs have families, a row of Times that matches none may be a family with no order today."""
    names, times = SCHEMA.names(book), book.sheet(TIMES.name)
    rows = times.column(TIMES.places(times).get("Job", times.width)) if names["family"] else []
    known = names["job"] | names["family"]
    return {key(name): name for name in rows if name and key(name) not in known}


def _warn_of_resting(form: Form, resting: dict[str, str]) -> None:
    in_use = [
        name for domain in ("job", "family") for k, name in form.names[domain].items() if k not in resting
    ]
    for count, record in enumerate(r for r in form.records("Times") if key(r["Job"][1]) in resting):
        message = _("There is no job or family called “{}”, so this row is not used.").format(
            record["Job"][1]
        )
        if count < 20 and (meant := nearest(record["Job"][1], in_use, 0.8)):
            message += " " + _("Did you mean “{}”?").format(meant)
        form.complain(record, "Job", message, Severity.WARNING)
