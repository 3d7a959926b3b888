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


def test_spacing_divides_by_one_less_than_the_points():
    """The nearest neighbours are 0.5, 0.5 and 1.5 away."""
    (uneven,) = measure([np.array([[0.0, 4], [1, 3], [4, 0]])])
    assert uneven.spacing == pytest.approx(sqrt((2 * (1 / 3) ** 2 + (2 / 3) ** 2) / 2))
    assert measure([BEST[:1]], BEST)[0].spacing == 0


def test_without_a_reference_fronts_are_measured_against_their_union():
    best, worse = measure([BEST, WORSE])
    assert (best.er, best.gd, best.igd_plus, best.onvgr) == (0, 0, 0, 1)
    assert worse == measure([WORSE], BEST)[0]
