"""The frozen programs start here, and so do their helping processes."""

import multiprocessing
import sys
import traceback


def help_if_asked() -> None:
    """Returns only in the program that the planner started."""
    try:
        if sys.argv[1:2] == ["-P"]:  # solvers.milp.process takes this program for Python.
            from solvers.milp.child import serve

            serve()
        multiprocessing.freeze_support()
    except Exception:
        # Left to PyInstaller, it would open a dialog, and the helper would live until someone closed that.
        sys.exit(traceback.format_exc())


if __name__ == "__main__":
    help_if_asked()
    from planner_gui.__main__ import start

    sys.exit(start())
