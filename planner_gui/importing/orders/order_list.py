"""A whole plant from one flat list, with a row for each order, or for each order and operation."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import date

from planner_gui.importing.orders.order_routes import Routing
from planner_gui.importing.tables.table import Origin, Table
from planner_gui.importing.tables.units import PER_UNIT, seconds_of, split_heading
from planner_gui.plans.shop.schema.lists import ANY, JOBS, MACHINE_NAMES
from planner_gui.plans.shop.schema.matrices import SETUP_NAMES, TIME_NAMES
from planner_gui.sheets.book import Book, Sheet, key, natural
from planner_gui.sheets.cells import AMOUNT, DURATION, TEXT, UNCERTAIN_DURATION
from planner_gui.sheets.clock import SECONDS
from planner_gui.sheets.dates import read_date
from planner_gui.sheets.edits import setting
from planner_gui.sheets.problems import Severity
from planner_gui.sheets.schema import Column
from planner_gui.words import _

_PER_UNIT_NAMES = (
    "Unit time",
    "Cycle time",
    "Piece time",
    "Time per piece",
    "Run time per unit",
    "Run time per piece",
)
COLUMNS = (
    JOBS.columns[0],
    Column("Machine", TEXT, _("Where the order runs."), aliases=MACHINE_NAMES, defines="machine"),
    Column("Time", UNCERTAIN_DURATION, _("The run time of the whole order."), aliases=TIME_NAMES),
    Column("Time per unit", UNCERTAIN_DURATION, _("The run time of one unit."), aliases=_PER_UNIT_NAMES),
    Column(
        "Setup",
        DURATION,
        _("The changeover before it, unless the last order had its family."),
        aliases=SETUP_NAMES,
    ),
    Column(
        "Step",
        AMOUNT,
        _("Orders an order's rows."),
        aliases=("Operation no", "Op no", "Op", "Sequence", "Seq", "Operation"),
    ),
    Column(
        "Stage",
        TEXT,
        _("An order's rows in one stage are alternatives."),
        aliases=("Process",),
        defines="stage",
    ),
    *JOBS.columns[1:],
)
Cell = tuple[str, int, str]
"""A text, with the row and the column of the list that it comes from."""


@dataclass(frozen=True)
class OrderList:
    """How a plan is built from one flat table. `build` also says where each of its sheets' cells comes from."""

    columns: Sequence[Column]
    is_enough: Callable[[Collection[str]], bool]
    build: Callable[[Table, Book | None], tuple[Book, dict[str, Origin]]]


def is_enough(columns: Collection[str]) -> bool:
    return {"Job", "Machine"} <= {*columns} and bool({"Time", "Time per unit"} & {*columns})


def build(table: Table, base: Book | None) -> tuple[Book, dict[str, Origin]]:
    """`base` is the plan that it goes into, if there is one. That keeps its settings."""
    if not is_enough(table.places):
        table.say(
            0,
            0,
            _("An order list needs columns for Job, Machine and Time. Say which they are."),
            asks="columns",
        )
        return Book(), {}
    if not any(map(any, table.rows[1:])):
        table.say(1, 0, _("The list has no orders."))
        return Book(), {}
    return _Builder(table, base).built()


