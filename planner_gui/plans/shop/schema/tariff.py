"""The sheet of what electricity costs and emits, and the setting that lets work wait for it."""

from planner_gui.sheets import cells
from planner_gui.sheets.schema import Column, Layout
from planner_gui.words import _

NEVER, WHEN_IT_PAYS = "never", "when it pays"

WAITING = Column(
    "Waiting",
    cells.choice(NEVER, WHEN_IT_PAYS),
    _("Whether work may be held back: to be less early, to idle less, or for cheaper or cleaner hours."),
    default=NEVER,
)

TARIFF = Layout(
    "Tariff",
    _(
        "What electricity costs and emits, through the whole week. Later rows win over earlier ones. "
        "Paste or import a list of day-ahead prices to add rows with dates."
    ),
    (
        Column("Days", cells.DAYS, _("The weekdays on which it begins, or one date."), required=True),
        Column("From", cells.TIME_OF_DAY, _("When it begins."), required=True),
        Column(
            "To", cells.TIME_OF_DAY, _("When it ends. At or before From means the next day."), required=True
        ),
        Column("Price", cells.NUMBER, _("Of a kWh. It may be negative."), default="0", unit=_("{money}/kWh")),
        Column("CO2", cells.AMOUNT, _("What a kWh emits."), default="0", unit="kg/kWh"),
    ),
    ordered=True,
)
