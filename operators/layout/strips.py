"""Opening and closing several strip doors at once."""

import numpy as np

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.layout.problem import LayoutProblem


def with_strip_doors(
    problem: LayoutProblem, genome: np.ndarray, count: int, rng: np.random.Generator
) -> np.ndarray:
    """Doors near the stack doors open first, and those far from them close first, though not strictly."""
    roles = problem.roles(genome)
    change = count - int((roles == STRIP).sum())
    old, new = (CLOSED, STRIP) if change > 0 else (STRIP, CLOSED)
    doors = np.flatnonzero(roles == old)
    reach = problem.model.distance[roles >= 0][:, doors].mean(axis=0) * rng.lognormal(0, 0.15, len(doors))
    roles[doors[np.argsort(np.sign(change) * reach, kind="stable")[: abs(change)]]] = new
    return problem.repair(problem.genome(roles), rng)
