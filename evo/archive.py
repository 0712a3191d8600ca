"""The non-dominated plans of a whole run."""

import moocore
import numpy as np

from crossdock.operators.search_task import Plans, joined
from crossdock.problems.base import GENE


class Archive:
    """Until a plan obeys every rule, `plans` holds the one that comes nearest."""

    def __init__(self, genes: int, objectives: int) -> None:
        self.plans = Plans(np.empty((0, genes), GENE), np.empty((0, objectives)), np.empty(0))

    @property
    def feasible(self) -> bool:
        return bool((self.plans.violations <= 0).any())

    def add(self, plans: Plans) -> None:
        if len(plans.violations) == 0:
            return
        pool = joined([self.plans, plans])
        allowed = np.flatnonzero(pool.violations <= 0)
        if len(allowed):
            self.plans = pool.take(allowed[non_dominated(pool.scores[allowed])])
        else:
            self.plans = pool.take([int(np.argmin(pool.violations))])

    def spread(self) -> np.ndarray:
        """Per objective, a positive scale: the front's range, or a share of its size where that is flat."""
        scores = self.plans.scores
        return np.maximum(np.ptp(scores, axis=0), 0.02 * np.abs(scores).max(axis=0) + 1e-6)


def non_dominated(scores: np.ndarray) -> np.ndarray:
    """The rows that no other dominates; of equal rows, one."""
    # The same sum taken in another order must not count as an improvement. Whole costs stay exact.
    fraction, exponent = np.frexp(np.round(scores, 9))
    rounded = np.ldexp(np.round(fraction * 2.0**40), exponent - 40)
    if scores.shape[1] == 1:
        return np.array([np.argmin(rounded[:, 0])])
    return np.flatnonzero(moocore.is_nondominated(rounded, keep_weakly=False))
