"""An import brought into the open plan, and what that changes."""

from dataclasses import dataclass

from planner_gui.importing.imported import Imported
from planner_gui.importing.orders.plan import Built
from planner_gui.importing.orders.refreshing import refreshed
from planner_gui.importing.recipe import Into, Recipe
from planner_gui.plans.shop.schema.tariff import TARIFF
from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.edits import without_mentions
from planner_gui.sheets.merging import Edits, updated
from planner_gui.sheets.schema import SETTINGS, Layout, Schema
from planner_gui.words import _, listed


@dataclass(frozen=True)
class Merged:
    """The names are those of the plan's jobs or products."""

    book: Book
    new: list[str]
    changed: list[str]
    vanished: list[str]
    edits: Edits

    def summary(self) -> str:
        lines = (
            (_("New ({}): {}"), self.new),
            (_("Changed ({}): {}"), self.changed),
            (_("Finished or vanished, with any pins ({}): {}"), self.vanished),
        )
        edits = (
            (_("Your edits that were kept ({}): {}"), self.edits.kept),
            (_("Your edits that gave way to changes in the file ({}): {}"), self.edits.replaced),
        )
        told = [line.format(len(names), listed(names, 12)) for line, names in lines if names]
        told = told or [_("No order is new, changed or gone.")]
        return "\n".join([*told, *(line.format(len(names), listed(names)) for line, names in edits if names)])


def merged(old: Book, result: Imported, recipe: Recipe) -> Merged:
    """Sheets that the file lacks stay. An export only fills its own columns, so the planner's others stay too."""
    plan_type, edits = result.plan_type, Edits()
    schema, items = plan_type.schema, plan_type.schema.layout(plan_type.items)
    domain, before = items.columns[0].defines, schema.names(old)
    if result.export:
        book, edits = _with_export(old, result, result.export, recipe)
    else:
        book = _with_sheets(old, result, recipe.into)
    if result.prices:
        book = book.with_sheet(result.book.sheet(TARIFF.name))
    book = plan_type.merged(old, book)
    after = schema.names(book)[domain]
    was, now = (_contents(each, schema, items) for each in (old, book))
    return Merged(
        book,
        [text for name, text in after.items() if name not in before[domain]],
        [text for name, text in after.items() if name in before[domain] and was.get(name) != now.get(name)],
        [text for name, text in before[domain].items() if name not in after],
        edits,
    )


def _with_export(old: Book, result: Imported, export: Built, recipe: Recipe) -> tuple[Book, Edits]:
    """Jobs that the planner has added stay, where the last import tells which those are."""
    last = Book(tuple(Sheet.of(name, rows) for name, rows in recipe.filled.items()))
    earlier, listed_now = (
        result.plan_type.schema.names(each)["job"].keys()
        for each in (last if last.sheets else old, result.book)
    )
    gone = {*map(key, export.finished), *(earlier - listed_now if recipe.into != Into.UPDATE else ())}
    book, edits = refreshed(old, last, Book(tuple(export.sheets)), gone)
    for sheet in result.book.sheets:
        layout = result.plan_type.schema.layout(sheet.name)
        if not layout.columns:
            book = book.with_sheet(sheet)
        elif layout is SETTINGS or layout.name in result.uses.values():
            book = book.with_sheet(updated(book.sheet(sheet.name), sheet, layout))
    return book, edits


def _with_sheets(old: Book, result: Imported, into: str) -> Book:
    schema, book = result.plan_type.schema, old
    for sheet in result.book.sheets:
        layout = schema.layout(sheet.name)
        keeps = layout.columns and into == Into.UPDATE
        book = book.with_sheet(updated(old.sheet(sheet.name), sheet, layout) if keeps else sheet)
    domain, before = schema.layout(result.plan_type.items).columns[0].defines, schema.names(old)
    vanished = before[domain].keys() - schema.names(book)[domain].keys()
    # What the file itself says of a name that is gone is left for checking to find.
    tidied = without_mentions(book, schema, before, domain, vanished)
    return Book(
        tuple(
            sheet
            if result.book.find(sheet.name) and not schema.layout(sheet.name).dependent
            else tidied.sheet(sheet.name)
            for sheet in book.sheets
        )
    )


def _contents(book: Book, schema: Schema, items: Layout) -> dict[str, list[dict[str, str]]]:
    """By the name of an item, the filled cells of its own rows and of those of the product that it makes."""
    rows: dict[str, list[dict[str, str]]] = {}
    domain = items.columns[0].defines
    for layout in schema.sheets:
        first, sheet = layout.columns[0], book.sheet(layout.name)
        if domain in (first.defines, *first.refers[:1]):
            headings = [*map(key, sheet.header)]
            for name, row in zip(layout.cells(book, first.name), sheet.rows[1:], strict=True):
                cells = {heading: text for heading, text in zip(headings, row, strict=False) if text}
                rows.setdefault(key(name), []).append(cells)
    products = zip(items.cells(book, items.columns[0].name), items.cells(book, "Product"), strict=True)
    return {
        key(name): rows.get(key(name), []) + rows.get(key(product), []) * bool(product)
        for name, product in products
    }
