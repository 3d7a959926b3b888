"""Prints the table of docs/performance.md, and with `papers` that of docs/methods.md.

Each instance's result goes to standard error.
"""

from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks import (
    crews,
    first_start,
    fronts,
    imports,
    lateness,
    papers,
    planning,
    promise,
    public_sets,
    scale,
    steadiness,
    variants,
    window,
)
from benchmarks.instances import SETS
from benchmarks.measure import HEADER, Row, Setting
from solvers.compiled import elsewhere
from solvers.shop.search.compiling import compile_elsewhere

ROWS: dict[str, Callable[[Setting], Iterator[Row]]] = {
    "sheet-metal": lateness.sheet_metal,
    "machine-shop": lateness.machine_shop,
    "rush": steadiness.rush_order,
    "ties": steadiness.ties,
    "drawn-in": lateness.drawn_in,
    "drawn-in-3000": lateness.drawn_in_and_repeated,
    **{group: partial(public_sets.measure, group) for group in SETS},
    "crew": crews.machine_shop,
    "promise": promise.measure,
    "projects": crews.projects,
    "turned": variants.turned,
    "variants": variants.small_changes,
    "first-start": first_start.measure,
    "known": fronts.known,
    "springs": fronts.springs,
    "volumes": fronts.volumes,
    "parallel": fronts.parallel,
    "threads": fronts.threads,
    "large": scale.large,
    "files": scale.files,
    "imports": imports.sizes,
    "start": window.start,
    "window": window.answers,
    "cyclic": planning.cyclic,
    "aggregate": planning.aggregate,
}


def main() -> None:
    parser, names = ArgumentParser("benchmarks", description=__doc__), [*ROWS]
    parser.add_argument(
        "instances", type=Path, help="the folder of the public instances, with best_known.csv"
    )
    parser.add_argument("workbooks", type=Path, help="the folder of the test workbooks, with answers.json")
    parser.add_argument("--only", nargs="+", choices=[*names, "papers"], default=names)
    parser.add_argument("--no-peers", dest="peers", action="store_false")
    parser.add_argument(
        "--peer-every", type=int, default=1, metavar="N", help="give PyJobShop every Nth instance"
    )
    parser.add_argument(
        "--no-long-runs",
        dest="long_runs",
        action="store_false",
        help="leave out our own long searches, which take half an hour",
    )
    options = parser.parse_args()
    setting = Setting(
        options.instances, options.workbooks, options.peer_every * options.peers, options.long_runs
    )
    elsewhere.finish(compile_elsewhere())
    if "papers" in options.only:
        papers.print_table(options.workbooks)
    if names := [name for name in options.only if name != "papers"]:
        print(HEADER)
    for name in names:
        for row in ROWS[name](setting):
            print(row, flush=True)


if __name__ == "__main__":
    main()
