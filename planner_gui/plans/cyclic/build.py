"""From a book to a cyclic plant, with every problem found on the way."""

from math import inf

from planner_gui.plans.cyclic.report import CyclicCase
from planner_gui.plans.cyclic.schema import SCHEMA
from planner_gui.plans.plan_type import Checked
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.form import Form, Record
from planner_gui.sheets.problems import Severity
from planner_gui.words import _
from solvers.cyclic.capacity import FULL, loads
from solvers.cyclic.cost import holding_grows
from solvers.cyclic.plant import Plant, Product, Stage, Step

MOST_MACHINES, MOST_STEPS = 1000, 5000


def check(book: Book) -> Checked:
    form = Form(book, SCHEMA)
    time, money = form.settings["Time unit"] or "", form.settings["Currency"] or ""
    per_time = f"{money}/{time.removesuffix('s')}" if money and time else money
    units = {"time": time, "money": money, "money_per_time": per_time}
    plant = _build(form)
    if form.fits("Routing", len(plant.steps), MOST_STEPS, _("steps")) and form.is_sound:
        _check_whole(form, plant)
    return Checked.of(form, CyclicCase(plant, ("cost",), units), units)


def _build(form: Form) -> Plant:
    stages = [Stage(row["Stage"], row["Machines"]) for row in form.records("Stages")]
    numbers, routes, steps = {stage.name: n for n, stage in enumerate(stages)}, dict[str, list[Record]](), []
    for row in form.records("Stages"):
        if row["Machines"] > MOST_MACHINES:
            form.complain(row, "Machines", _("A stage can have at most {} machines.").format(MOST_MACHINES))
    for row in form.records("Routing"):
        routes.setdefault(row["Product"][1], []).append(row)
    routed = {key(cell) for row in form.book.sheet("Routing").rows for cell in row}
    for record in form.records("Products"):
        product = Product(record["Product"], record["Demand rate"], record["Setup cost"])
        if routes and key(product.name) not in routed:
            form.complain(
                record, "Product", _("{} has no route. Add its steps to Routing.").format(product.name)
            )
        for row in (route := routes.get(product.name, [])):
            if row["Production rate"] <= product.demand:
                message = _("This rate cannot keep up with {}'s demand of {:g}. Enter more than that.")
                form.complain(row, "Production rate", message.format(product.name, product.demand))
            for column in ("Transfer batch", "Transfer time"):
                if row is route[-1] and row[column]:
                    message = _("Nothing follows this step, so {} is ignored.").format(column)
                    form.complain(row, column, message, Severity.WARNING)
            numbers_of_step = (
                row["Production rate"],
                row["Setup time"],
                row["Holding cost"],
                row["Transfer batch"] or inf,
            )
            steps.append(Step(product, numbers[row["Stage"][1]], *numbers_of_step, row["Transfer time"]))
    return Plant(tuple(stages), tuple(steps), form.settings["Cycle time"])


def _check_whole(form: Form, plant: Plant) -> None:
    for record, load in zip(form.records("Stages"), loads(plant), strict=True):
        if load >= FULL:
            message = _("{} has a load of {:.1%}, so no plan is possible. Add machines.").format(
                record["Stage"], load
            )
            form.complain(record, "Machines", message, Severity.WARNING)
    first, remedy = form.records("Routing")[0], _("or fix the Cycle time in Settings.")
    if plant.cycle_time is None and not holding_grows(plant):
        message = _(
            "Holding stock costs nothing, so a longer cycle is always better. Enter a Holding cost, {}"
        )
        form.complain(first, "Holding cost", message.format(remedy))
    if plant.cycle_time is None and not plant.setup_cost and not any(step.setup for step in plant.steps):
        message = _(
            "Setups take no time or money, so a shorter cycle is always better. Enter a Setup time or cost, {}"
        )
        form.complain(first, "Setup time", message.format(remedy))
