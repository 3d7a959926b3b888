"""Generated cyclic and aggregate plans."""

from random import Random

from planner_gui.sheets.book import Book
from planner_gui.sheets.values import book_of


def cyclic(products: int, stages: int, seed: int, load: float = 0.7, streamed: bool = False) -> Book:
    """Each product visits every stage, in an order of its own. Stages have 1 to 3 machines at that load."""
    dice = Random(seed)
    machines = {f"S{n + 1}": dice.randint(1, min(3, 1 + products // 4)) for n in range(stages)}
    demands = {f"P{n + 1}": dice.randint(300, 800) for n in range(products)}
    shares = {stage: {product: dice.uniform(1, 3) for product in demands} for stage in machines}
    routing: list[list[object]] = []
    for product, demand in demands.items():
        holding = 0
        for place, stage in enumerate(dice.sample([*machines], stages), 1):
            own = load * machines[stage] * shares[stage][product] / sum(shares[stage].values())
            holding, setup = holding + dice.randint(1, 2), round(dice.uniform(0.01, 0.1) / products, 5)
            transfer = [dice.choice([20, 200, 900]), 0.002] if streamed and place < stages else []
            routing.append([product, stage, round(demand / own), setup, holding, *transfer])
    headings = [
        "Product",
        "Stage",
        "Production rate",
        "Setup time",
        "Holding cost",
        "Transfer batch",
        "Transfer time",
    ]
    return book_of(
        Settings=[["Setting", "Value"], ["Time unit", "months"]],
        Stages=[["Stage", "Machines"], *machines.items()],
        Products=[
            ["Product", "Demand rate", "Setup cost"],
            *((*each, dice.randint(300, 4000)) for each in demands.items()),
        ],
        Routing=[headings, *routing],
    )


def aggregate(products: int, periods: int, seed: int) -> Book:
    """Seasonal demand, whose peaks pass the limits on workers and on machines. Most products can be bought in."""
    dice, names = Random(seed), [f"T{n + 1}" for n in range(periods)]
    season = [1 + 0.35 * (abs(n % 12 - 6) / 3 - 1) for n in range(periods)]
    rows: list[list[object]] = []
    demand: list[list[object]] = []
    labour = machine = units = 0.0
    for number in range(products):
        cost = dice.randint(10, 40)
        mean = dice.randint(200, 2000)
        hours = (dice.randint(1, 4), dice.randint(2, 6) / 2)
        bought = cost + dice.randint(50, 90) if number % 5 < 4 else None
        rows.append(
            [f"P{number + 1}", cost, cost + 2, bought, dice.randint(1, 6), dice.randint(10, 30), *hours, 0.3]
        )
        demand.append([f"P{number + 1}", *(round(mean * level * dice.uniform(0.8, 1.2)) for level in season)])
        labour, machine, units = labour + mean * hours[0], machine + mean * hours[1], units + mean
    costs = [f"{kind} cost" for kind in ("Regular", "Overtime", "Subcontract", "Holding", "Backorder")]
    by_period = {
        "Wage": 1600, "Overtime wage": 16, "Hiring cost": 600, "Layoff cost": 900, "Overtime share": 0.15,
        "Max workers": round(1.2 * labour / 160) + 1, "Machine capacity": round(1.15 * machine),
        "Machine overtime share": 0.2, "Maintenance time": round(0.05 * machine),
        "Maintenance cost": round(machine / 2), "Breakdown cost": round(0.4 * machine), "Warehouse": round(units / 3),
    }  # fmt: skip
    return book_of(
        Settings=[["Setting", "Value"], ["Hours per worker", 160], ["Breakdown loss", 0.1]],
        Products=[["Product", *costs, "Labour hours", "Machine hours", "Backorder share"], *rows],
        Periods=[["Period", *by_period], *([name, *by_period.values()] for name in names)],
        Demand=[["Product", *names], *demand],
    )
