"""Where the program starts."""

import gc
import multiprocessing
import sys


def start() -> int:
    # Left as it is, the collector spends a quarter of the start-up on modules that never become garbage.
    gc.set_threshold(100_000)
    multiprocessing.freeze_support()
    from planner_gui.cli import main

    return main()


if __name__ == "__main__":
    sys.exit(start())
