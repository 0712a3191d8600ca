"""Time between a trailer's stamps that is not work: a break of the whole dock, or a stamp that is wrong."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.calibrating.regression import spread
from crossdock.calibrating.stamps import UNKNOWN, Stamps

_CLOCK_STEP = 5.0  # minutes between the times at which a break is looked for
_SHORTEST_PAUSE = 8.0
_LEAST_PAUSED = 20  # trailers
# A service is implausible if it is this many standard deviations from the fit, and this many minutes.
_FAR, _FAR_MINUTES = 4.0, 20.0
_LEAST_FOR_PACE = 10  # trailers of one worker


class Pause(NamedTuple):
    """A break for which the work stops in the middle of trailers, so that it lies between their stamps."""

    at: float  # minutes from the night's midnight
    minutes: float

    def within(self, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """Per trailer, the minutes of its service that are this break."""
        return self.minutes * ((start < self.at + self.minutes / 2) & (end > self.at + self.minutes / 2))


def find_pause(stamps: Stamps, excess: np.ndarray) -> Pause | None:
    """`excess` is each service's minutes beyond the fit.

    A break shows in two ways: the trailers that span it take longer by its length, and hardly any trailer
    ends during it. A busy hour shows only in the first.
    """
    expected_end = stamps.end - excess
    best, most_gain = None, 0.0
    for at in np.unique(stamps.end // _CLOCK_STEP) * _CLOCK_STEP:
        caught = (stamps.start < at) & (expected_end > at)
        if not _LEAST_PAUSED <= caught.sum() <= len(excess) - _LEAST_PAUSED:
            continue
        usual = np.median(excess[~caught])
        pause = Pause(float(at), float(np.median(excess[caught]) - usual))
        if pause.minutes < _SHORTEST_PAUSE:
            continue
        ended, expected = (
            (np.abs(end - at - pause.minutes / 2) < pause.minutes / 3).sum()
            for end in (stamps.end, expected_end)
        )
        paused = pause.within(stamps.start, stamps.end)
        gain = (np.abs(excess - usual) - np.abs(excess - usual - paused)).sum()
        if 3 * ended < expected and gain > most_gain:
            best, most_gain = pause, gain
    return best


def plausible(stamps: Stamps, minutes: np.ndarray, expected: np.ndarray) -> np.ndarray:
    """Whether each trailer's `minutes` can be believed, given those that a robust fit expects."""
    ratio = np.log(np.maximum(minutes, 1e-3) / np.maximum(expected, 1e-3))
    by_worker = pd.Series(ratio).groupby(stamps.worker)
    has_pace = (by_worker.transform("size") >= _LEAST_FOR_PACE) & (stamps.worker != UNKNOWN)
    ratio = ratio - np.where(has_pace, by_worker.transform("median"), np.median(ratio))
    deviations = ratio / spread(ratio)
    is_far = (np.abs(deviations) > _FAR) & ((np.abs(minutes - expected) > _FAR_MINUTES) | (ratio < -1))
    # Less is needed to doubt an end that comes after the next trailer's start at the same door.
    overlaps = stamps.idle_after(stamps.door) < -stamps.rounding
    return ~is_far & ~(overlaps & (deviations > _FAR / 2))
