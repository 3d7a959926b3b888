"""What each sheet of a file is read as: one of a plan's own sheets, a part of an ERP's export, or nothing."""

from collections.abc import Iterator, Mapping, Sequence

from planner_gui.importing.orders.reading.parts import ORDERS, PARTS, WORK_CENTRES, Part
from planner_gui.importing.orders.reading.recognition import is_list, part_called, recognised, surveyed
from planner_gui.importing.prices.survey import COLUMNS, Survey
from planner_gui.importing.recipe import LEFT_OUT, OWN, PRICES, Recipe
from planner_gui.importing.tables.headers import by_name, header_row, loose, matched
from planner_gui.importing.tables.layouts import roles
from planner_gui.plans.plan_type import PlanType
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.schema.tariff import TARIFF, WAITING, WHEN_IT_PAYS
from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.edits import setting
from planner_gui.sheets.problems import BadFile
from planner_gui.sheets.reading.source import Source
from planner_gui.sheets.schema import SETTINGS, Column, Layout
from planner_gui.words import _, listed

_BUILT = ("Machines", "Jobs", "Times", "Routes")
"""An export may have sheets of these names too. Its others, such as Shifts, are read as ours."""
_FIRST_RELEASE = {
    *_BUILT[:3],
    "Settings",
    "Stages",
    "Eligibility",
    "Costs",
    "Setups",
    "Maintenance",
    "Shifts",
    "Pins",
    "Families",
}
"""Under any other name of ours, a workbook may well have a sheet of the planner's own."""


def titles(plan_type: PlanType) -> dict[str, str]:
    """All that a sheet can be read as, in words."""
    parts = {part.use: part.title for part in PARTS.values() if plan_type is SHOP}
    parts |= {PRICES: _("day-ahead prices")} if parts else {}
    own = {layout.name: layout.name for layout in plan_type.schema.layouts}
    return parts | own | {OWN: _("my own notes"), LEFT_OUT: _("nothing")}


def columns_of(use: str, plan_type: PlanType) -> Sequence[Column]:
    if use == PRICES:
        return COLUMNS
    return PARTS[use].columns if use in PARTS else roles(plan_type.schema.layout(use))


def plan_type_in(source: Source, recipe: Recipe) -> PlanType:
    """The one that the file names, or else the one that it has most sheets of."""
    sheets = source.book.sheets
    settings = next(
        (s for s in sheets if key(recipe.uses.get(s.name, s.name)) == key(SETTINGS.name)), Sheet("")
    )
    top = header_row(settings, by_name(SETTINGS.columns, {}))
    named = PLAN_TYPES.get(key(setting(Book((Sheet(SETTINGS.name, settings.rows[top:]),)), "Plan type")))

    def known(plan_type: PlanType) -> int:
        return sum(use not in (OWN, LEFT_OUT) for use in uses_of(source, recipe, plan_type, None).values())

    if named:
        return named
    others = [
        each for each in PLAN_TYPES.values() if each is not SHOP and _has_sheets_of(source, recipe, each)
    ]
    return max((SHOP, *others), key=known) if others else SHOP


def uses_of(source: Source, recipe: Recipe, plan_type: PlanType, base: Book | None) -> dict[str, str]:
    """A sheet goes by its name, or by a synonym; unless the file is an export, whose sheets go by their columns."""
    uses = _by_names(source, recipe, plan_type)
    if plan_type is not SHOP or _is_a_plan(source, recipe, uses, base):
        return uses
    parts = _parts(source, recipe, uses, base)
    is_anything = any(use not in (OWN, LEFT_OUT) for use in uses.values())
    for name, use in uses.items():
        if name in parts:
            uses[name] = parts[name].use
        elif name in source.hidden_sheets and name not in recipe.uses and (parts or not is_anything):
            uses[name] = LEFT_OUT
        elif parts and use in _BUILT:
            uses[name] = OWN
    if not (parts or is_anything):
        for name in (name for name, use in uses.items() if use == OWN and name not in recipe.uses):
            uses[name] = PRICES if Survey(source.book.sheet(name)).is_plainly_a_list else OWN
    return uses


def _parts(source: Source, recipe: Recipe, uses: Mapping[str, str], base: Book | None) -> dict[str, Part]:
    """Into an open plan, a wish for Jobs means the sheet Jobs. In a file by itself, it means the orders."""
    called = PARTS.get if base else part_called
    wishes = {name: part for name, use in recipe.uses.items() if name in uses and (part := called(use))}
    told = recipe.uses.keys() | source.hidden_sheets
    sheets = [
        sheet
        for sheet in source.book.sheets
        if sheet.name in wishes or (sheet.name not in told and uses[sheet.name] in (OWN, *_BUILT))
    ]
    if base and not recipe.filled and len(sheets) == 1 and (use := uses[sheets[0].name]) in _BUILT:
        # One of our sheets for the open plan, unless it is a whole list that happens to be called Jobs.
        is_whole = use == "Jobs" and is_list(surveyed(sheets[0], ORDERS, recipe))
        return {sheets[0].name: ORDERS} if is_whole else {}
    return recognised(sheets, recipe, wishes)


