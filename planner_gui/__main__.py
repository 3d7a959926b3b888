"""Where the program starts."""

import gc
import sys

from planner_gui import faults


def collect_seldom() -> None:
    """Left as it is, the garbage collector takes a quarter of the start-up, and later stalls the window."""
    gc.set_threshold(100_000)


def start() -> int:
    faults.log_all()
    collect_seldom()
    from planner_gui.cli import main

    return main()


if __name__ == "__main__":
    sys.exit(start())
