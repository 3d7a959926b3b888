"""A model as a file for another solver."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol

from pulp import LpAffineExpression, LpProblem

NO_CAP = 1e15


class Model(Protocol):
    @property
    def problem(self) -> LpProblem: ...

    @property
    def objectives(self) -> Sequence[LpAffineExpression]: ...


def as_file(model: Model, suffix: str) -> bytes:
    """LP, or MPS for ".mps". A second objective is the row `epsilon`, whose right-hand side is to be lowered."""
    problem = model.problem.copy()
    # Neither format has a place for a constant in the objective, and in the row it would shift the cap.
    first, *others = (
        each - each.constant + each.constant * problem.add_variable(f"one_{number}", 1, 1)
        if each.constant
        else each + 0
        for number, each in enumerate(model.objectives)
    )
    problem.setObjective(first)
    for second in others:
        problem.addConstraint(second <= NO_CAP, "epsilon")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "model"
        (problem.writeMPS if suffix == ".mps" else problem.writeLP)(str(path))
        return path.read_bytes()
