"""From a file and a recipe to sheets of a plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from planner_gui.importing.orders.order_list import ORDER_LISTS, OrderList
from planner_gui.importing.recipe import EVERY_SHEET, LEFT_OUT, ORDER_LIST, OWN, Into, Recipe
from planner_gui.importing.tables.columns import Habits, shown_decimals
from planner_gui.importing.tables.findings import Findings
from planner_gui.importing.tables.headers import by_name, header_row, is_named, loose, matched
from planner_gui.importing.tables.layouts import read_as, roles
from planner_gui.importing.tables.table import Origin, Table
from planner_gui.importing.tables.units import split_heading
from planner_gui.plans.plan_type import PlanType
from planner_gui.plans.registry import PLAN_TYPES, plan_type_of
from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.edits import setting
from planner_gui.sheets.merging import updated
from planner_gui.sheets.problems import BadFile, Problem, Severity
from planner_gui.sheets.reading import csv_files
from planner_gui.sheets.reading.source import Source
from planner_gui.sheets.reading.workbook import read_workbook
from planner_gui.sheets.schema import SETTINGS, Layout
from planner_gui.words import _


@dataclass
class Imported:
    """`book` has only what came from the file. `uses` and `tables` are by its sheets, and `origins` by ours."""

    plan_type: PlanType
    uses: dict[str, str]
    findings: Findings
    book: Book = field(default_factory=Book)
    tables: dict[str, Table] = field(default_factory=dict)
    origins: dict[str, Origin] = field(default_factory=dict)
    remarks: list[Problem] = field(default_factory=list)

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.findings.problems if problem.severity is Severity.ERROR]

    @property
    def is_plain(self) -> bool:
        """Whether it is a plan in our own sheets, with nothing to ask or to confirm."""
        return not self.findings.problems and ORDER_LIST not in self.uses.values() and bool(self.tables)

    def located(self, problem: Problem) -> Problem:
        """A problem of the imported sheets, at its cell in the file."""
        if not (origin := self.origins.get(key(problem.sheet))):
            return problem
        sheet, row, column = origin(problem.row, problem.column)
        return replace(problem, sheet=sheet, row=row, column=column)

    def notes(self) -> list[Problem]:
        """All that there is to say of the reading, at the file's cells."""
        return sorted(
            [*self.findings.problems, *map(self.located, self.remarks)], key=lambda problem: problem.severity
        )


def order_list_of(plan_type: PlanType) -> OrderList | None:
    return ORDER_LISTS.get(plan_type.name)


def read_source(recipe: Recipe) -> Source:
    """A CSV file that is named after one of a plan's sheets stands for its folder. Raises `BadFile`."""
    path = Path(recipe.path)
    if path.suffix.lower() in csv_files.SUFFIXES and not path.is_dir():
        ours = any(each.schema.layout(path.stem).columns for each in PLAN_TYPES.values())
        together = ours and path.suffix.lower() == ".csv" and path.is_file() and not recipe.alone
        return csv_files.read_csv(csv_files.files_in(path.parent) if together else [path], recipe.encoding)
    return (
        csv_files.read_csv(csv_files.files_in(path), recipe.encoding)
        if path.is_dir()
        else read_workbook(path)
    )


def imported(source: Source, recipe: Recipe, open_book: Book | None = None) -> Imported:
    """The open plan lends its type, its settings and its names, unless the recipe makes a new one."""
    base = open_book if open_book and recipe.into != Into.NEW else None
    plan_type = plan_type_of(base) if base else _plan_type(source, recipe)
    result = Imported(
        plan_type, _uses(source, recipe, plan_type), Findings(Habits(), problems=list(source.notes))
    )
    schema, findings, known = plan_type.schema, result.findings, base or Book()
    order = {
        layout.name: rank
        for rank, layout in enumerate(sorted(schema.layouts, key=lambda each: bool(each.matrix)))
    }
    sheets: dict[str, tuple[Sheet, ...]] = {}
    marks = shown_decimals(
        {
            text
            for sheet in source.book.sheets
            if result.uses[sheet.name] not in (OWN, LEFT_OUT)
            for row in sheet.rows
            for text in row
            if "," in text or "." in text
        }
    )
    for sheet in sorted(source.book.sheets, key=lambda sheet: order.get(result.uses[sheet.name], len(order))):
        use, chosen, unit = result.uses[sheet.name], recipe.chosen(sheet.name), schema.setting("Time unit")
        usual = (
            "point" if sheet.name not in source.local and not marks else min(marks) if len(marks) == 1 else ""
        )
        findings.habits = Habits(recipe.date_order, recipe.decimal or usual)
        findings.has_dates = bool(setting(known, "Start"))
        findings.time_unit = key(setting(known, "Time unit")) or (unit.default if unit else "")
        if use == ORDER_LIST and (order_list := order_list_of(plan_type)):
            table = result.tables[sheet.name] = Table(
                source.unmerged(sheet), by_name(order_list.columns, chosen), findings
            )
            book, origins = order_list.build(table, base)
            sheets[sheet.name] = book.sheets
            result.origins |= origins
        elif use in order:
            layout = schema.layout(use)
            own, result.origins[key(use)], result.tables[sheet.name] = read_as(
                source.unmerged(sheet), layout, schema, schema.names(known), chosen, findings
            )
            sheets[sheet.name] = (replace(own, name=sheet.name if key(sheet.name) == key(use) else use),)
            known = _with_both(known, own, layout)
        elif use != LEFT_OUT:
            sheets[sheet.name] = (Sheet.of(sheet.name, ([f"{text}" for text in row] for row in sheet.rows)),)
    ranks = (
        {key(layout.name): rank for rank, layout in enumerate(schema.layouts)}
        if Path(recipe.path).suffix.lower() in ("", ".csv")
        else {}
    )
    found = [each for sheet in source.book.sheets for each in sheets.get(sheet.name, ())]
    result.book = Book(tuple(sorted(found, key=lambda sheet: ranks.get(key(sheet.name), len(ranks)))))
    result.book, result.remarks = plan_type.imported(result.book, known)
    _check_mapping(recipe.columns.get(EVERY_SHEET, {}), result)
    return result


