"""The outbound trailers that each destination fills, one after another.

A shipment counts as loaded when its inbound trailer's service ends, as it does for `missed`, and may be
split between two outbound trailers. A trailer closes when it reaches any of its capacities, or else with the
destination's last freight of the night.
"""

import numpy as np
import pandas as pd

from crossdock.evaluators.door_choice import TIME_TIE
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.cutoffs import shipment_cutoffs
from crossdock.problems.freight.shipments import Freight

_ROUNDING = 1e-6  # of a trailer: so little freight is no reason for another one
_MOST_TRAILERS = 2000  # of one destination on one night


def usable_capacity(terminal: Terminal, freight: Freight) -> dict[str, float]:
    """The terminal's capacities in the measures that this freight has."""
    return {
        measure: amount
        for measure, amount in terminal.outbound_capacity.items()
        if measure in freight.table and freight.table[measure].sum() > 0
    }


def capacity_warnings(terminal: Terminal, freight: Freight) -> list[str]:
    usable, warnings = usable_capacity(terminal, freight), []
    for measure in terminal.outbound_capacity:
        if measure not in usable:
            warnings.append(
                f"The shipments have no {measure}, so the outbound capacity in it is not applied."
            )
        elif blanks := int(freight.table[measure].isna().sum()):
            warnings.append(
                f"{blanks:,} of {len(freight.table):,} shipments have no {measure}, which counts as 0, so "
                "the outbound trailers may be fuller than shown."
            )
    return warnings


def capacity_in_units(terminal: Terminal, freight: Freight) -> float | None:
    """How many units of this freight's mean weight and cube fill a trailer; None if no capacity applies."""
    units = freight.units.sum()
    usable = usable_capacity(terminal, freight).items()
    return min((amount * units / freight.table[measure].sum() for measure, amount in usable), default=None)


def outbound_trailers(terminal: Terminal, freight: Freight, end: np.ndarray) -> pd.DataFrame | None:
    """A row per outbound trailer, or None if no capacity applies. `end` is per inbound trailer.

    `fill` is the highest share of any capacity. `closes` is in minutes from the night's midnight, and `late`
    says whether that is after the destination's cut-off.
    """
    capacity = usable_capacity(terminal, freight)
    if not capacity:
        return None
    destination, names = pd.factorize(freight.own_destination, sort=True)
    night, loaded = freight.night[freight.trailer], end[freight.trailer]
    shares = freight.table[list(capacity)].fillna(0).to_numpy(float) / list(capacity.values())
    # A shipment that takes up no capacity still needs a trailer to ride in.
    shares = np.where(freight.units[:, None] > 0, np.maximum(shares, _ROUNDING / len(shares)), shares)
    rows = np.flatnonzero(shares.any(axis=1))
    rows = rows[np.lexsort((loaded[rows], destination[rows], night[rows]))]
    lanes = night[rows] * len(names) + destination[rows]
    firsts = np.flatnonzero(np.diff(lanes, prepend=-1))
    begins, ends, fill = _fillings(shares[rows], firsts)
    closing, places = rows[np.ceil(ends).astype(int) - 1], np.arange(len(rows) + 1)
    units = np.append(0, np.cumsum(freight.units[rows]))
    return pd.DataFrame(
        {
            "night": np.array(freight.nights, dtype=object)[night[closing]],
            "destination": names[destination[closing]].astype(str),
            "units": np.interp(ends, places, units) - np.interp(begins, places, units),
            "fill": fill,
            "closes": loaded[closing],
            "late": loaded[closing] > shipment_cutoffs(terminal, freight)[closing] + TIME_TIE,
        }
    )


def outbound_by_destination(trailers: pd.DataFrame, nights: int) -> pd.DataFrame:
    """`trailers` and `late` are means a night, and the two times are medians over the nights."""
    nightly = trailers.groupby(["destination", "night"])["closes"].agg(["size", "min", "max"])
    by_night, each = nightly.groupby("destination"), trailers.groupby("destination")
    table = pd.DataFrame(
        {
            "trailers": each.size() / nights,
            "most": by_night["size"].max(),
            "fill": each["fill"].mean(),
            "first_closes": by_night["min"].median(),
            "last_closes": by_night["max"].median(),
            "late": each["late"].sum() / nights,
        }
    )
    return table.sort_values(["trailers", "fill"], ascending=False, kind="stable")


def _fillings(shares: np.ndarray, firsts: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Where each trailer's load begins and ends among the rows, and its fill. 2.5 is halfway through row 2.

    `shares` has a column for each capacity, and a lane (a destination on a night) begins at each of `firsts`.
    Each pass of the loop fills one trailer of every lane that has freight left.
    """
    if np.add.reduceat(shares, firsts).max() > _MOST_TRAILERS:
        raise InputError(
            f"A destination would fill more than {_MOST_TRAILERS:,} outbound trailers in a night. "
            "Give the outbound capacity in the shipments' own units of measure."
        )
    places, totals = np.arange(len(shares) + 1.0), np.vstack([0 * shares[0], shares.cumsum(axis=0)]).T

    def total_at(place: np.ndarray) -> np.ndarray:
        return np.array([np.interp(place, places, total) for total in totals])

    begin, last, found = firsts.astype(float), np.append(firsts[1:], len(shares)).astype(float), []
    while len(begin):
        before = total_at(begin)
        full = [np.interp(own + 1, total, places) for own, total in zip(before, totals, strict=True)]
        end = np.minimum(np.min(full, axis=0), last)
        # Rounding must not make a full trailer wait for the next shipment, or leave a crumb for another one.
        for nearby in (np.maximum(np.floor(end), begin), last):
            end = np.where(np.abs(total_at(nearby) - total_at(end)).max(axis=0) <= _ROUNDING, nearby, end)
        found.append((begin, end, (total_at(end) - before).max(axis=0).clip(max=1)))
        begin, last = end[end < last], last[end < last]
    begins, ends, fills = np.concatenate(found, axis=1)
    order = np.argsort(begins)
    return begins[order], ends[order], fills[order]
