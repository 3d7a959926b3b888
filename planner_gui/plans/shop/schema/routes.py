"""The sheets that give jobs routes of their own, and make one job wait for another."""

from dataclasses import replace

from planner_gui.plans.shop.schema.crews import CREW, TOOLS, has_needs
from planner_gui.plans.shop.schema.lists import JOBS, MACHINES, STAGES
from planner_gui.plans.shop.schema.matrices import TIMES
from planner_gui.sheets.book import Book
from planner_gui.sheets.cells import DURATION, POSITIVE, TEXT, UNCERTAIN_DURATION
from planner_gui.sheets.schema import Column, Layout
from planner_gui.words import _

ROUTES = Layout(
    "Routes",
    _(
        "The steps that each product takes, in any order of machines. Rows with the same Step are alternatives. "
        "With Routes, the sheets Stages and Times are optional."
    ),
    (
        Column(
            "Product",
            TEXT,
            _("Whose route it is: a job, a product or a family."),
            required=True,
            refers=("job", "product", "family"),
        ),
        Column(
            "Step",
            TEXT,
            _("Such as 10, 20, 30. Steps go by number if all are numbers, or else in the order of the rows."),
            required=True,
        ),
        Column(
            "Machine",
            TEXT,
            _("A machine, or a stage for any of its machines."),
            required=True,
            refers=("machine", "stage"),
            outlives=True,
        ),
        Column("Time", UNCERTAIN_DURATION, _("The run time per unit."), unit="{time}"),
        Column(
            "Fixed time", UNCERTAIN_DURATION, _("Run time that is the same for any quantity."), unit="{time}"
        ),
        Column(
            "Setup",
            DURATION,
            _("Adds to the changeover. It is saved after the same step of the same route."),
            default="0",
            unit="{time}",
        ),
        Column(
            "Wait",
            DURATION,
            _("Passes by the clock after the run, on no machine: cooling, transport, outside work."),
            default="0",
            unit="{time}",
        ),
        Column(
            "Max wait",
            DURATION,
            _("The next run starts at most this long after this one ends, by the clock. Blank is no limit."),
            unit="{time}",
        ),
        Column("Transfer batch", POSITIVE, _("The next step may begin once this many units are done.")),
    ),
    unique=("Product", "Step", "Machine"),
    ordered=True,
    dependent=True,
)

LINKS = Layout(
    "Links",
    _("Jobs that wait for others, as an assembly waits for its parts."),
    (
        Column("Job", TEXT, _("The job that waits."), required=True, refers=("job",)),
        Column("After", TEXT, _("The job that has to be complete first."), required=True, refers=("job",)),
        Column("Step", TEXT, _("The step of Job that waits. Blank is its first.")),
        Column("Wait", DURATION, _("How much longer it waits, by the clock."), default="0", unit="{time}"),
    ),
    unique=("Job", "Step", "After"),
    dependent=True,
)


def has_routes(book: Book) -> bool:
    return len(book.sheet(ROUTES.name).rows) > 1


def adapted(layout: Layout, book: Book) -> Layout:
    """With routes, a stage is only a name that some machines share. With no routes or needs, Product is a note."""
    if layout is CREW or layout is TOOLS:
        return replace(layout, dormant=not has_needs(book))
    if not has_routes(book):
        if layout is JOBS and not has_needs(book):
            return replace(layout, columns=tuple(c for c in layout.columns if c.name != "Product"))
        return layout
    if layout is MACHINES:
        columns = (
            replace(c, required=False, defines="stage") if c.name == "Stage" else c for c in layout.columns
        )
        return replace(layout, columns=tuple(columns))
    return replace(layout, required=False) if layout is STAGES or layout is TIMES else layout
