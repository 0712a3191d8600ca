"""How much other loading each trailer's forklift met while that trailer was being worked.

The model spreads a door's loading evenly over the night. On the floor, a forklift is held up only by those
at work beside it, and where doors are chosen to suit the freight, that goes together with the distance. A fit
that ignored it would take hold-ups for slow driving, and promise too much. So the regression holds these
figures as controls: each sums to 0, and neither enters the fitted model.
"""

from typing import NamedTuple

import numpy as np

from crossdock.calibrating.stamps import UNKNOWN, Stamps
from crossdock.calibrating.terms import ServiceTerms


class OtherLoading(NamedTuple):
    """Per trailer, its trips times the units a minute that others were loading at a door."""

    passing: np.ndarray  # at the doors that it passed
    queueing: np.ndarray  # at the doors that it went to


def other_loading(terms: ServiceTerms, stamps: Stamps, expected: np.ndarray) -> OtherLoading:
    """Services last their `expected` minutes here. A recorded end would bring in the noise being fitted."""
    minutes = np.maximum(expected, 1.0)
    end = stamps.start + minutes
    met = OtherLoading(np.zeros(len(end)), np.zeros(len(end)))
    for night in np.unique(stamps.night):
        own = np.flatnonzero(stamps.night == night)
        start, worker, rows = stamps.start[own], stamps.worker[own], stamps.trailer[own]
        together = np.minimum(end[own], end[own, None]) - np.maximum(start, start[:, None])
        together[(together < 0) | ((worker == worker[:, None]) & (worker != UNKNOWN))] = 0.0
        np.fill_diagonal(together, 0.0)
        loading = together @ (terms.door_units[rows] / minutes[own, None]) / minutes[own, None]
        met.passing[own] = (terms.trips_past[rows] * loading).sum(axis=1)
        met.queueing[own] = (terms.trips_to[rows] * loading).sum(axis=1)
    return met


def remainder(values: np.ndarray, term: np.ndarray) -> np.ndarray:
    """What `values` have beyond a multiple of the model's `term` with the same sum."""
    return values - term * (values.sum() / term.sum()) if term.any() else np.zeros(len(values))
