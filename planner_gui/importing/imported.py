"""From a file and a recipe to sheets of a plan."""

from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from planner_gui.importing.doubts import check_mapping, tell_of_doubts
from planner_gui.importing.orders.plan import Built, built
from planner_gui.importing.orders.reading.export import Export
from planner_gui.importing.orders.reading.parts import PARTS
from planner_gui.importing.orders.vocabulary.measures import measure_of
from planner_gui.importing.prices.reading import PriceList
from planner_gui.importing.prices.survey import Survey
from planner_gui.importing.prices.tariff import Overlay
from planner_gui.importing.recipe import LEFT_OUT, OWN, PRICES, Into, Recipe
from planner_gui.importing.tables.columns import Habits, shown_date_orders, shown_decimals
from planner_gui.importing.tables.findings import Findings
from planner_gui.importing.tables.layouts import read_as
from planner_gui.importing.tables.table import Origin, Table
from planner_gui.importing.uses import plan_type_in, uses_of
from planner_gui.plans.plan_type import Checked, PlanType
from planner_gui.plans.registry import plan_type_of
from planner_gui.plans.shop.schema.tariff import TARIFF
from planner_gui.sheets.book import Book, Sheet, key, own_name
from planner_gui.sheets.clock import SECONDS
from planner_gui.sheets.dates import read_date
from planner_gui.sheets.edits import setting
from planner_gui.sheets.merging import updated
from planner_gui.sheets.problems import Problem, Severity
from planner_gui.sheets.reading.source import Source
from planner_gui.sheets.schema import SETTINGS, Layout
from planner_gui.words import _


@dataclass
class Imported:
    """`book` has only what came from the file. `uses` and `tables` are by its sheets, and `origins` by ours.

    `export` is what was built, if the file is an ERP's export, and `joins` say how its sheets belong together.
    `prices` sums up each list of prices. With one, Tariff has the open plan's rows too.
    """

    plan_type: PlanType
    uses: dict[str, str]
    findings: Findings
    book: Book = field(default_factory=Book)
    tables: dict[str, Table] = field(default_factory=dict)
    origins: dict[str, Origin] = field(default_factory=dict)
    remarks: list[Problem] = field(default_factory=list)
    export: Built | None = None
    joins: list[str] = field(default_factory=list)
    prices: list[str] = field(default_factory=list)

    @property
    def is_only_prices(self) -> bool:
        return {self.uses[name] for name in self.tables} == {PRICES}

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.findings.problems if problem.severity is Severity.ERROR]

    @property
    def is_plain(self) -> bool:
        """Whether it is a plan in our own sheets, with nothing to ask or to confirm."""
        return not self.findings.problems and not self.export and bool(self.tables)

    def located(self, problem: Problem) -> Problem:
        """A problem of the imported sheets, at its cell in the file."""
        if not (origin := self.origins.get(key(problem.sheet))):
            return problem
        sheet, row, column = origin(problem.row, problem.column)
        return replace(problem, sheet=sheet, row=row, column=column)

    def notes(self, checked: Checked | None = None) -> list[Problem]:
        """All that there is to say of the reading, and of checking `book`, at the file's cells.

        Where the reading has an error, what checking makes of that cell adds nothing.
        """
        known = {problem.cell for problem in self.errors} | self.findings.waiting
        found = map(self.located, checked.problems if checked and self.book.sheets else ())
        problems = [
            *self.findings.problems,
            *map(self.located, self.remarks),
            *(p for p in found if p.cell not in known),
        ]
        return sorted(problems, key=lambda problem: problem.severity)

    def settled(self, recipe: Recipe) -> Recipe:
        """The recipe to keep: its wishes as they were understood, and the sheets that an export has filled."""
        sheets = self.export.sheets if self.export else []
        uses = {name: self.uses.get(name, use) for name, use in recipe.uses.items()}
        return replace(recipe, uses=uses, filled={sheet.name: [*map(list, sheet.rows)] for sheet in sheets})


