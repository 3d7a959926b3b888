"""Prints the table of docs/performance.md, and with `papers` that of docs/methods.md.

Without the two folders, it measures generated plants. Each instance's result goes to standard error.
"""

import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks import (
    crews,
    first_start,
    fronts,
    generated,
    imports,
    lateness,
    papers,
    planning,
    promise,
    public_sets,
    scale,
    steadiness,
    variants,
    waiting,
    window,
)
from benchmarks.instances import SETS
from benchmarks.measure import HEADER, Row, Setting
from solvers.compiled import elsewhere
from solvers.shop.search.compiling import compile_elsewhere

Rows = dict[str, Callable[[Setting], Iterator[Row]]]

WITHOUT_FOLDERS: Rows = {
    "generated": generated.measure,
    "first-start": first_start.measure,
    "large": scale.large,
    "files": scale.files,
    "imports": imports.sizes,
    "start": window.start,
}
ROWS: Rows = {
    **WITHOUT_FOLDERS,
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
    "waiting": waiting.known,
    "tariff": waiting.tariff,
    "just-in-time": waiting.just_in_time,
    "max-wait": waiting.limits,
    "turned": variants.turned,
    "variants": variants.small_changes,
    "known": fronts.known,
    "springs": fronts.springs,
    "volumes": fronts.volumes,
    "parallel": fronts.parallel,
    "threads": fronts.threads,
    "window": window.answers,
    "cyclic": planning.cyclic,
    "aggregate": planning.aggregate,
}


def main() -> None:
    parser = ArgumentParser("benchmarks", description=__doc__)
    parser.add_argument(
        "instances", type=Path, nargs="?", help="the folder of the public instances, with best_known.csv"
    )
    parser.add_argument(
        "workbooks", type=Path, nargs="?", help="the folder of the test workbooks, with answers.json"
    )
    parser.add_argument("--only", nargs="+", choices=[*ROWS, "papers"])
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
    folders = options.instances, options.workbooks
    possible = [*ROWS] if all(folder and folder.is_dir() for folder in folders) else [*WITHOUT_FOLDERS]
    if len(possible) < len(ROWS):
        notice = f"Without both folders, there are only these rows: {', '.join(possible)}."
        if not {*(options.only or ())} <= {*possible}:
            parser.error(notice)
        print(notice, file=sys.stderr)
    options.only = options.only or possible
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
