"""A method as the window and the command line offer it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from planner_gui.words import _
from solvers import Budget, Control, Result
from solvers.parameters import Parameters

AUTO = "auto"
"""Every plan type has this method, and it is the one that can go on from earlier plans."""
EXACT_SECONDS = 120
"""The default time of the published exact methods, which have no budget of their own."""

LABELS = {
    "population": _("Population"),
    "generations": _("Generations"),
    "crossover": _("Chance of crossover"),
    "mutation": _("Chance of mutation"),
    "archive": _("Archive size"),
    "elite": _("Best kept unchanged"),
    "offset": _("Roulette offset"),
    "compete": _("Parents compete (1 or 0)"),
    "temperatures": _("Temperatures"),
    "moves": _("Moves at each"),
    "temperature": _("First temperature"),
    "cooling": _("Cooling"),
    "interval": _("Last interval"),
    "breakpoints": _("Breakpoints"),
    "countries": _("Countries"),
    "empires": _("Empires"),
    "decades": _("Most decades"),
    "assimilation": _("Assimilation"),
    "deviation": _("Deviation (rad)"),
    "colony_weight": _("Weight of colonies"),
    "revolution": _("Chance of revolution"),
    "acceptance": _("Or first acceptance"),
}
"""Of the parameters."""


@dataclass(frozen=True)
class Method:
    """The last argument of `solve` is the parameters, or for a method with none the solutions to start from.

    `seconds` is the default time. Without one, the parameters say how long it runs.
    """

    help: str
    solve: Callable[[Any, Sequence[str], Budget, Control, Any], Result[Any]]
    parameters: Parameters | None = None
    seconds: float | None = None

    @property
    def defaults(self) -> dict[str, float]:
        return asdict(self.parameters) if self.parameters else {}

    def tuned(self, changes: Mapping[str, float]) -> Parameters | None:
        """Raises ValueError, with words for the user."""
        if unknown := [name for name in changes if name not in self.defaults]:
            known = ", ".join(self.defaults) or _("none")
            raise ValueError(_("There is no parameter “{}”. This method has: {}.").format(unknown[0], known))
        return self.parameters and replace(self.parameters, **changes)
