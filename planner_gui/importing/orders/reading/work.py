"""The work that is left of an order: its runs on machines, with outside steps as the waits between them."""

from dataclasses import dataclass, field

from planner_gui.importing.orders.reading.joining import Order
from planner_gui.importing.orders.reading.lengths import Length, Lengths, total
from planner_gui.importing.orders.reading.lines import Cell, Line, Remarks, braced
from planner_gui.importing.orders.reading.progress import quantity_of, share_left
from planner_gui.importing.orders.reading.steps import Step, Steps, resource
from planner_gui.importing.orders.vocabulary.measures import measure_of
from planner_gui.importing.orders.vocabulary.words import words_of
from planner_gui.sheets.problems import Severity
from planner_gui.words import _


@dataclass
class Run:
    """One way to do a step. It takes `fixed`, and `each` for every unit of the job."""

    step: Step
    row: Line
    each: Length | None
    fixed: Length | None
    setup: Length | None
    wait: Length | None


@dataclass
class Work:
    """`quantity` is what is still to make, and `before` the outside work ahead of the first run."""

    order: Order
    quantity: float | None
    runs: list[Run] = field(default_factory=list)
    before: Length | None = None

    @property
    def name(self) -> str:
        return self.order.name

    @property
    def family(self) -> str:
        return cell.text if (cell := self.first("Family")) else ""

    def first(self, *names: str) -> Cell | None:
        """The first filled cell for one of these fields, of the order or of its rows; or else a blank one."""
        blank = None
        for name in names:
            for line in (self.order.own, *self.order.rows):
                if (cell := line.get(name)) and cell.text:
                    return cell
                blank = blank or cell
        return blank


