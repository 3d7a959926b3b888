"""Each paper's methods on its own test plants, and `auto` given the same time as each."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from benchmarks import planning_plants
from benchmarks.measure import book_in, verified_run
from planner_gui.plans.shop.generate import fuzzy_line, parallel, springs
from planner_gui.project.run import Run
from planner_gui.sheets.book import Book
from planner_gui.sheets.clock import show
from solvers import Ending
from solvers.front.measures import measure
from solvers.method import Declined

EXACT_SECONDS = 20


def plants(folder: Path) -> Iterator[tuple[str, Book, tuple[str, ...]]]:
    for jobs in (10, 50, 150):
        yield f"springs, {jobs} jobs", springs(jobs, seed=0), ("epsilon", "nsga2", "spea2")
    for jobs, machines in ((3, 2), (20, 3), (50, 5)):
        yield (
            f"fuzzy-line, {jobs} × {machines}",
            fuzzy_line(jobs, machines, seed=0),
            ("epsilon",) * (jobs < 10) + ("fuzzy-ga",),
        )
    yield "parallel, 10 × 3", parallel(10, 3, seed=0), ("epsilon", "ga", "sa")
    for jobs, machines in ((200, 5), (500, 30), (1000, 50)):
        yield f"parallel, {jobs} × {machines}", parallel(jobs, machines, seed=0), ("ga", "sa")
    yield "cyclic-5", book_in(folder, "cyclic-5"), ("golden",)
    yield "cyclic, 8 × 3", planning_plants.cyclic(8, 3, seed=0), ("golden",)
    yield "aggregate-8", book_in(folder, "aggregate-8"), ("epsilon", "nsga2", "moica")


def print_table(folder: Path) -> None:
    print("| Plant | Method | Time | Its result | `auto` in that time |\n|---|---|---|---|---|")
    for title, book, methods in plants(folder):
        pairs = {}
        for method in methods:
            with suppress(Declined):
                run = verified_run(book, method, EXACT_SECONDS if method in ("epsilon", "golden") else None)
                pairs[method] = run, verified_run(book, seconds=run.seconds)
        results = _results([run for pair in pairs.values() for run in pair])
        for method in methods:
            cells = ["", "declines: too large", ""]
            if method in pairs:
                cells = [f"{pairs[method][0].seconds:.1f} s", *(results[run] for run in pairs[method])]
            print(f"| {title} | `{method}` | {' | '.join(cells)} |", flush=True)


def _results(runs: list[Run]) -> dict[Run, str]:
    """Fronts are measured against the union of all on their plant."""
    texts = [show(run.values[0, 0]) for run in runs]
    if len(runs[0].objectives) > 1:
        texts = [
            f"ONVG {each.onvg}, HV {each.hypervolume:.3f}, IGD+ {each.igd_plus:.3f}, MID {each.mid:.2f}"
            for each in measure([run.values for run in runs])
        ]
    return {
        run: text + ", proven" * (run.ending is Ending.PROVEN) for run, text in zip(runs, texts, strict=True)
    }
