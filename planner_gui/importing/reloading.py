"""An import brought into the open plan, and what that changes."""

from dataclasses import dataclass

from planner_gui.importing.imported import Imported
from planner_gui.importing.recipe import ORDER_LIST, Into
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.edits import without_mentions, without_rows
from planner_gui.sheets.merging import keyed_rows, updated
from planner_gui.sheets.schema import Layout
from planner_gui.words import _, listed


@dataclass(frozen=True)
class Merged:
    """The names are those of the plan's jobs or products."""

    book: Book
    new: list[str]
    changed: list[str]
    vanished: list[str]

    def summary(self) -> str:
        lines = (
            (_("New ({}): {}"), self.new),
            (_("Changed ({}): {}"), self.changed),
            (_("Vanished, with any pins ({}): {}"), self.vanished),
        )
        told = [line.format(len(names), listed(names, 12)) for line, names in lines if names]
        return "\n".join(told) or _("No order is new, changed or gone.")


def merged(old: Book, result: Imported, into: str) -> Merged:
    """Sheets that the file lacks stay. An order list only fills its own columns, so the planner's others stay too."""
    plan_type, book = result.plan_type, old
    schema, items = plan_type.schema, plan_type.schema.layout(plan_type.items)
    from_list = ORDER_LIST in result.uses.values()
    for sheet in result.book.sheets:
        layout = schema.layout(sheet.name)
        keeps = layout.columns and (into == Into.UPDATE or (from_list and not layout.matrix))
        book = book.with_sheet(updated(old.sheet(sheet.name), sheet, layout) if keeps else sheet)
    if from_list and into != Into.UPDATE and result.book.find(items.name):
        present = keyed_rows(result.book.sheet(items.name), items)
        rows = keyed_rows(book.sheet(items.name), items)
        book = without_rows(
            book, schema, book.sheet(items.name), {row for name, row in rows.items() if name not in present}
        )
    domain = items.columns[0].defines
    before, after = schema.names(old), schema.names(book)
    vanished = {name: text for name, text in before[domain].items() if name not in after[domain]}
    # What the file itself says of a name that is gone is left for checking to find.
    tidied = without_mentions(book, schema, before, domain, set(vanished))
    book = Book(
        tuple(
            sheet
            if result.book.find(sheet.name) and not schema.layout(sheet.name).dependent
            else tidied.sheet(sheet.name)
            for sheet in book.sheets
        )
    )
    book = plan_type.merged(old, book)
    layouts = [layout for layout in schema.sheets if layout.unique == items.unique]
    was, now = ([_contents(each, layout) for layout in layouts] for each in (old, book))
    changed = [
        text
        for name, text in after[domain].items()
        if name in before[domain] and any(a.get(name) != b.get(name) for a, b in zip(was, now, strict=True))
    ]
    return Merged(
        book,
        [text for name, text in after[domain].items() if name not in before[domain]],
        changed,
        [*vanished.values()],
    )


def _contents(book: Book, layout: Layout) -> dict[str, dict[str, str]]:
    """By name, a row's filled cells under their headings."""
    sheet = book.sheet(layout.name)
    headings = [*map(key, sheet.header)]
    return {
        name: {heading: text for heading, text in zip(headings, sheet.rows[row], strict=False) if text}
        for (name,), row in keyed_rows(sheet, layout).items()
    }
