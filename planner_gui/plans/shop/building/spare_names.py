"""Names that a plan may use although no sheet defines them."""

from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.matrices import TIMES
from planner_gui.plans.shop.schema.routes import ROUTES
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.form import Form
from planner_gui.sheets.problems import Severity, nearest
from planner_gui.words import _

MOST_COMPARED = 40_000
"""Pairs of names, in the search for what was meant."""


def spare_names(book: Book) -> dict[str, dict[str, str]]:
    """A route may be for a product with no order today. Where jobs have families, so may a row of Times."""
    names = SCHEMA.names(book)
    known = names["job"] | names["family"]
    timed = TIMES.cells(book, "Job") if names["family"] else []
    families = {key(name): name for name in timed if name and key(name) not in known}
    known |= names["product"]
    routed = dict.fromkeys(ROUTES.cells(book, "Product"))
    return {
        "family": families,
        "product": {key(name): name for name in routed if name and key(name) not in known},
    }


def warn_of_resting(form: Form, resting: dict[str, str]) -> None:
    in_use = [
        name for domain in ("job", "family") for k, name in form.names[domain].items() if k not in resting
    ]
    for count, record in enumerate(r for r in form.records("Times") if key(r["Job"][1]) in resting):
        message = _("There is no job or family called “{}”, so this row is not used.").format(
            record["Job"][1]
        )
        if count * max(len(in_use), 2000) < MOST_COMPARED and (
            meant := nearest(record["Job"][1], in_use, 0.8)
        ):
            message += " " + _("Did you mean “{}”?").format(meant)
        form.complain(record, "Job", message, Severity.WARNING)
