"""The papers' three families of test plants. docs/methods.md says which of their figures are our own."""

from random import Random
from typing import NamedTuple

from planner_gui.plans.plan_type import Family
from planner_gui.sheets.book import Book
from planner_gui.sheets.values import book_of
from planner_gui.words import _

Range = tuple[int, int]


class _Make(NamedTuple):
    """A kind of machine in the spring plant."""

    setup: Range
    time: Range
    cost_rate: Range
    run_power: Range
    setup_power: Range
    skips: str = ""


_COILERS = {
    "Old": _Make((1, 4), (20, 29), (10, 14), (30, 35), (8, 10)),
    "New": _Make((4, 8), (30, 39), (15, 20), (15, 20), (4, 6), "Furnace"),
    "New plus": _Make((8, 12), (40, 50), (25, 30), (8, 12), (2, 3), "Forming"),
}
_LATER_STAGES = {
    "Furnace": _Make((2, 3), (20, 30), (8, 12), (20, 30), (6, 8)),
    "Forming": _Make((2, 3), (45, 65), (3, 6), (15, 20), (4, 6)),
    "Finishing": _Make((2, 3), (15, 25), (2, 4), (6, 10), (5, 7)),
    "Packing": _Make((2, 3), (15, 25), (2, 4), (6, 10), (5, 7)),
}
_COILERS_BY_JOBS = {
    10: (2, 2, 2), 15: (3, 1, 3), 20: (4, 2, 3), 25: (6, 3, 3), 50: (7, 3, 4), 75: (8, 3, 5), 100: (10, 4, 5),
    150: (10, 5, 5),
}  # fmt: skip


def springs(jobs: int, seed: int) -> Book:
    """A size that the paper lacks gets the machines of its next larger one."""
    draw, names = Random(seed).randint, _numbered("Spring ", jobs)
    counts = _COILERS_BY_JOBS[next((size for size in _COILERS_BY_JOBS if size >= jobs), 150)]
    machines = {
        name: ("Coiling", make)
        for (kind, make), count in zip(_COILERS.items(), counts, strict=True)
        for name in _numbered(f"{kind} ", count)
    } | {f"{stage} 1": (stage, make) for stage, make in _LATER_STAGES.items()}
    return book_of(
        Settings=_settings({"Time unit": "hours", "Objectives": "energy, cost", "Job order": "first come"}),
        Stages=[["Stage"], ["Coiling"], *([stage] for stage in _LATER_STAGES)],
        Machines=[["Machine", "Stage", "Cost rate", "Run power", "Setup power", "Skips"]]
        + [
            [name, stage, draw(*make.cost_rate), draw(*make.run_power), draw(*make.setup_power), make.skips]
            for name, (stage, make) in machines.items()
        ],
        Jobs=[["Job", "Release"], *([job, draw(8, 35)] for job in names)],
        Times=[
            ["Job", *machines],
            *([job, *(draw(*make.time) for _s, make in machines.values())] for job in names),
        ],
        Setups=[["Machine", "From", *names]]
        + [
            [name, before, *(None if job == before else draw(*make.setup) for job in names)]
            for name, (_stage, make) in machines.items()
            for before in ["start", *names]
        ],
    )


def fuzzy_line(jobs: int, machines: int, seed: int) -> Book:
    dice, stages, line = Random(seed), _numbered("S", machines), _numbered("M", machines)
    times = {job: [dice.uniform(1, 10) for _machine in line] for job in _numbered("J", jobs)}
    dues = {job: (1 + dice.random() * (machines - 1)) * sum(own) for job, own in times.items()}

    def spread(middle: float, *shares: float) -> str:
        return "~".join(f"{share * middle:.2f}" for share in shares)

    return book_of(
        Settings=_settings(
            {
                "Time unit": "hours",
                "Objectives": "earliness_tardiness",
                "Job order": "same",
                "Deterioration": "start",
            }
        ),
        Stages=[["Stage", "Buffer"], *([stage, 1] for stage in stages[:-1]), stages[-1:]],
        Machines=[["Machine", "Stage"], *zip(line, stages, strict=True)],
        Jobs=[["Job", "Due", "Weight", "Early cost", "Deterioration"]]
        + [
            [
                job,
                spread(due, 0.6, 0.8, 1, 1.2),
                dice.randint(1, 10),
                dice.randint(1, 10),
                round(dice.random() / 10, 3),
            ]
            for job, due in dues.items()
        ],
        Times=[
            ["Job", *line],
            *([job, *(spread(p, 0.8, 1, 1.2) for p in own)] for job, own in times.items()),
        ],
    )


def parallel(jobs: int, machines: int, seed: int) -> Book:
    """A machine's expected load is its share of the jobs, each at its shortest time."""
    dice, cell = Random(seed), _numbered("M", machines)
    times = {job: [dice.randint(1, 100) for _machine in cell] for job in _numbered("J", jobs)}
    load = sum(map(min, times.values())) / machines
    return book_of(
        Settings=_settings({"Objectives": "weighted_completion"}),
        Stages=[["Stage"], ["Cell"]],
        Machines=[["Machine", "Stage"], *([machine, "Cell"] for machine in cell)],
        Jobs=[["Job", "Weight"], *([job, dice.randint(1, 10)] for job in times)],
        Times=[["Job", *cell], *([job, *own] for job, own in times.items())],
        Maintenance=[["Machine", "Kind", "Duration", "Every"]]
        + [[m, "usage", dice.randint(50, 100), max(1, round(load * dice.uniform(0.25, 0.75)))] for m in cell]
        + [[m, "breakdown", dice.randint(100, 200), dice.randint(1000, 5000)] for m in cell],
    )


def _numbered(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number + 1}" for number in range(count)]


def _settings(settings: dict[str, str]) -> list[tuple[str, str]]:
    return [("Setting", "Value"), ("Plan type", "shop"), *settings.items()]


FAMILIES = {
    "springs": Family(_("Spring factory (Hosseini and Hosseini)"), springs, {"jobs": (20, 300)}),
    "fuzzy-line": Family(
        _("Line with uncertain times (Jannatipour and others)"),
        fuzzy_line,
        {"jobs": (20, 1000), "machines": (3, 20)},
    ),
    "parallel": Family(
        _("Machines with maintenance (Khalili)"), parallel, {"jobs": (200, 10_000), "machines": (5, 100)}
    ),
}
