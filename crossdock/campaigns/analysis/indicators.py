"""How good a front is, on one scale for all the runs of a case."""

from collections.abc import Sequence

import moocore
import numpy as np

from crossdock.evo.archive import non_dominated

INDICATORS = ("hypervolume", "igd_plus", "epsilon")

_REFERENCE_POINT = 1.1  # beyond the worst plan, so that it still counts
_DIGITS = 10  # what differs further down is rounding, and must not decide a rank


class Scale:
    """Each objective from 0, the best in any of the fronts, to 1, the worst. Their union is the reference."""

    def __init__(self, fronts: Sequence[np.ndarray]) -> None:
        plans = np.vstack(fronts)
        self._best, span = plans.min(axis=0), np.ptp(plans, axis=0)
        # An objective on which all plans agree, but for rounding, tells them apart in nothing.
        self._span = np.where(span > 1e-9 * np.abs(self._best), span, np.inf)
        self._reference = self._scaled(plans[non_dominated(plans)])
        self._volume = _volume(self._reference)

    def hypervolume(self, front: np.ndarray) -> float:
        """As a share of the reference front's."""
        return round(_volume(self._scaled(front)) / self._volume, _DIGITS)

    def indicators(self, front: np.ndarray) -> dict[str, float]:
        points, reference = self._scaled(front), self._reference
        distance = moocore.igd_plus(points, ref=reference)
        epsilon = max(moocore.epsilon_additive(points, ref=reference), 0.0)
        values = self.hypervolume(front), round(distance, _DIGITS), round(epsilon, _DIGITS)
        return dict(zip(INDICATORS, values, strict=True))

    def _scaled(self, front: np.ndarray) -> np.ndarray:
        points = (front - self._best) / self._span
        # moocore wants two objectives; a constant second one changes none of the three indicators.
        return points if points.shape[1] > 1 else np.column_stack([points, np.zeros(len(points))])


def _volume(points: np.ndarray) -> float:
    return float(moocore.hypervolume(points, ref=np.full(points.shape[1], _REFERENCE_POINT)))


def attainment(fronts: Sequence[np.ndarray]) -> dict[str, np.ndarray]:
    """For fronts of two objectives: the corners of what some run, half of the runs and every run reaches."""
    runs = np.repeat(np.arange(len(fronts)), [len(front) for front in fronts])
    points = np.vstack(fronts)
    shares = {"best": 100 / len(fronts), "median": 50.0, "worst": 100.0}
    return {name: moocore.eaf(points, runs, percentiles=[share])[:, :2] for name, share in shares.items()}
