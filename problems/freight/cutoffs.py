"""The terminal's clock times, placed on each night of some freight."""

import numpy as np

from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.shift import Moment, on_night
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.remarks import Caution

_DAY = 1440.0


def minutes_of(moment: Moment, freight: Freight) -> np.ndarray:
    """Per night, when the moment falls, in minutes from that night's midnight."""
    firsts = freight.per_trailer("arrival").iloc[freight.first_trailer[:-1]]
    times = np.array([on_night(moment, first.to_pydatetime()) for first in firsts], dtype="datetime64[us]")
    return np.asarray((times - freight.midnight) / np.timedelta64(60, "s"))


def shipment_cutoffs(terminal: Terminal, freight: Freight) -> np.ndarray:
    """Per shipment, the cut-off of its own destination on its night; infinite where there is none."""
    cutoffs = np.full(len(freight.table), np.inf)
    if not terminal.shift.cutoffs:
        return cutoffs
    given = {name_key(name): moment for name, moment in terminal.shift.cutoffs.items()}
    nightly = {moment: minutes_of(moment, freight) for moment in set(given.values())}
    night, names = freight.night[freight.trailer], freight.own_destination
    for name, rows in names.groupby(names, observed=True).indices.items():
        if name_key(name) in given:
            cutoffs[rows] = nightly[given[name_key(name)]][night[rows]]
    return cutoffs


def has_cutoffs(terminal: Terminal, freight: Freight) -> bool:
    """Whether any of this freight has a cut-off to make."""
    return bool((shipment_cutoffs(terminal, freight) < np.inf).any())


def cutoff_warnings(terminal: Terminal, freight: Freight) -> list[str]:
    """Cut-offs that come before a night's first arrival, as those of another shift do."""
    if freight.is_averaged or not terminal.shift.cutoffs:
        return []
    cutoffs, night = shipment_cutoffs(terminal, freight), freight.night[freight.trailer]
    first = freight.arrival[freight.first_trailer[:-1]][night]
    last = freight.arrival[freight.first_trailer[1:] - 1][night]
    # A time of day that is over four hours early is placed on the next day, long after the last arrival.
    wrapped = (cutoffs < first + _DAY) & (first + _DAY - cutoffs < cutoffs - last)
    warnings: list[str] = []
    for early, effect in (
        (cutoffs < first, "all their freight is late"),
        (wrapped, "they count for the next day, and nothing is late"),
    ):
        if early.any():
            names, nights = sorted(set(freight.own_destination[early])), len(np.unique(night[early]))
            more = f" and {len(names) - 5:,} more" if len(names) > 5 else ""
            text = (
                f"The cut-offs of {', '.join(names[:5])}{more} come before the first arrival on {nights} of "
                f"{len(freight.nights)} nights, so {effect}. Correct them; if they are a door chart's cut "
                "times for another shift, give --layout-column cutoff= to leave them out."
            )
            warnings.append(Caution(text))
    return warnings
