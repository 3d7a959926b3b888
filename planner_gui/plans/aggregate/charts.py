"""An aggregate plan as charts by period. Each has the maintenance strip along its foot."""

from collections.abc import Callable
from functools import partial
from math import inf

from planner_gui.plans.views import Chart, Charts, Series, Style
from planner_gui.words import _
from solvers.aggregate.ledger import Ledger
from solvers.aggregate.plant import Numbers

Line = tuple[str, Numbers, Style]


def supply(ledger: Ledger) -> Charts:
    def chart(columns: slice) -> Chart:
        amounts = (
            (_("Regular"), ledger.regular, Style.BARS),
            (_("Overtime"), ledger.overtime, Style.BARS),
            (_("Subcontracted"), ledger.subcontracted, Style.BARS),
            (_("Demand"), ledger.plant.demand, Style.LINE),
        )
        return _chart(
            ledger,
            _("Units"),
            *((name, each[:, columns].sum(axis=1), style) for name, each, style in amounts),
        )

    return _by_product(ledger, chart)


def workforce(ledger: Ledger) -> Charts:
    lines = (
        (_("Kept on"), ledger.workers - ledger.hired, Style.BARS),
        (_("Hired"), ledger.hired, Style.BARS),
        (_("Laid off"), -ledger.laid_off, Style.BARS),
        (_("Max workers"), ledger.plant.periods.max_workers, Style.LIMIT),
    )
    return Charts({"": partial(_chart, ledger, _("Workers"), *lines)})


def stock(ledger: Ledger) -> Charts:
    def chart(columns: slice) -> Chart:
        lines = [
            (_("Stock"), ledger.stock[:, columns].sum(axis=1), Style.BARS),
            (_("Backorders"), -ledger.backorder[:, columns].sum(axis=1), Style.BARS),
        ]
        if columns.start is None:
            used, available = ledger.limits()["warehouse"]
            lines += [(_("Space used"), used, Style.LINE)] * bool((ledger.plant.products.space != 1).any())
            lines.append((_("Warehouse"), available, Style.LIMIT))
        return _chart(ledger, _("Units"), *lines)

    return _by_product(ledger, chart)


def _by_product(ledger: Ledger, chart: Callable[[slice], Chart]) -> Charts:
    names = ledger.plant.products.names if len(ledger.plant.products.names) > 1 else ()
    each = {name: partial(chart, slice(place, place + 1)) for place, name in enumerate(names)}
    return Charts({_("All products"): partial(chart, slice(None)), **each})


def _chart(ledger: Ledger, unit: str, *lines: Line) -> Chart:
    everything = (*lines, (_("Maintenance"), ledger.maintenance, Style.STRIP))
    series = [
        Series(name, levels.tolist(), style) for name, levels, style in everything if levels.min() < inf
    ]
    return Chart(series, "", unit, ledger.plant.periods.names)
