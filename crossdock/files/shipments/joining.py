"""Arrivals that come in a second table, with one row per trailer."""

import numpy as np
import pandas as pd

from crossdock.files.names import respelled
from crossdock.files.shipments.nights import Timing, read_timing, timetable
from crossdock.files.shipments.record import recorded_labels, recorded_stamps
from crossdock.files.tables import values
from crossdock.files.tables.opening import Table


def join_trailers(
    shipments: Table,
    trailers: Table,
    columns: dict[str, np.ndarray],
    timing: Timing,
    day_starts: float | None,
) -> None:
    """Add what `trailers` says to the shipments' `columns` and `timing`."""
    ids, theirs = values.names(trailers, "trailer"), read_timing(trailers)
    facts = {name: values.names(trailers, name) for name in ("origin", "kind") if name in trailers}
    facts |= recorded_labels(trailers)
    theirs.moments |= recorded_stamps(trailers)
    if "arrival" not in theirs.moments:
        trailers.fault("no column 'arrival'. Give a column that header, or give --column arrival=HEADER.")
    _check(shipments, trailers)
    ids = pd.Series(ids).map(respelled(ids, pd.unique(columns["trailer"]))).to_numpy(object)
    ours, others = [columns["trailer"]], [ids]
    nights = timing.named_nights()
    if nights is not None and (theirs.named_nights() is not None or len(set(ids)) < len(ids)):
        ours.append(nights)
        others.append(timetable(trailers, theirs, day_starts)["date"].to_numpy(object))
    row = _matching_rows(
        shipments, trailers, pd.MultiIndex.from_arrays(ours), pd.MultiIndex.from_arrays(others)
    )
    if "arrival" in timing.moments and not np.isnan(timing.moments["arrival"].clock).all():
        shipments.notes.append(f"Both tables have arrivals; those of {trailers.name} are used.")
    joined = theirs.at(row).moments
    if "arrival" in timing.moments and np.isnan(joined["arrival"].day).all():
        joined["arrival"] = joined["arrival"]._replace(day=timing.moments["arrival"].day)
    timing.moments.update(joined)
    timing.labels = timing.labels if theirs.labels is None else theirs.labels[row]
    columns.update({name: column[row] for name, column in facts.items()})


def _matching_rows(shipments: Table, trailers: Table, ours: pd.Index, theirs: pd.Index) -> np.ndarray:
    scope = " for one night" if theirs.nlevels > 1 else ", and the shipments have no date to tell them apart"
    advice = "Give each visit an id of its own."
    trailers.refuse(theirs.duplicated(keep=False), "trailer", f"has several rows{scope}. {advice}")
    lacking = f"is not in {trailers.name}{' for its night' * (theirs.nlevels > 1)}. Add its arrival there."
    shipments.refuse(~ours.isin(theirs), "trailer", lacking)
    _check(shipments, trailers)
    row = theirs.get_indexer(ours)
    trailers.skip(np.bincount(row, minlength=len(theirs)) == 0, "a trailer without freight")
    return row


def _check(shipments: Table, trailers: Table) -> None:
    shipments.faults += trailers.faults
    shipments.check()
