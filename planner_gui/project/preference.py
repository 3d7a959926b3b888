"""What the planner wants of a front, in a form that outlasts the front."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from solvers.front.choose import ROUNDING, ZERO, Mask, Values, as_good, excess, suggested


@dataclass(frozen=True)
class Preference:
    """All go by the names of objectives, since the next run may have others.

    `limits` are the sliders. `leaning` is the excess of the plan that the planner last chose.
    `held` has the values of the last plan on view, which are `within_reach` if the sheets are the same.
    """

    limits: Mapping[str, float] = field(default_factory=dict)
    leaning: Mapping[str, float] = field(default_factory=dict)
    held: Mapping[str, float] = field(default_factory=dict)
    within_reach: bool = False

    def allowed(self, values: Values, objectives: Sequence[str]) -> Mask:
        return as_good(values, _row(self.limits, objectives))

    def choice(self, values: Values, objectives: Sequence[str]) -> int:
        """The held plan if it is there, or else the same trade-off. Limits that no plan keeps are ignored."""
        among = _narrowed(np.ones(len(values), bool), self.allowed(values, objectives))
        if self.held and self.held.keys() <= {*objectives}:
            held = _row(self.held, objectives)
            same = (np.isclose(values, held, ROUNDING, ZERO) | np.isinf(held)).all(axis=1)
            among = _narrowed(_narrowed(among, same), as_good(values, held) & self.within_reach)
        if len(self.leaning.keys() & {*objectives}) < 2:
            return suggested(values, objectives, among)
        # The point whose excesses are most nearly in the same proportion, so that an end stays that end.
        stretch = (excess(values, objectives) / (_row(self.leaning, objectives) + ZERO)).max(axis=1)
        stretch += excess(values, objectives)[:, np.isinf(_row(self.leaning, objectives))].sum(axis=1)
        return int(np.where(among, stretch, np.inf).argmin())


def _row(by_name: Mapping[str, float], objectives: Sequence[str]) -> Values:
    return np.array([by_name.get(name, np.inf) for name in objectives])


def _narrowed(among: Mask, wish: Mask) -> Mask:
    return among & wish if (among & wish).any() else among