class Working:
    """`by_hand` are the fields whose columns the planner has chosen."""

    def __init__(self, steps: Steps, lengths: Lengths, by_hand: set[str | None], remarks: Remarks) -> None:
        self.steps, self.lengths, self.by_hand, self.remarks = steps, lengths, by_hand, remarks

    def of(self, order: Order) -> Work:
        quantities = (quantity_of(line) for line in (order.own, *order.rows))
        ordered = next((each for each in quantities if each is not None), None)
        if ordered == 0 and order.own.number("Quantity") is None:
            ordered = max(quantity_of(row) or 0 for row in order.rows)
        share = share_left(order.own, ordered, self.remarks)
        work, last = Work(order, ordered and ordered * share), list[Run]()
        for step in self.steps.of(order.rows, order.name) if share else ():
            own = quantity_of(step.options[0])
            quantity = ordered if own is None else own
            left = min(share, *(share_left(row, quantity, self.remarks) for row in step.options))
            if left < share:
                message = (
                    _("Finished, and so left out: {}.") if not left else _("Shortened by what is done: {}.")
                )
                self._note(step.options[0].first("Step", "Machine"), message, f"{order.name} {step.name}")
            if not left:
                continue
            inside = [row for row in step.options if not self.steps.is_outside(row)]
            if inside:
                last = [self._run(work, step, row, quantity, left) for row in inside]
                work.runs += last
            else:
                self._send_out(
                    work, last, self._run(work, step, step.options[0], quantity, left, is_outside=True)
                )
            for row in step.options if 0 < len(inside) < len(step.options) else ():
                message = _("Outside work that is an alternative to a machine is not planned: {}.")
                if self.steps.is_outside(row):
                    self.remarks.add(row.first("Machine"), message, f"{order.name} {step.name}")
        for run in last if "Wait" in order.own and not any("Wait" in row for row in order.rows) else ():
            run.wait = total(run.wait, self.lengths.fixed(order.own, "Wait"))
        return work

    def _note(self, cell: Cell, message: str, name: str) -> None:
        self.remarks.add(cell, message, name, Severity.NOTE)

    def _send_out(self, work: Work, last: list[Run], outside: Run) -> None:
        each = outside.each and outside.each.times(work.quantity or 1)
        away = total(each, outside.fixed, outside.setup, outside.wait)
        message = _("Outside work, which takes its time and no machine: {}.")
        self._note(outside.row.first("Machine", "Stage"), message, resource(outside.row) or outside.step.name)
        for run in last:
            run.wait = total(run.wait, away and away.likely)
        if not last:
            work.before = total(work.before, away and away.likely)

    def _run(
        self, work: Work, step: Step, row: Line, quantity: float | None, left: float, is_outside: bool = False
    ) -> Run:
        lengths, name = self.lengths, self._time_field(row, quantity)
        wait = total(lengths.fixed(row, "Wait"), lengths.fixed(row, "Move time"))
        if is_outside and row.text("Lead time") not in ("", "0"):
            return Run(step, row, None, lengths.fixed(row, "Lead time"), None, wait)
        run = Run(step, row, None, lengths.fixed(row, "Fixed time"), lengths.fixed(row, "Setup"), wait)
        if not (is_outside or resource(row)):
            row.at("Machine", "Step").refuse(_("Machine is blank. Fill it in, or delete the row."))
        elif not (row.text(name) or row.text("Fixed time")):
            self._without_time(run, name, is_outside)
        if "Setup" in row and not (row.text("Setup") or is_outside):
            self._note(
                row["Setup"], _("The setup is blank, so none is planned: {}."), f"{work.name} {step.name}"
            )
        if not (found := lengths.of(row, name)):
            return run
        time, is_per_unit = found
        if not is_per_unit:
            if (quantity or 1) != 1 and not is_outside:
                self._doubt_whole(row, name)
            is_rest = is_outside or lengths.units.is_per_unit or "left" in words_of(time.cell.heading)
            run.fixed = total(run.fixed, time if is_rest else time.times(left))
        elif quantity is None:
            message = _("No quantity, so the time of one unit is planned: {}.")
            self.remarks.add(work.first("Quantity") or work.order.own["Job"], message, work.name)
            run.each = time.times(left)
        elif quantity * left == work.quantity:
            run.each = time
        else:
            run.fixed = total(run.fixed, time.times(quantity * left))
        return run

    def _doubt_whole(self, row: Line, name: str) -> None:
        cell = row[name].top
        if measure_of(cell.text).per is None and not self.lengths.units.is_per_unit:
            message = _(
                "{} is read as the time of the whole order. If it is for one unit, read it as Time per unit."
            )
            self.remarks.add(cell, message, f"“{cell.text}”")

    def _without_time(self, run: Run, name: str, is_outside: bool) -> None:
        cell = run.row.at(name, "Machine", "Stage")
        if run.setup or run.wait or is_outside:
            run.fixed = Length((0.0,), self.lengths.units.default, cell)
            if not (is_outside and run.wait):
                self.remarks.add(
                    cell, _("No run time, so 0 is planned: {}."), f"{resource(run.row)} {run.step.name}"
                )
        else:
            cell.refuse(
                _("{} has no run time here. Fill it in, or delete the row.").format(resource(run.row))
            )

    def _time_field(self, row: Line, quantity: float | None) -> str:
        """Of several, the planner's choice; or else the time of one unit, if that is enough to go by."""
        names = [name for name in ("Time", "Time per unit", "Rate") if name in row]
        if len(names) < 2:
            return "".join(names) or "Time"
        is_specific = "Time per unit" in row and quantity and measure_of(row["Time per unit"].heading).seconds
        best = "Time per unit" if is_specific or self.lengths.units.is_per_unit else "Time"
        names.sort(key=lambda name: (row.text(name) in ("", "0"), name not in self.by_hand, name != best))
        if row.text(names[1]) not in ("", "0"):
            message = _("“{}” is taken for the run time, rather than {{}}.")
            cell = row[names[0]].top
            self.remarks.add(cell, message.format(braced(cell.text)), f"“{row[names[1]].heading}”")
        return names[0]
