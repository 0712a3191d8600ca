"""The work in each shipment, once its handling system is known."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.evaluators.costs import driving_minutes
from crossdock.problems.dock.equipment import DRAGLINE, FORKLIFT, SYSTEMS, system_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError, unknown_name
from crossdock.problems.freight.shipments import Freight

_SHORT_NAMES = {"fork": FORKLIFT, "jack": "pallet_jack", "cart": "hand_cart"}


_WINDOW_MARGIN = 120.0  # minutes of work after the last arrival

# Arrivals are stray if a gap of more than _STRAY_GAP of the window parts them from the others, and they bring
# at most _STRAY_SHARE of the units. A single trailer may bring more, unless the night has very few.
_STRAY_GAP, _STRAY_SHARE, _FEWEST_FOR_A_STRAY = 0.2, 0.05, 5

# Freight that has this note gives way to the terminal's `hours`.
HOURS_ASSUMED = (
    "The volumes' night lasts 8 hours (assumed), unless a column `hours` or the terminal's "
    "`[handling] hours` says otherwise."
)


class Workload(NamedTuple):
    """One value per row of the freight. Over a distance `d`, travel is `2 * trips * d`."""

    trips: np.ndarray
    driving: np.ndarray  # minutes per unit of `d`, out and back
    handling: np.ndarray  # minutes of unloading and loading, with the time per shipment
    forklift_trips: np.ndarray  # the trips that suffer interference
    forklift_units: np.ndarray  # the units that keep a forklift busy at the stack door
    cart_trips: np.ndarray  # the trips that ride the dragline


def workload(terminal: Terminal, freight: Freight) -> Workload:
    names, row = _handling_names(freight)
    mixes = np.array([_mix(terminal, freight, name) for name in names])
    per_unit = np.array([_per_unit(terminal, name) for name in SYSTEMS])
    work = Workload(*((mixes @ per_unit).T.take(row, axis=1) * freight.units))
    return work._replace(handling=work.handling + terminal.shipment_minutes * shipment_counts(freight))


def trailer_handling(terminal: Terminal, freight: Freight, work: Workload) -> np.ndarray:
    """Per trailer, the minutes of its service that do not depend on its door: set-up and handling."""
    return np.add.reduceat(
        work.handling + terminal.setup_minutes * setup_counts(freight), freight.first_shipment[:-1]
    )


def shipment_counts(freight: Freight) -> np.ndarray:
    """How many shipments each row stands for. A row that was summed or divided has a column that says so."""
    if "shipments" in freight.table:
        return np.array(freight.table["shipments"], dtype=float)
    return np.full(len(freight.table), 0.0 if freight.is_averaged else 1.0)


def setup_counts(freight: Freight) -> np.ndarray:
    """How many trailers' set-ups each row carries. A table of volumes knows of no trailers."""
    if "setups" in freight.table:
        return np.array(freight.table["setups"], dtype=float)
    counts = np.zeros(len(freight.table))
    counts[freight.first_shipment[:-1]] = 0.0 if freight.is_averaged else 1.0
    return counts


def night_windows(terminal: Terminal, freight: Freight) -> np.ndarray:
    """Per night, the minutes over which its work is spread when congestion is estimated."""
    has_own_hours = freight.is_averaged and HOURS_ASSUMED not in freight.notes
    if terminal.hours is not None and not has_own_hours:
        return np.full(len(freight.nights), 60.0 * terminal.hours)
    if freight.is_averaged:
        return (freight.due - freight.arrival)[:1]
    first = freight.first_trailer
    return freight.arrival[first[1:] - 1] - freight.arrival[first[:-1]] + _WINDOW_MARGIN


