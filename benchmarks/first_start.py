"""The first solve on a computer, which has to compile its kernels."""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.instances import instances
from benchmarks.measure import THREADS, Arrivals, Row, Setting, book_in, plant_of
from planner_gui.plans.shop import SHOP
from solvers import Budget
from solvers.shop import auto


def measure(setting: Setting) -> Iterator[Row]:
    """On a plant for the general search, and on one that needs a shortcut as well."""
    for name, folder in (("sheet-metal-300", setting.workbooks), ("jobshop", setting.instances)):
        with TemporaryDirectory() as cache:
            command = [sys.executable, "-m", "benchmarks.first_start", name, str(folder)]
            output = subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": cache})
        shown, begun = map(float, output.split())
        measured = f"until the search begins; a schedule shows after {shown:.1f} s"
        yield Row(f"the first start, on {name}", round(begun), measured)


def _solve(name: str, folder: Path) -> None:
    """As the command line does."""
    if name == "jobshop":
        plant, objectives = instances(folder, name)[0].plant(), ["makespan"]
    else:
        plant, (*objectives,) = plant_of(book_in(folder, name))
    arrivals = Arrivals()
    SHOP.warm_up()
    auto.solve(plant, objectives, Budget(seconds=1, threads=THREADS), arrivals.control)
    print(arrivals.first_schedule, arrivals.prepared)


if __name__ == "__main__":
    _solve(sys.argv[1], Path(sys.argv[2]))
