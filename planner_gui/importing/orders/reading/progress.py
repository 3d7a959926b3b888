"""How much of an order, or of one of its steps, is still to do."""

from collections.abc import Sequence

from planner_gui.importing.orders.reading.lines import Line, Remarks
from planner_gui.importing.orders.vocabulary.values import is_finished, says
from planner_gui.sheets.problems import Severity
from planner_gui.words import _

PROGRESS = ("Status", "Finished", "Quantity done", "Quantity left", "Percent done")
_AMOUNTS = ("Quantity", "Quantity done", "Quantity left", "Base quantity", "Transfer batch", "Assigned units")


def check_amounts(lines: Sequence[Line]) -> None:
    """Refuses what is no amount, and turns each Percent done into a share of 1."""
    for name in _AMOUNTS if lines else ():
        for line in lines if name in lines[0] else ():
            number, cell = line.number(name), line[name]
            if cell.text and (number is None or (number < 0 and name != "Quantity left")):
                cell.refuse_as(name, _("a number of 0 or more"))
    if lines and "Percent done" in lines[0]:
        _as_shares(lines)


def _as_shares(lines: Sequence[Line]) -> None:
    numbers = [line.number("Percent done") for line in lines]
    scale = 100 if any(number and number > 1 for number in numbers) else 1
    if scale == 1 and 1 in numbers and all(number in (None, 0, 1) for number in numbers):
        lines[numbers.index(1)]["Percent done"].warn(_("A 1 here is read as all done, and not as 1%."))
    for line, number in zip(lines, numbers, strict=True):
        cell = line["Percent done"]
        if cell.text.endswith("%"):
            number = Line(line | {"Percent done": cell.reading(cell.text[:-1])}).number("Percent done")
        if number is not None:
            line["Percent done"] = cell.reading(str(number / (100 if cell.text.endswith("%") else scale)))
        elif cell.text:
            cell.refuse_as("Percent done", _("a share such as 40%"))


def quantity_of(line: Line) -> float | None:
    quantity, left = line.number("Quantity"), line.number("Quantity left")
    return left if quantity is None else quantity


def share_left(line: Line, quantity: float | None, remarks: Remarks) -> float:
    """From 0 to 1. The `quantity` is that of the line, or else of its order."""
    if line.keys().isdisjoint(PROGRESS):
        return float(quantity != 0)
    if is_finished(status := line.text("Status")):
        remarks.add(line["Status"], _("A status of {} is read as finished."), f"“{status}”", Severity.NOTE)
        return 0.0
    if quantity == 0 or says(line.text("Finished")):
        return 0.0
    done, left = line.number("Quantity done"), line.number("Quantity left")
    shares = [1.0, 1 - (line.number("Percent done") or 0)]
    if quantity:
        shares += [1 - (done or 0) / quantity, 1.0 if left is None else left / quantity]
    elif done:
        message = _("With no quantity to compare it to, what is completed is not taken off: {}.")
        remarks.add(line["Quantity done"], message, line.text("Job"))
    return max(0.0, min(shares))
