"""Balance-and-connect for one worker (Tong, 2009, section 6.1.1): a flow, a spanning tree, an Euler tour."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from crossdock.evaluators.sequence.records import Jobs
from crossdock.problems.sequence.transport import empty_legs

EMPTY = -1


class Arc(NamedTuple):
    tail: int
    head: int
    job: int = EMPTY


def euler_tour(jobs: Jobs, chosen: np.ndarray) -> list[Arc]:
    """A closed drive through the `chosen` jobs, which are all those of some doors, in a permitted order.

    A walk that leaves each door by its arc of a spanning in-tree only when no other arc is left there uses
    every arc (van Aardenne-Ehrenfest and de Bruijn's rule), so a trailer's order only fixes one tree arc.
    """
    exits = _balanced(jobs, chosen)
    fixed = {door for door in np.unique(jobs.door[chosen]).tolist() if _has_order(jobs, door)}
    root = int(jobs.door[chosen[np.argmin(jobs.ready[chosen])]])
    _connect(exits, fixed, root, jobs.distance)
    tour, door, unused = [], root, {door: arcs[::-1] for door, arcs in exits.items()}
    while unused[door]:
        tour.append(unused[door].pop())
        door = tour[-1].head
    return tour


def _has_order(jobs: Jobs, door: int) -> bool:
    return bool(jobs.behind[jobs.first[door + 1] - 1] > jobs.first[door])


def _balanced(jobs: Jobs, chosen: np.ndarray) -> dict[int, list[Arc]]:
    """Each door's exits, once the cheapest empty legs make them as many as its entries."""
    exits, legs = defaultdict(list), empty_legs(jobs, chosen, 0)
    for job in chosen.tolist():
        exits[int(jobs.door[job])].append(Arc(int(jobs.door[job]), int(jobs.drop[job]), job))
    for tail, head in np.argwhere(legs).tolist():
        exits[tail] += [Arc(tail, head)] * legs[tail, head]
    return exits


def _connect(exits: dict[int, list[Arc]], fixed: set[int], root: int, distance: np.ndarray) -> None:
    """Grow the in-tree, putting each door's tree arc last among its exits.

    Where it can grow no further, the nearest sub-tour is linked by an arc each way: Prim's algorithm.
    """
    entries = defaultdict(list)
    for door, arcs in exits.items():
        for arc in arcs[-1:] if door in fixed else arcs:
            entries[arc.head].append(arc)
    tree = [root]
    outside = set(exits) - {root}
    for door in tree:
        for arc in entries[door]:
            if arc.tail in outside:
                exits[arc.tail].remove(arc)
                exits[arc.tail].append(arc)
                outside.remove(arc.tail)
                tree.append(arc.tail)
        if outside and door == tree[-1]:
            free = sorted(outside - fixed)
            both_ways = distance[np.ix_(free, tree)] + distance[np.ix_(tree, free)].T
            row, column = np.unravel_index(np.argmin(both_ways), both_ways.shape)
            far, near = free[row], tree[column]
            exits[near].insert(0, Arc(near, far))
            exits[far].append(Arc(far, near))
            outside.remove(far)
            tree.append(far)
