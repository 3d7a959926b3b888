"""The frozen programs start here."""

import sys

if sys.argv[1:2] == [
    "-P"
]:  # solvers.milp.process takes this program for Python, and asks it to run the child.
    from solvers.milp.child import serve

    serve()
else:
    from planner_gui.__main__ import start

    sys.exit(start())
