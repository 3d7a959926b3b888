"""What is doubtful about a file as a whole: hidden sheets and rows, second lists, and wishes that found nothing."""

from collections.abc import Mapping

from planner_gui.importing.orders.reading.parts import ORDERS, PARTS, WORK_CENTRES
from planner_gui.importing.orders.reading.recognition import is_list, is_orders, is_routing, surveyed
from planner_gui.importing.orders.vocabulary.headings import field_called
from planner_gui.importing.recipe import EVERY_SHEET, LEFT_OUT, OWN, Recipe, sheet_and_column
from planner_gui.importing.tables.findings import Findings, rows_listed
from planner_gui.importing.tables.headers import is_named, loose
from planner_gui.importing.tables.layouts import roles
from planner_gui.importing.tables.table import Table
from planner_gui.importing.tables.units import split_heading
from planner_gui.plans.plan_type import PlanType
from planner_gui.plans.shop import SHOP
from planner_gui.sheets.book import Sheet, key
from planner_gui.sheets.problems import BadFile, Problem, Severity
from planner_gui.sheets.reading.source import Source
from planner_gui.words import _

_MISSED = {"Jobs": (ORDERS, ("Quantity", "Due")), "Machines": (WORK_CENTRES, ("Number of machines",))}
"""In our own sheets, the columns whose default would change the plan if an ERP's heading stood for them."""


def tell_of_doubts(
    source: Source, recipe: Recipe, uses: Mapping[str, str], tables: Mapping[str, Table], findings: Findings
) -> None:
    is_export = not PARTS.keys().isdisjoint(uses.values())

    def warn(sheet: Sheet, message: str, row: int = 0, column: int = 0, asks: str = "") -> None:
        findings.problems.append(Problem(sheet.name, row, column, message, Severity.WARNING, asks))

    for sheet in source.book.sheets:
        use, is_hidden, is_wished = (
            uses[sheet.name],
            sheet.name in source.hidden_sheets,
            sheet.name in recipe.uses,
        )
        if table := tables.get(sheet.name):
            if is_hidden and not is_wished:
                warn(sheet, _("The sheet “{}” is hidden, but was read.").format(sheet.name))
            _tell_of_hidden_rows(sheet, source, table, recipe)
            if use in _MISSED:
                _tell_of_missed(sheet, table, use, recipe)
        elif (is_export or not tables) and use in (OWN, LEFT_OUT) and not is_wished and sheet.rows:
            survey = surveyed(sheet, ORDERS, recipe)
            if is_list(survey) or is_routing(survey) or is_orders(survey):
                message = (
                    _("The hidden sheet “{}” was not planned.")
                    if is_hidden
                    else _(
                        "“{}” looks like orders or routings too, but was not planned. To add it, say what it holds."
                    )
                )
                warn(sheet, message.format(sheet.name), survey.top, asks="sheets")


def _tell_of_hidden_rows(sheet: Sheet, source: Source, table: Table, recipe: Recipe) -> None:
    rows = [
        row
        for row in source.hidden_rows.get(sheet.name, ())
        if table.header_row < row < len(sheet.rows) and sheet.rows[row]
    ]
    table.hidden = len(rows)
    if rows:
        message = (
            _("Left out, since they are hidden or filtered out: {}.")
            if recipe.hidden_rows == "skip"
            else _("Read although they are hidden or filtered out: {}.")
        )
        severity = Severity.NOTE if recipe.hidden_rows else Severity.WARNING
        table.findings.problems.append(
            Problem(sheet.name, rows[0], 0, message.format(rows_listed(rows)), severity, "hidden_rows")
        )


def _tell_of_missed(sheet: Sheet, table: Table, use: str, recipe: Recipe) -> None:
    part, names = _MISSED[use]
    survey = surveyed(Sheet(sheet.name, (table.theirs, *map(tuple, table.rows[1:60]))), part, recipe)
    for name in (
        name for name in names if name not in table.places and name not in survey.by_hand | survey.guessed
    ):
        if (
            (place := survey.places.get(name)) is not None
            and place not in table.places.values()
            and not survey.top
        ):
            message = _("“{}” is kept as your own column, and not planned with. ").format(
                table.heading(place)
            )
            cure = _("If it is the {}, read it as that.") if use == "Jobs" else _("Give each machine a row.")
            table.say(
                0, place, message + cure.format(name), Severity.WARNING, f"columns:{name}" * (use == "Jobs")
            )


def check_mapping(recipe: Recipe, plan_type: PlanType, tables: Mapping[str, Table]) -> None:
    """A wish that names none of the file's sheets has to come true in one. Raises `BadFile`."""
    parts = [*PARTS.values()] if plan_type is SHOP else []
    headings = {
        loose(each)
        for table in tables.values()
        for heading in table.theirs
        for each in (heading, split_heading(heading)[0])
    }
    for wish, theirs in recipe.columns.get(EVERY_SHEET, {}).items():
        sheet, ours = sheet_and_column(wish)
        anywhere = not sheet or key(sheet) in map(key, tables)
        fields = [f for part in parts if anywhere or key(sheet) in map(key, part.names) for f in part.fields]
        columns = [
            c
            for each in plan_type.schema.sheets
            if anywhere or key(sheet) == key(each.name)
            for c in roles(each)
        ]
        if not (fields or columns):
            raise BadFile(_("Neither Shopfront nor the file has a sheet called “{}”.").format(sheet))
        if not (field_called(ours, fields) or any(is_named(column, ours, columns) for column in columns)):
            known = ", ".join(dict.fromkeys(each.name for each in fields or columns))
            raise BadFile(
                _("Shopfront has no column called “{}”. An import can fill: {}.").format(ours, known)
            )
        if theirs and tables and loose(theirs) not in headings:
            raise BadFile(_("The file has no column headed “{}”.").format(theirs))
