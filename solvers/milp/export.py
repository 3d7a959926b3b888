"""A model as a file for another solver."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from solvers.milp.front import Formulation

NO_CAP = 1e15


def as_file(model: Formulation[Any], suffix: str) -> bytes:
    """LP, or MPS for ".mps". A second objective is the row `epsilon`, whose right-hand side is to be lowered."""
    problem = model.problem.copy()
    problem.setObjective(model.objectives[0] + 0)
    for second in model.objectives[1:]:
        problem.addConstraint(second <= NO_CAP, "epsilon")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "model"
        (problem.writeMPS if suffix == ".mps" else problem.writeLP)(str(path))
        return path.read_bytes()
