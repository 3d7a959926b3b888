"""Prints the table of docs/performance.md, and with `papers` that of docs/methods.md.

Each instance's result goes to standard error.
"""

from argparse import ArgumentParser
from pathlib import Path

from benchmarks import fronts, papers, planning, public_sets, scale, window
from benchmarks.instances import READERS
from benchmarks.measure import HEADER
from solvers.shop.search.compiling import prepared

ON_WORKBOOKS = {
    "compiling": scale.compiling,
    "known": fronts.known,
    "springs": fronts.springs,
    "volumes": fronts.volumes,
    "parallel": fronts.parallel,
    "threads": fronts.threads,
    "large": scale.large,
    "files": scale.files,
    "start": window.start,
    "window": window.answers,
    "cyclic": planning.cyclic,
    "aggregate": planning.aggregate,
}


def main() -> None:
    parser, names = ArgumentParser("benchmarks", description=__doc__), [*READERS, *ON_WORKBOOKS]
    parser.add_argument(
        "instances", type=Path, help="the folder of the public instances, with best_known.csv"
    )
    parser.add_argument("workbooks", type=Path, help="the folder of the test workbooks, with answers.json")
    parser.add_argument("--only", nargs="+", choices=[*names, "papers"], default=names)
    parser.add_argument("--no-peers", dest="peers", action="store_false")
    parser.add_argument(
        "--peer-every", type=int, default=1, metavar="N", help="give PyJobShop every Nth instance"
    )
    options = parser.parse_args()
    prepared().result()
    if "papers" in options.only:
        papers.print_table(options.workbooks)
    if names := [name for name in options.only if name != "papers"]:
        print(HEADER)
    for name in names:
        if name in READERS:
            rows = public_sets.measure(options.instances, name, options.peer_every * options.peers)
        else:
            rows = ON_WORKBOOKS[name](options.workbooks, options.peers)
        for row in rows:
            print(row, flush=True)


if __name__ == "__main__":
    main()
