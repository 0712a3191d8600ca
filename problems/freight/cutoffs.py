"""The terminal's clock times, placed on each night of some freight."""

import numpy as np

from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.shift import Moment, on_night
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight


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
