"""The sheets Jobs and Links."""

from collections.abc import Sequence
from datetime import timedelta

from planner_gui.importing.orders.building.draft import Cells, Draft
from planner_gui.importing.orders.reading.lengths import total
from planner_gui.importing.orders.reading.lines import Cell, Remarks
from planner_gui.importing.orders.reading.parts import OF_JOBS
from planner_gui.importing.orders.reading.work import Work
from planner_gui.importing.orders.vocabulary.values import identity, urgency
from planner_gui.importing.tables.columns import is_number
from planner_gui.importing.tables.table import Table
from planner_gui.plans.shop.schema.lists import JOBS
from planner_gui.sheets.book import key
from planner_gui.sheets.cells import MOMENT, BadCell
from planner_gui.sheets.clock import Clock, number_text
from planner_gui.sheets.dates import read_date
from planner_gui.sheets.problems import Severity
from planner_gui.words import _


def jobs(works: Sequence[Work], clock: Clock, by_item: bool, priority: str, remarks: Remarks) -> Draft:
    """Columns that are not ours come along. `priority` says whether the low or the high number is urgent."""
    draft, weights, columns = (
        Draft("Jobs", ("Job",)),
        _weights(works, priority),
        dict[Table, dict[str, int]](),
    )
    for work in works:
        job, quantity = work.order.own["Job"], work.first("Quantity", "Quantity left")
        if job.table not in columns:
            columns[job.table] = _own_columns(job.table, by_item)
        priority_cell = work.first("Priority")
        row = {
            "Job": job,
            "Product": work.order.own["Product"] if by_item else None,
            "Family": work.first("Family"),
            "Quantity": quantity and quantity.reading(number_text(work.quantity) if work.quantity else ""),
            "Release": _release(work, clock),
            "Due": _due(work, remarks),
            **{each.name: work.first(each.name) for each in OF_JOBS},
        }
        if weights and priority_cell and not row["Weight"]:
            row["Weight"] = priority_cell.reading(weights.get(priority_cell.text, ""))
        cells = job.table.rows[job.row]
        draft.rows.append(
            row | {name: job.reading(cells[place]) for name, place in columns[job.table].items()}
        )
    for name in ("Release", "Due"):
        _doubt_numbers([cell for work in works if (cell := work.first(name))], clock)
    return draft


def _doubt_numbers(cells: Sequence[Cell], clock: Clock) -> None:
    """Among dates, checking warns of a number. Where there are none, it is still not what an ERP writes."""
    if not any(read_date(cell.text) for cell in cells):
        for cell in [cell for cell in cells if is_number(cell.text)][:1]:
            cell.warn(_("“{}” is no date, and is read as {} from Start.").format(cell.text, clock.unit))


def links(planned: Sequence[Work], works: Sequence[Work], unit: int, remarks: Remarks) -> Draft:
    """A parent waits for its components. One that is wholly outside hands them on to its own parent."""
    draft, by_name = Draft("Links", ("Job", "After")), {identity(work.name): work for work in works}
    for child in planned:
        work, wait, passed = child, None, {identity(child.name)}
        while (cell := work.first("Parent")) and (name := identity(cell.text)) not in ("", "0", *passed):
            if name not in by_name:
                message = _(
                    "These parent orders are not in the list, so nothing waits for their components: {}."
                )
                remarks.add(cell, message, cell.text)
                break
            passed.add(name)
            work = by_name[name]
            wait = total(wait, work.before)
            if work.runs:
                row: Cells = {"Job": cell.reading(work.name), "After": child.order.own["Job"]}
                draft.rows.append({**row, "Wait": wait and wait.written(unit)})
                break
    return draft


def _own_columns(table: Table, by_item: bool) -> dict[str, int]:
    """By heading. One that is named like a column of Jobs is marked, so that it is not taken for it."""
    kept = {"Priority", "Product" * (not by_item)}
    ours = {place for name, place in table.places.items() if name not in kept}
    columns: dict[str, tuple[str, int]] = {}
    for place in (place for place, heading in enumerate(table.theirs) if heading and place not in ours):
        heading = table.heading(place)
        is_product = table.places.get("Product") == place and key(heading) == "product"
        heading = f"# {heading}" if JOBS.column(heading) and not is_product else heading
        columns.setdefault(key(heading), (heading, place))
    return dict(columns.values())


def _due(work: Work, remarks: Remarks) -> Cell | None:
    """That of the order, or else that of its last step."""
    order = work.order
    if order.own.text("Due") and not any(row.get("Due") is order.own["Due"] for row in order.rows):
        return order.own["Due"]
    rows = [*(run.row for run in reversed(work.runs)), *order.rows]
    cells = [row["Due"] for row in rows if row.text("Due")]
    if len({cell.text for cell in cells}) < 2:
        return cells[0] if cells else work.first("Due")
    remarks.add(
        cells[0], _("Steps are due on different dates, and the latest counts: {}."), work.name, Severity.NOTE
    )
    return max(cells, key=lambda cell: (float(cell.text) if is_number(cell.text) else 0, cell.text))


def _release(work: Work, clock: Clock) -> Cell | None:
    """Outside work ahead of the first run begins at the order's own release, or else at Start."""
    cell = work.first("Release")
    if not work.before:
        return cell
    try:
        begins = max(0.0, MOMENT.parse(cell.text, clock)) if cell and cell.text else 0.0
    except BadCell:
        return cell
    return work.before.cell.reading(
        clock.text(begins + clock.length(timedelta(seconds=work.before.seconds[0])))
    )


def _weights(works: Sequence[Work], priority: str) -> dict[str, str]:
    """By the text of a priority. The least urgent weighs 1, the next 2, and so on."""
    cells = {cell.text: cell for work in works if (cell := work.first("Priority")) and cell.text}
    if not cells:
        return {}
    top = next(iter(cells.values())).top
    if all(map(urgency, cells)):
        ranks = {text: float(urgency(text) or 0) for text in cells}
    elif not all(map(is_number, cells)) or any("%" in text for text in cells):
        top.warn(
            _("“{}” is not used, since its values have no known order. Give each order a Weight.").format(
                top.text
            )
        )
        return {}
    elif priority:
        ranks = {text: float(text) * (-1 if priority == "low" else 1) for text in cells}
    else:
        message = _("“{}” is not used yet. Say whether a low or a high number is urgent.")
        top.warn(message.format(top.text), asks="priority")
        return {}
    places = {rank: str(place) for place, rank in enumerate(sorted({*ranks.values()}), 1)}
    message = _("“{}” gives each order a Weight, from 1 for “{}” to {} for “{}”.")
    top.note(
        message.format(
            top.text, min(ranks, key=ranks.__getitem__), len(places), max(ranks, key=ranks.__getitem__)
        )
    )
    return {text: places[rank] for text, rank in ranks.items()}
