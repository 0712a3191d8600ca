"""Regression of service times, whose noise grows with their length and is partly shared by a worker.

There are two fits. The robust one finds the stamps that cannot be right. It is not used for the estimates,
because a robust loss follows the typical trailer, and skewed times make that quicker than the mean one.
The estimates come from generalised least squares on the remaining trailers, which is unbiased for the mean.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import optimize, stats

from crossdock.calibrating.stamps import UNKNOWN, Stamps

_SHORTEST = 0.1  # minutes; keeps ratios and logarithms finite
_LEAST_SPREAD = 0.01  # of a service; even a record without noise has rounded stamps
_ROUNDS = 3


class Regression(NamedTuple):
    factors: np.ndarray  # one per column, none negative
    errors: np.ndarray  # their standard errors; infinite for a column that the others explain
    minutes: np.ndarray  # the fitted service times


def robust_minutes(columns: np.ndarray, known: np.ndarray, minutes: np.ndarray) -> np.ndarray:
    """The factors of a fit that a minority of wild stamps hardly moves. `known` minutes have no factor."""
    sizes = np.maximum(columns.mean(axis=0), 1e-12)
    scaled = columns / sizes

    def fitted(factors: np.ndarray) -> np.ndarray:
        return known + scaled @ factors + _SHORTEST

    solution = optimize.least_squares(
        lambda factors: np.log(fitted(factors) / minutes),
        np.full(len(sizes), np.median(minutes) / len(sizes)),
        jac=lambda factors: scaled / fitted(factors)[:, None],
        bounds=(0, np.inf),
        loss="soft_l1",
        f_scale=0.05,
    )
    return np.where(columns.any(axis=0), solution.x / sizes, 0.0)


def spread(values: np.ndarray) -> float:
    """A standard deviation that outliers do not inflate."""
    return max(float(stats.median_abs_deviation(values, scale="normal")), _LEAST_SPREAD)


def regress(
    columns: np.ndarray, known: np.ndarray, minutes: np.ndarray, stamps: Stamps, expected: np.ndarray
) -> Regression:
    """`expected` is a first guess of the minutes. Weights from the recorded ones would bias the fit."""
    groups = _pace_groups(stamps)
    for _ in range(_ROUNDS):
        expected = np.maximum(expected, _SHORTEST)
        relative = np.column_stack([columns, minutes - known]) / expected[:, None]
        whitened = _whitened(relative, minutes / expected - 1, expected, groups)
        design, target = whitened[:, :-1], whitened[:, -1]
        factors = optimize.nnls(design, target)[0]
        # The fit gives each worker the same say, but quick workers unload more of the trailers.
        level = max((minutes - known).sum(), 0.0) / max((columns @ factors).sum(), _SHORTEST)
        expected = known + columns @ factors * level
    errors = _standard_errors(design, target - design @ factors, stamps.night)
    return Regression(factors * level, errors * (level or 1.0), expected)


def _pace_groups(stamps: Stamps) -> tuple[np.ndarray, np.ndarray]:
    """Trailers that share a pace: those of one worker on one night, and those of one worker on any night.

    Trailers without a worker share the pace of their night.
    """
    worker = np.where(stamps.worker == UNKNOWN, stamps.worker.max() + 1 + stamps.night, stamps.worker)
    return pd.factorize(worker * (stamps.night.max() + 1) + stamps.night)[0], pd.factorize(worker)[0]


def _whitened(
    values: np.ndarray, residual: np.ndarray, expected: np.ndarray, groups: tuple[np.ndarray, np.ndarray]
) -> np.ndarray:
    """The rows of `values`, transformed so that their noise is independent and of one size.

    The variances are estimated by moments, from the products of relative residuals within each group.
    """
    residual = residual - residual.mean()
    (nightly_sum, nightly_pairs), (all_sum, all_pairs) = (_products(residual, group) for group in groups)
    of_worker = max((all_sum - nightly_sum) / max(all_pairs - nightly_pairs, 1), 0.0)
    of_night = max(nightly_sum / max(nightly_pairs, 1) - of_worker, 0.0)
    # A trailer's own noise is partly proportional to its length, and partly averages out over its units.
    shapes = np.column_stack([np.ones(len(expected)), expected.mean() / expected])
    own = shapes @ optimize.nnls(shapes, residual**2 - of_worker - of_night)[0]
    own = np.maximum(own, max(0.1 * residual.var(), _LEAST_SPREAD**2))

    # The last column follows how strongly each row still carries a shared pace.
    rows = np.column_stack([values, np.ones(len(values))]) / np.sqrt(own)[:, None]
    for group, variance in zip(groups, (of_night, of_worker), strict=True):
        carried = rows[:, -1]
        weight = np.bincount(group, carried**2)
        removed = (1 - 1 / np.sqrt(1 + variance * weight)) / weight
        rows = rows - (carried * removed[group])[:, None] * _sums(rows * carried[:, None], group)[group]
    return rows[:, :-1]


def _products(residual: np.ndarray, group: np.ndarray) -> tuple[float, int]:
    """The sum of products over the ordered pairs within groups, and the number of those pairs."""
    sizes = np.bincount(group)
    return (np.bincount(group, residual) ** 2).sum() - (residual**2).sum(), (sizes * (sizes - 1)).sum()


def _sums(rows: np.ndarray, group: np.ndarray) -> np.ndarray:
    return np.column_stack([np.bincount(group, column) for column in rows.T])


def _standard_errors(design: np.ndarray, residual: np.ndarray, night: np.ndarray) -> np.ndarray:
    """The larger of the usual error and the one clustered by night, since a whole night can be slow."""
    noise = max(np.sqrt((residual**2).sum() / max(len(design) - design.shape[1], 1)), 0.1)
    nights = max(len(np.unique(night)), 2)
    errors = np.full(design.shape[1], np.inf)
    for place, column in enumerate(design.T):
        others = np.delete(design, place, axis=1)
        unexplained = column - others @ np.linalg.lstsq(others, column)[0]
        size = unexplained @ unexplained
        if size > 1e-12 * (column @ column):
            by_night = np.bincount(night, unexplained * residual)
            clustered = np.sqrt((by_night**2).sum() * nights / (nights - 1)) / size
            errors[place] = max(noise / np.sqrt(size), clustered)
    return errors