def stray_arrival_warnings(terminal: Terminal, freight: Freight) -> list[str]:
    """A warning if a stray arrival stretches some night's window, and so lowers its estimated congestion."""
    has_congestion = terminal.interference > 0 or terminal.dragline is not None
    if terminal.hours is not None or freight.is_averaged or not has_congestion:
        return []
    windows, units = night_windows(terminal, freight), np.bincount(freight.trailer, freight.units)
    strays = [
        (night, first + stray[0], stray[1])
        for night, (first, last) in enumerate(pairwise(freight.first_trailer))
        if (stray := _stray(freight.arrival[first:last], units[first:last], windows[night]))
    ]
    if not strays:
        return []
    night, trailer, gap = max(strays, key=lambda stray: stray[2])
    others = f" The same holds on {len(strays) - 1} more of the nights." if len(strays) > 1 else ""
    return [
        f"The congestion estimate of {freight.nights[night]} hangs on one arrival: trailer "
        f"{freight.trailers[trailer]} comes {gap / 60:.1f} hours apart from the bulk of the freight. That "
        f"stretches the night from {(windows[night] - gap) / 60:.1f} to {windows[night] / 60:.1f} hours, "
        f"which lowers congestion and labour.{others} Give the length of the shift as `[handling] hours` "
        "in the terminal file."
    ]


def _stray(arrival: np.ndarray, units: np.ndarray, window: float) -> tuple[int, float] | None:
    """A trailer that a long gap parts from nearly all of the night's freight, and the minutes of that gap."""
    if len(arrival) < 2:
        return None
    gaps, share_before = np.diff(arrival), np.cumsum(units)[:-1] / max(units.sum(), 1e-9)
    early, late = share_before <= _STRAY_SHARE, share_before >= 1 - _STRAY_SHARE
    if len(arrival) >= _FEWEST_FOR_A_STRAY:
        early[0] = late[-1] = True
    gap = int(np.argmax(gaps * (early | late)))
    if not (early[gap] or late[gap]) or gaps[gap] <= _STRAY_GAP * window:
        return None
    return gap + int(late[gap]), float(gaps[gap])


def _handling_names(freight: Freight) -> tuple[list[str], np.ndarray]:
    """The different entries of the `handling` column, and which one each row has."""
    if "handling" not in freight.table:
        return [""], np.zeros(len(freight.table), dtype=int)
    row, names = pd.factorize(freight.table["handling"].fillna("").astype(str))
    return list(names), row


def _per_unit(terminal: Terminal, name: str) -> tuple[float, ...]:
    """The fields of a Workload for one unit. A system that is not described works like the main one."""
    system = next((system for system in terminal.systems if system.name == name), terminal.systems[0])
    trips, handling = 1 / system.load, system.unload_minutes + system.load_minutes
    pace = driving_minutes(trips, system.speed)
    if name == DRAGLINE and terminal.dragline and terminal.dragline.walk is not None:
        return trips, 0.0, handling + pace * terminal.dragline.walk, 0.0, 0.0, trips
    return trips, 2 * pace, handling, trips * (name == FORKLIFT), name == FORKLIFT, trips * (name == DRAGLINE)


def _mix(terminal: Terminal, freight: Freight, entry: str) -> list[float]:
    """How freight with this entry in its `handling` column divides among SYSTEMS."""
    if not entry.strip():
        _require_shares(terminal, freight)
        shares = {system.name: system.share for system in terminal.systems}
        return [shares.get(name, 0.0) for name in SYSTEMS]
    known = _SHORT_NAMES | {system_key(name): name for name in SYSTEMS}
    known |= {system_key(code): system.name for system in terminal.systems for code in system.codes}
    named = known.get(system_key(entry))
    if named is None:
        raise InputError(
            f"{_first_use(freight, entry)}: {unknown_name('handling system', entry, SYSTEMS)} "
            f"Or list {entry!r} in the terminal file, under a system's `codes`."
        )
    if named == DRAGLINE and terminal.dragline is None:
        raise InputError(
            f"{_first_use(freight, entry)} has freight for a dragline, but the terminal has none. "
            "Add [handling.dragline] with `carts` and `direction` to the terminal file."
        )
    return [float(name == named) for name in SYSTEMS]


def _require_shares(terminal: Terminal, freight: Freight) -> None:
    """A system that is described but can get no freight is an oversight."""
    for system in terminal.systems:
        if f"handling.{system.name}.share" in terminal.defaults and "handling" not in freight.table:
            raise InputError(
                f"No freight goes by {system.name}: the shipments have no `handling` column. "
                f"Add one, or give [handling.{system.name}] a `share` from 0 to 1."
            )


def _first_use(freight: Freight, entry: str) -> str:
    row = freight.table[freight.table["handling"].astype(str) == entry].iloc[0]
    return f"The `handling` column of trailer {row['trailer']} on {row['date']}"
