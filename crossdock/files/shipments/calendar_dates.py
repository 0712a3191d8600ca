"""Whether a column called just `Date` names the night, or is the calendar date of each arrival.

The two differ after midnight: 00:20 on the calendar's 17th belongs to the night of the 16th.
"""

import numpy as np

from crossdock.files.shipments.day_start import quietest_time, wraps_at
from crossdock.files.shipments.nights import Timing
from crossdock.files.tables.header_words import header_key
from crossdock.files.tables.headers import Fit
from crossdock.files.tables.opening import Table
from crossdock.files.tables.times import DAY

_PLAIN_HEADERS = ("date", "datum", "day")
_SHORTEST_BREAK = DAY / 4  # between one night's last arrival and the next one's first


def settle_dates(table: Table, timing: Timing, day_starts: float | None) -> None:
    """Move calendar dates into the arrivals, so that the nights are found from the times."""
    date, arrival, due = (timing.moments.get(name) for name in ("date", "arrival", "due"))
    if not (date and arrival and _is_open_to_doubt(table)) or np.isnan(arrival.clock).any():
        return
    if arrival.elapsed or (due and due.elapsed) or (np.abs(arrival.day - date.day) > 0).any():
        return
    if np.isnan(arrival.day).any():
        cut = wraps_at(table.on_trial(), arrival.clock, date.day) if day_starts is None else day_starts
        calendar = _bare_times_follow_calendar(table, date.day, arrival.clock, cut)
    else:
        calendar = _dated_times_follow_calendar(table, date.day, arrival.clock)
    if calendar:
        title = table.title("date")
        table.warn(
            f"{title!r} was read as the calendar date, so arrivals after midnight join the night before. "
            f'Give --column "arrival_date={title}" to confirm that, or --column "date={title}" if it names '
            "the night."
        )
        timing.moments["arrival"] = arrival._replace(day=date.day)
        del timing.moments["date"]


def _is_open_to_doubt(table: Table) -> bool:
    chosen = table.hints is not None and "date" in table.hints.column
    if chosen or table.grid.stored or "date" not in table:
        return False
    return header_key(table.title("date")) in _PLAIN_HEADERS


def _bare_times_follow_calendar(table: Table, day: np.ndarray, clock: np.ndarray, cut: float) -> bool:
    early = clock < cut
    by_calendar, by_night = _is_sorted(day + clock), _is_sorted(day + clock + DAY * early)
    if not early.any() or early.all() or (by_night and not by_calendar):
        return False
    endings, beginnings = _lone_mornings(day, early)
    if endings > beginnings:
        return True
    if by_night or beginnings > 1:
        return False
    # A log is in time order by the calendar, but so is a file of nights that was sorted by its two columns.
    several_dates = len(np.unique(day)) > 1
    like_a_log = several_dates and table.header.fits.get("arrival") == Fit.FALLBACK
    if by_calendar and (beginnings == 0 or like_a_log):
        return True
    if by_calendar or (several_dates and table.title("date") != "date"):
        _warn_of_nights(table, "so times after midnight were put on the next day")
    return False


def _dated_times_follow_calendar(table: Table, day: np.ndarray, clock: np.ndarray) -> bool:
    """Every arrival is on its row's date. That cuts the nights in two if they run through midnight."""
    cut = quietest_time(clock)
    early = clock < cut
    if not early.any() or early.all() or clock[~early].min() - clock[early].max() < _SHORTEST_BREAK:
        return False
    if not np.isin(day[early] - DAY, day[~early]).any():
        return False
    endings, beginnings = _lone_mornings(day, early)
    if endings > beginnings and table.title("date") != "date":
        return True
    _warn_of_nights(table, "so each night ends at midnight, though the work seems to go on")
    return False


def _lone_mornings(day: np.ndarray, early: np.ndarray) -> tuple[int, int]:
    """How many dates have only a morning, after an evening; and how many have a morning after no evening.

    By the calendar, the first kind ends a working week, and the second kind hardly occurs.
    """
    mornings, evenings = np.unique(day[early]), np.unique(day[~early])
    follows = np.isin(mornings - DAY, evenings)
    return int((follows & ~np.isin(mornings, evenings)).sum()), int((~follows).sum())


def _is_sorted(times: np.ndarray) -> bool:
    steps = np.diff(times)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _warn_of_nights(table: Table, consequence: str) -> None:
    title = table.title("date")
    table.warn(
        f'{title!r} was read as the name of the night, {consequence}. Give --column "date={title}" to '
        f'confirm that, or --column "arrival_date={title}" if it is the calendar date.'
    )
