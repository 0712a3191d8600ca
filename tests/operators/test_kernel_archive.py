import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from crossdock.operators.kernel_archive import make_room, new_archive

POINTS = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1, max_size=20)


def archived(points, rows):
    archive = new_archive(rows, 1, np.array([1.0, 2.0, 0.0]))
    for number, point in enumerate(points):
        if (row := make_room(archive, np.array([*point, -number], dtype=float))) >= 0:
            archive.plans[row] = number
    assert (archive.kept_scores[:, 2] == -archive.kept[:, 0]).all()
    return sorted(points[number] for number in archive.kept[:, 0])


@given(POINTS)
def test_it_holds_the_front(points):
    front = {p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)}
    assert archived(points, rows=20) == sorted(front)


def test_the_highest_weighted_sum_leaves_a_full_archive():
    assert archived([(0, 5), (5, 0), (2, 2)], rows=2) == [(2, 2), (5, 0)]
