"""With one side of a dock held still, the other is a linear assignment (Tsui and Chang, 1990)."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from crossdock.problems.assign.doors import DoorProblem


def reassigned(problem: DoorProblem, place: np.ndarray, trailers: bool) -> np.ndarray:
    """The trailers, or else the destinations, at their best among their own doors and the closed ones."""
    flow, tokens = problem.flow(place, np.ones(1)), np.arange(problem.n_var)
    moving = np.flatnonzero(((tokens < problem.trailers) == trailers) | (tokens >= problem.items))
    doors = place[moving]
    cost = flow[moving] @ problem.distance[np.ix_(doors, place)].T
    cost += flow.T[moving] @ problem.distance[np.ix_(place, doors)]
    cost += (cost.sum() + 1) * ~problem.allowed[np.ix_(moving, doors)]
    place = place.copy()
    place[moving] = doors[linear_sum_assignment(cost)[1]]
    return place
