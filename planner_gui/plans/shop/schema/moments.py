"""The sheets that say when: maintenance, shifts, pins and the baseline."""

from dataclasses import replace

from planner_gui.plans.shop.schema.lists import SOME_MACHINES
from planner_gui.sheets import cells
from planner_gui.sheets.cells import DURATION, MOMENT, TEXT, choice
from planner_gui.sheets.schema import Column, Layout
from planner_gui.words import _

MAINTENANCE = Layout(
    "Maintenance",
    _("Planned stops and absences, service by hours of use, and breakdowns. A holiday is a fixed stop on *."),
    (
        replace(
            SOME_MACHINES,
            help=_("A machine, a stage, or * for all machines. For a fixed stop also a crew or a tool."),
            refers=(*SOME_MACHINES.refers, "crew", "tool"),
        ),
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
    _(
        "When machines are open and crews are there, week after week. With no shifts a machine is always open."
    ),
    (
        Column(
            "Calendar",
            TEXT,
            _("A name for machines and crews to refer to. Blank is for those that name none."),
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
        Column(
            "Stage",
            TEXT,
            _("Which of its operations, if it passes this stage once."),
            refers=("stage", "machine"),
        ),
        Column("Machine", TEXT, _("It stays on this machine."), refers=("machine",)),
        Column("Start", MOMENT, _("Its run starts at this moment. Blank leaves the time free.")),
        Column("End", MOMENT, _("When it was done. It is then taken as reported.")),
        Column(
            "Left",
            DURATION,
            _("For a run that goes on at its Start with no setup: the run time left."),
            unit="{time}",
        ),
        Column("Step", TEXT, _("Which of its operations, by its Step in Routes. Stage may then be blank.")),
        Column(
            "Setup took",
            DURATION,
            _("For done work: the setup that it had, right before its Start."),
            default="0",
            unit="{time}",
        ),
        Column(
            "Run took",
            DURATION,
            _("For done work that also stood between Start and End, as for a service: how long it ran."),
            unit="{time}",
        ),
        Column(
            "Crew cost", cells.AMOUNT, _("For done work: what its crews cost."), default="0", unit="{money}"
        ),
    ),
    unique=("Job", "Step", "Stage"),
    dependent=True,
)

BASELINE = Layout(
    "Baseline",
    _("The plan that the floor is working to. Plan, Release this plan writes it, and Changes count from it."),
    (
        Column("Job", TEXT, _("Whose operation it is."), required=True, refers=("job",), may_be_gone=True),
        Column("Step", TEXT, _("Its Step in Routes, or else its stage."), required=True),
        Column(
            "Machine",
            TEXT,
            _("Where it is planned. A machine that is gone counts as a change."),
            required=True,
            refers=("machine",),
            outlives=True,
            may_be_gone=True,
        ),
        Column("Start", MOMENT, _("When its run is planned to start. This gives its turn."), required=True),
    ),
    unique=("Job", "Step"),
    dependent=True,
)
