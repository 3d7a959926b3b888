import numpy as np

from solvers.compiled.bundle import record
from solvers.compiled.jit import kernel

POINT = record(flag=bool, corners=(float, 3))


@kernel
def shuffle(cube, points, places, out):
    row, column = places[0], places[1]
    out[0, 0] = cube[row, column, 3]
    out[0, 1] = cube[row][column][2]
    out[1, 0] = cube[row, column][1] + len(cube[row])
    out[1][1] = points[row].corners[column] + points[row].flag
    points[0].corners[2] = cube[1:, 0][0, 1]


def test_indexing_in_a_kernel_means_what_it_does_in_numpy():
    cube, points = np.arange(24).reshape(2, 3, 4), np.zeros(2, POINT)
    points[1] = True, (0.25, 0.5, 0.75)
    out = np.zeros((2, 2))
    shuffle(cube, points, np.array([1, 2], np.int32), out)
    assert out.tolist() == [[23, 22], [24, 1.75]]
    assert points["corners"][0].tolist() == [0, 0, 13]