def imported(source: Source, recipe: Recipe, open_book: Book | None = None) -> Imported:
    """The open plan lends its type, its settings and its names, unless the recipe makes a new one."""
    base = open_book if open_book and recipe.into != Into.NEW else None
    return _Importer(source, recipe, base).read()


class _Importer:
    def __init__(self, source: Source, recipe: Recipe, base: Book | None) -> None:
        self.source, self.recipe, self.base, self.known = source, recipe, base, base or Book()
        plan_type = plan_type_of(base) if base else plan_type_in(source, recipe)
        self.schema, self.uses = plan_type.schema, uses_of(source, recipe, plan_type, base)
        self.findings = Findings(Habits(), problems=list(source.notes))
        self.result = Imported(plan_type, self.uses, self.findings)
        self.sheets: dict[str, Sheet] = {}
        read = (sheet for sheet in source.book.sheets if self.uses[sheet.name] not in (OWN, LEFT_OUT))
        self.marks = shown_decimals(
            {text for sheet in read for row in sheet.rows for text in row if "," in text or "." in text}
        )

    def read(self) -> Imported:
        """Names are read before the sheets that have them as headings."""
        result, layouts = self.result, self.schema.layouts
        for layout in (layout for layout in layouts if not layout.matrix):
            self._read_own(layout)
        if parts := {name: PARTS[use] for name, use in self.uses.items() if use in PARTS}:
            self._use_habits([*parts])
            self._use_other_dates([*parts])
            export = Export(self.source, parts, self.recipe, self.findings)
            self._take(built(export, self.known, self.base is None, "Setups" in self.uses.values()))
            result.tables, result.joins = result.tables | export.tables, export.joins
        for layout in (layout for layout in layouts if layout.matrix):
            self._read_own(layout)
        for name in (name for name, use in self.uses.items() if use == PRICES):
            self._read_prices(name)
        if not (result.export and result.errors):
            result.book, result.remarks = result.plan_type.imported(self._book(), self.known)
        check_mapping(self.recipe, result.plan_type, result.tables)
        tell_of_doubts(self.source, self.recipe, self.uses, result.tables, self.findings)
        return result

    def _use_habits(self, names: list[str]) -> None:
        # In an export's workbook, a number that is text was written by who knows which locale.
        is_local = any(
            name in self.source.local or (self.uses[name] in PARTS and name not in self.source.lengths)
            for name in names
        )
        usual = min(self.marks) if len(self.marks) == 1 else "" if self.marks or is_local else "point"
        self.findings.habits = Habits(self.recipe.date_order, self.recipe.decimal or usual)
        unit = self.schema.setting("Time unit")
        self.findings.has_dates = bool(setting(self.known, "Start") or self.recipe.start)
        self.findings.time_unit = (
            key(setting(self.known, "Time unit")) or self._wished_unit() or (unit.default if unit else "")
        )

    def _use_other_dates(self, names: list[str]) -> None:
        """One program writes all its dates one way, so any column of an export can tell for the others."""
        texts = {text for name in names for row in self.source.book.sheet(name).rows for text in row}
        if not self.recipe.date_order and len(orders := shown_date_orders(texts)) == 1:
            self.findings.habits = replace(self.findings.habits, date_order=min(orders))

    def _wished_unit(self) -> str:
        """For a new plan in our own sheets that names none."""
        seconds = (
            None
            if self.base or PARTS.keys() & {*self.uses.values()}
            else measure_of(self.recipe.unit).seconds
        )
        return next((name for name, each in SECONDS.items() if each == seconds), "")

    def _read_own(self, layout: Layout) -> None:
        for sheet in (sheet for sheet in self.source.book.sheets if self.uses[sheet.name] == layout.name):
            self._use_habits([sheet.name])
            hidden = self.source.hidden_rows.get(sheet.name, ()) if self.recipe.hidden_rows == "skip" else ()
            shown = self.source.unmerged(sheet).with_cells(
                {(row, place): "" for row in hidden for place in range(sheet.width)}
            )
            chosen = self.recipe.chosen(sheet.name, layout.name)
            own, self.result.origins[key(layout.name)], self.result.tables[sheet.name] = read_as(
                shown, layout, self.schema, self.schema.names(self.known), chosen, self.findings
            )
            self.sheets[sheet.name] = replace(
                own, name=sheet.name if key(sheet.name) == key(layout.name) else layout.name
            )
            self._learn(own, layout)

    def _read_prices(self, name: str) -> None:
        self._use_habits([name])
        result, recipe, currency = self.result, self.recipe, setting(self.known, "Currency")
        start = read_date(recipe.start or setting(self.known, "Start"))
        sheet = self.source.unmerged(self.source.book.sheet(name))
        survey = Survey(sheet, recipe.chosen(name, TARIFF.name, "Prices"), currency)
        listed = PriceList(survey, self.findings, self.source.lengths.get(name, ()))
        result.tables[name] = listed.table
        if not (
            prices := listed.read(start[0].date() if start else date.today(), recipe.price_unit, currency)
        ):
            return
        if start and prices[-1].period.end <= start[0]:
            listed.table.say(0, 0, _("These prices end before the plan's Start."), Severity.WARNING)
        overlay, ours = Overlay(self.known, prices, listed.table), key(TARIFF.name)
        tariff, result.origins[ours] = overlay.sheet(result.origins.get(ours))
        self.known = self.known.with_sheet(tariff)
        result.prices.append(overlay.summary())

    def _learn(self, sheet: Sheet, layout: Layout) -> None:
        """The plan so far gets the names of both, for recognising headings."""
        both = (
            updated(self.known.sheet(sheet.name), sheet, layout)
            if layout.unique and layout is not SETTINGS
            else sheet
        )
        self.known = self.known.with_sheet(both)

    def _take(self, export: Built) -> None:
        self.result.export = export
        self.result.origins = export.origins | self.result.origins
        for sheet in export.sheets:
            self._learn(sheet, self.schema.layout(sheet.name))

    def _book(self) -> Book:
        """In the order of a workbook's sheets. Files in a folder, and an export, have none of ours."""
        names, export = [*self.uses], self.result.export
        for sheet in (sheet for sheet in self.source.book.sheets if self.uses[sheet.name] == OWN):
            is_taken = self.schema.layout(sheet.name).columns and (
                export
                or self.result.prices
                or sheet.name in self.recipe.uses
                or self.schema.layout(sheet.name).name in self.uses.values()
            )
            rows = ([f"{text}" for text in row] for row in sheet.rows)
            self.sheets[sheet.name] = Sheet.of(own_name(sheet.name, names) if is_taken else sheet.name, rows)
        book = Book(tuple(self.sheets[name] for name in names if name in self.sheets))
        if self.result.prices:
            book = book.with_sheet(self.known.sheet(TARIFF.name))
        for sheet in export.sheets if export else ():
            book = book.with_sheet(updated(book.sheet(sheet.name), sheet, self.schema.layout(sheet.name)))
        settings = dict(export.settings) if export else {}
        if not self.base:
            unit = "" if setting(book, "Time unit") else self._wished_unit()
            settings |= {
                name: value for name, value in (("Start", self.recipe.start), ("Time unit", unit)) if value
            }
        for name, value in settings.items():
            book = _with_setting(book, name, value, self.result.plan_type)
        if not export and Path(self.recipe.path).suffix.lower() not in ("", ".csv"):
            return book
        ranks = {key(layout.name): rank for rank, layout in enumerate(self.schema.layouts)}
        return Book(tuple(sorted(book.sheets, key=lambda sheet: ranks.get(key(sheet.name), len(ranks)))))


def _with_setting(book: Book, name: str, value: str, plan_type: PlanType) -> Book:
    """Without rows for the other settings, which would blank those of an open plan."""
    if not plan_type.schema.setting(name):
        return book
    row = Sheet(SETTINGS.name, (("Setting", "Value"), (name, value)))
    return book.with_sheet(updated(book.sheet(SETTINGS.name), row, SETTINGS))
