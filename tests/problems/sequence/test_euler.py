from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings

from crossdock.problems.sequence.euler import EMPTY, euler_tour
from tests.problems.sequence.nights import nights, posed, rule_sets, written_night


def closed_tour(night, **rules):
    """The tour, checked to be one closed drive that makes each job once."""
    jobs = posed(night, **{"workers": 1, **rules}).jobs
    tour = euler_tour(jobs, np.arange(len(jobs.door)))
    assert [arc.head for arc in tour] == [arc.tail for arc in [*tour[1:], tour[0]]]
    loaded = [arc for arc in tour if arc.job != EMPTY]
    assert sorted(arc.job for arc in loaded) == list(range(len(jobs.door)))
    assert all((arc.tail, arc.head) == (jobs.door[arc.job], jobs.drop[arc.job]) for arc in loaded)
    if not jobs.any_order:
        assert [arc.job for arc in sorted(loaded, key=lambda arc: arc.tail)] == list(range(len(jobs.door)))
    return tour


def empty_arcs(tour):
    return Counter((arc.tail + 1, arc.head + 1) for arc in tour if arc.job == EMPTY)


@pytest.mark.parametrize("any_order", [True, False])
def test_appendix_c(any_order):
    # Tong gives no distances. With these, the empty legs of his tour are the cheapest.
    places = [0, 10, 30, 5, 50, 99, 15, 40]
    night = written_night({7: [1, 2, 3, 4, 5], 8: [3, 5, 2]}, range(1, 6), places)
    tour = closed_tour(night, any_order=any_order)
    assert len(tour) == 16
    assert empty_arcs(tour) == {(1, 7): 1, (2, 7): 2, (3, 7): 1, (4, 7): 1, (3, 8): 1, (5, 8): 2}


def test_sub_tours_are_joined_by_a_minimum_spanning_tree():
    night = written_night({1: [2, 2], 3: [4], 5: [6]}, [2, 4, 6], [0, 1, 200, 201, 100, 101])
    returns = {(2, 1): 2, (4, 3): 1, (6, 5): 1}
    links = {(2, 5): 1, (5, 2): 1, (6, 3): 1, (3, 6): 1}
    assert empty_arcs(closed_tour(night, any_order=True)) == returns | links


def test_a_last_unit_that_leads_nowhere_gets_a_link():
    # The network is connected, but trailer 3 ends at door 4, from which the flow only leads back to it.
    night = written_night({1: [4], 3: [2, 4, 4]}, [2, 4], [0, 1, 100, 101])
    assert empty_arcs(closed_tour(night, any_order=True)) == {(2, 1): 1, (4, 3): 3}
    assert empty_arcs(closed_tour(night)) == {(2, 1): 1, (4, 3): 3, (4, 2): 1, (2, 4): 1}


@settings(max_examples=10)
@given(nights, rule_sets)
def test_any_night_has_a_tour(night, rules):
    assert len(closed_tour(night, **rules)) >= 2 * len(night.shipments)
