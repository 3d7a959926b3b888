import numpy as np

from solvers.front.archive import Archive
from solvers.front.choose import compromise, distinct, sensible, spread_weights, suggested, thin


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


def test_the_suggestion_weighs_shares_above_the_best_and_ignores_an_absurd_end():
    values = np.array([[100.0, 1100], [102, 1050], [110, 1040], [900, 1010], [8000, 1000]])
    assert suggested(values, ["weighted_tardiness", "energy"]) == 1
    assert suggested(values * [60, 1e-3], ["weighted_tardiness", "energy"]) == 1
    assert suggested(values, ["weighted_tardiness", "energy"], among=values[:, 1] < 1020) == 3


def test_no_order_is_made_late_where_none_need_be():
    values = np.array([[0.0, 2000], [1, 1000], [500, 999]])
    assert (
        suggested(values, ["weighted_tardiness", "energy"]) == suggested(values, ["late_jobs", "cost"]) == 0
    )


def test_changes_and_a_best_of_zero_count_by_their_range_at_a_tenth():
    assert suggested(np.array([[0.0, 109], [80, 100]]), ["setup_time", "cost"]) == 0
    assert suggested(np.array([[0.0, 111], [80, 100]]), ["setup_time", "cost"]) == 1
    assert suggested(np.array([[1.0, 109], [80, 100]]), ["changes", "cost"]) == 0
    assert suggested(np.array([[1.0, 111], [80, 100]]), ["changes", "cost"]) == 1


def test_an_aggregate_front_keeps_the_compromise():
    values = np.array([[100.0, 10], [101, 3], [103, 0]])
    assert (suggested(values, ["cost", "workforce_change"]), suggested(values, ["cost", "setup_time"])) == (
        1,
        2,
    )


def test_a_point_that_only_rounding_keeps_on_the_front_is_left_out():
    values = np.array([[1000.0, 90], [1000.0005, 50], [1000.01, 49], [2000, 20], [2000.001, 19.99999]])
    assert distinct(values) == [1, 2, 3]


def test_the_sensible_part_of_a_front_lies_around_the_suggestion():
    lateness = np.geomspace(100, 10_000, 100)
    near = sensible(np.column_stack([lateness, 1000 + 1e4 / lateness]), ["weighted_tardiness", "energy"])
    assert near.tolist() == [True] * 8 + [False] * 92


def test_weights_sum_to_one_and_come_near_every_corner():
    weights = spread_weights(np.arange(60), 3)
    assert np.allclose(weights.sum(axis=1), 1)
    assert (weights.max(axis=0) > 0.8).all()
