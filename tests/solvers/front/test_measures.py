from math import sqrt

import numpy as np
import pytest

from solvers.front.measures import Measures, measure

BEST = np.array([[0.0, 100], [2, 50], [4, 0]])
WORSE = np.array([[0.0, 100], [3, 50]])


def test_the_measures_of_a_front_worked_by_hand():
    expected = Measures(
        onvg=2,
        onvgr=2 / 3,
        er=0.5,
        gd=0.25 / 2,
        mid=(1 + sqrt(0.75**2 + 0.5**2)) / 2,
        spacing=0,
        diversity=sqrt(2 * sqrt(0.75**2 + 0.5**2)),
        hypervolume=1.1 * 0.1 + 0.35 * 0.5,
        igd_plus=(0 + 0.25 + 0.5) / 3,
    )
    assert measure([WORSE], BEST)[0] == pytest.approx(expected)


def test_without_a_reference_fronts_are_measured_against_their_union():
    best, worse = measure([BEST, WORSE])
    assert (best.er, best.gd, best.igd_plus, best.onvgr) == (0, 0, 0, 1)
    assert worse == measure([WORSE], BEST)[0]
