"""The sheets of people and tools, and of the work that needs them."""

from planner_gui.plans.shop.schema.lists import ANY
from planner_gui.sheets.book import Book
from planner_gui.sheets.cells import AMOUNT, LIST, POSITIVE, TEXT, choice
from planner_gui.sheets.schema import Column, Layout
from planner_gui.words import _
from solvers.shop import During

CREW = Layout(
    "Crew",
    _("People and teams. Rows of one name add up, as a team on two shifts does. Needs says what they do."),
    (
        Column("Crew", TEXT, _("The name of a person or a team."), required=True, defines="crew"),
        Column("Count", AMOUNT, _("How many people are there."), default="1"),
        Column(
            "Calendar",
            TEXT,
            _("Whose rows in Shifts they follow. Blank follows the rows with no calendar."),
            refers=("calendar",),
        ),
        Column("Skills", LIST, _("What they can do, for Needs to ask for."), defines="skill"),
        Column(
            "Cost rate",
            AMOUNT,
            _("The cost of an hour of one person's work."),
            default="0",
            unit=_("{money}/h"),
        ),
    ),
)

TOOLS = Layout(
    "Tools",
    _("Moulds, fixtures and whatever else there are few of. A tool stays with its work through pauses."),
    (
        Column("Tool", TEXT, _("The tool's name."), required=True, defines="tool"),
        Column("Count", AMOUNT, _("How many there are."), default="1"),
    ),
    unique=("Tool",),
)

NEEDS = Layout(
    "Needs",
    _(
        "Which work needs a crew or a tool. Every row that matches an operation applies, and a blank matches all."
    ),
    (
        Column(
            "Need",
            TEXT,
            _("A crew, a skill or a tool."),
            required=True,
            refers=("crew", "skill", "tool"),
            outlives=True,
        ),
        Column(
            "Job", TEXT, _("A job, a product or a family."), refers=("job", "product", "family"), words=(ANY,)
        ),
        Column("Step", TEXT, _("A Step of Routes, or for a job in Times a stage.")),
        Column("Machine", TEXT, _("A machine or a stage."), refers=("machine", "stage"), words=(ANY,)),
        Column("During", choice(*During), _("For the setup, the run, or all of both."), default="all"),
        Column(
            "Amount", POSITIVE, _("How many it takes. 0.5 lets one person tend two machines."), default="1"
        ),
    ),
    dependent=True,
)


def has_needs(book: Book) -> bool:
    return len(book.sheet(NEEDS.name).rows) > 1
