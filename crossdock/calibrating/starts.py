"""How well a crew and the yard's times explain when the recorded trailers started.

Whichever trailer is called, the k-th start of a night needs the k-th arrival, and with c workers it needs
the (k - c)-th of them to be free again. Each start is predicted from the recorded ends before it, so the
noise of the services does not add up over the night.
"""

from typing import NamedTuple

import numpy as np

from crossdock.calibrating.service import ServiceFit
from crossdock.calibrating.stamps import Stamps

_MOST_MISS = 15.0  # minutes; a start that is further from its prediction counts as no worse
_MOST_TRAILERS = 5000  # are enough to settle the yard, and keep the search quick


class Yard(NamedTuple):
    crew: np.ndarray  # per night, the most trailers worked at once
    spot: float
    changeover: float = 0.0
    break_at: float = np.inf  # minutes from the night's midnight
    break_minutes: float = 0.0


class Explained(NamedTuple):
    """Arrays over the starts that were recorded."""

    called: np.ndarray  # whether the trailer had to wait for a door or worker
    lag: np.ndarray  # minutes from the call, or else from the arrival, to the start
    miss: np.ndarray  # minutes between the start and its prediction
    night: np.ndarray
    fetch: float  # the usual lag of a called trailer

    def lead_over(self, other: "Explained") -> float:
        """By how many standard errors these predictions are better than the other ones."""
        gain = other.miss - self.miss
        return float(gain.sum() / max(np.sqrt((gain**2).sum()), 1e-9))


class Starts:
    """Arrays have a row per night. `start` and `end` are in order of start, and are padded with infinity."""

    def __init__(self, stamps: Stamps, service: ServiceFit) -> None:
        """A trailer whose stamps are not believed still held a door, so they are filled in from the fit."""
        believed, expected, pause = service.believed, service.minutes[stamps.trailer], service.pause
        has_start = stamps.start >= stamps.arrival - stamps.rounding
        usual_wait = np.interp(
            stamps.trailer, stamps.trailer[has_start], (stamps.start - stamps.arrival)[has_start]
        )
        from_end = np.fmax(stamps.end - expected, stamps.arrival)
        start = np.where(np.isfinite(stamps.end), from_end, stamps.arrival + usual_wait)
        start = np.where(has_start, stamps.start, start)
        end = np.where(believed, stamps.end, start + expected)

        self.nights = np.unique(stamps.night)[:: -(-len(start) // _MOST_TRAILERS)]
        shape = len(self.nights), np.bincount(stamps.night).max()
        self.arrival, self.start, self.end = np.full((3, *shape), np.inf)
        self.recorded = np.zeros(shape, dtype=bool)
        for row, night in enumerate(self.nights):
            own = np.flatnonzero(stamps.night == night)
            order = own[np.argsort(start[own], kind="stable")]
            self.arrival[row, : len(own)] = stamps.arrival[own]
            self.start[row, : len(own)], self.end[row, : len(own)] = start[order], end[order]
            self.recorded[row, : len(own)] = has_start[order]
        if pause is not None:
            # Starts that a break of the whole dock may have held up say nothing about the yard's times.
            self.recorded &= (self.start < pause.at) | (self.start > pause.at + pause.minutes + _MOST_MISS)
        # Neither does a wait for the shift to begin, so such a trailer is taken to arrive when it begins.
        self.came_early = (self.arrival < self.start[:, :1])[self.recorded]
        self.arrival = np.maximum(self.arrival, self.start[:, :1])
        self.rounding, self._night = stamps.rounding, np.nonzero(self.recorded)[0]

    def most_at_once(self) -> np.ndarray:
        """Per night, the most trailers that were between their stamps at one moment."""
        peaks = []
        for start, end in zip(self.start, np.sort(self.end), strict=True):
            begun = start[np.isfinite(start)]
            peaks.append((np.arange(1, len(begun) + 1) - np.searchsorted(end, begun, side="right")).max())
        return np.array(peaks)

    def explained_by(self, yard: Yard) -> Explained:
        """The time to fetch a trailer is not part of `yard`: it is taken as the one that fits best."""
        due_a_break = self.end >= yard.break_at
        takes_break = due_a_break & (np.cumsum(due_a_break, axis=1) <= yard.crew[:, None])
        free = np.sort(self.end + yard.changeover + yard.break_minutes * takes_break)
        needed = np.arange(free.shape[1]) - yard.crew[:, None]
        call = np.where(needed >= 0, np.take_along_axis(free, np.maximum(needed, 0), axis=1), -np.inf)
        call, arrival = call[self.recorded], self.arrival[self.recorded]
        called, lag = call > arrival, self.start[self.recorded] - np.maximum(call, arrival)
        fetch = self.usual(lag[called])
        # A miss within the rounding of the stamps counts for little.
        miss = np.hypot(lag - np.where(called, fetch, yard.spot), self.rounding / 2)
        return Explained(called, lag, np.minimum(miss, _MOST_MISS + self.rounding), self._night, fetch)

    def usual(self, lags: np.ndarray) -> float:
        """The mean of the lags near their median. The median alone would be a multiple of the rounding."""
        if not len(lags):
            return 0.0
        middle = np.partition(lags, len(lags) // 2)[len(lags) // 2]
        return max(float(lags[np.abs(lags - middle) <= self.rounding].mean()), 0.0)

    def best(self, candidates: list[Yard]) -> Yard:
        """The first of those that explain the starts best."""
        return min(candidates, key=lambda yard: self.explained_by(yard).miss.sum())