def spelt_out(wishes: Mapping[str, str], source: Source) -> dict[str, str]:
    """A recipe's uses, from the names that the planner has typed. A blank leaves a sheet out. Raises `BadFile`."""
    ours = [layout.name for each in PLAN_TYPES.values() for layout in each.schema.layouts]
    ours, uses = [*ours, PRICES, OWN, LEFT_OUT], {}
    for theirs, use in wishes.items():
        if not (sheet := source.book.find(theirs)):
            names = listed([each.name for each in source.book.sheets], 12)
            raise BadFile(_("The file has no sheet called “{}”. It has: {}.").format(theirs, names))
        part, use = part_called(use), PRICES if key(use) == "prices" else use
        if (
            not (name := next((each for each in ours if key(each) == key(use)), part.use if part else ""))
            and use
        ):
            known = ", ".join(
                dict.fromkeys((*(part.names[0] for part in PARTS.values()), *ours[:-3], "Prices"))
            )
            raise BadFile(_("Shopfront has no sheet called “{}”. Choose from: {}.").format(use, known))
        uses[sheet.name] = name or LEFT_OUT
    return uses


def _has_sheets_of(source: Source, recipe: Recipe, plan_type: PlanType) -> bool:
    return any(use not in (OWN, LEFT_OUT) for use in _by_names(source, recipe, plan_type).values())


def _by_names(source: Source, recipe: Recipe, plan_type: PlanType) -> dict[str, str]:
    layouts, uses = plan_type.schema.layouts, dict.fromkeys((sheet.name for sheet in source.book.sheets), OWN)
    for sheet in source.book.sheets:
        layout = plan_type.schema.layout(sheet.name)
        is_old = plan_type is not SHOP or layout.name in _FIRST_RELEASE
        if layout.columns and (is_old or _has_headings(sheet, layout, recipe)):
            uses[sheet.name] = layout.name
    for layout in layouts:
        for name in (name for name in uses if name not in source.hidden_sheets):
            if (
                loose(name) in map(loose, layout.aliases)
                and layout.name not in uses.values()
                and uses[name] == OWN
            ):
                uses[name] = layout.name
    wished = {name: use for name, use in recipe.uses.items() if name in uses and use in titles(plan_type)}
    if plan_type is SHOP:
        wished |= dict.fromkeys(_lists_for_tariff(source, recipe, wished), PRICES)
    return {
        name: OWN if use in wished.values() and use not in (*PARTS, PRICES, LEFT_OUT) else use
        for name, use in uses.items()
    } | wished


def _lists_for_tariff(source: Source, recipe: Recipe, wished: Mapping[str, str]) -> Iterator[str]:
    """A list that is merely called Tariff may be the planner's own, so the plan has to show a use for it."""
    said = key(" ".join(cell for row in source.book.sheet(SETTINGS.name).rows for cell in row)).replace(
        "_", ""
    )
    is_of_use = any(word in said for word in ("energycost", "carbon", key(WAITING.name + WHEN_IT_PAYS)))
    for sheet in source.book.sheets:
        is_called_so = is_of_use and key(sheet.name) == key(TARIFF.name)
        is_meant = wished.get(sheet.name, TARIFF.name * is_called_so) == TARIFF.name
        if is_meant and not _has_headings(sheet, TARIFF, recipe) and Survey(sheet).is_list:
            yield sheet.name


def _has_headings(sheet: Sheet, layout: Layout, recipe: Recipe) -> bool:
    chosen = recipe.chosen(sheet.name, layout.name)
    header = sheet.rows[header_row(sheet, by_name(layout.columns, chosen))] if sheet.rows else ()
    places = matched(header, layout.columns, chosen)
    return not header or all(column.name in places for column in layout.columns if column.required)


def _is_a_plan(source: Source, recipe: Recipe, uses: Mapping[str, str], base: Book | None) -> bool:
    """Whether the file is in our own sheets, though an ERP may call its sheets Jobs, Machines and Routes too."""
    sheets = {use: source.book.sheet(name) for name, use in uses.items()}
    if sheets.keys() & PARTS.keys() or (base and recipe.filled):
        return False
    if "Times" in sheets and ("Stages" in sheets or (base and base.find("Times"))):
        return True
    if "Routes" not in sheets or not _has_headings(sheets["Routes"], SHOP.schema.layout("Routes"), recipe):
        return False
    if "Machines" not in sheets:
        return base is not None
    if sheets.keys() & {"Settings", "Stages"} or (base and "Jobs" not in sheets):
        return True
    is_ours = (
        "Jobs" in sheets and "job" in map(key, sheets["Jobs"].header) and "Routes" not in recipe.uses.values()
    )
    return is_ours and not surveyed(sheets["Machines"], WORK_CENTRES, recipe).has("Number of machines")
