"""What a column of an export can be, and the words by which its heading is known."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from planner_gui.importing.orders.vocabulary.measures import is_unit
from planner_gui.importing.orders.vocabulary.values import NO, YES
from planner_gui.sheets.book import key
from planner_gui.sheets.cells import AMOUNT, DUE, DURATION, MOMENT, SHARE, TEXT, UNCERTAIN_DURATION, Kind
from planner_gui.sheets.schema import Column
from planner_gui.words import _


@dataclass(frozen=True, eq=False)
class Field:
    """A heading fits if it has all the words of one of the `patterns`, and no known word but those and `also`.

    The most specific pattern comes first. The words are the meanings of words.py, and these three: `span` for a
    unit of time, `each` for "per so many units" and `flow` for "units per time".
    One that `takes_guesses` may have unknown words too. `suits` judges a column by some of its cells.
    """

    column: Column
    patterns: tuple[frozenset[str], ...]
    also: frozenset[str]
    takes_guesses: bool
    suits: Callable[[Sequence[str]], bool] | None

    @property
    def name(self) -> str:
        return self.column.name


def field(
    column: Column,
    patterns: str = "",
    also: str = "",
    guess: bool = False,
    suits: Callable[[Sequence[str]], bool] | None = None,
) -> Field:
    wanted = tuple(frozenset(each.split()) for each in patterns.split(",") if each)
    return Field(column, wanted, frozenset(also.split()), guess, suits)


def _name(name: str, meaning: str, domain: str = "") -> Column:
    return Column(name, TEXT, meaning, defines=domain)


def _time(name: str, meaning: str, kind: Kind = UNCERTAIN_DURATION) -> Column:
    return Column(name, kind, meaning)


def _numbers(cells: Sequence[str]) -> bool:
    return not cells or any(re.search(r"\d", cell) for cell in cells)


def _amounts(cells: Sequence[str]) -> bool:
    return not cells or any(re.fullmatch(r"[\d.,' %]+", cell) and cell.count(".") < 2 for cell in cells)


def _ticks(cells: Sequence[str]) -> bool:
    return all(key(cell) in YES | NO for cell in cells)


def _times(cells: Sequence[str]) -> bool:
    """A unit such as min/100 has digits too."""
    return not cells or _numbers([cell for cell in cells if not is_unit(cell)] or ["none"])


def _units(cells: Sequence[str]) -> bool:
    return any(map(is_unit, cells))


_ID = "number name "
_OF_WORK = "planned operation order production work job total "
_TIMED = _OF_WORK + "time span machine run to "
_COUNTED = _OF_WORK + "required pieces unit to item "

JOB = field(
    _name("Job", _("The order."), "job"),
    "production order, work order, job, order, lot number, reference, sales order",
    _ID + "order reference",
    guess=True,
)
PRODUCT = field(
    _name("Product", _("The item that is made. It can join an order to its routing."), "product"),
    "item number, part number, item, part, source number, routing number, routing",
    _ID + "production planned to done",
)
STEP = field(
    _name("Step", _("Puts the rows of a route in order. Rows with the same step are alternatives.")),
    "operation sequence, operation number, step, sequence number, operation, sequence",
    "number work routing operation step process per actual",
    guess=True,
    suits=_numbers,
)
ASSEMBLY = field(
    _name("Assembly", _("The subassembly that a step belongs to. Those with higher numbers go first.")),
    "assembly sequence",
)
MACHINE = field(
    _name("Machine", _("Where it runs: a machine, or a work centre."), "machine"),
    "machine, resource, work centre, work centre group, resource group, centre, line",
    _ID + "work centre production planned assigned vendor per",
    guess=True,
)
STAGE = field(
    _name("Stage", _("The process, or the group of machines."), "stage"),
    "process, work centre, work centre group, resource group, machine group, operation, work order, step",
    _ID + "work",
)
TIME = field(
    _time("Time", _("The run time: of the whole order, or in a routing by item of one unit.")),
    "run time, run span, production time, production span, machine time, machine span, operation time, "
    "operation span, process time, planned time, time, span, run, "
    "left time, left span, labour time, labour span",
    _TIMED + "required per lot process",
    guess=True,
    suits=_numbers,
)
TIME_PER_UNIT = field(
    _time("Time per unit", _("The run time of one unit, or of as many as the heading says.")),
    "run each, cycle, pieces time, pieces span, unit time, time each, span each, production planned",
    _TIMED + "each pieces unit cycle process",
    guess=True,
    suits=_times,
)
RATE = field(
    _time("Rate", _("How many units are made in an hour, or in the time that the heading says.")),
    "flow, speed, run rate, production rate, rate",
    "planned production run machine line rate speed pieces quantity capacity flow kg t ft",
    suits=_numbers,
)
FIXED_TIME = field(
    _time("Fixed time", _("Run time that is added whatever the quantity.")), "fixed time, fixed span", _TIMED
)
SETUP = field(
    _time("Setup", _("The setup before the run."), DURATION),
    "setup time, setup span, setup",
    _TIMED.replace("run", "fixed per lot"),
    guess=True,
    suits=_times,
)
WAIT = field(
    _time("Wait", _("Time after the step, as for cooling."), DURATION), "wait", _TIMED, suits=_numbers
)
MOVE = field(_time("Move time", _("Transport to the next step."), DURATION), "move time, move span", _TIMED)
LEAD_TIME = field(
    _time("Lead time", _("How long an outside step takes."), DURATION),
    "lead time, lead span, span out, outside time, outside span, planned delivery time",
    _TIMED + "outside vendor",
)
_UNIT = _TIMED + "measure number"
TIME_UNIT = field(
    _name("Time unit", _("The unit of each row's run time.")),
    "run unit, cycle unit, machine unit, planned unit, time unit, unit",
    _UNIT + " process rate",
    suits=_units,
)
SETUP_UNIT = field(_name("Setup unit", _("The unit of each row's setup.")), "setup unit", _UNIT, suits=_units)
WAIT_UNIT = field(_name("Wait unit", _("The unit of each row's wait.")), "wait unit", _UNIT, suits=_units)
MOVE_UNIT = field(
    _name("Move unit", _("The unit of each row's move time.")), "move unit", _UNIT, suits=_units
)
QUANTITY = field(
    Column("Quantity", AMOUNT, _("How many units.")),
    "operation quantity, run quantity, production quantity, planned quantity, order quantity, "
    "required quantity, quantity, pieces, lot size, lot quantity, order size",
    _COUNTED,
    guess=True,
    suits=lambda cells: _numbers(cells) or not _ticks(cells),
)
BASE_QUANTITY = field(
    Column("Base quantity", AMOUNT, _("For how many units the run time is given.")),
    "base quantity, per quantity, per, lot size",
    "operation pieces unit run time",
    suits=_amounts,
)
TRANSFER_BATCH = field(
    Column("Transfer batch", AMOUNT, _("So many units move on before the rest is done.")),
    "transfer quantity, transfer lot",
    "size pieces",
)
QUANTITY_DONE = field(
    Column("Quantity done", AMOUNT, _("How many units are completed.")),
    "done quantity, done pieces, actual quantity, done",
    _COUNTED + "run actual date",
    suits=_amounts,
)
QUANTITY_LEFT = field(
    Column("Quantity left", AMOUNT, _("How many units are still to make.")),
    "left quantity, left pieces, left, quantity due",
    _COUNTED + "run due",
    suits=_amounts,
)
SHARE_DONE = field(
    Column("Percent done", SHARE, _("How much of the run is completed.")),
    "percent done, progress",
    _OF_WORK + "run percent",
    suits=_amounts,
)
FINISHED = field(
    _name("Finished", _("Says yes once it is done.")), "operation done, done", _OF_WORK, suits=_ticks
)
STATUS = field(
    _name("Status", _("What is finished, closed or cancelled is left out.")),
    "operation status, routing status, system status, status",
    _OF_WORK + "number",
)
DUE_DATE = field(
    Column("Due", DUE, _("When the order should be done.")),
    "required due, due, required date, required, delivery date, delivery, base finish, latest finish, "
    "planned finish, planned date, finish date, scheduled finish, finish",
    _OF_WORK + "date due time required delivery finish base scheduled sales latest",
    guess=True,
    suits=_numbers,
)
RELEASE = field(
    Column("Release", MOMENT, _("The order cannot begin earlier.")),
    "release date, earliest start, release",
    "date time order item planned start earliest",
    suits=_numbers,
)
PRIORITY = field(_name("Priority", _("Becomes the order's Weight.")), "priority", _OF_WORK + "number level")
FAMILY = field(
    _name(
        "Family", _("Orders of one family need no setup between them. A tool can be the family."), "family"
    ),
    "setup group, setup family, family, tool",
    _ID + "item part",
)
PARENT = field(
    _name("Parent", _("The order that waits for this one."), "job"),
    "parent order, parent job, assembly order, assembly job, parent",
    _ID + "level production work assembly",
)
KIND = field(
    _name("Kind", _("Tells outside work and labour from work on a machine.")),
    "resource type, process type, operation type, work centre type, type",
    "number",
)
OUTSIDE = field(
    _name("Outside", _("Says yes for outside work.")), "outside", _OF_WORK + "process", suits=_ticks
)
INSIDE = field(_name("Inside", _("Says no for outside work.")), "inside", _OF_WORK, suits=_ticks)
ASSIGNED = field(
    Column("Assigned units", AMOUNT, _("How many of the resource. A step then needs all of its rows.")),
    "assigned pieces, resource pieces",
    suits=_amounts,
)
COUNT = field(
    Column("Number of machines", AMOUNT, _("How many machines of this kind there are.")),
    "machine quantity, resource quantity, quantity, pieces, capacity",
    "number work centre release parallel individual concurrent production job",
    suits=_amounts,
)
FIRST_DAY = field(
    Column("Date", MOMENT, _("The day that is free, or the first of them.")),
    "start, date, span, holiday",
    "date holiday span",
    suits=_numbers,
)
LAST_DAY = field(
    Column("Last day", MOMENT, _("The last free day.")), "to, finish", "date holiday span", suits=_numbers
)
