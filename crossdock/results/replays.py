"""The held-out nights, replayed at the arrival times and volumes of all the record's nights.

A saving measured on a few nights depends on how busy those happened to be, and on which doors happened to be
free. The search fits the loads of the nights that it sees, so only held-out loads may be measured on. Arrival
times and volumes hardly help it, so those can come from every night.

Each held-out night is replayed with its own loads, and has its own share of the nights to take arrivals from.
The means of their replays are therefore nearly independent, and the usual t-interval over them holds.
"""

from collections.abc import Sequence

import numpy as np

from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight

REPLAYS = 12  # of each held-out night

# How far a trailer moves in the order of arrival: a standard deviation, as a share of the night's trailers.
# It is small because origins arrive at typical times.
_SHUFFLE = 0.1
# Beyond this many held-out shipments, replays would take long and chance matters little.
_MOST_SHIPMENTS = 20_000


def can_replay(terminal: Terminal, searched: Sequence[Freight], held_out: Sequence[Freight]) -> bool:
    """Only a calibrated model is close enough to the floor for chance to be its largest error.

    A dragline is left out because a replay might jam it where no real night does.
    """
    return (
        bool(terminal.fitted)
        and terminal.dragline is None
        and not any(freight.is_averaged for freight in searched)
        and 0 < sum(len(freight.table) for freight in held_out) <= _MOST_SHIPMENTS
    )


def replayed(searched: Freight, held_out: Freight) -> Freight:
    """`REPLAYS` nights in a row for each held-out night. They are the same at every call."""
    rng = np.random.default_rng(0)
    patterns = [*_arrivals_and_units(searched), *_arrivals_and_units(held_out)]
    shares = np.array_split(rng.permutation(len(patterns)), len(held_out.nights))
    units = np.bincount(held_out.trailer, held_out.units)
    trailers, arrivals, scales = [], [], []
    for night, share in enumerate(shares):
        for pattern in np.resize(share, REPLAYS):
            minutes, volume = patterns[pattern]
            dealt = _dealt(held_out, night, len(minutes), rng)
            trailers.append(dealt)
            arrivals.append(minutes)
            scales.append(volume / (units[dealt].sum() or 1.0))
    return _as_freight(held_out, trailers, arrivals, scales)


def _arrivals_and_units(freight: Freight) -> list[tuple[np.ndarray, float]]:
    """Per night, its trailers' arrivals and its total units."""
    arrivals = np.split(freight.arrival, freight.first_trailer[1:-1])
    return list(zip(arrivals, np.bincount(freight.night[freight.trailer], freight.units), strict=True))


def _dealt(freight: Freight, night: int, count: int, rng: np.random.Generator) -> np.ndarray:
    """`count` of this night's trailers, roughly in their order of arrival.

    Where it has too few, other nights lend the rest. Repeating its own would crowd their destinations' doors.
    """
    own, others = np.flatnonzero(freight.night == night), np.flatnonzero(freight.night != night)
    chosen = np.resize(np.append(rng.permutation(own), rng.permutation(others)), count)
    first, size = (
        each[freight.night[chosen]] for each in (freight.first_trailer, np.diff(freight.first_trailer))
    )
    place_in_night = (chosen - first + 0.5) / size
    return chosen[np.argsort(place_in_night + rng.normal(0, _SHUFFLE, count))]


def _as_freight(
    source: Freight, trailers: list[np.ndarray], arrivals: list[np.ndarray], scales: list[float]
) -> Freight:
    """Each list has an entry per replay: its trailers of `source`, their arrivals, and a factor on units."""
    trailer = np.concatenate(trailers)
    replay = np.repeat(np.arange(len(trailers)), list(map(len, trailers)))
    arrival = source.midnight[replay // REPLAYS] + (60 * np.concatenate(arrivals)).astype("timedelta64[s]")
    shipments = np.diff(source.first_shipment)[trailer]
    visit = np.repeat(np.arange(len(trailer)), shipments)
    place_in_trailer = np.arange(len(visit)) - (np.cumsum(shipments) - shipments)[visit]
    rows = source.first_shipment[trailer][visit] + place_in_trailer
    names = np.array([f"replay {number:06}" for number in range(len(trailers))], dtype=object)
    table = source.table.iloc[rows].assign(
        date=names[replay][visit],
        trailer=np.arange(len(trailer)).astype(str).astype(object)[visit],
        arrival=arrival[visit],
        units=source.units[rows] * np.array(scales)[replay][visit],
    )
    return Freight.from_table(table, source.destinations)
