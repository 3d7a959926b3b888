"""The shop's methods."""

from planner_gui.plans.deferred import deferred
from planner_gui.plans.methods import AUTO, EXACT_SECONDS, Method
from planner_gui.words import _
from solvers import Budget
from solvers.evolution.annealing import Cooling
from solvers.evolution.genetic import Roulette
from solvers.evolution.spea2 import Archiving
from solvers.evolution.trials import Breeding
from solvers.parameters import Parameters

METHODS = {
    AUTO: Method(
        _("The best search for any plant. Keep this, except to compare."),
        deferred("solvers.shop.auto:solve"),
        None,
        Budget.seconds,
    ),
    "epsilon": Method(
        _("Exact, for a handful of jobs and one or two objectives. It gives a proof, or else the gap."),
        deferred("solvers.shop.published.methods:epsilon"),
        Parameters(),
        EXACT_SECONDS,
    ),
    "nsga2": Method(
        _("NSGA-II, as Hosseini and Hosseini (2023) use it."),
        deferred("solvers.shop.published.methods:nsga2"),
        Breeding(),
    ),
    "spea2": Method(
        _("SPEA2, as Hosseini and Hosseini (2023) use it."),
        deferred("solvers.shop.published.methods:spea2"),
        Archiving(),
    ),
    "ga": Method(
        _("The genetic algorithm of Khalili (2021), for one objective."),
        deferred("solvers.shop.published.methods:ga"),
        Roulette(),
    ),
    "sa": Method(
        _("The simulated annealing of Khalili (2021), for one objective."),
        deferred("solvers.shop.published.methods:sa"),
        Cooling(),
    ),
    "fuzzy-ga": Method(
        _("The genetic algorithm of Jannatipour, Shirazi and Mahdavi (2016), for lateness on a line."),
        deferred("solvers.shop.published.methods:fuzzy_ga"),
        Roulette(elite=1, offset=1.0, compete=0),
    ),
}
