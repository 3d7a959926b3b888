"""The first solve on a computer, which has to compile its kernels."""

import os
import subprocess
import sys
from collections.abc import Iterator
from tempfile import TemporaryDirectory

from benchmarks.measure import THREADS, Arrivals, Row, Setting, example, plant_of
from planner_gui.plans.shop import SHOP
from solvers import Budget
from solvers.shop import Job, Machine, Operation, Option, Plant, Stage, auto

JOB_SHOP = "a job shop"
PLANTS = {
    "sheet-metal": "a line",
    JOB_SHOP: JOB_SHOP,
    "machine-shop": "a shop with crews",
    "heat-treatment": "a shop with a tariff",
}
"""Each needs other kernels. All but the job shop are examples."""


def measure(_setting: Setting) -> Iterator[Row]:
    for name, kind in PLANTS.items():
        with TemporaryDirectory() as cache:
            command = [sys.executable, "-m", "benchmarks.first_start", name]
            output = subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": cache})
        shown, begun = map(float, output.split())
        measured = f"until the search begins; a schedule shows after {shown:.1f} s"
        yield Row(f"the first start, on {kind}", round(begun), measured)


def _job_shop(size: int = 10) -> Plant:
    """Each job begins on another machine."""
    names = [str(number) for number in range(size)]
    steps = [Operation(m, (Option(m, (1.0 + m,) * 3),)) for m in range(size)]
    jobs = tuple(Job(name, (*steps[n:], *steps[:n])) for n, name in enumerate(names))
    return Plant(tuple(map(Stage, names)), tuple(map(Machine, names, range(size))), jobs)


def _solve(name: str) -> None:
    """As the command line does."""
    plant, objectives = (_job_shop(), ("makespan",)) if name == JOB_SHOP else plant_of(example(name))
    arrivals = Arrivals()
    SHOP.warm_up()
    auto.solve(plant, objectives, Budget(seconds=1, threads=THREADS), arrivals.control)
    print(arrivals.first_schedule, arrivals.prepared)


if __name__ == "__main__":
    _solve(sys.argv[1])
