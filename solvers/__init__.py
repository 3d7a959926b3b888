"""Planning methods as a library: no Qt, no Excel, no printing."""

from solvers.method import Budget, Control, Ending, NoSolution, Point, Progress, Result

__all__ = ["Budget", "Control", "Ending", "NoSolution", "Point", "Progress", "Result"]
