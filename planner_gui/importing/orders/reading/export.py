"""The sheets of an export, read together."""

from collections.abc import Mapping, Sequence

from planner_gui.importing.orders.reading import joining
from planner_gui.importing.orders.reading.joining import Order
from planner_gui.importing.orders.reading.lines import Line, Remarks
from planner_gui.importing.orders.reading.listing import Listing
from planner_gui.importing.orders.reading.parts import (
    BY_ITEM,
    HOLIDAYS,
    ORDERS,
    ROUTINGS,
    TIMES,
    WAITS,
    WORK_CENTRES,
    Part,
)
from planner_gui.importing.orders.reading.progress import check_amounts
from planner_gui.importing.orders.reading.recognition import surveyed
from planner_gui.importing.orders.reading.survey import Survey
from planner_gui.importing.orders.vocabulary.values import identity
from planner_gui.importing.recipe import Recipe
from planner_gui.importing.tables.findings import Findings
from planner_gui.importing.tables.table import Table
from planner_gui.plans.shop.building.check import MOST_JOBS, MOST_MACHINES
from planner_gui.sheets.problems import Problem, Severity
from planner_gui.sheets.reading.source import Source
from planner_gui.words import _, listed

MOST_ROWS = 500_000
"""Of routes, once every order has been given its own."""


