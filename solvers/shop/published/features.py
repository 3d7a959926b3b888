"""Which rules a plant uses, so that a method can decline those that it does not honour."""

from collections.abc import Callable, Sequence
from math import inf

from solvers.method import Declined
from solvers.shop.plant import Plant
from solvers.shop.rules.holding import PRICED

FEATURES: dict[str, Callable[[Plant], bool]] = {
    "a frozen stretch": lambda plant: bool(plant.frozen),
    "crews or tools": lambda plant: plant.has_needs,
    "pinned times": lambda plant: any(plant.pinned),
    "routes that cross or come back": lambda plant: not plant.is_line,
    "links between jobs": lambda plant: plant.has_links,
    "setups in Routes": lambda plant: "setup" in plant.option_rules,
    "waits": lambda plant: "wait" in plant.option_rules,
    "a Max wait": lambda plant: plant.has_max_waits,
    "waiting when it pays": lambda plant: plant.may_hold,
    "transfer batches": lambda plant: "batch" in plant.option_rules,
    "setups": lambda plant: any(machine.setups is not None for machine in plant.machines),
    "Skips": lambda plant: plant.has_skips,
    "a makespan limit": lambda plant: plant.makespan_limit < inf,
    "shifts or fixed stops": lambda plant: any(
        not machine.calendar.always_open for machine in plant.machines
    ),
    "usage stops": lambda plant: any(machine.usage_stops for machine in plant.machines),
    "breakdowns": lambda plant: any(machine.repair for machine in plant.machines),
    "limited buffers": lambda plant: plant.has_buffers,
    "deterioration": lambda plant: any(job.deterioration for job in plant.jobs),
    "uncertain times": lambda plant: len(plant.timeline_weights) > 1,
}
OF_A_LINE = (
    "setups", "Skips", "a makespan limit", "shifts or fixed stops", "usage stops", "breakdowns", "limited buffers",
    "deterioration", "uncertain times",
)  # fmt: skip


def honour_only(method: str, plant: Plant, *honoured: str) -> None:
    """Named this way round, so that a new rule is declined until a method has learnt it."""
    if others := [name for name, is_used in FEATURES.items() if name not in honoured and is_used(plant)]:
        raise Declined(f"{method} cannot plan with {', '.join(others)}. Use auto.")


def optimise_only(method: str, objectives: Sequence[str], known: Sequence[str], most: int) -> None:
    if len(objectives) > most:
        count = ("one objective", "at most two objectives")[most - 1]
        raise Declined(f"{method} optimises {count}. Choose fewer, or use auto.")
    known = [name for name in known if name not in PRICED]
    if others := [name for name in objectives if name not in known]:
        raise Declined(f"{method} cannot optimise {others[0]}, only {', '.join(known)}. Use auto.")