def _with_both(book: Book, sheet: Sheet, layout: Layout) -> Book:
    """A book that has the names of both, for recognising headings."""
    return book.with_sheet(
        sheet if layout is SETTINGS or not layout.unique else updated(book.sheet(sheet.name), sheet, layout)
    )


def _plan_type(source: Source, recipe: Recipe) -> PlanType:
    settings = next(
        (s for s in source.book.sheets if key(recipe.uses.get(s.name, s.name)) == key(SETTINGS.name)),
        Sheet(""),
    )
    top = header_row(settings, by_name(SETTINGS.columns, {}))
    named = PLAN_TYPES.get(key(setting(Book((Sheet(SETTINGS.name, settings.rows[top:]),)), "Plan type")))

    def recognised(plan_type: PlanType) -> int:
        return sum(use not in (OWN, LEFT_OUT) for use in _uses(source, recipe, plan_type).values())

    return named or max(PLAN_TYPES.values(), key=recognised)


def _uses(source: Source, recipe: Recipe, plan_type: PlanType) -> dict[str, str]:
    """A sheet goes by its name, or by a synonym. A file that has too few of ours may be an order list."""
    layouts, sheets = plan_type.schema.layouts, source.book.sheets
    uses = {
        sheet.name: next((each.name for each in layouts if key(each.name) == key(sheet.name)), OWN)
        for sheet in sheets
    }
    for layout in layouts:
        for sheet in sheets:
            if (
                loose(sheet.name) in map(loose, layout.aliases)
                and layout.name not in uses.values()
                and uses[sheet.name] == OWN
            ):
                uses[sheet.name] = layout.name
    if (order_list := order_list_of(plan_type)) and sum(
        layout.required and layout.name in uses.values() for layout in layouts
    ) < 2:
        for sheet in sheets:
            columns, chosen = order_list.columns, recipe.chosen(sheet.name)
            places = (
                matched(sheet.rows[header_row(sheet, by_name(columns, chosen))], columns, chosen)
                if sheet.rows
                else {}
            )
            could_be = uses[sheet.name] == OWN or not plan_type.schema.layout(uses[sheet.name]).matrix
            if (
                could_be
                and order_list.is_enough(places)
                and ORDER_LIST not in (*uses.values(), *recipe.uses.values())
            ):
                uses[sheet.name] = ORDER_LIST
    possible = {
        OWN,
        LEFT_OUT,
        *(layout.name for layout in layouts),
        *[ORDER_LIST] * bool(order_list_of(plan_type)),
    }
    return uses | {name: use for name, use in recipe.uses.items() if name in uses and use in possible}


def _check_mapping(chosen: Mapping[str, str], result: Imported) -> None:
    """A wish for every sheet has to come true in one."""
    order_list = order_list_of(result.plan_type)
    columns = [column for layout in result.plan_type.schema.sheets for column in roles(layout)]
    groups = [columns, order_list.columns if order_list else ()]
    headings = {
        loose(each)
        for table in result.tables.values()
        for heading in table.theirs
        for each in (heading, split_heading(heading)[0])
    }
    for ours, theirs in chosen.items():
        if not any(is_named(column, ours, group) for group in groups for column in group):
            known = ", ".join(column.name for column in groups[1] or columns)
            raise BadFile(
                _("Shopfront has no column called “{}”. An import can fill: {}.").format(ours, known)
            )
        if theirs and result.tables and loose(theirs) not in headings:
            raise BadFile(_("The file has no column headed “{}”.").format(theirs))
