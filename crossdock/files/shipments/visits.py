"""One trailer id for each visit, with one arrival, due time and kind."""

import numpy as np
import pandas as pd

from crossdock.files.limits import MAX_TRAILERS, within
from crossdock.files.names import listed
from crossdock.files.tables.opening import Table

_SOONEST_RETURN = np.timedelta64(10, "m")  # Closer times are scans or typing errors, not visits.


def settle_visits(table: Table, frame: pd.DataFrame) -> None:
    """Rename trailers that return within a night, and give all rows of a visit the same facts."""
    visit = frame.groupby(["date", "trailer", "arrival"], sort=False).ngroup().to_numpy()
    visits = frame[["date", "trailer", "arrival"]].iloc[np.unique(visit, return_index=True)[1]]
    visits = visits.reset_index(drop=True)
    if visits.duplicated(["date", "trailer"]).any():
        frame["trailer"] = _visit_names(table, visits, visit)[visit]
    if not table.faults:
        _check_count(table, visits)
    if "due" in frame:
        earliest = frame["due"].groupby(visit).transform("min")
        if (frame["due"] > earliest).any():
            table.notes.append("A trailer whose rows have different due times is due at the earliest.")
        frame["due"] = earliest
    if "kind" in frame:
        kinds = frame["kind"].where(frame["kind"] != "").groupby(visit)
        table.fault("one trailer has several kinds. Keep one.", kinds.transform("nunique") > 1)
        frame["kind"] = kinds.transform("first").fillna("")


def _check_count(table: Table, visits: pd.DataFrame) -> None:
    busiest = visits["date"].value_counts()
    what, advice = f"trailers in the night {busiest.index[0]}", "Check the date column, or give --day-starts."
    within(int(busiest.iloc[0]), MAX_TRAILERS, what, table.name, advice)


def _visit_names(table: Table, visits: pd.DataFrame, visit: np.ndarray) -> np.ndarray:
    same = visits.sort_values("arrival").groupby(["date", "trailer"])
    count, since = same.cumcount().sort_index(), same["arrival"].diff().sort_index()
    fault = "arrives twice within ten minutes. Give all rows of a visit the same arrival."
    table.refuse((since < _SOONEST_RETURN).to_numpy()[visit], "trailer", fault)
    names = visits["trailer"].to_numpy(object, copy=True)
    taken, returns = {name.casefold() for name in names}, np.flatnonzero(count)
    for place, earlier in zip(returns, count[returns], strict=True):
        names[place] = f"{names[place]} ({earlier + 1})"
        while names[place].casefold() in taken:
            names[place] += "+"
    shown = listed(f"{names[place]!r} on {visits['date'][place]}" for place in returns[:5])
    more = f" and {len(returns) - 5:,} more" if len(returns) > 5 else ""
    note = f"A trailer that returns within a night is a new visit: {shown}{more}."
    if len(returns) > max(len(visits) / 3, 2):
        table.warn(
            f"{note} So many returns suggest times of shipments. --trailers takes a gate's log instead."
        )
    else:
        table.notes.append(note)
    return names
