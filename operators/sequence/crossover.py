"""Cycle crossover on successors: a child drives one parent's empty legs, and some rings of the other's."""

from collections import defaultdict

import numpy as np

from crossdock.evaluators.sequence.records import Jobs, new_clock
from crossdock.evaluators.sequence.timing import timed
from crossdock.operators.sequence.encoding import followed, successors_of

_MOST_CHANGES = 24


def cross(jobs: Jobs, first: np.ndarray, second: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Successors change in rings, so every door is still pointed at once for each of its jobs."""
    child, theirs = successors_of(jobs, timed(jobs, first)), successors_of(jobs, timed(jobs, second)).goes
    pointing_at = defaultdict(list)
    differing = rng.permutation(np.flatnonzero(child.goes != theirs))
    for node, door in zip(differing.tolist(), child.goes[differing].tolist(), strict=True):
        pointing_at[door].append(node)
    # The walk goes from each node to one that gives up the door it gains, until a door comes round again.
    path: dict[int, int] = {}
    door, changed = int(child.goes[differing[0]]) if len(differing) else None, 0
    while door is not None and pointing_at[door] and changed < _MOST_CHANGES:
        path[door] = pointing_at[door].pop()
        door = int(theirs[path[door]])
        while door in path:
            node = path.popitem()[1]
            child.goes[node], changed = theirs[node], changed + 1
    return followed(jobs, new_clock(jobs), child, 0)
