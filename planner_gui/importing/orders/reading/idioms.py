"""Headings that mean something only by what else their sheet has."""

from planner_gui.importing.orders.reading.parts import ORDERS, WORK_CENTRES
from planner_gui.importing.orders.reading.survey import UNIT_OF, Survey
from planner_gui.importing.orders.vocabulary.words import words_of


def read_idioms(survey: Survey) -> None:
    for idiom in (
        _bare_number,
        _machines_as_a_count,
        _work_order_as_a_step,
        _machine_as_a_time,
        _bare_units,
        _end_as_due,
    ):
        idiom(survey)


def _bare_number(survey: Survey) -> None:
    """No. or ID is the order on a list of orders. On Business Central's routings it is the machine."""
    free = {words_of(survey.header[place]): place for place in reversed(survey.free)}
    if (place := free.get(("number",), free.get(("name",)))) is None:
        return
    if survey.has("Step") and survey.is_timed and survey.has("Job", "Product") and not survey.has("Machine"):
        survey.guess("Machine", place)
    elif survey.part is ORDERS and not survey.has("Job") and survey.has("Quantity", "Due"):
        survey.guess("Job", place)


def _machines_as_a_count(survey: Survey) -> None:
    """Beside a Work centre, Machines is how many it has."""
    if survey.part is WORK_CENTRES and survey.has("Machine") and survey.has("Stage"):
        machines, centre = survey.places["Machine"], survey.places["Stage"]
        is_plural = survey.header[machines].casefold() in ("machines", "maschinen")
        if is_plural and "Machine" not in survey.by_hand and all(map(str.isdecimal, survey.sample(machines))):
            survey.take("Number of machines", machines)
            survey.take("Machine", centre)


def _work_order_as_a_step(survey: Survey) -> None:
    """In Odoo, the order is its Reference, and its Work Orders are its steps."""
    if survey.has("Job") and "Job" in survey.rivals and not survey.has("Step"):
        own, rival = survey.places["Job"], survey.rivals["Job"][0]
        if (
            words_of(survey.header[rival]) == ("reference",)
            and words_of(survey.header[own]).count("work") > 1
        ):
            survey.take("Job", rival)
            survey.take("Stage", own)


def _machine_as_a_time(survey: Survey) -> None:
    """In SAP, Machine is the machine's time, beside Setup and the Work center."""
    if survey.is_timed or not (
        survey.has("Machine") and survey.has("Stage") and survey.has("Setup", "Base quantity")
    ):
        return
    machine, centre = survey.places["Machine"], survey.places["Stage"]
    is_numeric = all(cell[0].isdigit() for cell in survey.sample(machine))
    if (
        is_numeric
        and "centre" in words_of(survey.header[centre])
        and not {"Machine", "Time"} & survey.by_hand
    ):
        survey.guess("Time", machine)
        survey.take("Machine", centre)


def _end_as_due(survey: Survey) -> None:
    """An end may be when the ERP expects the order to be done, and not when it has to be."""
    if survey.has("Due") and not {"due", "required", "delivery", "base"} & {
        *words_of(survey.header[survey.places["Due"]])
    }:
        survey.guess("Due", survey.places["Due"])


def _bare_units(survey: Survey) -> None:
    """Where several columns are just called Unit, each belongs to the time on its left."""
    if "Time unit" in survey.rivals and "Time unit" not in survey.by_hand:
        units = {survey.places["Time unit"], *survey.rivals.pop("Time unit")}
        for name, unit in UNIT_OF.items():
            if unit and survey.has(name) and (place := survey.places[name] + 1) in units:
                survey.take(unit, place)