class _Builder(Routing):
    def __init__(self, table: Table, base: Book | None) -> None:
        super().__init__(table)
        self.base, findings = base, table.findings
        unit = split_heading(table.theirs[table.places[self.time]])[1]
        self.per_unit = self.time != "Time" or bool(PER_UNIT.search(key(unit)))
        if not base:
            findings.time_unit = next(
                (name for name, seconds in SECONDS.items() if seconds == seconds_of(unit)), "minutes"
            )
        findings.has_dates = findings.is_foreign = True
        table.read_columns(COLUMNS)
        for place in (table.places[name] for name in ("Job", "Machine", "Family") if name in table.places):
            for cells in table.rows[1:]:
                cells[place] = re.sub(r"^(\d+)\.0$", r"\1", cells[place])
        if not unit and any(
            self._text(row, self.time).replace(".", "").isdecimal() for row in range(1, len(table.rows))
        ):
            self._say(
                0,
                self.time,
                _("No unit is given, so plain numbers are {}.").format(findings.time_unit),
                Severity.WARNING,
            )
        if "Quantity" in table.places and not self.per_unit:
            message = _(
                "This is read as the time of the whole order. If it is for one unit, read it as Time per unit."
            )
            self._say(0, self.time, message, Severity.WARNING)
        self.routes = self._routes()

    def built(self) -> tuple[Book, dict[str, Origin]]:
        stage_of = self._stages()
        machines = {key(self._text(row, "Machine")): row for route in reversed(self.routes) for row in route}
        rows = sorted(
            machines.values(),
            key=lambda row: (
                [*stage_of.values()].index(stage_of[self._node(row)]),
                natural(self._text(row, "Machine")),
            ),
        )
        stages = {stage_of[self._node(row)]: row for row in rows}
        sheets: dict[str, list[list[Cell]]] = {
            "Stages": [_headings("Stage"), *([(name, row, "Stage")] for name, row in stages.items())],
            "Machines": [
                _headings("Machine", "Stage"),
                *([self._cell(row, "Machine"), (stage_of[self._node(row)], row, "Stage")] for row in rows),
            ],
            "Jobs": self._jobs(),
            "Times": self._times(rows),
        }
        if "Setup" in self.table.places:
            sheets["Setups"] = self._setups(rows)
        book = Book(
            (
                *self._settings(),
                *(
                    Sheet.of(name, ([f"{cell[0]}" for cell in row] for row in cells))
                    for name, cells in sheets.items()
                ),
            )
        )
        return book, {key(name): self._origin(cells) for name, cells in sheets.items()}

    def _cell(self, row: int, column: str) -> Cell:
        return self._text(row, column), row, column

    def _origin(self, cells: list[list[Cell]]) -> Origin:
        def origin(row: int, column: int) -> tuple[str, int, int]:
            own = cells[min(row, len(cells) - 1)]
            _text, source, name = own[column if column < len(own) else 0]
            return self.table.origin(source, self.table.places.get(name, 0))

        return origin

    def _jobs(self) -> list[list[Cell]]:
        """An order's last Due counts, and otherwise its first filled cell. Columns that are not ours come along."""
        table, ours = self.table, [column.name for column in JOBS.columns if column.name in self.table.places]
        own = [
            place
            for place, heading in enumerate(table.rows[0])
            if heading and place not in table.places.values()
        ]
        names = [name if name != "Quantity" or self.per_unit else _("Units ordered") for name in ours]
        rows = [_headings(*names, *(" ".join(table.rows[0][place].split()) for place in own))]
        for route in self.routes:
            filled = {name: [row for row in route if self._text(row, name)] or route for name in ours}
            cells = [self._cell(filled[name][-1 if name == "Due" else 0], name) for name in ours]
            rows.append([*cells, *((table.rows[route[0]][place], route[0], "Job") for place in own)])
            for name in {"Family", "Quantity"} & {*ours}:
                if other := next(
                    (
                        row
                        for row in filled[name]
                        if self._text(row, name) != self._text(filled[name][0], name)
                    ),
                    None,
                ):
                    message = _("An order has one {}, so that of its first step is used.").format(name)
                    self._say(other, name, message, Severity.WARNING)
        return rows

    def _times(self, machines: list[int]) -> list[list[Cell]]:
        rows = [[("Job", 0, "Job"), *(self._cell(row, "Machine") for row in machines)]]
        keys = [key(self._text(row, "Machine")) for row in machines]
        for route in self.routes:
            times = {key(self._text(row, "Machine")): self._cell(row, self.time) for row in route}
            blank = ("", route[0], "Job")
            rows.append([self._cell(route[0], "Job"), *(times.get(machine, blank) for machine in keys)])
        return rows

    def _setups(self, machines: list[int]) -> list[list[Cell]]:
        """Under the widest name that they hold for: all orders on a machine, a family, or one order."""
        by_machine: dict[str, dict[str, list[int]]] = {
            key(self._text(row, "Machine")): {} for row in machines
        }
        for route in self.routes:
            family = next(
                filter(None, (self._text(row, "Family") for row in route)), self._text(route[0], "Job")
            )
            for row in route:
                by_machine[key(self._text(row, "Machine"))].setdefault(family, []).append(row)

        def alike(rows: Sequence[int]) -> bool:
            return len({self._text(row, "Setup") for row in rows}) == 1

        columns, tables = dict[str, str](), []
        for families in by_machine.values():
            everyone = [row for rows in families.values() for row in rows]
            names = (
                [(ANY, everyone[0])]
                if alike(everyone)
                else [
                    (family if alike(rows) else self._text(row, "Job"), row)
                    for family, rows in families.items()
                    for row in rows
                ]
            )
            columns |= {key(name): name for name, _row in names}
            tables.append({key(name): self._cell(row, "Setup") for name, row in names})
        rows = [
            [
                self._cell(row, "Machine"),
                (ANY, row, "Setup"),
                *(cells.get(name, ("", row, "Setup")) for name in columns),
            ]
            for row, cells in zip(machines, tables, strict=True)
        ]
        return [_headings("Machine", "From", *columns.values()), *rows]

    def _settings(self) -> list[Sheet]:
        dated = [
            (row, name)
            for route in self.routes
            for row in route
            for name in ("Due", "Release")
            if read_date(self._text(row, name))
        ]
        settings = {}
        if dated and not (self.base and setting(self.base, "Start")):
            settings["Start"] = f"{date.today()} 00:00"
            self._say(
                *dated[0],
                _("The plan starts today, and has no shifts yet. Set Start in Settings, and fill in Shifts."),
                Severity.WARNING,
            )
        if not self.base:
            aims = [
                "weighted_tardiness" if "Due" in self.table.places else "makespan",
                *["setup_time"] * ("Setup" in self.table.places),
            ]
            settings = {
                "Plan type": "shop",
                "Objectives": ", ".join(aims),
                "Time unit": self.table.findings.time_unit,
            } | settings
        return [Sheet("Settings", (("Setting", "Value"), *settings.items()))] if settings else []


def _headings(*names: str) -> list[Cell]:
    return [(name, 0, name) for name in names]


ORDER_LISTS = {"shop": OrderList(COLUMNS, is_enough, build)}
"""By the name of the plan type."""
