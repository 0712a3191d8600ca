"""How sure a mean difference is."""

import numpy as np


def paired_interval(differences: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Per row of nightly differences, the mean and the half-width of its 95% t-interval."""
    from scipy.special import stdtrit

    nights = differences.shape[1]
    if nights < 2:
        return differences.mean(axis=1), np.full(len(differences), np.nan)
    error = differences.std(axis=1, ddof=1) / np.sqrt(nights)
    return differences.mean(axis=1), stdtrit(nights - 1, 0.975) * error