class Export:
    """`joins` says in words which sheet belongs to which. `by` is the field that gives an order its routing.

    With `is_per_unit`, a run time that does not say otherwise is that of one unit.
    """

    def __init__(self, source: Source, parts: Mapping[str, Part], recipe: Recipe, findings: Findings) -> None:
        self.source, self.recipe, self.findings, self.remarks = source, recipe, findings, Remarks()
        self.surveys = [
            surveyed(source.unmerged(sheet), parts[sheet.name], recipe)
            for sheet in source.book.sheets
            if sheet.name in parts
        ]
        self.tables, self.joins, self._lines = dict[str, Table](), list[str](), dict[str, list[Line]]()
        orders = self._of(ORDERS)
        self._routes = self._of(ROUTINGS) or (
            [] if any(each.has("Machine", "Step") for each in orders) else self._of(TIMES)
        )
        self.is_per_unit = not all(each.has("Job") for each in self._routes)
        for survey in self._routes if orders else ():
            _take_orders_for_products(survey, orders[0])
        self.by = "Job" if all(each.has("Job") for each in self._routes) else "Product"
        self.has_alternatives = bool(self._routes) and self._routes[0].part is TIMES
        if self.by_item:
            for survey in self._of(ROUTINGS):
                self.surveys[self.surveys.index(survey)] = own = surveyed(survey.sheet, BY_ITEM, recipe)
                self._routes[self._routes.index(survey)] = own
        for survey in orders if self._routes else ():
            survey.match(self.by, self._routes[0])
        for survey in self._of(WORK_CENTRES):
            survey.match("Machine", (self._routes or orders or [survey])[0])

    def read(self) -> bool:
        """False if there is too little or too much to go on. The tables are there anyway, to be shown."""
        is_sound = self._is_complete() and self._fits()
        self.findings.is_foreign = True
        for survey in self.surveys:
            listing = Listing(survey, self.source, self.recipe, self.findings, is_sound)
            self.tables[survey.sheet.name], self._lines[survey.sheet.name] = listing.table, listing.lines
            check_amounts(listing.lines)
        self.findings.is_foreign = False
        return is_sound

    @property
    def by_item(self) -> bool:
        return self.by == "Product"

    @property
    def is_refused(self) -> bool:
        return self.remarks.has_errors or any(
            each.severity is Severity.ERROR for each in self.findings.problems
        )

    @property
    def by_hand(self) -> set[str | None]:
        return {name for survey in self.surveys for name in survey.by_hand}

    @property
    def centres(self) -> dict[str, Line]:
        return {
            identity(line.text("Machine")): line for line in self.lines(WORK_CENTRES) if line.text("Machine")
        }

    def lines(self, part: Part) -> list[Line]:
        return self._lines_of(self._of(part))

    def orders(self) -> list[Order]:
        """Those that have a route. The others are named."""
        lines, routings = self.lines(ORDERS), self._lines_of(self._routes)
        if self._routes:
            orders = joining.with_routings(lines, routings, self.by, self.remarks)
            self._tell_of_join(lines, routings, [self.by])
        else:
            orders = joining.from_one_list(lines, self.remarks)
        if (size := sum(len(order.rows) for order in orders)) > MOST_ROWS:
            self._refuse(self.surveys[0], 0, _TOO_MANY.format(size, _("operations"), MOST_ROWS))
            return []
        joining.tell_of_no_routes(orders, routings, self.by, self.remarks)
        for part, add in ((TIMES, joining.add_times), (WAITS, joining.add_waits)):
            if (further := self.lines(part)) and not (self.has_alternatives and part is TIMES):
                if by := joining.join_fields([*lines[:1], *routings[:1]], further[:1]):
                    add(orders, further, by, self.remarks)
                    self._tell_of_join(routings or lines, further, by)
                else:
                    message = _("This sheet has no order, item, step or process in common with the routes.")
                    further[0].first().top.refuse(message, asks="columns")
        return [order for order in orders if order.rows]

    def _of(self, part: Part) -> list[Survey]:
        return [survey for survey in self.surveys if survey.part.use == part.use]

    def _lines_of(self, surveys: Sequence[Survey]) -> list[Line]:
        return [line for survey in surveys for line in self._lines[survey.sheet.name]]

    def _tell_of_join(self, left: Sequence[Line], right: Sequence[Line], by: Sequence[str]) -> None:
        if left and right:
            pairs = [
                dict.fromkeys(f"“{lines[0][name].heading}”" for lines in (right, left) if name in lines[0])
                for name in by
            ]
            sheets = (lines[0].first().table.name for lines in (right, left))
            self.joins.append(
                _("“{}” is joined to “{}” by {}.").format(*sheets, listed([*map(" = ".join, pairs)]))
            )

    def _is_complete(self) -> bool:
        """One message for each sheet that lacks a column."""
        before, timed = len(self.findings.problems), self._of(TIMES) or self._routes or self._of(ORDERS)
        if not self._of(ORDERS):
            self._refuse(
                self.surveys[0], 0, _("No sheet is read as the list of orders. Say which it is."), "sheets"
            )
        for survey in self.surveys:
            lacks = [name for name in self._needed(survey, survey in timed) if not survey.has(name)]
            lacks += ["Time"] * (survey in timed and not survey.is_timed)
            if lacks:
                message = _("Read as {}, this sheet needs a column for {}. Say which it is.")
                if survey.part is ORDERS and lacks == ["Machine", "Time"]:
                    message = _(
                        "Read as {}, this sheet needs a column for {}, or else routings on another sheet or file."
                    )
                asks = ",".join(
                    f"{survey.part.names[0]}.{name}" if len(self.surveys) > 1 else name for name in lacks
                )
                self._refuse(
                    survey, 0, message.format(survey.part.title, _(" and ").join(lacks)), f"columns:{asks}"
                )
        return len(self.findings.problems) == before

    def _needed(self, survey: Survey, is_timed: bool) -> list[str]:
        own = {ORDERS: ["Job", self.by], WORK_CENTRES: ["Machine"], HOLIDAYS: ["Date"], WAITS: ["Wait"]}
        return [
            *dict.fromkeys(
                own.get(survey.part, [self.by] * (survey in self._routes)) + ["Machine"] * is_timed
            )
        ]

    def _fits(self) -> bool:
        """Before any cell is read."""
        limits = (("Job", MOST_JOBS, _("orders")), ("Machine", MOST_MACHINES, _("machines")))
        for survey in self.surveys:
            for name, most, what in limits:
                if survey.has(name) and (count := len(survey.names_in(place := survey.places[name]))) > most:
                    cure = _("If “{}” is not their column, choose another.").format(survey.header[place])
                    self._refuse(
                        survey, place, f"{_TOO_MANY.format(count, what, most)} {cure}", f"columns:{name}"
                    )
                    return False
        return True

    def _refuse(self, survey: Survey, place: int, message: str, asks: str = "") -> None:
        self.findings.problems.append(Problem(survey.sheet.name, survey.top, place, message, asks=asks))


def _take_orders_for_products(routes: Survey, orders: Survey) -> None:
    """As in our own sheet Routes, a Product may be an order."""
    if routes.has("Product") and not routes.has("Job") and orders.has("Job"):
        names = routes.names_in(routes.places["Product"])
        items = orders.names_in(orders.places["Product"]) if orders.has("Product") else set()
        if not names & items and names & orders.names_in(orders.places["Job"]):
            routes.take("Job", routes.places["Product"])


_TOO_MANY = _("The file has {:,} {}, and Shopfront takes at most {:,}.")
