"""The time of day at which one night ends and the next begins. Times are seconds from midnight."""

from datetime import time

import numpy as np

from crossdock.files.tables.opening import Table
from crossdock.files.tables.times import DAY, moment_of
from crossdock.problems.errors import InputError

_HOUR = 3600.0


def parse_day_start(given: str | int | time) -> float:
    moment = moment_of(f"{given}:00" if str(given).isdigit() else given)
    if moment is None or not np.isnan(moment.day_first) or not 0 <= moment.clock < DAY:
        raise InputError(f"--day-starts got {given!r}. Give a time of day, such as 12:00.")
    return moment.clock


def clock_text(seconds: float) -> str:
    return "{:02}:{:02}".format(*divmod(int(seconds // 60), 60))


def quietest_time(clocks: np.ndarray) -> float:
    """The middle of the longest lull, or midnight if that is in it. Without a lull, the emptiest hour."""
    starts, lengths = _lulls(clocks)
    if lengths.max() < _HOUR:
        return float(np.bincount((clocks // _HOUR).astype(int), minlength=24).argmin() * _HOUR)
    if lengths[-1] == lengths.max():
        return 0.0
    longest = lengths.argmax()
    middle = starts[longest] + lengths[longest] / 2
    step = _HOUR if lengths[longest] > _HOUR else 60
    return float(round(middle / step) * step)


def wraps_at(table: Table, clocks: np.ndarray, night: np.ndarray) -> float:
    """Bare clock times before the returned one belong to the day after their night's date."""
    if clocks.max() > DAY:  # The file already counts on past midnight.
        return 0.0
    lengths = _lulls(clocks)[1]
    order = np.argsort(night, kind="stable")
    rising = not ((np.diff(clocks[order]) < 0) & (np.diff(night[order]) == 0)).any()
    if rising and (lengths[-1] >= 6 * _HOUR or lengths.max() < 2 * _HOUR):
        return 0.0
    if lengths.max() < 2 * _HOUR and lengths[-1] < lengths.max():
        fault = "trailers arrive round the clock, so the times do not show where a night starts."
        table.fault(f"{fault} Give --day-starts, such as 18:00, or 00:00 for calendar days.")
    return quietest_time(clocks)


def _lulls(clocks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The start and length of each gap between arrivals. The last one spans midnight."""
    starts = np.unique(clocks)
    return starts, np.diff(starts, append=starts[0] + DAY)
