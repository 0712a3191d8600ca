"""First populations."""

import numpy as np

from crossdock.problems.base import GENE, DockProblem


def first_genomes(problem: DockProblem, count: int, rng: np.random.Generator) -> np.ndarray:
    """The problem's known plans, filled up with random ones."""
    known = problem.starts()[:count]
    return np.array([*known, *(problem.random(rng) for _ in range(count - len(known)))], dtype=GENE)
