import numpy as np

from solvers.front.archive import Archive
from solvers.front.choose import compromise, spread_weights, thin


def curve(points):
    x = np.linspace(1, 10, points)
    return np.column_stack([x, 10 / x])


def test_the_archive_keeps_only_what_nothing_beats_sorted_by_the_first_objective():
    archive = Archive(2, capacity=10)
    archive.add(np.array([[3.0, 1], [1, 3], [2, 3], [2, 2], [3, 1]]), list("abcde"))
    assert archive.items == ["b", "d", "a"]


def test_values_that_differ_by_rounding_are_one_point():
    archive = Archive(2, capacity=10)
    archive.add(np.array([[0.1 + 0.2, 1.0], [0.3, 1.0 + 2e-16]]), ["first", "second"])
    assert archive.items == ["first"]


def test_a_promised_point_survives_thinning():
    values, archive = curve(200), Archive(2, capacity=40)
    archive.add(values[37:38], [37])
    archive.promise()
    archive.add(values, list(range(200)))
    assert len(archive) <= 40
    assert 37 in [archive.items[row] for row in archive.best(3)]


def test_thinning_keeps_both_ends():
    kept = thin(curve(200), 8)
    assert (len(kept), kept[0], kept[-1]) == (8, 0, 199)


def test_the_compromise_does_not_depend_on_units():
    values = np.array([[0.0, 10], [2, 3], [10, 0]])
    assert compromise(values) == compromise(values * [1, 1e6]) == 1


def test_weights_sum_to_one_and_come_near_every_corner():
    weights = spread_weights(np.arange(60), 3)
    assert np.allclose(weights.sum(axis=1), 1)
    assert (weights.max(axis=0) > 0.8).all()
