"""Rank tests, effect sizes and intervals."""

from collections.abc import Sequence

import numpy as np
from scipy import stats

from crossdock.results.intervals import paired_interval

Samples = tuple[np.ndarray, np.ndarray]


def holm(p_values: Sequence[float] | np.ndarray) -> np.ndarray:
    """Holm's step-down adjustment: the chance of any false finding in the family is at most the level."""
    values = np.asarray(p_values, dtype=float)
    order, adjusted = np.argsort(values), np.empty(len(values))
    adjusted[order] = np.maximum.accumulate(values[order] * np.arange(len(values), 0, -1))
    return np.minimum(adjusted, 1.0)


def a12(first: np.ndarray, second: np.ndarray) -> float:
    """Vargha and Delaney's effect size: how often a value of `first` is the higher, ties counting half."""
    return float((np.sign(first[:, None] - second).mean() + 1) / 2)


def rank_test(strata: Sequence[Samples]) -> float:
    """Two-sided: Mann and Whitney's test for one pair of samples, van Elteren's sum of them for several."""
    shift = variance = 0.0
    for first, second in strata:
        size, pairs = len(first) + len(second), len(first) * len(second)
        tied = np.unique(np.concatenate([first, second]), return_counts=True)[1].astype(float)
        shift += (a12(first, second) - 0.5) * pairs / (size + 1)
        variance += pairs / 12 * (size + 1 - (tied**3 - tied).sum() / (size * (size - 1))) / (size + 1) ** 2
    if variance < 1e-12:
        return 1.0
    if len(strata) == 1:
        return float(stats.mannwhitneyu(*strata[0]).pvalue)
    return float(2 * stats.norm.sf(abs(shift) / np.sqrt(variance)))


def paired_effect(differences: np.ndarray) -> dict[str, float]:
    """The mean difference with its 95% t-interval, and the p-value of Wilcoxon's signed-rank test."""
    means, margins = paired_interval(differences[None])
    mean, margin = float(means[0]), float(margins[0])
    changed = differences[differences != 0]
    p_value = float(stats.wilcoxon(changed).pvalue) if len(changed) > 1 else 1.0
    return {"effect": mean, "low": mean - margin, "high": mean + margin, "p": p_value}
