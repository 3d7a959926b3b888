"""What a cyclic plan can try: one more machine in a stage."""

from planner_gui.plans.cyclic.schema import SCHEMA, STAGES
from planner_gui.plans.variant import Variant
from planner_gui.sheets.book import Book
from planner_gui.sheets.edits import completed
from planner_gui.sheets.form import Form
from planner_gui.words import _


def remedies(book: Book, _case: object, _plan: object) -> list[Variant]:
    sheet = completed(book, SCHEMA, STAGES.name)
    place = STAGES.places(sheet)["Machines"]
    return [
        Variant(
            _("One more machine in {}").format(row["Stage"]),
            book.with_sheet(sheet.with_cells({(row.row, place): str(row["Machines"] + 1)})),
            _("Machines goes from {} to {}.").format(row["Machines"], row["Machines"] + 1),
            STAGES.name,
        )
        for row in Form(book, SCHEMA).records(STAGES.name)
    ]
