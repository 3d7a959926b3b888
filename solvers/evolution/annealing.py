"""Simulated annealing for one objective, on the encoding's mutation."""

from dataclasses import dataclass
from math import log
from typing import Any

from solvers.evolution.trials import Trials
from solvers.parameters import Parameters, parameter


@dataclass(frozen=True)
class Cooling(Parameters):
    """With an `acceptance` above 0, the first temperature takes the worst of some moves with that chance."""

    temperatures: int = parameter(500, 1, 1_000_000)
    moves: int = parameter(100, 1, 100_000)
    temperature: float = parameter(250.0, 0, 1e9)
    cooling: float = parameter(0.97, 0, 1)
    acceptance: float = parameter(0.0, 0, 0.999)


def annealing(trials: Trials[Any], cooling: Cooling) -> None:
    dice, mutate = trials.dice, trials.encoding.mutate
    current, temperature = trials.first(1), cooling.temperature
    if cooling.acceptance:
        sample = trials.judge([mutate(dice, current.genomes[0]) for _ in range(cooling.moves)])
        temperature = -abs(sample.scores[:, 0] - current.scores[0, 0]).max() / log(cooling.acceptance)
    for _ in trials.rounds(cooling.temperatures):
        for tolerance in (temperature * dice.standard_exponential(cooling.moves)).tolist():
            tried = trials.judge([mutate(dice, current.genomes[0])])
            worse, further_out = tried.scores[0] - current.scores[0]
            if (further_out or worse) <= (0 if further_out else tolerance):
                current = tried
        temperature *= cooling.cooling
