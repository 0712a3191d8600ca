"""Empty driving as a transportation problem: from where jobs end to where others begin."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from crossdock.evaluators.sequence.records import Jobs


def cheapest_flow(
    cost: np.ndarray, supply: np.ndarray, least: np.ndarray | float, most: np.ndarray | float
) -> np.ndarray:
    """Whole amounts from rows to columns: each row sends its supply, each column takes `least` to `most`."""
    rows, columns = cost.shape
    sent = LinearConstraint(sparse.kron(sparse.eye(rows), np.ones((1, columns)), "csr"), supply, supply)
    taken = LinearConstraint(sparse.kron(np.ones((1, rows)), sparse.eye(columns), "csr"), least, most)
    # No integrality is asked for: every vertex of a transportation problem is whole.
    answer = milp(cost.ravel(), constraints=[sent, taken], bounds=Bounds(0, np.inf))
    return np.rint(answer.x).astype(np.int64).reshape(rows, columns)


def empty_legs(jobs: Jobs, chosen: np.ndarray, open_ends: int) -> np.ndarray:
    """The least empty driving that links the `chosen` jobs, as counts from door to door.

    `open_ends` jobs need no leg before them, and as many none after; the last row and column count those.
    """
    size = len(jobs.distance)
    drops, picks = (np.bincount(ends[chosen], minlength=size) for ends in (jobs.drop, jobs.door))
    drops[-1] = picks[-1] = open_ends
    used = np.ix_(drops > 0, picks > 0)
    cost = np.column_stack([jobs.distance, np.zeros(size)])
    legs = np.zeros((size, size), dtype=np.int64)
    legs[used] = cheapest_flow(cost[used], drops[drops > 0], picks[picks > 0], picks[picks > 0])
    return legs
